use super::error::{Error, Fault, Problem};
use super::source::CAPACITY;
use any64::{Codec, DecodeErrorKind, Ignore, LineEnding, Padding};
use fastrand::Rng;
use std::io::{self, Read};

/// Gives at most `step` bytes a call, and is interrupted before each.
struct Cut<'a> {
    rest: &'a [u8],
    step: usize,
    interrupts: bool,
}

impl Read for Cut<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupts = !self.interrupts;
        if self.interrupts {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = buffer.len().min(self.step);
        self.rest.read(&mut buffer[..len])
    }
}

/// The result of decoding `text`, which must be the same for every size of read.
fn decode(codec: &Codec, strict: bool, text: &[u8]) -> (Vec<u8>, Option<Fault>) {
    let run = |step| {
        let (input, mut bytes) = (Cut { rest: text, step, interrupts: false }, Vec::new());
        match super::decode(codec, strict, input, &mut bytes) {
            Ok(()) => (bytes, None),
            Err(Error::Invalid(fault)) => (bytes, Some(fault)),
            Err(error) => panic!("{error:?}"),
        }
    };
    let whole = run(usize::MAX);
    for step in [1, 2, 3, 7, 65] {
        assert_eq!(run(step), whole, "reads of {step}, {codec:?}: {}", text.escape_ascii());
    }
    whole
}

fn lenient(name: &str) -> Codec {
    let codec: Codec = name.parse().unwrap();
    codec.with_padding(Padding::Preferred).with_concatenated(true).with_ignore(Ignore::LineBreaks)
}

/// `text` as UTF-8 and UTF-16, with and without marks, and the lengths of the mark and of a unit.
fn savings(text: &str) -> Vec<(Vec<u8>, u64, u64)> {
    let marked = format!("\u{FEFF}{text}");
    let mut all = vec![(text.into(), 0, 1), (marked.clone().into(), 3, 1)];
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        all.push((text.encode_utf16().flat_map(order).collect(), 0, 2));
        all.push((marked.encode_utf16().flat_map(order).collect(), 2, 2));
    }
    all
}

fn jumble(rng: &mut Rng, pieces: &[&str]) -> String {
    (0..rng.usize(..14)).map(|_| *rng.choice(pieces).unwrap()).collect()
}

/// The line and column of `offset`, found the slow way.
fn locate(text: &str, offset: usize) -> (u64, u64) {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    (before.split('\n').count() as u64, before.rsplit('\n').next().unwrap().len() as u64 + 1)
}

#[test]
fn results_and_places_depend_on_neither_reads_nor_encoding() {
    const LINE: &str = "Y2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9n\n";
    const BEGIN: &str = "-----BEGIN A-----\n";
    const END: &str = "\n-----END A-----";
    let pieces = [
        LINE, LINE, BEGIN, END, END, "Y2F0", "Y2F0", "aGk=", "aGl", "Z", "=", "\n", "\n", "\r\n",
        "\r", " ", " \t", "-", "-----", ":", "*",
    ];
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let start = *rng.choice(&["", "", LINE, BEGIN, BEGIN, "data:;base64,"]).unwrap();
        let text = start.to_owned() + &jumble(&mut rng, &pieces);
        let codec = lenient(rng.choice(["standard", "standard", "url-safe"]).unwrap());
        let codec = codec.with_ignore(*rng.choice(&Ignore::ALL[1..]).unwrap());
        let (bytes, fault) = decode(&codec, false, text.as_bytes());
        if let Some(Fault { position, .. }) = fault {
            assert_eq!((position.line, position.column), locate(&text, position.offset as usize));
        }
        let all = savings(&text);
        let (saved, mark, unit) = rng.choice(&all).unwrap();
        let moved = fault.map(|mut fault| {
            fault.position.offset = mark + fault.position.offset * unit;
            fault
        });
        assert_eq!(decode(&codec, false, saved), (bytes, moved), "{text:?}");
    }
}

#[test]
fn blanks_are_skipped_exactly_where_trimming_lines_would() {
    let pieces = ["Y2F0ZG9nY2F0ZG9nY2F0ZG9n", "Y2", "F0", "\n", "\n", "\r\n", "\r", " ", "\t "];
    let (codec, mut rng) = (lenient("standard"), Rng::with_seed(2));
    for _ in 0..1000 {
        let text = jumble(&mut rng, &pieces);
        let trimmed: String = text.split(['\r', '\n']).map(str::trim).collect();
        let (bytes, fault) = decode(&codec, false, text.as_bytes());
        assert_eq!(fault.is_none().then_some(bytes), codec.decode(trimmed).ok(), "{text:?}");
    }
}

#[test]
fn a_symbol_is_blamed_from_any_distance() {
    for end in ["", "="] {
        let text = format!("Y2F0\n aGl{}{end}", " \r\n".repeat(CAPACITY));
        let fault = decode(&lenient("standard"), false, text.as_bytes()).1.unwrap();
        assert_eq!(fault.problem, Problem::Decoding(DecodeErrorKind::TrailingBits, Some(b'l')));
        assert_eq!((fault.position.line, fault.position.column, fault.position.offset), (2, 4, 8));
    }
}

#[test]
fn blanks_longer_than_the_buffer_are_judged_by_what_follows() {
    let (codec, blanks) = (lenient("standard"), " ".repeat(CAPACITY * 2));
    let ends_line = format!("{blanks}Y2F0{blanks}\n{blanks}ZG9n{blanks}");
    assert_eq!(decode(&codec, false, ends_line.as_bytes()), (b"catdog".into(), None));
    let (bytes, fault) = decode(&codec, false, format!("Y2F0{blanks}ZG9n").as_bytes());
    assert_eq!((&bytes[..], fault.unwrap().position.offset), (&b"cat"[..], 4));
}

#[test]
fn strict_accepts_a_text_only_if_encoding_writes_it() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..3000 {
        let codec = lenient("standard")
            .with_wrap(rng.usize(..7))
            .with_padding(*rng.choice(Padding::ALL).unwrap())
            .with_line_ending(*rng.choice(LineEnding::ALL).unwrap());
        let encode = |bytes: &[u8]| {
            let has_ending = codec.wrap() > 0 && !bytes.is_empty();
            let ending = if has_ending { codec.line_ending().as_bytes() } else { &[] };
            [codec.encode(bytes).as_bytes(), ending].concat()
        };
        let bytes: Vec<u8> = (0..rng.usize(..12)).map(|_| rng.u8(..)).collect();
        let mut text = encode(&bytes);
        assert_eq!(decode(&codec, true, &text), (bytes, None));

        let at = rng.usize(..=text.len());
        let inserted = rng.choice(["", "\n", "\r", "\r\n", " ", "=", "A", "AAAA", "AA=="]).unwrap();
        text.splice(at..text.len().min(at + rng.usize(..3)), inserted.bytes());
        let (bytes, fault) = decode(&codec, true, &text);
        assert_eq!(fault.is_none(), encode(&bytes) == text, "{codec:?}: {}", text.escape_ascii());
    }
}
