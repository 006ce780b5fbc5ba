//! Decoding regular lines of any width where they lie, even those that end within groups, as OpenSSH's do.
//!
//! A vector that holds a line ending is spliced from two loads, one on either side of it. On long
//! texts that is 1.6 times as fast as the general loop.

use super::steps::Decode;
use crate::kernel::contract::{DecodeScheme, Layout};
use crate::kernel::generic::{lanes::splice, low_bits};
use crate::raw::{Output, Routine, Simd, Unmasked, load};
use core::marker::PhantomData;

const MAX_GAP: usize = Layout::MAX_GAP;

/// A `DecodeLinesFn`. It takes four vectors at a time, and so may stop within a line.
pub(in crate::kernel) struct Spliced<D>(PhantomData<D>);

impl<D: Decode> Routine for Spliced<D> {
    type Cpu = D::Cpu;
    type Scheme = DecodeScheme;
    type With = Layout;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: D::Cpu,
        scheme: &DecodeScheme,
        src: &[u8],
        out: &mut Output,
        layout: Layout,
    ) -> usize {
        let (Layout { width, gap }, len) = (layout, D::Cpu::LEN);
        // No vector may hold two endings.
        let (Some(&ending), 1..=MAX_GAP, true) =
            (src.get(width..).and_then(<[u8]>::first_chunk), gap, width >= len)
        else {
            return 0;
        };
        let ending = u64::from_le_bytes(ending);
        let mut splicer = Splicer { layout, ending, left: width, mismatch: 0 };
        let (decoder, mut text) = (D::new(cpu, scheme), src);
        while let Some(window) = text.get(..4 * (len + MAX_GAP))
            && out.room() >= 3 * len
        {
            let read = &mut 0;
            let vectors = [
                splicer.next(cpu, window, read),
                splicer.next(cpu, window, read),
                splicer.next(cpu, window, read),
                splicer.next(cpu, window, read),
            ];
            if splicer.mismatch & low_bits(8 * gap) != 0 || !decoder.decode_four(vectors, out) {
                break;
            }
            text = &text[*read..];
        }
        src.len() - text.len()
    }
}

/// A place in regular lines.
struct Splicer {
    layout: Layout,
    /// The eight bytes that start with the first ending, little-endian.
    ending: u64,
    /// Symbols before the next ending.
    left: usize,
    /// The bits in which any ending so far, and the bytes after it, differed from `ending`.
    mismatch: u64,
}

impl Splicer {
    /// The next vector of symbols. It moves `read` on within `window`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn next<Cpu: Unmasked>(&mut self, cpu: Cpu, window: &[u8], read: &mut usize) -> Cpu::Vector {
        let bytes = &window[*read..][..Cpu::LEN + MAX_GAP];
        let mut text = load(bytes, 0);
        if self.left < Cpu::LEN {
            self.mismatch |= u64::from_le(load(bytes, self.left)) ^ self.ending;
            text = splice(cpu, text, self.left, load(bytes, self.layout.gap));
            *read += self.layout.gap;
            self.left += self.layout.width;
        }
        *read += Cpu::LEN;
        self.left -= Cpu::LEN;
        text
    }
}
