//! The command line's input handling, which must not depend on how reads are cut.

#![no_main]

#[path = "../../src/bin/any64/text/mod.rs"]
mod text;

use any64::{Codec, Ignore};
use any64_fuzz::{flaky::Cuts, model::Spec};
use arbitrary::{Result, Unstructured};
use std::io::{self, Read};
use text::Mode;

const PHRASES: [&[u8]; 29] = [
    b"-----BEGIN PGP SIGNED MESSAGE-----\n",
    b"-----BEGIN PGP SIGNATURE-----\n",
    b"#a",
    b"Y2F0ZG9nY2F0ZG9n\nY2F0\n",
    b"-----BEGIN PGP A-----\n",
    b"\n=y+No\n-----END PGP A-----",
    b"---- BEGIN A ----\n",
    b"\n---- END A ----",
    b"begin-base64 644 a\n",
    b"\n====",
    b"Name: value\n",
    b"# \\\n",
    b"%3D",
    b"%20",
    b" Y2F0+\n",
    b"Demo App2\n\n",
    b"YQ\n",
    b"aGk=\r\n",
    b"  Y2F0ZG9 \n",
    // After a first line like this nothing is read ahead, so the cuts decide where pieces end.
    b"Y2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9n\n",
    b"-----BEGIN A-----",
    b"-----END A-----",
    b"data:text/plain;base64,",
    b"\xEF\xBB\xBF",
    b"\r\n",
    b"\n",
    b" \t",
    b"Y2F0",
    b"aGk=",
];

/// Text from phrases and single bytes, some repeated past the longest line that is judged, and sometimes as UTF-16.
fn file(input: &mut Unstructured<'_>) -> Result<Vec<u8>> {
    let (form, mut text) = (input.int_in_range(0..=15)?, Vec::new());
    while !input.is_empty() {
        match PHRASES.get(input.choose_index(2 * PHRASES.len())?) {
            Some(phrase) => {
                text.extend(phrase.repeat(*input.choose(&[1, 1, 1, 1, 1, 2, 19, 600])?))
            }
            None => text.push(input.arbitrary()?),
        }
    }
    let units = [0xFEFF].into_iter().chain(text.iter().map(|&byte| u16::from(byte)));
    Ok(match form {
        12 | 13 => units.flat_map(u16::to_le_bytes).collect(),
        14 | 15 => units.flat_map(u16::to_be_bytes).collect(),
        _ => text,
    })
}

struct CutUp<'a>(&'a [u8], Cuts);

impl Read for CutUp<'_> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        let len = self.1.up_to(dst.len());
        self.0.read(&mut dst[..len])
    }
}

/// The bytes written, and the fault in words.
fn decode(codec: &Codec, mode: Mode, input: impl Read) -> (Vec<u8>, Result<(), String>) {
    let mut bytes = Vec::new();
    let result = text::decode(codec, mode, input, &mut bytes).map_err(|error| match error {
        text::Error::Invalid(fault) => text::Fault::to_string(&fault),
        text::Error::Read(error) | text::Error::Write(error) => panic!("{error}"),
    });
    (bytes, result)
}

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let spec = any64_fuzz::spec(input)?;
    let (strict, seed) = input.arbitrary::<(bool, u8)>()?;
    let (per_line, has_chosen_ignore) = (input.ratio(1, 4)?, input.arbitrary()?);
    let mode = Mode { strict, per_line, has_chosen_ignore, ..Mode::default() };
    let (codec, file) = (spec.codec(), file(input)?);
    let whole = decode(&codec, mode, &file[..]);
    let cuts = Cuts::new(file.len(), &mut fastrand::Rng::with_seed(seed.into()));
    assert_eq!(decode(&codec, mode, CutUp(&file, cuts)), whole);

    // With nothing but data and line breaks, there is nothing to recognise and the model applies.
    let is_plain = |&byte: &u8| {
        codec.alphabet().contains(byte) || spec.pad == Some(byte) || b"\r\n".contains(&byte)
    };
    if file.iter().all(is_plain)
        && codec.ignore() != Ignore::Nothing
        && !per_line
        && has_chosen_ignore
        && (!strict || whole.1.is_ok())
    {
        let expected = Spec::decode(&spec, &file);
        assert_eq!((whole.0, whole.1.is_err()), (expected.bytes, expected.fault.is_some()));
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // An error here only means that `data` describes no case.
    let _ = run(&mut Unstructured::new(data));
});
