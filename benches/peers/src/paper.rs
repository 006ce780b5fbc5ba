//! The experiments of Muła and Lemire's paper, on each backend.

use crate::field::{self, DIRECTIONS, Direction};
use crate::race::{Job, race};
use crate::table::{Table, size, speed};
use any64::{Backend, ConstAlphabet, Standard};
use std::{fs, io, path::Path};

const IMAGES: [&str; 3] = ["googlelogo.png", "peppers_color.jpg", "mandril_color.jpg"];
/// The size of the paper's archive. Compressed data is as good as random, so random bytes stand in.
const ARCHIVE: usize = 34_904_444;

pub fn experiments(corpus: &Path) -> io::Result<String> {
    let backends = Backend::available().map(|backend| backend.name());
    let ratios = ["Best ÷ memcpy", "Best ÷ avx2", "Best ÷ scalar"];
    let mut table = Table::new(["Work", "memcpy"].into_iter().chain(backends).chain(ratios));
    let mut run = |direction: Direction, work: &str, jobs: &[Job]| {
        let on = |backend: Backend| {
            field::valued(direction, backend.name(), &Standard::CODEC.with_backend(backend))
        };
        let mut contestants = vec![field::memcpy(direction, jobs)];
        contestants.extend(Backend::available().map(on));
        let speeds = race(jobs, &contestants);
        let ratio = |name: &str| match speeds.iter().find(|other| other.name == name) {
            Some(other) if other.name != speeds[1].name => {
                format!("{:.2}", speeds[1].median() / other.median())
            }
            _ => "–".into(),
        };
        let work = format!("{} {work}", direction.name());
        table.row(
            [work]
                .into_iter()
                .chain(speeds.iter().map(speed))
                .chain(["memcpy", "avx2", "scalar"].map(ratio)),
        );
    };

    for direction in DIRECTIONS {
        for len in (0..=6).map(|power| 1024 << power) {
            run(direction, &size(len), &direction.jobs(Standard::CODEC, &[len]));
        }
    }
    for name in IMAGES {
        let path = corpus.join("paper").join(name);
        let output = fs::read(&path)
            .map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?;
        let input = any64::encode(&output).into_bytes();
        run(Direction::Decode, name, &[Job { input, output }]);
    }
    run(Direction::Decode, "35 MB archive", &Direction::Decode.jobs(Standard::CODEC, &[ARCHIVE]));
    Ok(table.finish())
}
