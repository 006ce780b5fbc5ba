//! Encoding lines of whole groups straight into the output, for backends that cannot spread a vector
//! around an ending.

use super::steps::{Encode, SplitSextets, four_window, from_groups, from_window, lead};
use crate::kernel::contract::{EncodeScheme, Lines};
use crate::kernel::generic::Vector;
use crate::kernel::scalar;
use crate::raw::{Output, Routine, Simd, load, runnable};
use core::marker::PhantomData;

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
        let (len, plain) = (E::Cpu::LEN, runnable::<<E::Cpu as SplitSextets>::Plain<E>>(cpu));
        if !(lines.first | lines.width).is_multiple_of(4) || lines.width < len {
            return out
                .lend(out.room(), |out| scalar::encode_staged(plain, scheme, src, out, first));
        }
        let encoder = &E::new(cpu, scheme);
        let (mut writer, mut bytes) = (LineWriter::new(lines), src);

        // A window starts before its groups, so the first few go without one.
        while src.len() - bytes.len() < lead::<E::Cpu>() && bytes.len() > len / 4 * 3 {
            bytes = &bytes[writer.put::<E::Cpu>(from_groups(encoder, bytes), out)..];
        }
        if let Some(start) = (src.len() - bytes.len()).checked_sub(lead::<E::Cpu>()) {
            let mut window = &src[start..];
            while window.len() >= len && out.room() >= len + 2 {
                // Few lines hold four wider vectors.
                if const { E::Cpu::LEN == 16 }
                    && writer.left >= 4 * len
                    && window.len() >= four_window::<E::Cpu>()
                    && out.room() >= 4 * len + 2
                {
                    encoder.encode_four(window, out);
                    (window, writer.left) = (&window[3 * len..], writer.left - 4 * len);
                    if writer.left == 0 {
                        writer.end_line(out);
                    }
                    continue;
                }
                window =
                    &window[writer.put::<E::Cpu>(from_window(encoder, load(window, 0)), out)..];
            }
            bytes = &window[lead::<E::Cpu>()..];
        }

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

    /// Writes as many of `symbols` as the line takes, and its ending if it is then full. More text must
    /// follow. Returns how many bytes those symbols stand for.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn put<Cpu: Simd>(&mut self, symbols: Vector<Cpu>, out: &mut Output) -> usize {
        if self.left > Cpu::LEN {
            out.put(symbols);
            self.left -= Cpu::LEN;
            return Cpu::LEN / 4 * 3;
        }
        let bytes = self.left / 4 * 3;
        out.put_part(symbols, self.left);
        self.end_line(out);
        bytes
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn end_line(&mut self, out: &mut Output) {
        out.put_part(self.ending, self.gap);
        self.left = self.width;
    }
}
