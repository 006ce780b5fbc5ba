//! Encoding lines of whole groups straight into the output, for backends that cannot spread a vector
//! around an ending.

use super::steps::{Encode, four_window, from_groups, from_window, spread, symbols};
use crate::kernel::contract::{EncodeScheme, Lines};
use crate::kernel::scalar;
use crate::raw::{Output, Routine, Simd, Unmasked, load, runnable};
use core::marker::PhantomData;

/// What two lines of up to 80 symbols may read, with a byte that follows them, and what they may write.
const PAIR_BYTES: usize = 2 * 60 + 1;
const PAIR_TEXT: usize = 2 * (80 + 2);

/// An `EncodeLinesFn`.
pub(super) struct Wrapped<E>(PhantomData<E>);

impl<E: Encode> Routine for Wrapped<E> {
    type Cpu = E::Cpu;
    type Scheme = EncodeScheme;
    type With = usize;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: E::Cpu, scheme: &EncodeScheme, src: &[u8], out: &mut Output, first: usize) {
        let lines = scheme.lines(first);
        let (len, plain) = (E::Cpu::LEN, runnable::<super::Plain<E>>(cpu));
        if !(lines.first | lines.width).is_multiple_of(4) || lines.width < len {
            return out
                .lend(out.room(), |out| scalar::encode_staged(plain, scheme, src, out, first));
        }
        let encoder = &E::new(cpu, scheme);
        let (mut writer, mut bytes) = (LineWriter::new(lines), src);

        if const { E::Cpu::LEN == 32 } && (64..=80).contains(&lines.width) {
            while writer.left < lines.width && writer.put_vectors(encoder, &mut bytes, out) {}
            while bytes.len() >= PAIR_BYTES && out.room() >= PAIR_TEXT {
                bytes = writer.put_pair(encoder, bytes, out);
            }
        }
        while writer.put_vectors(encoder, &mut bytes, out) {}

        while out.room() > writer.left {
            let line;
            (line, bytes) = bytes.split_at(writer.left / 4 * 3);
            plain.call(scheme, line, out, writer.left, ());
            writer.end_line(out);
        }
        plain.call(scheme, bytes, out, out.room(), ());
    }
}

/// A place in the lines of a text.
struct LineWriter {
    /// How many more symbols the line takes.
    left: usize,
    width: usize,
    /// Both bytes are always stored. Where the ending is one, the next line covers the second.
    ending: [u8; 2],
    /// The ending's length: 1 or 2.
    gap: usize,
}

impl LineWriter {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(Lines { first, width, ending }: Lines) -> Self {
        let ending = ending.as_bytes();
        Self { left: first, width, ending: [ending[0], b'\n'], gap: ending.len().min(2) }
    }

    /// Writes the next vector or four of `src` as far as the line takes them, and its ending if it is then
    /// full. It returns false, and writes nothing, unless more bytes follow them.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn put_vectors<E: Encode>(&mut self, encoder: &E, src: &mut &[u8], out: &mut Output) -> bool {
        let len = E::Cpu::LEN;
        // Few lines hold four wider vectors.
        if const { E::Cpu::LEN == 16 }
            && self.left >= 4 * len
            && src.len() >= four_window::<E::Cpu>()
            && out.room() >= 4 * len + 2
        {
            encoder.encode_four(src, out);
            (*src, self.left) = (&src[3 * len..], self.left - 4 * len);
            if self.left == 0 {
                self.end_line(out);
            }
            return true;
        }
        if src.len() < len / 4 * 3 + 4 || out.room() < len + 2 {
            return false;
        }
        let symbols = if const { E::Cpu::LEN == 16 } {
            from_window(encoder, load(src, 0))
        } else {
            from_groups(encoder, src)
        };
        if self.left > len {
            out.put(symbols);
            (*src, self.left) = (&src[len / 4 * 3..], self.left - len);
        } else {
            out.put_part(symbols, self.left);
            *src = &src[self.left / 4 * 3..];
            self.end_line(out);
        }
        true
    }

    /// Writes two whole lines of 64 to 80 symbols, in vectors of two blocks, and returns the rest of `src`.
    /// Each line starts with two vectors, and they share one for what is left. That gains 30 to 40%.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn put_pair<'a, E: Encode>(
        &mut self,
        encoder: &E,
        src: &'a [u8],
        out: &mut Output,
    ) -> &'a [u8] {
        let (cpu, bytes, rest) = (encoder.cpu(), self.width / 4 * 3, self.width - 64);
        // A window starts four bytes early, which the first vector cannot.
        let (first, second) = (&src[..60], &src[..PAIR_BYTES][bytes - 4..][..64]);
        let starts = [
            [from_groups(encoder, first), from_window(encoder, load(first, 20))],
            [from_window(encoder, load(second, 0)), from_window(encoder, load(second, 24))],
        ];
        if rest == 0 {
            out.put(starts[0]);
            self.end_line(out);
            out.put(starts[1]);
            self.end_line(out);
        } else {
            let ends = cpu.join_blocks(load(first, 44), load(second, 48));
            let ends = symbols(encoder, ends, const { &spread(E::ORDER, [4, 4]) }.load::<E::Cpu>());
            out.put(starts[0]);
            out.put_part(cpu.first_block(ends), rest);
            self.end_line(out);
            out.put(starts[1]);
            out.put_part(cpu.last_block(ends), rest);
            self.end_line(out);
        }
        &src[2 * bytes..]
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn end_line(&mut self, out: &mut Output) {
        out.put_part(self.ending, self.gap);
        self.left = self.width;
    }
}
