//! Alphabets, options and texts to try.

use crate::model::Spec;
use any64::{BitOrder, Ignore, LineEnding, Padding, TrailingBits};
use fastrand::Rng;
use proptest::{collection::vec, prelude::*, sample::select};

pub const STANDARD: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub const WITH_EQUALS: &str = "4QTRhE+Hiz0Nme6DsnuAFCP8WaojxdVOZpKL53r2=BIkqSUcbYJG91tvX7lywMgf";

pub fn standard() -> Spec {
    Spec::new(STANDARD)
}

/// The symbols in `ranges`, which is written as in `A-Za-z` but without the dashes.
pub fn runs(ranges: &str) -> String {
    ranges.as_bytes().chunks(2).flat_map(|ends| ends[0]..=ends[1]).map(char::from).collect()
}

/// An alphabet for each way in which kernels with 16-byte shuffles translate.
pub fn shapes() -> Vec<String> {
    vec![
        STANDARD.into(),    // offsets, with one limit
        runs("./AZaz09"),   // with two
        runs(".9AZaz"),     // with two and no clamp
        runs("--__09AZaz"), // with two, mirrored
        WITH_EQUALS.into(), // rows of printable symbols
        runs("\0\t\x0E\x1F @{\x7F").chars().rev().take(64).collect(), // rows of all ASCII
        runs("\0\t\x0E\x1F\\\x7F"), // offsets to encode, with both ends of ASCII
        runs("09  \x7F\x7FAZaz"), // offsets to decode, with the first and last rows and a spare slot
    ]
}

/// Each shape in each bit order.
pub fn shaped_specs() -> Vec<Spec> {
    let orders = |symbols: String| {
        BitOrder::ALL.iter().map(move |&bit_order| Spec { bit_order, ..Spec::new(&symbols) })
    };
    shapes().into_iter().flat_map(orders).collect()
}

pub fn random_bytes(len: usize, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; len];
    rng.fill(&mut bytes);
    bytes
}

fn usable(from: u8) -> Vec<u8> {
    (from..128).filter(|byte| !b"\r\n".contains(byte)).collect()
}

fn shuffled(mut pool: Vec<u8>, rng: &mut Rng) -> String {
    rng.shuffle(&mut pool);
    pool[..64].iter().copied().map(char::from).collect()
}

/// Runs that start at about the values where one shape turns into another, anywhere in `pool`.
fn few_runs(pool: &[u8], rng: &mut Rng) -> String {
    let crowded = if rng.bool() { 1..16 } else { 48..64 };
    let mut starts = vec![0, 64];
    starts.extend((0..rng.usize(..4)).map(|_| rng.usize(1..64)));
    starts.extend((0..rng.usize(..8)).map(|_| rng.usize(crowded.clone())));
    starts.sort_unstable();
    let mut spans: Vec<_> = starts.windows(2).map(|pair| pair[0]..pair[1]).collect();
    rng.shuffle(&mut spans);
    let mut skips: Vec<_> = spans.iter().map(|_| rng.usize(..=pool.len() - 64)).collect();
    skips.sort_unstable();

    let (mut symbols, mut used) = ([0; 64], 0);
    for (span, skip) in spans.into_iter().zip(skips) {
        symbols[span.clone()].copy_from_slice(&pool[used + skip..][..span.len()]);
        used += span.len();
    }
    symbols.map(char::from).iter().collect()
}

pub fn alphabets() -> BoxedStrategy<String> {
    let pools = || (select(vec![usable(b' '), usable(0)]), seeds().prop_map(Rng::with_seed));
    prop_oneof![
        2 => select(shapes()),
        1 => pools().prop_map(|(pool, mut rng)| shuffled(pool, &mut rng)),
        3 => pools().prop_map(|(pool, mut rng)| few_runs(&pool, &mut rng)),
    ]
    .boxed()
}

pub fn seeds() -> impl Strategy<Value = u64> {
    any::<u64>().no_shrink()
}

fn widths() -> BoxedStrategy<usize> {
    prop_oneof![
        3 => select(&[16, 32, 60, 64, 72, 76, 128][..]),
        4 => 1..140usize,
        1 => 140..1200usize,
    ]
    .boxed()
}

/// `spec` with `count` aliases of any of its symbols, or as many as there is room for.
pub fn with_random_aliases(spec: Spec, count: usize, rng: &mut Rng) -> Spec {
    let mut free = usable(0);
    free.retain(|&byte| !spec.symbols.as_bytes().contains(&byte) && spec.pad != Some(byte));
    rng.shuffle(&mut free);
    let pairs = free
        .iter()
        .take(count)
        .flat_map(|&alias| [alias, spec.symbols.as_bytes()[rng.usize(..64)]]);
    Spec { aliases: pairs.map(char::from).collect(), ..spec }
}

pub fn specs() -> BoxedStrategy<Spec> {
    let counts = prop_oneof![6 => Just(0), 2 => 1..4usize, 1 => 4..70usize];
    (specs_without_aliases(), counts, seeds())
        .prop_map(|(spec, count, seed)| with_random_aliases(spec, count, &mut Rng::with_seed(seed)))
        .boxed()
}

fn specs_without_aliases() -> BoxedStrategy<Spec> {
    let wraps =
        prop_oneof![8 => Just(0), 8 => widths(), 1 => select(&[4095, 4097, usize::MAX][..])];
    let pads = prop_oneof![2 => Just(b'='), 1 => select(usable(0)), 1 => select(&b" \t\0"[..])];
    let rules =
        (select(Padding::ALL), select(TrailingBits::ALL), select(Ignore::ALL), any::<bool>());
    (alphabets(), pads, select(BitOrder::ALL), rules, wraps, select(LineEnding::ALL))
        .prop_map(|(symbols, pad, bit_order, rules, wrap, line_ending)| {
            let (padding, trailing_bits, ignore, concatenated) = rules;
            let pad =
                if symbols.contains(char::from(pad)) { Spec::new(&symbols).pad } else { Some(pad) };
            Spec {
                symbols,
                pad,
                bit_order,
                padding,
                trailing_bits,
                ignore,
                concatenated,
                wrap,
                line_ending,
                aliases: String::new(),
            }
        })
        .boxed()
}

/// Mostly a few vectors, and often past the kernels' stages.
pub fn lengths() -> BoxedStrategy<usize> {
    prop_oneof![3 => 0..100usize, 4 => 0..1000usize, 2 => 0..10_000usize].boxed()
}

/// Where a text has bytes that its codec skips.
#[derive(Clone, Debug)]
pub enum Layout {
    AsEncoded,
    Lines {
        first: usize,
        width: usize,
        gap: usize,
    },
    /// Regular lines, but from some line on with another width or ending.
    Changing {
        widths: [usize; 2],
        gaps: [usize; 2],
    },
    /// Lines and gaps of any length up to these.
    Ragged {
        width: usize,
        gap: usize,
    },
}

#[derive(Clone, Debug)]
pub enum Damage {
    Replace,
    Insert,
    Remove,
    Truncate,
}

/// The recipe for a text. A failure prints it, which is shorter than the text.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub len: usize,
    /// The most bytes in each of the encodings that are joined.
    pub piece: usize,
    pub layout: Layout,
    pub damage: Vec<Damage>,
    pub seed: u64,
}

pub fn recipes(lengths: BoxedStrategy<usize>) -> BoxedStrategy<Recipe> {
    let gaps = || prop_oneof![3 => 1..3usize, 1 => 1..11usize];
    let layouts = prop_oneof![
        2 => Just(Layout::AsEncoded),
        2 => (widths(), gaps()).prop_map(|(width, gap)| Layout::Lines { first: width, width, gap }),
        1 => (0..200usize, widths(), gaps()).prop_map(|(first, width, gap)| Layout::Lines { first, width, gap }),
        1 => (widths(), gaps()).prop_map(|(width, gap)| Layout::Changing { widths: [width; 2], gaps: [gap; 2] }),
        1 => ([widths(), widths()], [gaps(), gaps()]).prop_map(|(widths, gaps)| Layout::Changing { widths, gaps }),
        2 => (widths(), gaps()).prop_map(|(width, gap)| Layout::Ragged { width, gap }),
        1 => (1..5usize, gaps()).prop_map(|(width, gap)| Layout::Ragged { width, gap }),
        1 => Just(Layout::Ragged { width: 2000, gap: 5000 }),
    ];
    let pieces = prop_oneof![6 => Just(usize::MAX), 1 => 1..8usize, 1 => 1..2000usize];
    let harms = select(&[Damage::Replace, Damage::Insert, Damage::Remove, Damage::Truncate][..]);
    let damage = prop_oneof![Just(Vec::new()), vec(harms, 1..3)];
    (lengths, pieces, layouts, damage, seeds())
        .prop_map(|(len, piece, layout, damage, seed)| Recipe { len, piece, layout, damage, seed })
        .boxed()
}

impl Recipe {
    pub fn text(&self, spec: &Spec) -> Vec<u8> {
        let rng = &mut Rng::with_seed(self.seed);
        let mut text = self.joined(spec, rng);
        spec.respell(&mut text, || rng.bool());
        let skipped: Vec<_> = (0..=255).filter(|&byte| spec.ignores(byte)).collect();
        if !skipped.is_empty() {
            text = self.layout.apply(&text, &skipped, rng);
        }
        for damage in &self.damage {
            damage.apply(&mut text, spec, rng);
        }
        text
    }

    fn joined(&self, spec: &Spec, rng: &mut Rng) -> Vec<u8> {
        let mut writer = spec.clone();
        if !matches!(self.layout, Layout::AsEncoded) {
            writer.wrap = 0;
        }
        // A reader also meets what its own codec would not have written.
        if rng.u8(..4) == 0 {
            writer.padding = if rng.bool() { Padding::Required } else { Padding::Forbidden };
        }
        let (mut text, mut left) = (Vec::new(), self.len);
        while left > 0 {
            let len = rng.usize(1..=self.piece).min(left);
            text.extend(writer.encode(&random_bytes(len, rng)));
            left -= len;
            if let (Padding::Loose, Some(pad), true) =
                (spec.padding, spec.pad, spec.concatenated || left == 0)
            {
                text.resize(text.len() + [0, 0, 1, 2, 3, 70][rng.usize(..6)], pad);
            }
        }
        text
    }
}

impl Layout {
    pub fn apply(&self, mut rest: &[u8], skipped: &[u8], rng: &mut Rng) -> Vec<u8> {
        let gap_of = |len, rng: &mut Rng| -> Vec<u8> {
            (0..len).map(|_| skipped[rng.usize(..skipped.len())]).collect()
        };
        let (widths, gaps, change) = match *self {
            Self::AsEncoded => return rest.to_vec(),
            Self::Lines { first, width, gap } => ([first, width], [gap; 2], 1),
            Self::Changing { widths, gaps } => (widths, gaps, rng.usize(..=rest.len() / widths[0])),
            Self::Ragged { width, gap } => ([width; 2], [gap; 2], 0),
        };
        let mut endings = gaps.map(|len| gap_of(len, rng));
        if matches!(self, Self::Lines { .. }) {
            endings[1] = endings[0].clone();
        }

        let mut text = Vec::new();
        for number in 0.. {
            let era = usize::from(number >= change);
            let mut width = widths[era];
            if matches!(self, Self::Ragged { .. }) {
                (width, endings[era]) =
                    (rng.usize(..=width), gap_of(rng.usize(1..=gaps[era]), rng));
            }
            let line;
            (line, rest) = rest.split_at(width.min(rest.len()));
            text.extend(line);
            if rest.is_empty() && rng.bool() {
                break;
            }
            text.extend(&endings[era]);
        }
        text
    }
}

impl Damage {
    fn apply(&self, text: &mut Vec<u8>, spec: &Spec, rng: &mut Rng) {
        let Some(last) = text.len().checked_sub(1) else { return };
        let anywhere = rng.usize(..=last);
        let at = match rng.u8(..4) {
            // Most rules are about the end, and the path for regular lines checks endings by itself.
            0 => last.saturating_sub(rng.usize(..6)),
            1 => (anywhere..last).find(|&at| spec.ignores(text[at])).unwrap_or(anywhere),
            _ => anywhere,
        };
        let symbol = spec.symbols.as_bytes()[rng.usize(..64)];
        let bytes =
            [symbol, symbol | 0x80, spec.pad.unwrap_or(b'\n'), b'\n', rng.u8(..), rng.u8(..128)];
        let byte = bytes[rng.usize(..bytes.len())];
        match self {
            Self::Replace => text[at] = byte,
            Self::Insert => text.insert(at + rng.usize(..2), byte),
            Self::Remove => drop(text.remove(at)),
            Self::Truncate => text.truncate(at),
        }
    }
}
