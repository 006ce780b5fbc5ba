//! Inputs, in terms that no version of `base64` owns.

use fastrand::Rng;

pub const STANDARD: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// An engine's alphabet and config.
#[derive(Clone, Debug)]
pub struct Setup {
    pub symbols: String,
    pub pad: u8,
    pub writes_pads: bool,
    pub allows_trailing_bits: bool,
    /// Indifferent, canonical or none, from 0.
    pub padding_mode: usize,
}

/// Something to do with an engine.
#[derive(Debug)]
pub enum Task<'a> {
    /// Every call that encodes at once; into a slice of `room` bytes where it takes one.
    Encode { bytes: &'a [u8], room: usize },
    /// The same for decoding.
    Decode { text: &'a [u8], room: usize },
    /// The `seed` picks the sizes of the reads on both sides, and the inner reader's errors.
    Read { text: &'a [u8], seed: u64 },
    /// The `seed` picks the sizes of the writes, the flushes, and how the writer ends.
    Write { bytes: &'a [u8], seed: u64 },
}

impl Setup {
    /// The standard alphabet with each of the twelve configs.
    pub fn every_config() -> impl Iterator<Item = Self> {
        (0..12).map(|index| Self {
            symbols: STANDARD.into(),
            pad: b'=',
            writes_pads: index & 1 == 0,
            allows_trailing_bits: index & 2 == 0,
            padding_mode: index / 4,
        })
    }

    pub fn random(random: &mut Rng, has_custom_pads: bool) -> Self {
        let mut setup = Self::every_config().nth(random.usize(..12)).unwrap();
        if random.usize(..3) > 0 {
            if has_custom_pads && random.bool() {
                setup.pad = random.u8(b' '..=b'~');
            }
            let mut symbols: Vec<char> = (' '..='~').filter(|&it| it as u8 != setup.pad).collect();
            // any64 has other routines for an alphabet of a few runs than for a shuffled one.
            if random.bool() {
                random.shuffle(&mut symbols);
            } else {
                symbols.rotate_left(random.usize(..94));
            }
            setup.symbols = symbols[..64].iter().collect();
        }
        setup
    }

    /// A text with up to three faults, many of them at its end or at the end of a reader's batch.
    pub fn text(&self, random: &mut Rng) -> Vec<u8> {
        let symbol = |random: &mut Rng| self.symbols.as_bytes()[random.usize(..64)];
        let mut text: Vec<u8> = (0..len(random)).map(|_| symbol(random)).collect();
        if let Some(last) = text.last_mut().filter(|_| random.bool()) {
            *last = self.symbols.as_bytes()[random.usize(..4) * 16];
        }
        if random.bool() {
            text.resize(text.len().next_multiple_of(4), self.pad);
        }
        for _ in 0..random.usize(..6).saturating_sub(2) {
            let end = [text.len(), 1024, random.usize(..=text.len())][random.usize(..3)];
            let at = end.min(text.len()).saturating_sub(random.usize(..4));
            let bytes = [self.pad, self.pad, b'=', b'\n', symbol(random), random.u8(..)];
            let run = vec![bytes[random.usize(..bytes.len())]; random.usize(1..=2)];
            let replaced = if random.bool() { run.len().min(text.len() - at) } else { 0 };
            text.splice(at..at + replaced, run);
        }
        text
    }
}

/// Mostly short, and now and then longer than any buffer in a stream.
pub fn len(random: &mut Rng) -> usize {
    let longest = match random.usize(..100) {
        0..50 => 16,
        50..85 => 300,
        85..99 => 2500,
        _ => 20_000,
    };
    random.usize(..=longest)
}

pub fn bytes(random: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; len(random)];
    random.fill(&mut bytes);
    bytes
}

/// Too little, just enough or plenty for an output of about `needed` bytes.
pub fn room(random: &mut Rng, needed: usize) -> usize {
    match random.usize(..4) {
        0 => random.usize(..=needed),
        1 => needed + 70,
        _ => (needed + 2).saturating_sub(random.usize(..7)),
    }
}
