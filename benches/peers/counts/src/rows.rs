//! What is counted: a call, on a form of text, at a size.

use any64::{BitOrder, Codec, ConstAlphabet, LineEnding};
use any64::{Either, Forgiving, Mime, Pem, Standard, UrlSafe, UrlSafeNoPad};
use entrant::work;
use harness::Direction::{self, Decode, Encode};
use harness::{DIRECTIONS, Job, size};

#[derive(Clone, Copy)]
pub struct Row {
    pub direction: Direction,
    pub call: Call,
    pub form: Form,
    /// Of the binary data.
    pub len: usize,
}

/// A stream's number is the size of its pieces.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    Slice,
    Allocating,
    Appending,
    InPlace,
    Validate,
    DecodedLen,
    Array,
    Display,
    Push(usize),
    Write(usize),
    Read(usize),
    ConstantTime,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Standard,
    UrlSafeNoPad,
    Either,
    Shuffled,
    Lsb,
    Mime,
    MimeLf,
    Pem,
    ShuffledMime,
    /// A width that has no loop of its own.
    LinesOf(usize),
    ForgivingOneLine,
    ForgivingLines,
    /// Lines of a width, after so many spaces each, read by a codec that expects no width.
    Laid(usize, usize),
    /// A blank after every 1 to so many symbols.
    Scattered(usize),
    /// Padded keys of 32 B, one to a line.
    Joined,
}

pub const ARRAY: usize = 32;
const WHOLE: usize = usize::MAX;

pub fn all() -> Vec<Row> {
    const FEW: &[usize] = &[32, 900, 30_000];
    const LINES: &[usize] = &[200, 3000, 30_000];
    const SPACED: &[usize] = &[100, 300, 1000, 3000, 20_000];
    const MIME: &[usize] = &[32, 100, 200, 300, 500, 1000, 2000, 3000, 10_000, 100_000];
    let (both, encode, decode) = (&DIRECTIONS[..], &[Encode][..], &[Decode][..]);
    let groups: &[(_, _, _, &[usize])] = &[
        (both, Call::Slice, Form::Standard, &[3, 8, 16, 33, 64, 100, 256, 1000, 3000, 100_000]),
        (both, Call::Slice, Form::UrlSafeNoPad, FEW),
        (decode, Call::Slice, Form::Either, FEW),
        (both, Call::Slice, Form::Shuffled, FEW),
        (both, Call::Slice, Form::Lsb, FEW),
        (both, Call::Slice, Form::Mime, MIME),
        (both, Call::Slice, Form::MimeLf, LINES),
        (both, Call::Slice, Form::Pem, &[32, 138, 400, 1190, 3000, 100_000]),
        (both, Call::Slice, Form::ShuffledMime, LINES),
        (both, Call::Slice, Form::LinesOf(20), &[3000]),
        (both, Call::Slice, Form::LinesOf(70), &[3000]),
        (both, Call::Slice, Form::LinesOf(120), &[3000]),
        (decode, Call::Slice, Form::ForgivingOneLine, &[14, 100, 900]),
        (decode, Call::Slice, Form::ForgivingLines, LINES),
        (decode, Call::Slice, Form::Laid(60, 0), SPACED),
        (decode, Call::Slice, Form::Laid(70, 0), SPACED),
        (decode, Call::Slice, Form::Laid(64, 6), SPACED),
        (decode, Call::Slice, Form::Scattered(47), SPACED),
        (decode, Call::Slice, Form::Scattered(16), &[900, 10_000]),
        (decode, Call::Slice, Form::Scattered(79), LINES),
        (decode, Call::Slice, Form::Scattered(1024), &[30_000]),
        (decode, Call::Slice, Form::Joined, &[3200]),
        (decode, Call::Validate, Form::Standard, &[8, 32, 100, 900, 30_000]),
        (decode, Call::Validate, Form::Mime, LINES),
        (decode, Call::DecodedLen, Form::Standard, FEW),
        (both, Call::InPlace, Form::Standard, &[8, 32, 900, 30_000]),
        (both, Call::InPlace, Form::Mime, LINES),
        (decode, Call::Array, Form::Standard, &[ARRAY]),
        (both, Call::Allocating, Form::Standard, &[8, 32, 900, 100_000]),
        (both, Call::Appending, Form::Standard, &[8, 32, 900]),
        (encode, Call::Display, Form::Standard, FEW),
        (both, Call::Push(WHOLE), Form::Standard, FEW),
        (both, Call::Push(16), Form::Standard, &[3000]),
        (both, Call::Push(250), Form::Standard, &[30_000]),
        (both, Call::Push(4096), Form::Mime, &[30_000]),
        (both, Call::Write(WHOLE), Form::Standard, FEW),
        (both, Call::Write(250), Form::Standard, &[30_000]),
        (both, Call::Read(WHOLE), Form::Standard, FEW),
        (both, Call::Read(250), Form::Standard, &[30_000]),
        (both, Call::ConstantTime, Form::Standard, &[16, 32, 1200]),
        (both, Call::ConstantTime, Form::Pem, &[1200]),
        (both, Call::ConstantTime, Form::Shuffled, &[1200]),
    ];
    let mut rows = Vec::new();
    for &(directions, call, form, lens) in groups {
        for &direction in directions {
            rows.extend(lens.iter().map(|&len| Row { direction, call, form, len }));
        }
    }
    rows
}

impl Row {
    pub fn label(self) -> String {
        let (verb, stream) = (self.direction.name(), self.direction.pick("Encode", "Decode"));
        let (call, piece) = match self.call {
            Call::Slice => (format!("{verb}_slice"), WHOLE),
            Call::Allocating => (verb.into(), WHOLE),
            Call::Appending => (format!("{verb}_append"), WHOLE),
            Call::InPlace => (format!("{verb}_in_place"), WHOLE),
            Call::Validate => ("validate".into(), WHOLE),
            Call::DecodedLen => ("decoded_len".into(), WHOLE),
            Call::Array => ("decode_array".into(), WHOLE),
            Call::Display => ("display".into(), WHOLE),
            Call::Push(piece) => (format!("{stream}r"), piece),
            Call::Write(piece) => (format!("{stream}Writer"), piece),
            Call::Read(piece) => (format!("{stream}Reader"), piece),
            Call::ConstantTime => (format!("constant-time {verb}"), WHOLE),
        };
        let pieces = if piece == WHOLE { "".into() } else { format!(" by {}", size(piece)) };
        format!("{call} {} {}{pieces}", self.form.name(), size(self.len))
    }

    pub fn codec(self) -> Codec {
        // The preset reads either ending, and expects the other.
        if (self.form, self.direction) == (Form::MimeLf, Decode) {
            return Mime::CODEC.clone();
        }
        match self.form {
            Form::Either => Either::CODEC.clone(),
            Form::ForgivingOneLine | Form::ForgivingLines | Form::Laid(..) | Form::Scattered(_) => {
                Forgiving::CODEC.clone()
            }
            Form::Joined => Mime::CODEC.clone(),
            form => form.writer(),
        }
    }

    pub fn jobs(self) -> Vec<Job> {
        let writer = self.form.writer();
        // A text to decode ends its last line too, as mail and PEM files do.
        let ending = match (self.direction, self.form) {
            (Decode, Form::ForgivingOneLine | Form::Joined) => "\n",
            (Decode, _) if writer.wrap() > 0 => self.form.ending(),
            _ => "",
        };
        let jobs = |lens: &[usize]| work::ended(self.direction, &writer, lens, ending);
        let mut job = match self.form {
            Form::Laid(width, indent) => jobs(&[self.len])[0].in_lines(width, indent),
            Form::Scattered(longest) => jobs(&[self.len])[0].scattered(longest, 1),
            Form::Joined => {
                let parts = jobs(&vec![32; self.len / 32]).into_iter();
                let (bytes, texts): (Vec<_>, Vec<_>) = parts.map(|p| (p.output, p.input)).unzip();
                Decode.job(bytes.concat(), texts.concat())
            }
            _ => jobs(&[self.len]).remove(0),
        };
        match self.call {
            Call::Validate => job.output.clear(),
            Call::DecodedLen => job.output.fill(0),
            _ => (),
        }
        vec![job]
    }
}

impl Form {
    fn name(self) -> String {
        match self {
            Self::Standard => "Standard".into(),
            Self::UrlSafeNoPad => "UrlSafeNoPad".into(),
            Self::Either => "Either".into(),
            Self::Shuffled => "shuffled".into(),
            Self::Lsb => "lsb".into(),
            Self::Mime => "Mime".into(),
            Self::MimeLf => "Mime, LF,".into(),
            Self::Pem => "Pem".into(),
            Self::ShuffledMime => "shuffled, lines of 76,".into(),
            Self::LinesOf(width) => format!("lines of {width},"),
            Self::ForgivingOneLine => "Forgiving, one line,".into(),
            Self::ForgivingLines => "Forgiving, lines of 76,".into(),
            Self::Laid(width, 0) => format!("Forgiving, lines of {width},"),
            Self::Laid(width, indent) => {
                format!("Forgiving, lines of {width} indented by {indent},")
            }
            Self::Scattered(longest) => format!("Forgiving, runs of 1 to {longest},"),
            Self::Joined => "Mime, padded keys,".into(),
        }
    }

    /// The codec that writes this form's symbols and lines.
    pub fn writer(self) -> Codec {
        match self {
            Self::Standard
            | Self::ForgivingOneLine
            | Self::Laid(..)
            | Self::Scattered(_)
            | Self::Joined => Standard::CODEC.clone(),
            Self::UrlSafeNoPad => UrlSafeNoPad::CODEC.clone(),
            Self::Either => UrlSafe::CODEC.clone(),
            Self::Shuffled => work::shuffled(),
            Self::Lsb => Standard::CODEC.with_bit_order(BitOrder::Lsb),
            Self::Mime | Self::ForgivingLines => Mime::CODEC.clone(),
            Self::MimeLf => Mime::CODEC.with_line_ending(LineEnding::Lf),
            Self::Pem => Pem::CODEC.clone(),
            Self::ShuffledMime => work::shuffled().with_wrap(76).with_line_ending(LineEnding::Crlf),
            Self::LinesOf(width) => Pem::CODEC.with_wrap(width),
        }
    }

    pub fn ending(self) -> &'static str {
        if self.writer().line_ending() == LineEnding::Lf { "\n" } else { "\r\n" }
    }
}
