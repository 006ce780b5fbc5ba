//! The experiments of Muła and Lemire's paper, on each backend.

use crate::{ours, work};
use any64::{Backend, ConstAlphabet, Standard};
use harness::Direction::{self, Decode};
use harness::{DIRECTIONS, Job, KIB, Race, Sheet, Table, size};
use std::{env, fs, io, path::Path};

const IMAGES: [&str; 3] = ["googlelogo.png", "peppers_color.jpg", "mandril_color.jpg"];
/// The size of the paper's archive. Compressed data is as good as random, so random bytes stand in.
const ARCHIVE: usize = 34_904_444;

pub fn run(sheet: &mut Sheet) -> io::Result<()> {
    let Some(corpus) = env::var_os("ANY64_CORPUS") else {
        if sheet.wants("paper") {
            eprintln!("paper: not run, since ANY64_CORPUS is not set");
        }
        return Ok(());
    };
    let mut rows = Vec::new();
    for direction in DIRECTIONS {
        for len in (0..=6).map(|power| KIB << power) {
            rows.extend(row(sheet, direction, &size(len), &|| work::standard(direction, len)));
        }
    }
    for name in IMAGES {
        let path = Path::new(&corpus).join("paper").join(name);
        let bytes = fs::read(&path)
            .map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?;
        let jobs = || vec![Decode.job(bytes.clone(), any64::encode(&bytes).into_bytes())];
        rows.extend(row(sheet, Decode, name, &jobs));
    }
    rows.extend(row(sheet, Decode, "35 MB archive", &|| work::standard(Decode, ARCHIVE)));

    if !rows.is_empty() {
        let backends = Backend::available().map(|backend| backend.name());
        let ratios = ["Best ÷ memcpy", "Best ÷ avx2", "Best ÷ scalar"];
        let mut table = Table::new(["Work", "memcpy"].into_iter().chain(backends).chain(ratios));
        rows.into_iter().for_each(|cells| table.row(cells));
        sheet.append(table);
    }
    Ok(())
}

fn row(
    sheet: &Sheet,
    direction: Direction,
    name: &str,
    jobs: &dyn Fn() -> Vec<Job>,
) -> Option<Vec<String>> {
    let label = format!("paper: {} {name}", direction.name());
    let speeds = sheet.measure(&label, &|| {
        let on = |backend| {
            ours::valued(direction, &Standard::CODEC.with_backend(backend)).named(backend.name())
        };
        let jobs = jobs();
        let memcpy = rivals::memcpy(direction, &jobs);
        Race::new(jobs, memcpy, Backend::available().map(on))
    })?;
    let ratio = |name: &str| match speeds.iter().find(|other| other.name == name) {
        Some(other) if other.name != speeds[1].name => {
            format!("{:.2}", speeds[1].median() / other.median())
        }
        _ => "–".into(),
    };
    let cells = speeds.iter().map(|one| format!("{:.1}", one.median()));
    Some([label].into_iter().chain(cells).chain(["memcpy", "avx2", "scalar"].map(ratio)).collect())
}
