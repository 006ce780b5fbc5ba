//! `--strict`: only the text that encoding writes, down to its lines.

use super::decode::Reader;
use super::error::{Fault, Problem};
use super::position::{is_line_break, line_len};

const OTHER_WIDTH: &str = "give the text's width with --wrap, or drop --strict";
const DROP: &str = "to accept that, drop --strict";
const NO_ENDING: &str = "the last line has no line ending";

pub fn decode(reader: &mut Reader, width: usize) -> Result<(), Fault> {
    let ending = reader.rules.codec.line_ending().as_bytes();
    let misfit = |at, how| Fault::new(at, Problem::Width(how, width)).advise(OTHER_WIDTH);
    while let Some(&next) = reader.piece().first() {
        let position = reader.source.position();
        let room = if width == 0 { usize::MAX } else { width - position.column as usize };
        let text = reader.piece();
        if let len @ 1.. = if position.column == 0 { full_lines(text, width, ending) } else { 0 } {
            reader.take(len)?;
        } else if room == 0 && reader.rules.classes.is_data(next) {
            return Err(misfit(position, "longer"));
        } else if !is_line_break(next) {
            // With no room left, the next character is not data, and the decoder refuses it.
            let len = line_len(reader.piece()).min(room.max(1));
            reader.take(len)?;
        } else if width == 0 {
            return Err(reader.fault("unexpected line break").advise(OTHER_WIDTH));
        } else if position.column == 0 {
            return Err(reader.fault("the line is empty").advise(DROP));
        } else {
            let len = ending_len(reader)?;
            reader.take(len)?;
            // The last line may be short, and an empty one after it is a fault of its own.
            if room > 0 && reader.piece().first().is_some_and(|&next| !is_line_break(next)) {
                return Err(misfit(position, "shorter"));
            }
        }
    }
    reader.finish()?;
    if width > 0 && !reader.source.is_at_line_start() {
        return Err(reader.fault(NO_ENDING).advise(DROP));
    }
    Ok(())
}

/// The length of the lines at the start of `text` that have the right width and ending.
fn full_lines(text: &[u8], width: usize, ending: &[u8]) -> usize {
    let len = width.saturating_add(ending.len());
    let is_full =
        |line: &&[u8]| width > 0 && line_len(line) == width && line[width..].iter().eq(ending);
    text.chunks_exact(len).take_while(is_full).count() * len
}

/// The length of the codec's line ending, which must come next.
pub fn ending_len(reader: &mut Reader) -> Result<usize, Fault> {
    let ending = reader.rules.codec.line_ending().as_bytes();
    let len = if reader.source.peek(1) == b"\r" { 2 } else { 1 };
    let (problem, advice) = match reader.source.peek(len) {
        found if found == ending => return Ok(len),
        [] => (NO_ENDING, DROP),
        b"\n" => ("the line ends in LF", "use --line-ending lf, or drop --strict"),
        b"\r\n" => ("the line ends in CRLF", "use --line-ending crlf, or drop --strict"),
        _ => ("the line ends in CR", DROP),
    };
    Err(reader.fault(problem).advise(advice))
}
