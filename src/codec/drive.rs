//! Running the state machine over a text, with the kernels taking all that they can.
//!
//! Between groups, a kernel takes symbols and the ignored bytes among them. Anywhere at all, a kernel
//! takes a run of ignored bytes. The machine steps over the rest: pads, invalid bytes, and the few
//! symbols of a group that a kernel left.

use super::{Decoding, Machine};
use crate::error::DecodeError;
use crate::kernel::{Tally, bytes_in, decodable};
use crate::raw::Output;

/// Why [`Machine::advance`] returned.
pub(crate) enum Stop {
    InputEmpty,
    OutputFull,
    Fault(DecodeError),
}

impl Machine {
    /// Decodes as much of `src` as it can, and returns how much that was.
    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        codec: &Decoding,
        src: &[u8],
        out: &mut Output,
    ) -> (usize, Stop) {
        let mut read = 0;
        // A kernel that has just returned would get no further, so a step comes between two calls.
        let (mut has_stepped, mut saw_pad) = (true, false);
        while let Some(text @ &[byte, ..]) = src.get(read..) {
            let is_symbol = codec.scheme().is_symbol(byte);
            if is_symbol && self.is_between_groups() && has_stepped {
                if let (true, Some(decode_joined)) = (saw_pad, codec.decode_joined) {
                    let joined = decode_joined(codec, text, out);
                    self.pass_text(codec, joined, false);
                    (read, saw_pad) = (read + joined, false);
                    continue;
                }
                let run = (codec.decode_run)(codec, text, out);
                self.pass(codec, &text[..run.read], run.symbols);
                (read, has_stepped) = (read + run.read, false);
                continue;
            }
            has_stepped = true;
            if codec.scheme().skips(byte) {
                let ignored = 1 + codec.kernel.span_ignored(&text[1..]);
                self.pass_ignored(ignored);
                read += ignored;
                continue;
            }
            if is_symbol && self.is_within_group() && out.room() == 0 {
                return (read, Stop::OutputFull);
            }
            match self.step(codec, byte) {
                Ok(Some(completed)) => out.put(completed),
                Ok(None) => saw_pad |= !is_symbol,
                Err(error) => return (read, Stop::Fault(error)),
            }
            read += 1;
        }
        (read, Stop::InputEmpty)
    }

    /// Checks all of `src` and its end, and returns how many bytes it completes.
    #[inline(never)]
    pub(super) fn count_to_end(
        mut self,
        codec: &Decoding,
        mut src: &[u8],
    ) -> Result<usize, DecodeError> {
        let mut count = 0;
        while let [byte, rest @ ..] = src {
            // A tally that starts with a symbol takes at least that one.
            if codec.scheme().is_symbol(*byte) && self.is_between_groups() {
                let tally = codec.kernel.tally(src);
                let (passed, later) = src.split_at(tally.read);
                self.pass(codec, passed, tally.symbols);
                (src, count) = (later, count + bytes_in(tally.symbols));
            } else if codec.scheme().skips(*byte) {
                let more = codec.kernel.span_ignored(rest);
                self.pass_ignored(1 + more);
                src = rest.get(more..).unwrap_or_default();
            } else {
                count += usize::from(self.step(codec, *byte)?.is_some());
                src = rest;
            }
        }
        self.finish(codec).map(|()| count)
    }
}

/// Decodes from the start of a group up to a pad, an invalid byte or the end of either slice. It may
/// stop early, and the last group may be short.
pub(super) type DecodeRun = fn(&Decoding, &[u8], &mut Output) -> Tally;

/// For a codec that ignores some bytes.
pub(super) fn spaced_run(codec: &Decoding, src: &[u8], out: &mut Output) -> Tally {
    let text = codec.without_tail(src);
    let line = decodable(text, out.room());
    let spaced = codec.kernel.decode_spaced(text, out, codec.options.wrap, |_| Some(line));
    spaced.err().unwrap_or(Tally::plain(line.len()))
}

/// For any other codec.
pub(super) fn plain_run(codec: &Decoding, src: &[u8], out: &mut Output) -> Tally {
    let (mut text, mut symbols) = (decodable(codec.without_tail(src), out.room()), 0);
    while let Err(decoded) = codec.kernel.decode(text, out) {
        // The kernel gave up a few vectors before a byte that is no symbol. Once more, up to that byte.
        let rest = text.get(decoded..).unwrap_or_default();
        (text, symbols) =
            (decodable(&rest[..codec.kernel.span(rest)], usize::MAX), symbols + decoded);
        debug_assert!(text.len() < rest.len(), "the kernels disagree on what is a symbol");
    }
    Tally::plain(symbols + text.len())
}
