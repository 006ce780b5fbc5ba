//! The shapes of a saved file: bare data, a `data:` URL, or blocks of armour with text around them.

use super::advice::Cause;
use super::class::{Class, Classes};
use super::envelope::{self, Armour, Crc24, Headers, Kind, Marker};
use super::error::{Error, Problem};
use super::position::Position;
use super::reader::{Reader, Setting};
use super::source::{HALF_CHARACTER, LOOK_AHEAD, MAX_LINE, TWO_DASHES, WIDE_CHARACTER};

/// A line of base64 this long is no word of a comment.
const LONG_LINE: usize = 40;

/// A BEGIN line that was passed.
struct Begin {
    armour: &'static Armour,
    label: Vec<u8>,
    position: Position,
}

pub fn decode(reader: &mut Reader) -> Result<(), Error> {
    reader.detect_encoding()?;
    skip_empty_lines(reader)?;
    if !reader.enter_data_url()? && reader.finds_armour() && has_armour(reader)? {
        while let Some(begin) = skip_to_block(reader)? {
            block(reader, begin)?;
        }
        return Ok(());
    }
    let (problem, cause) = match reader.data()?.map(|marker| marker.kind) {
        None => return reader.finish(),
        Some(Kind::Begin(..)) => (Problem::LateArmour, Cause::FarArmour),
        Some(_) => (Problem::EndWithoutBegin, reader.garbling_cause().unwrap_or(Cause::LostLines)),
    };
    Err(reader.fault(problem, cause))
}

/// Stops at the start of a line, so that its blanks can still be judged.
fn skip_empty_lines(reader: &mut Reader) -> Result<(), Error> {
    loop {
        let line = reader.source.peek_line(0, MAX_LINE)?;
        let len = line.len();
        let is_skipped = |&byte: &u8| {
            matches!(reader.classes.of(byte), Class::Blank | Class::Skipped)
                && !b"-_+/".contains(&byte)
        };
        if !line.iter().all(is_skipped) || reader.source.text().is_empty() {
            return Ok(());
        }
        reader.source.advance(len);
        reader.source.skip_ending()?;
    }
}

/// Whether a BEGIN line starts within `LOOK_AHEAD` characters, and not after what is plainly data.
fn has_armour(reader: &mut Reader) -> Result<bool, Error> {
    let is_utf16 = reader.source.is_utf16();
    let mut at = 0;
    while at < LOOK_AHEAD && at < reader.source.peek(at + 1)?.len() {
        let line = reader.source.peek_line(at, MAX_LINE)?;
        let line = line[mark_len(line, is_utf16)..].trim_ascii();
        if at == 0 && is_plainly_data(&reader.classes, line) {
            break;
        }
        let marker = envelope::marker(&reader.classes, line, None);
        if let Some(Marker { kind: Kind::Begin(..), .. }) = marker {
            return Ok(true);
        }
        at += reader.source.peek_line(at, LOOK_AHEAD - at)?.len() + 1;
    }
    Ok(false)
}

/// Skips the text before, between or after blocks, and the BEGIN line that ends it.
fn skip_to_block(reader: &mut Reader) -> Result<Option<Begin>, Error> {
    let is_utf16 = reader.source.is_utf16();
    let (mut first_line, mut is_all_base64) = (None, true);
    let begin = loop {
        let len = mark_len(reader.source.peek_exactly(3)?, is_utf16);
        reader.source.advance(len);
        match reader.source.peek(1)?.first() {
            None => break None,
            Some(byte) if byte.is_ascii_whitespace() => {
                reader.source.step();
                continue;
            }
            Some(_) => {}
        }
        let position = reader.source.position();
        let line = reader.source.peek_line(0, MAX_LINE)?.trim_ascii_end().to_vec();
        match envelope::marker(&reader.classes, &line, None) {
            Some(Marker { kind: Kind::Begin(armour, label), len }) => {
                reader.source.advance(len);
                break Some(Begin { armour, label, position });
            }
            Some(_) => return Err(reader.fault(Problem::EndWithoutBegin, Cause::LostLines)),
            None => check_comment(reader, &line)?,
        }
        first_line.get_or_insert(position);
        is_all_base64 &= is_base64(&reader.classes, &line);
        reader.source.skip_line()?;
    };
    match first_line.filter(|_| is_all_base64) {
        Some(line) => Err(Error::at(line, Problem::DataOutsideArmour, Cause::DataOrComment)),
        None => Ok(begin),
    }
}

/// Refuses a line outside the blocks if skipping it may lose data.
fn check_comment(reader: &mut Reader, line: &[u8]) -> Result<(), Error> {
    let is_utf16 = reader.source.is_utf16();
    // Text in another encoding than the file's, such as another block, cannot be read.
    let foreign = (0..line.len()).find(|&at| match line[at..] {
        [TWO_DASHES | HALF_CHARACTER, ..] => is_utf16,
        [0, next, ..] => next != 0,
        _ => false,
    });
    let hides_block = !line.starts_with(b"#")
        && envelope::find(line).is_some_and(|marker| {
            let rest = &line[marker.len..];
            let mut words = rest.split(|byte| !byte.is_ascii_alphanumeric());
            rest.starts_with(b"\\") || words.any(|word| word.len() >= 16)
        });
    if let Some(at) = foreign {
        reader.source.advance(at);
        let problem = match line[at] {
            0 => Problem::Unexpected(0),
            TWO_DASHES => Problem::WideCharacter,
            _ => Problem::HalfCharacter,
        };
        Err(reader.fault(problem, Cause::MixedEncodings))
    } else if envelope::is_malformed(line) {
        Err(reader.fault(Problem::MalformedArmour, Cause::ArmourForm))
    } else if hides_block {
        Err(reader.fault(Problem::TextOnArmourLine, Cause::ArmourOnOneLine))
    } else if is_plainly_data(&reader.classes, line) {
        Err(reader.fault(Problem::DataOutsideArmour, Cause::DataOrComment))
    } else {
        Ok(())
    }
}

/// Decodes from the end of a BEGIN marker to the end of its END marker.
fn block(reader: &mut Reader, Begin { armour, label, position }: Begin) -> Result<(), Error> {
    let is_skipped = |byte| matches!(reader.classes.of(byte), Class::Blank | Class::Skipped);
    let next = reader.source.skip_while(is_skipped)?;
    if next.is_some_and(|next| reader.classes.of(next) != Class::Break) {
        return Err(reader.fault(Problem::TextOnArmourLine, Cause::ArmourOnOneLine));
    }
    if armour.headers != Headers::None && !reader.classes.is_data(b':') {
        skip_headers(reader, armour.headers)?;
    }
    reader.setting = Setting::Block(armour);
    reader.body.checksum = armour.has_checksum.then(Crc24::new);
    loop {
        match reader.data()? {
            Some(Marker { kind: Kind::Checksum(sum), len }) => {
                if reader.body.checksum.as_ref().is_some_and(|ours| ours.sum() != sum) {
                    let position = reader.source.position();
                    reader.warn(position, Problem::WrongChecksum, Cause::DamagedBlock);
                }
                reader.source.advance(len);
            }
            Some(Marker { kind: Kind::End(other, other_label), len }) => {
                if !other.is(armour) || other_label != label {
                    return Err(reader.fault(Problem::MismatchedEnd, Cause::JoinedBlocks));
                }
                reader.finish()?;
                reader.source.advance(len);
                return Ok(());
            }
            _ => return Err(Error::at(position, Problem::BeginWithoutEnd, Cause::LostLines)),
        }
    }
}

/// Moves from the end of the BEGIN line to the start of the first line of data.
fn skip_headers(reader: &mut Reader, headers: Headers) -> Result<(), Error> {
    // The indent of the header that the next line may continue, and the first line that did.
    let (mut header_indent, mut continuation) = (None, None);
    loop {
        reader.source.skip_ending()?;
        let position = reader.source.position();
        let line = reader.source.peek_line(0, MAX_LINE)?;
        let is_margin =
            |&&byte: &&u8| matches!(reader.classes.of(byte), Class::Blank | Class::Skipped);
        let indent = line.iter().take_while(is_margin).count();
        let line = &line[indent..];
        let is_marker = envelope::marker(&reader.classes, line, None).is_some();
        if line.is_empty() {
            (header_indent, continuation) = (None, None);
        } else if envelope::is_header(line) {
            (header_indent, continuation) = (Some(indent), None);
        } else if headers == Headers::Indented
            && header_indent.is_some_and(|header| indent > header)
            && !is_marker
        {
            continuation.get_or_insert(position);
        } else {
            break;
        }
        while reader.source.skip_line()? == Some(b'\\') && headers == Headers::AfterBackslash {
            reader.source.skip_ending()?;
        }
        if reader.source.text().is_empty() {
            break;
        }
    }
    match continuation {
        Some(line) => Err(Error::at(line, Problem::IndentedAfterHeader, Cause::HeaderOrData)),
        None => Ok(()),
    }
}

/// The length of the byte-order mark that starts `line`, as where files were joined.
fn mark_len(line: &[u8], is_utf16: bool) -> usize {
    match line {
        [0xEF, 0xBB, 0xBF, ..] => 3,
        [WIDE_CHARACTER, b'-', ..] if is_utf16 => 1,
        _ => 0,
    }
}

/// Whether `line` is symbols, with pads only where they could be.
fn is_base64(classes: &Classes, line: &[u8]) -> bool {
    line.chunks(4).all(|group| {
        let symbols = classes.run(Class::Symbol, group);
        let pads = classes.run(Class::Pad, &group[symbols..]);
        symbols + pads == group.len() && (pads == 0 || symbols >= 2)
    })
}

/// Leaves out a fingerprint in hexadecimal, and most paths.
fn is_plainly_data(classes: &Classes, line: &[u8]) -> bool {
    let is_hex = line.iter().all(u8::is_ascii_hexdigit) && line.iter().any(u8::is_ascii_digit);
    let capitals = line.iter().filter(|byte| byte.is_ascii_uppercase()).count();
    let is_path = line.contains(&b'/') && (1..line.len() / 8).contains(&(capitals + 1));
    line.len() >= LONG_LINE && is_base64(classes, line) && !is_hex && !is_path
}
