//! The race at fixed alignments, where a median over random ones could hide a loss.

use crate::{ours, work};
use any64::Standard;
use harness::{DIRECTIONS, KIB, MIB, Race, Sheet, Target, size};

/// Where input and output start in a cache line: best for a peer, as `malloc` leaves them, and odd.
const OFFSETS: [[usize; 2]; 6] = [[0, 0], [16, 16], [0, 1], [1, 0], [32, 36], [63, 62]];

pub fn run(sheet: &mut Sheet) {
    for direction in DIRECTIONS {
        for len in [KIB, 16 * KIB, 256 * KIB, 2 * MIB] {
            for offsets @ [input, output] in OFFSETS {
                let label =
                    format!("{} {}, offsets {input} and {output}", direction.name(), size(len));
                sheet.row(&label, Target::WIN, &|| {
                    let ours = ours::typed::<Standard>(direction);
                    Race::new(work::standard(direction, len), ours, rivals::slices(direction))
                        .at(offsets)
                });
            }
        }
    }
}
