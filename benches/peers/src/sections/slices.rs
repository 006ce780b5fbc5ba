//! Slice to slice, with the standard alphabet.

use crate::{ours, work};
use any64::{ConstAlphabet, Standard};
use figures::Sweep;
use harness::{DIRECTIONS, Direction, KIB, MIB, Race, Sheet, Table, Target, fastest, size};

/// The sizes whose geometric mean has a target.
const SHORT: [usize; 4] = [16, 32, 100, 256];
/// From 256 KiB to 1 MB, input and output together outgrow a second-level cache.
const LONG: [usize; 10] = [
    KIB,
    8 * KIB,
    64 * KIB,
    256 * KIB,
    300_000,
    512 * KIB,
    1_000_000,
    4 * MIB,
    32 * MIB,
    128 * MIB,
];

fn label(direction: Direction, len: usize) -> String {
    format!("{}_slice {}", direction.name(), size(len))
}

pub fn sweep(sheet: &mut Sheet, largest: usize) -> [(Direction, Sweep); 2] {
    let sweeps = DIRECTIONS.map(|direction| (direction, sweep_one_way(sheet, direction, largest)));
    for (direction, sweep) in &sweeps {
        let Some((_, contestants)) = sweep.first() else { continue };
        let sizes = sweep.iter().map(|(len, _)| size(*len));
        let mut table =
            Table::new([format!("GB/s, {}", direction.name())].into_iter().chain(sizes));
        for (index, contestant) in contestants.iter().enumerate() {
            let cells = sweep.iter().map(|(_, speeds)| format!("{:.1}", speeds[index].median()));
            table.row([contestant.name.clone()].into_iter().chain(cells));
        }
        sheet.append(table);
    }
    sweeps
}

fn sweep_one_way(sheet: &mut Sheet, direction: Direction, largest: usize) -> Sweep {
    let (mut sweep, mut short_ratios) = (Sweep::new(), Vec::new());
    for len in SHORT.into_iter().chain(LONG).filter(|&len| len <= largest) {
        let label = label(direction, len);
        let Some(speeds) = sheet.measure(&label, &|| {
            let jobs = work::standard(direction, len);
            let mut rivals = rivals::slices(direction);
            rivals.push(rivals::memcpy(direction, &jobs));
            Race::new(jobs, ours::typed::<Standard>(direction), rivals)
        }) else {
            continue;
        };
        let [ours, peers @ .., memcpy] = &speeds[..] else { unreachable!("both ends were added") };
        if SHORT.contains(&len) {
            short_ratios.push(sheet.compare(&label, ours, fastest(peers), Target::WIN));
            if short_ratios.len() == SHORT.len() {
                let label = format!("{}_slice, geometric mean of these four", direction.name());
                sheet.mean(&label, &short_ratios, Target::AtLeast(direction.pick(1.5, 1.6)));
            }
        } else {
            sheet.compare(&label, ours, fastest(peers), Target::WIN);
        }
        if len >= 256 * KIB && work::best().name() == "avx512" {
            sheet.compare(&label, ours, memcpy, Target::WIN);
        }
        sweep.push((len, speeds));
    }
    sweep
}

pub fn short(sheet: &mut Sheet) {
    for direction in DIRECTIONS {
        let race = |lens: &[usize]| {
            let jobs = work::ended(direction, Standard::CODEC, lens, "");
            Race::new(jobs, ours::typed::<Standard>(direction), rivals::slices(direction))
        };
        for len in [1, 2, 3, 5, 8, 11, 12, 14, 20, 24, 48, 64, 150, 400, 600] {
            sheet.row(&label(direction, len), Target::WIN.at_size(len), &|| race(&[len]));
        }
        for longest in [16, 256] {
            let label = format!("{}_slice, random lengths to {longest} B", direction.name());
            sheet.row(&label, Target::WIN, &|| {
                // Far more lengths than a branch predictor can learn.
                let mut random = fastrand::Rng::with_seed(2);
                race(&(0..1 << 15).map(|_| random.usize(1..=longest)).collect::<Vec<_>>())
            });
        }
    }
}
