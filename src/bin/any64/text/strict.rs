//! `--strict`: only the text that encoding writes, down to its lines.

use super::advice::Cause;
use super::class::is_line_break;
use super::error::{Fault, Problem};
use super::reader::Reader;
use any64::{Codec, Ignore, LineEnding, Padding, TrailingBits};

const NO_ENDING: &str = "the last line has no line ending";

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

pub fn decode(reader: &mut Reader, width: usize, ending: LineEnding) -> Result<(), Fault> {
    reader.begin(None, false);
    let misfit = |how| Problem::Width(how, width);
    while let Some(byte) = reader.peek() {
        let position = reader.source.position();
        let room = if width == 0 { u64::MAX } else { width as u64 - position.column };
        if room == 0 && reader.classes.is_data(byte) {
            return Err(reader.fault(misfit("longer"), Cause::OtherWidth));
        } else if !is_line_break(byte) {
            reader.take(room.max(1))?;
        } else if width == 0 {
            return Err(reader.fault("unexpected line break", Cause::OtherWidth));
        } else if position.column == 0 {
            return Err(reader.fault("the line is empty", Cause::NotWritten));
        } else {
            pass_ending(reader, ending)?;
            reader.end_line();
            // The last line may be short, and an empty one after it is a fault of its own.
            if room == 0 {
                reader.take_lines(usize::MAX);
            } else if reader.peek().is_some_and(|next| !is_line_break(next)) {
                return Err(position.fault(misfit("shorter"), Cause::OtherWidth));
            }
        }
    }
    reader.finish()?;
    if width > 0 && reader.source.position().column > 0 {
        return Err(reader.fault(NO_ENDING, Cause::NotWritten));
    }
    Ok(())
}

/// Moves past `ending`, which must come next.
pub fn pass_ending(reader: &mut Reader, ending: LineEnding) -> Result<(), Fault> {
    let len = if reader.peek() == Some(b'\r') { 2 } else { 1 };
    if reader.source.peek(len) == ending.as_bytes() {
        (0..len).for_each(|_| reader.source.advance_break());
        return Ok(());
    }
    let is_lf = ending == LineEnding::Lf;
    let wrong = if is_lf { "the line does not end in LF" } else { "the line does not end in CRLF" };
    let (problem, cause) = match reader.source.peek(len) {
        [] => (NO_ENDING, Cause::NotWritten),
        b"\n" => (wrong, Cause::EndsInLf),
        b"\r\n" => (wrong, Cause::EndsInCrlf),
        _ => (wrong, Cause::NotWritten),
    };
    Err(reader.fault(problem, cause))
}
