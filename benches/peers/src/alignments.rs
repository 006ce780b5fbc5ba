//! The race at fixed alignments, where a median over random ones could hide a loss.

use crate::field::{self, DIRECTIONS};
use crate::race::{quantile, race_at};
use crate::table::{Table, ratios, size};
use any64::{ConstAlphabet, Standard};

const SIZES: [usize; 4] = [1 << 10, 16 << 10, 256 << 10, 2 << 20];
/// Where input and output start in a cache line: best for a peer, as `malloc` leaves them, and odd.
const OFFSETS: [[usize; 2]; 6] = [[0, 0], [16, 16], [0, 1], [1, 0], [32, 36], [63, 62]];

pub fn table() -> String {
    let headings = OFFSETS.map(|[input, output]| format!("{input}, {output}"));
    let mut table = Table::new(["Input, output offsets".into()].into_iter().chain(headings));
    for direction in DIRECTIONS {
        let mut contestants = vec![field::typed::<Standard>(direction)];
        contestants.extend(field::plain(direction));
        for len in SIZES {
            let jobs = direction.jobs(Standard::CODEC, &[len]);
            let cells = OFFSETS.map(|offsets| {
                let speeds = race_at(offsets.map(Some), &jobs, &contestants);
                let ratio = quantile(&ratios(&speeds), 0.5);
                format!("{ratio:.2}{}", if ratio < 1.0 { " **missed**" } else { "" })
            });
            table.row([format!("{} {}", direction.name(), size(len))].into_iter().chain(cells));
        }
    }
    table.finish()
}
