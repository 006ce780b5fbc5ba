//! Races any64 against its first release, in one run: every preset, on every backend.

use clap::Parser;
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, DIRECTIONS, Job, KIB, MIB, Options, Race, Sheet, Target, size};

const OURS: &str = "any64";
const FIRST: &str = "first release";
/// No loss beyond noise.
const TARGET: Target = Target::AtLeast(0.95);

#[derive(Parser)]
struct Arguments {
    /// Race only the rows whose label holds this, in either letter case; may be repeated
    #[arg(long, value_name = "SUBSTRING")]
    only: Vec<String>,
    /// Spend about 0.15 s on a row
    #[arg(long)]
    quick: bool,
}

/// A contestant for `$direction`. `$codec` is a value and a dot, or a type and two colons.
macro_rules! contestant {
    ($name:expr, $direction:expr, $($codec:tt)+) => {
        match $direction {
            Encode => Contestant::new($name, move |src, dst| $($codec)+encode_slice(src, dst).unwrap()),
            Decode => Contestant::new($name, move |src, dst| $($codec)+decode_slice(src, dst).unwrap()),
        }
    };
}

/// A `Preset` for each of these types.
macro_rules! presets {
    ($($preset:ident)+) => {
        [$(Preset {
            name: stringify!($preset),
            ours: any64::Codec::<any64::$preset>::VALUE,
            first: first::Codec::<first::$preset>::VALUE,
            typed: |direction| [
                contestant!(OURS, direction, any64::Codec::<any64::$preset>::),
                contestant!(FIRST, direction, first::Codec::<first::$preset>::),
            ],
        }),+]
    };
}

struct Preset {
    name: &'static str,
    ours: &'static any64::Codec,
    first: &'static first::Codec,
    typed: fn(Direction) -> [Contestant; 2],
}

impl Preset {
    fn jobs(&self, direction: Direction, len: usize) -> Vec<Job> {
        direction.jobs(&[len], &|bytes| self.first.encode(bytes))
    }

    /// Pinned to `backend`, or else through the preset's type.
    fn race(&self, backend: Option<any64::Backend>, direction: Direction, jobs: Vec<Job>) -> Race {
        let [ours, first] = backend.map_or_else(
            || (self.typed)(direction),
            |backend| {
                let same = first::Backend::available().find(|old| old.name() == backend.name());
                let ours = self.ours.with_backend(backend);
                let first = self.first.with_backend(same.expect("the first release has it too"));
                [contestant!(OURS, direction, ours.), contestant!(FIRST, direction, first.)]
            },
        );
        Race::new(jobs, ours, [first])
    }
}

fn main() {
    let Arguments { only, quick } = Arguments::parse();
    let mut sheet = Sheet::new("Against the first release", &Options { only, quick });
    let presets = presets!(Standard StandardNoPad UrlSafe UrlSafeNoPad Mime Pem Forgiving Bcrypt Crypt Imap BinHex);
    for backend in [None].into_iter().chain(any64::Backend::available().map(Some)) {
        let way = backend.map_or("typed", |backend| backend.name());
        for preset in &presets {
            for direction in DIRECTIONS {
                // Every preset takes the same way past the cache.
                let past_cache = (preset.name == "Standard").then_some(64 * MIB);
                for len in [16, 100, KIB, 16 * KIB, MIB].into_iter().chain(past_cache) {
                    let label =
                        format!("{way}: {} {} {}", direction.name(), preset.name, size(len));
                    sheet.row(&label, TARGET, &|| {
                        preset.race(backend, direction, preset.jobs(direction, len))
                    });
                }
            }
            if preset.name == "Forgiving" {
                for (longest, gap) in [(16, 3), (79, 1), (1024, 3)] {
                    let label =
                        format!("{way}: decode 1 MiB, whitespace after 1 to {longest} symbols");
                    sheet.row(&label, TARGET, &|| {
                        preset.race(
                            backend,
                            Decode,
                            vec![preset.jobs(Decode, MIB)[0].scattered(longest, gap)],
                        )
                    });
                }
            }
        }
    }
}
