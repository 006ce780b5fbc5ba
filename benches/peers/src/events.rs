//! The races. Each returns its part of the performance page.

use crate::field::{self, DIRECTIONS, Direction};
use crate::race::{Contestant, Job, Speeds, race};
use crate::table::{Table, size, speed};
use any64::{
    Backend, Bcrypt, Codec, ConstAlphabet, Crypt, Forgiving, LineEnding, Mime, Standard, UrlSafe,
    UrlSafeNoPad,
};
use std::hint::black_box;
use std::time::Instant;

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;
const SHORT: [usize; 4] = [16, 32, 100, 256];
const LONG: [usize; 7] = [KIB, 8 * KIB, 64 * KIB, 256 * KIB, 4 * MIB, 32 * MIB, 128 * MIB];

/// For each size: any64, the peers, then memcpy.
pub type Sweep = Vec<(usize, Vec<Speeds>)>;

fn against(ours: Contestant, mut rivals: Vec<Contestant>) -> Vec<Contestant> {
    rivals.insert(0, ours);
    rivals
}

fn shuffled() -> Codec {
    let mut symbols: Vec<char> = Standard::CODEC.alphabet().as_str().chars().collect();
    fastrand::Rng::with_seed(1).shuffle(&mut symbols);
    String::from_iter(symbols).parse().expect("the symbols are the standard ones")
}

pub fn sweep(direction: Direction, largest: usize) -> Sweep {
    let at = |len: usize| {
        let jobs = direction.jobs(Standard::CODEC, &[len]);
        let mut contestants = against(field::typed::<Standard>(direction), field::plain(direction));
        contestants.push(field::memcpy(direction, &jobs));
        (len, race(&jobs, &contestants))
    };
    SHORT.into_iter().chain(LONG).filter(|&len| len <= largest).map(at).collect()
}

pub fn plain(direction: Direction, sweep: &Sweep) -> String {
    let mut all = Table::new(
        [direction.name().into()].into_iter().chain(sweep.iter().map(|(len, _)| size(*len))),
    );
    for (index, contestant) in sweep[0].1.iter().enumerate() {
        all.row(
            [contestant.name.clone()]
                .into_iter()
                .chain(sweep.iter().map(|(_, speeds)| speed(&speeds[index]))),
        );
    }

    let mut table = Table::of_ratios();
    let mut ratios = Vec::new();
    for (len, speeds) in sweep {
        ratios.push(table.compare(
            &size(*len),
            &speeds[..speeds.len() - 1],
            (*len >= KIB).then_some(1.0),
        ));
        if ratios.len() == SHORT.len() {
            table.mean("Geometric mean of these", &ratios, direction.pick(1.3, 1.6));
        }
    }
    for (len, speeds) in sweep.iter().filter(|(len, _)| *len >= 256 * KIB) {
        table.compare(
            &size(*len),
            &[speeds[0].clone(), speeds[speeds.len() - 1].clone()],
            Some(1.0),
        );
    }
    format!("{}\n{}", table.finish(), all.finish())
}

pub fn short() -> String {
    let mut table = Table::of_ratios();
    let mut random = fastrand::Rng::with_seed(2);
    // Far more lengths than a branch predictor can learn.
    let mix: Vec<usize> = (0..1 << 15).map(|_| random.usize(1..=256)).collect();
    for direction in DIRECTIONS {
        let contestants = against(field::typed::<Standard>(direction), field::plain(direction));
        let speeds = race(&direction.jobs(Standard::CODEC, &mix), &contestants);
        table.compare(&format!("{} random lengths to 256 B", direction.name()), &speeds, Some(1.0));
        for len in SHORT.into_iter().chain([8 * KIB, 4 * MIB, 32 * MIB]) {
            let speeds =
                race(&direction.jobs(Standard::CODEC, &[len]), &field::allocating(direction));
            table.compare(
                &format!("{} {}, allocating", direction.name(), size(len)),
                &speeds,
                Some(1.0),
            );
        }
    }
    table.finish()
}

pub fn alphabets() -> String {
    let mut table = Table::of_ratios();
    let parsed: Codec = black_box("standard").parse().expect("it is a preset");
    let others = [
        ("parsed `standard`", &parsed),
        ("`UrlSafeNoPad`", UrlSafeNoPad::CODEC),
        ("`Bcrypt`", Bcrypt::CODEC),
        ("`Crypt` (lsb)", Crypt::CODEC),
        ("shuffled", &shuffled()),
    ];
    let is_avx512 = parsed.backend().name() == "avx512";
    for direction in DIRECTIONS {
        for (index, (name, codec)) in others.into_iter().enumerate() {
            let ours =
                field::valued(direction, "any64", codec).on(direction.jobs(codec, &[8 * KIB]));
            let mut standard = field::typed::<Standard>(direction);
            standard.name = "our `Standard`".into();
            let speeds = race(&direction.jobs(Standard::CODEC, &[8 * KIB]), &[ours, standard]);
            let target =
                if is_avx512 { Some(0.95) } else { [0.95, 0.95, 0.8, 0.8].get(index).copied() };
            table.compare(&format!("{} {name}", direction.name()), &speeds, target);
        }
        for (name, codec) in [
            ("`Bcrypt`'s symbols", Codec::new(*Bcrypt::CODEC.alphabet())),
            ("shuffled", shuffled()),
        ] {
            let symbols = codec.alphabet().as_str();
            let contestants = [
                field::valued(direction, "any64", &codec),
                field::base64_scalar(direction, symbols),
                field::base64_turbo(direction, symbols),
            ];
            let speeds = race(&direction.jobs(&codec, &[8 * KIB]), &contestants);
            table.compare(&format!("{} {name}", direction.name()), &speeds, Some(1.0));
        }
    }

    let symbols = shuffled().alphabet().to_string();
    let start = Instant::now();
    for _ in 0..100_000 {
        black_box(black_box(&symbols).parse::<Codec>().expect("it parsed before"));
    }
    let nanoseconds = start.elapsed().as_nanos() / 100_000;
    format!(
        "{}\nParsing 64 symbols into a `Codec` takes {nanoseconds} ns (target: under 1000).\n",
        table.finish()
    )
}

pub fn backends() -> String {
    let mut table = Table::of_ratios();
    let standard = Standard::CODEC.alphabet().as_str();
    for backend in Backend::available() {
        for direction in DIRECTIONS {
            let mut run =
                |name: &str, codec: &Codec, len: usize, rival: Contestant, target: Option<f64>| {
                    let ours = field::valued(direction, "any64", &codec.with_backend(backend));
                    let speeds = race(&direction.jobs(codec, &[len]), &[ours, rival]);
                    table.compare(
                        &format!(
                            "{backend}: {} {name}, {}",
                            direction.name().to_lowercase(),
                            size(len)
                        ),
                        &speeds,
                        target,
                    );
                };
            if backend.name() == "avx2" {
                for len in [8 * KIB, 256 * KIB, 4 * MIB] {
                    run(
                        "`Standard`",
                        Standard::CODEC,
                        len,
                        field::encodify(direction, encodify::base64::STANDARD),
                        Some(1.0),
                    );
                }
                run(
                    "`UrlSafe`",
                    UrlSafe::CODEC,
                    8 * KIB,
                    field::encodify(direction, encodify::base64::URL_SAFE),
                    Some(1.0),
                );
            } else {
                let target = (backend == field::scalar()).then_some(1.0);
                for len in [32, 8 * KIB] {
                    run(
                        "`Standard`",
                        Standard::CODEC,
                        len,
                        field::base64_scalar(direction, standard),
                        target,
                    );
                }
            }
            let rival = field::base64_scalar(direction, shuffled().alphabet().as_str());
            run("shuffled", &shuffled(), 8 * KIB, rival, (backend.name() == "avx2").then_some(4.0));
        }
    }
    table.finish()
}

pub fn wrapped() -> String {
    let mut table = Table::of_ratios();
    let mime = [32, 256, KIB, 8 * KIB, 64 * KIB, 4 * MIB].map(|len| (76, len));
    let pem = [KIB, 8 * KIB, 64 * KIB].map(|len| (64, len));
    for direction in DIRECTIONS {
        for (width, len) in mime.into_iter().chain(pem) {
            for &ending in LineEnding::ALL {
                let codec = Standard::CODEC.with_wrap(width).with_line_ending(ending);
                let jobs = direction.jobs(&codec, &[len]);
                let ours = field::valued(direction, "any64", &codec);
                let speeds = race(&jobs, &against(ours, field::wrapped(direction, &codec, &jobs)));
                let work = format!(
                    "{} {width} columns, {}, {}",
                    direction.name(),
                    ending.name().to_uppercase(),
                    size(len)
                );
                if direction == Direction::Decode {
                    let target = if len >= 8 * KIB { 2.0 } else { 1.0 };
                    table.compare(&work, &speeds, Some(target));
                    continue;
                }
                for rival in &speeds[1..] {
                    let target = if rival.name == "simdutf" { 1.1 } else { 1.0 };
                    table.compare(&work, &[speeds[0].clone(), rival.clone()], Some(target));
                }
            }
        }
    }

    let with_lf = Mime::CODEC.with_line_ending(LineEnding::Lf);
    let lf = field::valued(Direction::Encode, "our LF", &with_lf)
        .on(Direction::Encode.jobs(&with_lf, &[64 * KIB]));
    let speeds = race(
        &Direction::Encode.jobs(Mime::CODEC, &[64 * KIB]),
        &[field::typed::<Mime>(Direction::Encode), lf],
    );
    table.compare("Encode 76 columns, CRLF, 64 KiB", &speeds, Some(0.9));
    table.finish()
}

pub fn irregular() -> String {
    let mut table = Table::of_ratios();
    // At 256 KiB a branch predictor learns where the cuts are, which suits code that branches.
    for len in [256 * KIB, 2 * MIB] {
        for longest in [16, 128, 1024] {
            let mut random = fastrand::Rng::with_seed(4);
            let jobs = respaced(len, || (random.usize(1..=longest), random.usize(1..=3)));
            let contestants = [
                field::typed::<Forgiving>(Direction::Decode),
                field::simdutf(Direction::Decode, 0),
                field::encodify(Direction::Decode, encodify::base64::LENIENT),
            ];
            let work = format!("Decode whitespace after 1 to {longest} symbols, {}", size(len));
            table.compare(&work, &race(&jobs, &contestants), Some(3.0));
        }
    }

    let mut width = 0;
    let growing = respaced(256 * KIB, || {
        width = width % 200 + 1;
        (width, 1)
    });
    let repeated = |text: &[u8], bytes: &[u8]| {
        vec![Job { input: text.repeat(16 * KIB), output: bytes.repeat(16 * KIB) }]
    };
    for (name, jobs) in [
        ("nothing but whitespace", repeated(b" \n\t ", b"")),
        ("a new width on every line", growing),
        ("a pad in every group", repeated(b"aGk=", b"hi")),
    ] {
        let scalar = field::valued(
            Direction::Decode,
            "our scalar",
            &Mime::CODEC.with_backend(field::scalar()),
        );
        let speeds = race(&jobs, &[field::valued(Direction::Decode, "any64", Mime::CODEC), scalar]);
        table.compare(&format!("Decode {name}"), &speeds, Some(1.0));
    }
    table.finish()
}

/// The text of `len` bytes, cut by `next` into so many symbols and so much whitespace.
fn respaced(len: usize, mut next: impl FnMut() -> (usize, usize)) -> Vec<Job> {
    let Job { input: symbols, output } = Direction::Decode.jobs(Standard::CODEC, &[len]).remove(0);
    let (mut rest, mut input) = (&symbols[..], Vec::new());
    while !rest.is_empty() {
        let (run, gap) = next();
        input.extend(rest.split_off(..run.min(rest.len())).unwrap_or_default());
        input.extend(&b"\n \t"[..gap]);
    }
    vec![Job { input, output }]
}

pub fn streams() -> String {
    let mut table = Table::of_ratios();
    for direction in DIRECTIONS {
        for (name, codec) in [("Standard", Standard::CODEC), ("Mime", Mime::CODEC)] {
            let contestants = [
                field::pushed(direction, codec, 64 * KIB),
                field::valued(direction, "one call", codec),
            ];
            let speeds = race(&direction.jobs(codec, &[4 * MIB]), &contestants);
            table.compare(&format!("{} `{name}`", direction.name()), &speeds, Some(0.9));
        }
    }
    table.finish()
}
