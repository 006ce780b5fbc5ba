//! The program's reader, called directly so that reads can be cut and many texts tried.

use crate::run::savings;
use crate::text::{self, Error, Fault, Mode};
use any64::{Codec, DataUrl, DataUrlError, Ignore, LineEnding, Padding};
use fastrand::Rng;
use std::io::{self, Read};

/// The most that the reader reads at once.
const READ: usize = 128 << 10;
/// After a first line like this nothing is read ahead, so the reads decide where pieces end.
const LINE: &str = "Y2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9nY2F0ZG9n\n";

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

fn decode(codec: &Codec, strict: bool, text: &[u8]) -> (Vec<u8>, Option<Fault>) {
    decode_in(codec, Mode { strict, has_chosen_ignore: true, ..Mode::default() }, text)
}

/// The bytes and the fault, which must be the same for every size of read.
fn decode_in(codec: &Codec, mode: Mode, text: &[u8]) -> (Vec<u8>, Option<Fault>) {
    let run = |step| {
        let (input, mut bytes) = (Cut { rest: text, step, interrupts: false }, Vec::new());
        match text::decode(codec, mode, input, &mut bytes) {
            Ok(()) => (bytes, None),
            Err(Error::Invalid(fault)) => (bytes, Some(fault)),
            Err(Error::Read(error) | Error::Write(error)) => panic!("{error}"),
        }
    };
    let whole = run(usize::MAX);
    for step in [1, 3, 65].map(|step| step + text.len() / 2000) {
        assert_eq!(run(step), whole, "reads of {step}, {codec:?}: {}", text.escape_ascii());
    }
    whole
}

fn lenient(name: &str) -> Codec {
    let codec: Codec = name.parse().unwrap();
    codec.with_padding(Padding::Preferred).with_concatenated(true).with_ignore(Ignore::LineBreaks)
}

fn jumble(rng: &mut Rng, pieces: &[&str]) -> String {
    (0..rng.usize(..14)).map(|_| *rng.choice(pieces).unwrap()).collect()
}

/// The line and column of `offset`, found the slow way.
fn locate(text: &str, offset: usize) -> (u64, u64) {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    (before.matches('\n').count() as u64, before.rsplit('\n').next().unwrap().len() as u64)
}

#[test]
fn results_and_places_depend_on_neither_reads_nor_encoding() {
    const BEGIN: &str = "-----BEGIN A-----\n";
    const END: &str = "\n-----END A-----";
    let pieces = [
        LINE, LINE, BEGIN, END, END, "Y2F0", "Y2F0", "aGk=", "aGl", "Z", "=", "\n", "\n", "\r\n",
        "\r", " ", " \t", "-", "-----", ":", "*", "A: b\n", "# c\n", "%3D", "%0A",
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
        let saved = rng.choice(savings(&text)).unwrap();
        assert_eq!(decode(&codec, false, &saved), (bytes, fault), "{text:?}");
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
        if fault.is_some_and(|fault| fault.to_string().contains("spaces stand")) {
            assert!(text.contains(' ') && !trimmed.len().is_multiple_of(4), "{text:?}");
        } else {
            assert_eq!(fault.is_none().then_some(bytes), codec.decode(trimmed).ok(), "{text:?}");
        }
    }
}

#[test]
fn a_symbol_is_blamed_from_any_distance() {
    for end in ["", "="] {
        let text = format!("Y2F0\n\taGl{}{end}", "\t\r\n".repeat(READ));
        let fault = decode(&lenient("standard"), false, text.as_bytes()).1.unwrap();
        assert!(fault.to_string().contains("unused bits"));
        assert_eq!((fault.position.line, fault.position.column, fault.position.offset), (1, 3, 8));
    }
}

#[test]
fn blanks_longer_than_the_buffer_are_judged_by_what_follows() {
    let (codec, blanks) = (lenient("standard"), " ".repeat(READ * 2));
    let ends_line = format!("{blanks}Y2F0{blanks}\n{blanks}ZG9n{blanks}");
    assert_eq!(decode(&codec, false, ends_line.as_bytes()), (b"catdog".into(), None));
    let (bytes, fault) = decode(&codec, false, format!("Y2F0{blanks}ZG9n").as_bytes());
    assert_eq!((&bytes[..], fault.unwrap().position.offset), (&b"cat"[..], 4));
}

#[test]
fn a_long_line_of_garbage_is_judged_alike_however_reads_are_cut() {
    let codec = lenient("standard").with_ignore(Ignore::Garbage);
    let text = format!("{}\nurl(data:;base64,Y2F0Z)", "*".repeat(5000));
    assert!(decode(&codec, false, text.as_bytes()).1.is_some());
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

/// Lines of one layout or of any width, with up to two characters changed.
fn nearly_regular_lines(rng: &mut Rng) -> String {
    let width = if rng.u8(..8) == 0 { rng.usize(250..600) } else { rng.usize(1..13) };
    let pads = if rng.bool() { "" } else { ["", "", "==", "="][width % 4] };
    let ending = rng.choice(["\n", "\n", "\r\n", "\r", " \n", "\n  ", "\n\n", "\t\r\n "]).unwrap();
    let symbols = rng.choice(["AQgw", "AQgw", "A", "Ab3+"]).unwrap();
    let mut text = LINE.to_owned() + &"B"[..rng.usize(..8) / 7];
    let step = *rng.choice(&[0, 0, 1, 4]).unwrap();
    let has_empty_lines = rng.u8(..4) == 0;
    for _ in 0..rng.usize(..14 + 900 / (width + 2)) {
        let width = width + step * rng.usize(..3);
        text.extend(
            (0..width).map(|_| char::from(rng.choice(symbols.as_bytes()).copied().unwrap())),
        );
        text = text + pads + ending + if has_empty_lines && rng.bool() { "\n" } else { "" };
    }
    for _ in 0..rng.usize(..3) {
        let at = rng.usize(LINE.len() - 1..text.len());
        text.replace_range(at..=at, rng.choice([" ", "\n", "\r", "=", "A", "*", "\x0C"]).unwrap());
    }
    text
}

#[test]
fn nearly_regular_lines_are_read_as_the_library_reads_them() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..1500 {
        let text = nearly_regular_lines(&mut rng);
        let codec = lenient("standard")
            .with_padding(*rng.choice(&[Padding::Preferred, Padding::Loose]).unwrap())
            .with_ignore(*rng.choice(&Ignore::ALL[1..]).unwrap());
        let (bytes, fault) = decode(&codec, false, text.as_bytes());
        let expected = codec.decode(&text).ok();
        if codec.ignore() != Ignore::LineBreaks || !text.contains([' ', '\t']) {
            assert_eq!(fault.is_none().then_some(bytes), expected, "{text:?}");
        }
        if let Some(Fault { position, .. }) = fault {
            assert_eq!((position.line, position.column), locate(&text, position.offset as usize));
        }
    }
}

#[test]
fn empty_lines_change_neither_bytes_nor_causes() {
    let mut rng = Rng::with_seed(5);
    for last in ["YQ\n", "Y\n", "YWJj\nYQ\n", "Y Q\n", " Q\nYQ\n", "YQ==\n"] {
        for line in ["YQ\n", "Yz\n"] {
            let lines = [vec![line; 3001], vec![last]].concat();
            let spaced = lines.iter().flat_map(|&line| [line, if rng.bool() { "\n" } else { "" }]);
            let [plain, spaced] = [lines.concat(), spaced.collect()].map(|text| {
                let (bytes, fault) =
                    decode_in(&lenient("standard"), Mode::default(), text.as_bytes());
                (bytes, fault.map(|fault| fault.cause))
            });
            assert_eq!(spaced, plain, "{line:?} {last:?}");
        }
    }
}

#[test]
fn each_line_of_values_decodes_as_it_would_alone() {
    let pieces = ["Y2F0", "aGk=", "aGk", "YQ", "=", " ", "*", "\n", "\n", "\r\n", "\r"];
    let (mode, mut rng) = (Mode { per_line: true, ..Mode::default() }, Rng::with_seed(5));
    for _ in 0..1000 {
        let codec = lenient("standard").with_ignore(*rng.choice(Ignore::ALL).unwrap());
        let text = jumble(&mut rng, &pieces);
        let (mut expected, mut bad_line) = (Vec::new(), None);
        for (number, line) in (0..).zip(text.replace("\r\n", "\n").replace('\r', "\n").lines()) {
            let (bytes, fault) = decode(&codec, false, line.as_bytes());
            expected.extend(bytes);
            if fault.is_some() {
                bad_line = Some(number);
                break;
            }
            expected.push(b'\n');
        }
        let (bytes, fault) = decode_in(&codec, mode, text.as_bytes());
        let line = fault.map(|fault| fault.position.line);
        assert_eq!((bytes, line), (expected, bad_line), "{text:?}");
    }
}

/// The one exception is the rare text whose lines are all equally long values, as `YQ` and `Yg` are.
#[test]
fn whatever_is_written_at_any_width_decodes() {
    let (codec, mut rng) = (lenient("standard"), Rng::with_seed(6));
    for (width, len) in (1..=80).flat_map(|width| (0..130).map(move |len| (width, len))) {
        let noise: Vec<u8> = (0..len).map(|_| rng.u8(..)).collect();
        for bytes in [noise, vec![0; len], vec![b'a'; len]] {
            let text = codec.with_wrap(width).encode(&bytes) + "\n";
            let mut decoded = Vec::new();
            let result = text::decode(&codec, Mode::default(), text.as_bytes(), &mut decoded);
            let is_also_values =
                text.lines().all(|line| line.len() == width && codec.decode(line).is_ok());
            assert!(result.is_ok() || (is_also_values && bytes[0] > 0), "{text:?}");
            assert_eq!(decoded, bytes);
        }
    }
}

#[test]
fn a_url_gives_the_same_as_data_url() {
    let prefixes = [
        "data:;base64,",
        "data:;base64,",
        "data:a/b;base64,",
        "\n\0 DA\nTA:é; Base64 ,",
        "data:a#b;base64,",
        "data:a/b;codecs=c,d;base64,",
        "data:a/b,c;base64,",
        "data:;base64",
    ];
    let pieces = [
        "Y2F0", "Y2F0", "Y2F0", "Y2F0", "YR", "aGk", "=", "==", " ", " ", "\n", "\n  ", "\r\n",
        "\t", "\x0B", "\x0C", "\0", "%3D", "%2B", "%20", "%0A", "%4\n1", "%", "#", "-", "é",
    ];
    let (codec, rng, mut accepted) = (lenient("standard"), &mut Rng::with_seed(7), 0);
    for round in 0..6000 {
        let mut url = rng.choice(prefixes).unwrap().to_owned();
        if round % 150 == 0 {
            // The rest of the URL then lies across the end of a piece.
            url += &"Y2F0".repeat((READ - url.len()) / 4 - rng.usize(..2));
        } else if round % 1000 == 1 {
            url = url.replacen(':', &format!(":{}", "a".repeat(5 * READ)), 1);
        }
        url.extend((0..rng.usize(..7)).map(|_| rng.choice(pieces).unwrap()));
        let (bytes, fault) = decode_in(&codec, Mode::default(), url.as_bytes());
        let expected = url.parse().map(DataUrl::into_bytes);
        if let Err(DataUrlError::Space(offset)) = expected
            && url.replace(' ', "").parse::<DataUrl>().is_ok()
        {
            assert_eq!(fault.map(|it| it.position.offset), Some(offset as u64), "{url:.200}");
        }
        accepted += usize::from(fault.is_none());
        assert!(fault.is_none().then_some(bytes) == expected.ok(), "{url:.200}: {fault:?}");
    }
    assert!(accepted > 1000, "{accepted}");
}
