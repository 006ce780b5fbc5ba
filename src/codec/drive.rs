//! Running the state machine over a text, with the kernels taking all that they can.

use super::{Decoding, Machine};
use crate::error::DecodeError;
use crate::kernel::{Moved, Output, bytes_in};

/// A run of symbols that is shorter is measured first, since a decoder that meets a stop is slow.
const SHORT_RUN: usize = 256;
/// How many runs are taken one by one, at the start of a piece or of a joined encoding, before the
/// routine for any whitespace takes over. That one has a set-up to pay for, and stops at each pad. They
/// gain 40% on pieces of 16 bytes.
pub(super) const SINGLE_RUNS: u8 = 3;
/// After so many steps, a kernel gets whitespace too.
const PATIENCE: usize = 16;

/// Why [`Machine::advance`] returned.
pub(crate) enum Stop {
    InputEmpty,
    OutputFull,
    Fault(DecodeError),
}

impl Machine {
    /// Decodes as much of `src` as it can: symbols by kernel, and the rest by `step`. It starts with
    /// so many `single_runs`.
    ///
    /// It initialises the bytes that it reports, and touches no others.
    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        codec: &Decoding,
        src: &[u8],
        dst: &mut Output,
        mut single_runs: u8,
    ) -> (Moved, Stop) {
        let mut moved = Moved::NONE;
        // Since a kernel last ran. One step at least comes between, so that each round makes progress.
        let (mut steps, mut saw_pad) = (1, false);
        while let Some(text @ &[byte, ..]) = src.get(moved.read..) {
            let (is_symbol, room) = (codec.scheme().is_symbol(byte), &mut dst[moved.written..]);
            if self.is_between_groups() && steps > if is_symbol { 0 } else { PATIENCE } {
                if let (true, Some(decode_joined)) = (saw_pad && is_symbol, codec.decode_joined) {
                    let joined = decode_joined(codec, text, room);
                    self.pass_text(codec, joined.read, false);
                    moved += joined;
                    (saw_pad, single_runs) = (false, SINGLE_RUNS);
                    continue;
                }
                let (read, symbols) = (codec.run_kernels)(codec, text, room, single_runs > 0);
                self.pass(codec, &text[..read], symbols);
                moved += Moved { read, written: bytes_in(symbols) };
                (steps, single_runs) = (0, single_runs.saturating_sub(1));
                continue;
            }
            if is_symbol && self.is_within_group() && room.is_empty() {
                return (moved, Stop::OutputFull);
            }
            match (self.step(codec, byte), room) {
                (Ok(Some(completed)), [slot, ..]) => {
                    slot.write(completed);
                    moved.written += 1;
                }
                (Ok(_), _) => saw_pad |= byte == codec.scheme().pad(),
                (Err(error), _) => return (moved, Stop::Fault(error)),
            }
            (moved.read, steps) = (moved.read + 1, steps + 1);
        }
        (moved, Stop::InputEmpty)
    }

    /// Checks all of `src` and its end, and returns how many bytes it holds.
    #[inline(never)]
    pub(super) fn count_to_end(
        mut self,
        codec: &Decoding,
        mut src: &[u8],
    ) -> Result<usize, DecodeError> {
        let (mut count, mut steps) = (0, 1);
        while let [byte, rest @ ..] = src {
            let is_symbol = codec.scheme().is_symbol(*byte);
            if self.is_between_groups() && steps > if is_symbol { 0 } else { PATIENCE } {
                let tally = codec.kernel.tally(src);
                let (passed, later) = src.split_at(tally.read);
                self.pass(codec, passed, tally.symbols);
                (src, count, steps) = (later, count + bytes_in(tally.symbols), 0);
            } else {
                count += usize::from(self.step(codec, *byte)?.is_some());
                (src, steps) = (rest, steps + 1);
            }
        }
        self.finish(codec).map(|()| count)
    }
}

/// Decodes from the start of a group, and returns how many bytes it read, and how many of those were
/// symbols. The last group may be two or three. The flag asks for a single run.
pub(super) type RunKernels = fn(&Decoding, &[u8], &mut Output, bool) -> (usize, usize);

/// For a codec that ignores some bytes.
pub(super) fn run_skipping(
    codec: &Decoding,
    src: &[u8],
    dst: &mut Output,
    is_single: bool,
) -> (usize, usize) {
    if !is_single {
        let moved = codec.kernel.decode_spaced(src, dst);
        return (moved.read, moved.written / 3 * 4);
    }
    let lines = match codec.likely_layout(src) {
        Some(layout) => codec.kernel.decode_lines(src, dst, layout),
        None => Moved::NONE,
    };
    let (read, symbols) = run_plain(codec, &src[lines.read..], &mut dst[lines.written..], true);
    (lines.read + read, lines.written / 3 * 4 + symbols)
}

/// For any other codec.
pub(super) fn run_plain(
    codec: &Decoding,
    src: &[u8],
    dst: &mut Output,
    is_single: bool,
) -> (usize, usize) {
    let mut run = SHORT_RUN;
    if is_single {
        run = codec.kernel.span(&src[..src.len().min(SHORT_RUN)]);
    }
    if run == SHORT_RUN {
        run = codec.without_tail(src).len();
    }
    if bytes_in(run) > dst.len() {
        run = dst.len() / 3 * 4;
    }
    let symbols = codec.kernel.decode(&src[..run - usize::from(run % 4 == 1)], dst);
    (symbols, symbols)
}
