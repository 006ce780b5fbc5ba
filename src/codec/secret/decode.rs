//! Decoding a secret.
//!
//! Pads and ignored bytes are public, and steer the loops here. Every other byte is decoded as if
//! it were a symbol. An invalid one only sets bits in `Sink::faults`, which is tested once at the end.

use crate::codec::{Codec, Machine};
use crate::error::ConstantTimeError;
use crate::kernel::bytes_in;
use crate::kernel::secret::{ShortGroup, StackDepth, WINDOW, wipe_stack};
use crate::options::TrailingBits;
use crate::raw::{Output, fill, opaque, wipe};
use core::mem::MaybeUninit;

/// The length of the stage: a buffer on the stack, in which the symbols between ignored bytes are
/// gathered for one call of a routine. It is a whole number of groups.
const STAGE: usize = 256;

/// Decodes a whole text into an empty output. If it fails, the bytes that it wrote are zero.
#[inline(never)]
pub(super) fn decode_into(
    codec: &Codec,
    src: &[u8],
    out: &mut Output,
) -> Result<(), ConstantTimeError> {
    let mut depth = StackDepth::NONE;
    let result = decode_unwiped(codec, src, out, &mut depth);
    wipe_stack(depth);
    result
}

/// It is never inlined, so that its buffers and its faults lie in the part of the stack that is wiped.
#[inline(never)]
fn decode_unwiped(
    codec: &Codec,
    src: &[u8],
    out: &mut Output,
    depth: &mut StackDepth,
) -> Result<(), ConstantTimeError> {
    let mut sink = Sink { codec, out, len: 0, faults: 0, depth };
    let options = codec.options();
    if codec.decoding.kernel.skips_any() || options.concatenated && options.pad.is_some() {
        sink.take_marked(src);
    } else {
        // Only pads at the end can be valid, and the routine counts any other as an invalid byte. So
        // nothing need be gathered, which is over twice as fast.
        let pads = src.iter().rev().take_while(|&&byte| Some(byte) == options.pad).count();
        sink.take_last(&src[..src.len() - pads], pads);
    }

    let error = if opaque(sink.faults) != 0 {
        ConstantTimeError::InvalidText
    } else if sink.len > sink.out.len() {
        ConstantTimeError::OutputTooSmall
    } else {
        return Ok(());
    };
    wipe(sink.out.written());
    Err(error)
}

/// Takes a text's symbols, and decodes them to the output for as long as they fit.
struct Sink<'a, 'scope> {
    codec: &'a Codec,
    out: &'a mut Output<'scope>,
    /// The bytes so far, those that did not fit included.
    len: usize,
    /// Zero while the text is valid. Nothing may branch on it before the end.
    faults: u64,
    /// How deep the routines have gone so far.
    depth: &'a mut StackDepth,
}

impl Sink<'_, '_> {
    #[inline(always)]
    fn decode(codec: &Codec, symbols: &[u8], out: &mut Output) -> (u64, StackDepth) {
        let forbidden = if codec.trailing_bits() == TrailingBits::Reject { 0xFF } else { 0 };
        let short = ShortGroup { filler: codec.alphabet.symbols()[0], forbidden };
        codec.decoding.kernel.decode_secret(symbols, out, short)
    }

    /// Takes whole groups, or the last symbols of an encoding.
    #[inline(always)]
    fn take(&mut self, symbols: &[u8]) {
        self.len += bytes_in(symbols.len());
        if self.len > self.out.len() + self.out.room() {
            return self.check(symbols);
        }
        let outcome = Self::decode(self.codec, symbols, self.out);
        self.note(outcome);
    }

    /// Checks symbols for whose bytes the output has no room. Invalid text is reported before a lack of
    /// room is.
    #[cold]
    #[inline(never)]
    fn check(&mut self, symbols: &[u8]) {
        let mut scratch = [MaybeUninit::uninit(); bytes_in(WINDOW)];
        for symbols in symbols.chunks(WINDOW) {
            self.note(fill(&mut scratch, |out| Self::decode(self.codec, symbols, out)).1);
        }
    }

    #[inline(always)]
    fn note(&mut self, (faults, depth): (u64, StackDepth)) {
        self.faults |= faults;
        self.depth.include(depth);
    }

    /// Takes the last `symbols` of an encoding, from the start of a group, and the `pads` after them.
    #[inline(always)]
    fn take_last(&mut self, symbols: &[u8], pads: usize) {
        self.take(symbols);
        // Skipping the state machine for the usual endings gains 50% up to 32 B.
        if !self.codec.decoding.is_usual_end(symbols.len(), pads) {
            self.faults |= u64::from(!may_end(self.codec, symbols.len() % 4, pads));
        }
    }

    /// Takes a text with pads or ignored bytes anywhere, by gathering its symbols in a stage.
    #[inline(never)]
    fn take_marked(&mut self, src: &[u8]) {
        let (kernel, options) = (&self.codec.decoding.kernel, self.codec.options());
        let (mut stage, mut last_window) = ([0; STAGE], [0; WINDOW]);
        let (mut staged, mut pads) = (0, 0);
        for text in src.chunks(WINDOW) {
            let (mut marks, depth) = kernel.marks(text.first_chunk().unwrap_or_else(|| {
                last_window[..text.len()].copy_from_slice(text);
                &last_window
            }));
            self.depth.include(depth);
            if staged + text.len() > STAGE && pads == 0 {
                let whole = staged / 4 * 4;
                self.take(&stage[..whole]);
                stage.copy_within(whole..staged, 0);
                staged -= whole;
            }
            let mut start = 0;
            while start < text.len() {
                let end = (marks.trailing_zeros() as usize).min(text.len());
                if end > start {
                    if pads > 0 {
                        self.take_last(&stage[..staged], pads);
                        self.faults |= u64::from(!options.concatenated);
                        (staged, pads) = (0, 0);
                    }
                    stage[staged..][..end - start].copy_from_slice(&text[start..end]);
                    staged += end - start;
                }
                pads += usize::from(end < text.len() && Some(text[end]) == options.pad);
                (start, marks) = (end + 1, marks & marks.wrapping_sub(1));
            }
        }
        self.take_last(&stage[..staged], pads);
    }
}

/// Whether an encoding may end with a group of so many `symbols`, below four, and so many `pads`.
///
/// The state machine decides. It branches on its input, so it gets the symbol for zero in place of
/// each secret one.
#[inline(never)]
fn may_end(codec: &Codec, symbols: usize, pads: usize) -> bool {
    let (decoding, mut machine) = (&codec.decoding, Machine::at(0));
    // Every rule treats more than three pads as it treats three.
    (0..symbols + pads.min(3)).all(|index| {
        let byte =
            if index < symbols { codec.alphabet.symbols()[0] } else { decoding.scheme().pad() };
        machine.step(decoding, byte).is_ok()
    }) && machine.finish(decoding).is_ok()
}
