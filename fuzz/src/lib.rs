//! What the fuzz targets share: the test suite's model and checkers, and cases for them.

#[path = "../../tests/suite/backends.rs"]
#[allow(unused_imports, reason = "only its tests use some")]
mod backends;
#[path = "../../tests/suite/check.rs"]
pub mod check;
#[path = "../../tests/suite/flaky.rs"]
pub mod flaky;
#[path = "../../tests/suite/model.rs"]
pub mod model;
#[path = "../../tests/suite/pieces.rs"]
pub mod pieces;

use any64::{BitOrder, Codec, Ignore, LineEnding, Padding, TrailingBits};
use arbitrary::{Arbitrary, Result, Unstructured};
use fastrand::Rng;
use model::Spec;

/// A codec, bytes to encode, and text to decode that is near to being valid.
#[derive(Debug)]
pub struct Case {
    pub spec: Spec,
    pub bytes: Vec<u8>,
    pub text: Vec<u8>,
    pub rng: Rng,
}

impl Arbitrary<'_> for Case {
    fn arbitrary(input: &mut Unstructured<'_>) -> Result<Self> {
        let spec = spec(input)?;
        let mut rng = Rng::with_seed(input.arbitrary::<u16>()?.into());
        // Mostly short, for speed, but also past the kernels' buffers of 4 KiB.
        let longest = *input.choose(&[60, 200, 200, 700, 700, 2500, 7000])?;
        let mut bytes = vec![0; input.int_in_range(0..=longest)?];
        rng.fill(&mut bytes);

        // The text is laid out by another codec than the one that reads it.
        let writer =
            Spec { wrap: width(input)?, padding: *input.choose(Padding::ALL)?, ..spec.clone() };
        let mut text = writer.encode(&bytes);
        spec.respell(&mut text, || rng.bool());
        for _ in 0..input.int_in_range(0..=12)? {
            let at = input.int_in_range(0..=text.len())?;
            let end = (at + input.int_in_range(0..=2)?).min(text.len());
            let any = input.arbitrary()?;
            let byte = *input.choose(&[b'\n', b'\r', b' ', spec.pad.unwrap_or(b'\t'), any])?;
            text.splice(at..end, vec![byte; *input.choose(&[0, 1, 1, 2, 9, 150])?]);
        }
        Ok(Self { spec, bytes, text, rng })
    }
}

/// A preset's symbols, with some runs moved and some symbols replaced, and any options and aliases.
pub fn spec(input: &mut Unstructured<'_>) -> Result<Spec> {
    let presets: Vec<&Codec> = Codec::presets().map(|(_, codec)| codec).collect();
    let mut symbols: Vec<u8> = input.choose(&presets)?.alphabet().as_str().into();
    let mut ascii: Vec<u8> =
        (0..0x80).filter(|byte| !b"\r\n".contains(byte) && !symbols.contains(byte)).collect();
    for _ in 0..*input.choose(&[0, 1, 2, 3, 40])? {
        let at = input.choose_index(64)?;
        if input.arbitrary()? {
            symbols[at..].rotate_left(input.choose_index(64 - at)?);
        } else {
            let other = input.choose_index(ascii.len())?;
            std::mem::swap(&mut symbols[at], &mut ascii[other]);
        }
    }
    let plain = Spec::new(str::from_utf8(&symbols).expect("the symbols are ASCII"));
    let pad = if input.ratio(3, 4)? { plain.pad } else { Some(*input.choose(&ascii)?) };
    ascii.retain(|&byte| Some(byte) != pad);
    let mut aliases = String::new();
    for _ in 0..ascii.len().min(*input.choose(&[0, 0, 0, 1, 2, 5, 62])?) {
        let alias = ascii.swap_remove(input.choose_index(ascii.len())?);
        aliases.extend([alias, *input.choose(&symbols)?].map(char::from));
    }
    Ok(Spec {
        pad,
        aliases,
        bit_order: *input.choose(BitOrder::ALL)?,
        padding: *input.choose(Padding::ALL)?,
        trailing_bits: *input.choose(TrailingBits::ALL)?,
        ignore: *input.choose(Ignore::ALL)?,
        concatenated: input.arbitrary()?,
        wrap: width(input)?,
        line_ending: *input.choose(LineEnding::ALL)?,
        ..plain
    })
}

fn width(input: &mut Unstructured<'_>) -> Result<usize> {
    let (narrow, wide) = (input.int_in_range(1..=160)?, input.int_in_range(1..=2000)?);
    input.choose(&[0, 64, 76, narrow, wide, usize::MAX]).copied()
}
