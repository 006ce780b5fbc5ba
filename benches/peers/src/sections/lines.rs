//! Text in lines. A text to decode ends its last line too, as mail and PEM files do.

use crate::{ours, work};
use any64::{Codec, ConstAlphabet, Forgiving, LineEnding, Mime, Pem, Standard};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, DIRECTIONS, KIB, MIB, Race, Sheet, Target, size};

const MIME: [usize; 9] = [3, 32, 100, 200, 1000, 3000, 8 * KIB, 100_000, 4 * MIB];
/// 138 B is a P-256 key, and 1,190 B an RSA one.
const PEM: [usize; 8] = [32, 138, 400, 1190, 3000, 8 * KIB, 100_000, 4 * MIB];
const OTHERS: [usize; 3] = [200, 3000, 100_000];

pub fn run(sheet: &mut Sheet) {
    for len in [1, 14, 32, 100, 900, 70_000] {
        let label = format!("decode Forgiving {}, one line and a newline", size(len));
        sheet.row(&label, Target::WIN.at_size(len), &|| {
            let jobs = work::ended(Decode, Standard::CODEC, &[len], "\n");
            Race::new(jobs, ours::typed::<Forgiving>(Decode), rivals::skipping())
        });
    }

    let mime_lf = Mime::CODEC.with_line_ending(LineEnding::Lf);
    let pem_crlf = Pem::CODEC.with_line_ending(LineEnding::Crlf);
    for direction in DIRECTIONS {
        let mut rows =
            |name: &str, codec: &Codec, sizes: &[usize], ours: &dyn Fn() -> Contestant| {
                for &len in sizes {
                    let target = if codec.wrap() == 64 && len >= 3000 { 1.1 } else { 1.0 };
                    let label = format!("{} {name} {}", direction.name(), size(len));
                    sheet.row(&label, Target::AtLeast(target).at_size(len), &|| {
                        race(direction, codec, len, ours())
                    });
                }
            };
        rows("Mime", Mime::CODEC, &MIME, &|| ours::typed::<Mime>(direction));
        rows("Pem", Pem::CODEC, &PEM, &|| ours::typed::<Pem>(direction));
        // These read with the preset, which expects the other ending.
        rows("Mime, LF,", &mime_lf, &OTHERS, &|| match direction {
            Encode => ours::valued(Encode, &mime_lf),
            Decode => ours::typed::<Mime>(Decode),
        });
        rows("Pem, CRLF,", &pem_crlf, &OTHERS, &|| match direction {
            Encode => ours::valued(Encode, &pem_crlf),
            Decode => ours::typed::<Pem>(Decode),
        });
        if direction == Decode {
            // This one has no width to expect.
            rows("Forgiving, lines of 76,", Mime::CODEC, &OTHERS, &|| {
                ours::typed::<Forgiving>(Decode)
            });
        }
    }

    for len in [200, 3000] {
        sheet.row(&format!("decode Mime {}, last line not ended", size(len)), Target::WIN, &|| {
            let jobs = work::jobs(Decode, Mime::CODEC, len);
            Race::new(jobs, ours::typed::<Mime>(Decode), rivals::skipping())
        });
    }
}

fn race(direction: Direction, codec: &Codec, len: usize, ours: Contestant) -> Race {
    let ending = str::from_utf8(codec.line_ending().as_bytes()).expect("it is ASCII");
    let jobs = work::ended(direction, codec, &[len], direction.pick("", ending));
    let rivals = match direction {
        Encode => rivals::wrapping(codec.wrap(), ending, &jobs),
        Decode => rivals::skipping(),
    };
    Race::new(jobs, ours, rivals)
}
