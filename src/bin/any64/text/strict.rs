//! `--strict`: only the text that encoding writes, down to its lines.

use super::advice::Cause;
use super::class::{Class, is_line_break};
use super::error::{Error, Problem};
use super::reader::Reader;
use any64::{Codec, Ignore, LineEnding, Padding, TrailingBits};

/// The codec that accepts only the symbols and pads that `codec` writes.
pub fn rules(codec: &Codec) -> Codec {
    let padding = match codec.padding() {
        Padding::Tolerated | Padding::Forbidden => Padding::Forbidden,
        _ => Padding::Required,
    };
    (codec.with_aliases("").expect("no aliases are always valid"))
        .with_padding(padding)
        .with_trailing_bits(TrailingBits::Reject)
        .with_concatenated(false)
        .with_wrap(0)
        .with_ignore(Ignore::Nothing)
}

pub fn decode(reader: &mut Reader, width: usize, ending: LineEnding) -> Result<(), Error> {
    let column = |reader: &Reader| (reader.source.position().column - 1) as usize;
    while let Some(byte) = reader.peek()? {
        let room = if width == 0 { usize::MAX } else { width - column(reader) };
        match reader.classes.of(byte) {
            Class::Symbol | Class::Pad if room == 0 => {
                return Err(reader.fault(Problem::LongLine(width), Cause::OtherWidth));
            }
            Class::Symbol => reader.symbols(room)?,
            Class::Pad => reader.pad(byte, 1)?,
            Class::Break if width == 0 => {
                return Err(reader.fault(Problem::BreakInOneLine, Cause::OtherWidth));
            }
            Class::Break if room == width => {
                return Err(reader.fault(Problem::EmptyLine, Cause::NotWritten));
            }
            Class::Break => {
                let position = reader.source.position();
                pass_ending(reader, ending)?;
                reader.end_line();
                // The last line may be short, and an empty one after it is a fault of its own.
                if room > 0 && reader.peek()?.is_some_and(|next| !is_line_break(next)) {
                    return Err(Error::at(position, Problem::ShortLine(width), Cause::OtherWidth));
                }
            }
            _ => return Err(reader.unexpected(byte, reader.source.position())),
        }
    }
    reader.finish()?;
    if width > 0 && column(reader) > 0 {
        return Err(reader.fault(Problem::NoFinalEnding, Cause::NotWritten));
    }
    Ok(())
}

/// Moves past `ending`, which must come next.
pub fn pass_ending(reader: &mut Reader, ending: LineEnding) -> Result<(), Error> {
    let len = if reader.peek()? == Some(b'\r') { 2 } else { 1 };
    let (problem, cause) = match reader.source.peek_exactly(len)? {
        next if next == ending.as_bytes() => return reader.source.skip_ending(),
        [] => (Problem::NoFinalEnding, Cause::NotWritten),
        b"\n" => (Problem::WrongEnding(ending), Cause::EndsInLf),
        b"\r\n" => (Problem::WrongEnding(ending), Cause::EndsInCrlf),
        _ => (Problem::WrongEnding(ending), Cause::NotWritten),
    };
    Err(reader.fault(problem, cause))
}
