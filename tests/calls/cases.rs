//! Inputs that lead the calls down their different paths.

use any64::{
    Backend, Bcrypt, BinHex, Codec, ConstAlphabet, Crypt, Ignore, LineEnding, Standard,
    UrlSafeNoPad,
};

const SHORT: [usize; 5] = [1, 11, 32, 60, 700];
const LONG: usize = 40_000;
/// Enough for any case's text, and for its bytes.
pub const ROOM: usize = 3 * LONG;

pub struct Case {
    pub label: String,
    pub codec: Codec,
    pub bytes: Vec<u8>,
    pub text: Vec<u8>,
    /// Whether `text` is just what `codec` writes for `bytes`.
    pub is_own: bool,
    /// Whether `text` decodes to `bytes`. If not, it has a fault.
    pub is_valid: bool,
}

/// The cases for the automatic choice of a backend, then for each backend, with its name.
pub fn cases_by_backend() -> impl Iterator<Item = (&'static str, Vec<Case>)> {
    let pinned = Backend::available().map(|backend| (backend.name(), Some(backend)));
    [("automatic", None)].into_iter().chain(pinned).map(|(name, backend)| (name, cases(backend)))
}

fn cases(backend: Option<Backend>) -> Vec<Case> {
    let standard = Standard::CODEC.alphabet().as_str().as_bytes();
    let shuffled: String = (0..64).map(|index| char::from(standard[index * 27 % 64])).collect();
    // Each alphabet, and whether it also gets the long input.
    let alphabets = [
        ("Standard", Standard::CODEC.clone(), true),
        ("aliases", Standard::CODEC.with_aliases("-+_/").unwrap(), false),
        ("UrlSafeNoPad", UrlSafeNoPad::CODEC.clone(), false),
        ("Bcrypt", Bcrypt::CODEC.clone(), false),
        ("Crypt", Crypt::CODEC.clone(), true),
        ("BinHex", BinHex::CODEC.clone(), false),
        ("shuffled", shuffled.parse().unwrap(), true),
    ];
    let mut cases = Vec::new();
    for (alphabet, codec, is_long) in alphabets {
        let codec = backend.map_or(codec.clone(), |backend| codec.with_backend(backend));
        let skipping = codec.with_ignore(Ignore::Whitespace);
        let mail = skipping.with_wrap(76).with_line_ending(LineEnding::Crlf);
        let layouts = [
            ("one line", codec.clone()),
            ("mail", mail.with_concatenated(true)),
            ("lines of 64", skipping.with_wrap(64)),
            ("lines of 7", codec.with_ignore(Ignore::Garbage).with_wrap(7)),
        ];
        for (layout, codec) in layouts {
            for len in SHORT.into_iter().chain(is_long.then_some(LONG)) {
                cases.extend(texts(&format!("{alphabet}, {layout}, {len} B"), &codec, len));
            }
        }
    }
    cases
}

fn texts(label: &str, codec: &Codec, len: usize) -> Vec<Case> {
    let bytes: Vec<u8> = (0..len).map(|index| (index * 167 + index / 256) as u8).collect();
    let own = codec.encode(&bytes).into_bytes();
    let plain = codec.with_wrap(0).encode(&bytes).into_bytes();
    let skips = codec.ignore() != Ignore::Nothing;

    let wrapped = plain.chunks(72).flat_map(|line| [line, b"\n"]).flatten().copied().collect();
    let mut irregular = Vec::new();
    for (index, &symbol) in plain.iter().enumerate() {
        if index * index % 101 < 6 {
            irregular.push(b' ');
        }
        irregular.push(symbol);
    }
    // A pad cannot start a group, even where garbage is skipped.
    let fault = if codec.ignore() == Ignore::Garbage { b'=' } else { 0x80 };
    let bad_at = |at: usize| [&plain[..at], &[fault], &plain[at..]].concat();
    let bad_in_lines = [&own[..own.len() / 2], &[0x80], &own[own.len() / 2..]].concat();

    let forms = [
        ("its own text", own.clone(), true),
        ("plain", plain.clone(), true),
        ("wrapped", wrapped, skips),
        ("irregular", irregular, skips),
        ("a stray byte in its own text", bad_in_lines, codec.ignore() == Ignore::Garbage),
        ("a fault near the end", bad_at((plain.len() - 1) / 4 * 4), false),
    ];
    let mut cases = Vec::<Case>::new();
    for (form, text, is_valid) in forms {
        if cases.iter().all(|case| case.text != text) {
            let (label, is_own) = (format!("{label}, {form}"), text == own);
            cases.push(Case {
                label,
                codec: codec.clone(),
                bytes: bytes.clone(),
                text,
                is_own,
                is_valid,
            });
        }
    }
    cases
}
