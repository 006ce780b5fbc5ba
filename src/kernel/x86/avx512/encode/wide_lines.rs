//! Encoding into lines of 64 symbols or more, so that no vector holds two endings.
//!
//! One more permute, from a table, puts the ending among the symbols. That measured 1.4 to 1.9 times
//! as fast as the masks of `narrow_lines`.
//!
//! Throughout, `GAP` is the length of an ending: 1 for LF, and 2 for CRLF.

use super::{Encoder, place::Place};
use crate::kernel::arch::avx512::{Register, Vector, register};
use crate::kernel::contract::EncodeScheme;
use crate::raw::{Output, Routine, arch::Avx512, load};

pub(super) const NARROWEST: usize = 64;
/// The text length from which aligning the output pays for the extra vector.
const ALIGN_FROM_TEXT: usize = 2048;

/// `INSERTIONS[GAP - 1]` has a permute for each lane, which puts an ending there and moves the later symbols
/// up. Indexes from 64 on pick from `CR_LF`. The one for lane 64 changes nothing.
static INSERTIONS: [Insertions; 2] = [insertions(1), insertions(2)];
const CR_LF: &Register = &register!(|lane| b"\r\n"[lane % 2]);
/// Distances to endings are kept multiplied by this. They are then byte offsets into `INSERTIONS`,
/// which saves a shift for each vector.
const SCALE: usize = 64;

#[repr(align(64))]
struct Insertions([[u8; SCALE]; 65]);

const fn insertions(gap: usize) -> Insertions {
    let (mut all, mut start) = ([[0; _]; _], 0);
    while start <= 64 {
        Register(all[start]) = register!(|lane| match lane.checked_sub(start) {
            None => lane,
            Some(past) if past < gap => 64 + 2 - gap + past,
            Some(_) => lane - gap,
        });
        start += 1;
    }
    Insertions(all)
}

/// An `EncodeLinesFn` for lines of `NARROWEST` symbols or more, with endings of `GAP` bytes.
pub(super) struct WideLines<const GAP: usize>;

impl<const GAP: usize> Routine for WideLines<GAP> {
    type Cpu = Avx512;
    type Scheme = EncodeScheme;
    type With = usize;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &EncodeScheme, src: &[u8], out: &mut Output, first: usize) {
        let mut writer = Writer::<GAP> {
            encoder: Encoder::new(cpu, scheme, scheme.bit_order),
            pad: scheme.pad,
            src,
            // Any wider line holds the same text, and this keeps the product from overflowing.
            period: (scheme.wrap.min(out.room() + NARROWEST) + GAP) * SCALE,
            place: Place::START,
            ending: first * SCALE,
        };
        if out.room() >= ALIGN_FROM_TEXT {
            let head = 64 - out.address() % 64;
            // An ending that starts the text is taken whole.
            writer.masked_vector(if first == 0 { head.max(GAP) } else { head }, out);
            if writer.is_between_cr_and_lf() {
                writer.masked_vector(64, out);
            }
        }
        while writer.whole_vectors(out) {}
        // The last vector is outside the loop, so that the others have a constant length.
        while out.room() > 64 {
            writer.masked_vector(64, out);
        }
        writer.masked_vector(out.room(), out);
    }
}

/// How far the text of `src` has been written.
struct Writer<'a, const GAP: usize> {
    encoder: Encoder,
    pad: u8,
    src: &'a [u8],
    /// The length of a line with its ending, times `SCALE`.
    period: usize,
    /// The next symbol. Between a CR and its LF it is the symbol before them, so that the next vector
    /// starts with a spare lane for the LF.
    place: Place,
    /// The distance to the next ending, times `SCALE`.
    ending: usize,
}

impl<const GAP: usize> Writer<'_, GAP> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn is_between_cr_and_lf(&self) -> bool {
        GAP == 2 && self.ending == self.period - SCALE
    }

    /// Writes the next `count` characters, with a masked load and a masked store. They are at most 64, and
    /// `GAP` or more if they start with an ending.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn masked_vector(&mut self, count: usize, out: &mut Output) {
        let symbols = self.encoder.encode_padded(self.src, self.place, self.pad);
        let mut text = self.with_ending(symbols, self.ending.min(64 * SCALE));
        if self.is_between_cr_and_lf() {
            text = self.with_lf_first(text);
        }
        self.encoder.cpu.put_first(out, text, count);

        let (gap, period) = if self.ending < count * SCALE { (GAP, self.period) } else { (0, 0) };
        self.place = self.place.after(count - gap);
        self.ending = self.ending + period - count * SCALE;
    }

    /// Writes vectors for as long as 64 bytes are left to load. It must not start between a CR and its LF.
    /// Returns true if it stopped sooner, in a line of over two vectors.
    ///
    /// A vector with an ending holds `64 - GAP` symbols, so the next one starts at another phase
    /// within its byte. The phases repeat after `4 / GAP` endings. The loop is unrolled by that many
    /// lines, which keeps the encoder for each phase in registers.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn whole_vectors(&mut self, out: &mut Output) -> bool {
        // Where each line's vectors start, if the first starts at phase 0. The encoders add the real
        // phase, which may take them into the next byte, so that the steps between lines are constants.
        let places = const {
            let (start, step) = (Place::START, 64 - GAP);
            [
                start,
                start.after(step),
                start.after(2 * step),
                start.after(3 * step),
                start.after(4 * step),
            ]
        };
        let first_phase = self.place.phase();
        let mut encoders = [self.encoder; 4];
        for line in 0..4 / GAP {
            encoders[line] = self.encoder.skipping(first_phase + places[line].phase());
        }
        let (src, mut read, mut ending) = (self.src, self.place.byte(), self.ending);
        let Some(last) = src.len().checked_sub(64) else { return false };
        let has_vector = |read: usize, out: &Output| read <= last && out.room() >= 64;
        while ending >= 2 * 64 * SCALE && has_vector(read, out) {
            out.put(encoders[0].encode(load(src, read)));
            (read, ending) = (read + 48, ending - 64 * SCALE);
        }
        // A vector with an ending moves `ending` on by `stride`. Past `last_whole`, an ending does not fit whole.
        let (stride, last_whole) = (self.period - 64 * SCALE, (64 - GAP) * SCALE);
        // A loop within this one would make the optimiser derive a dozen counters, and run out of registers.
        let line = 'text: loop {
            for line in 0..4 / GAP {
                // The bytes that the vector with this line's ending uses up.
                let step = places[line + 1].byte() - places[line].byte();
                if ending > last_whole {
                    unlikely();
                    if ending >= 64 * SCALE && has_vector(read, out) {
                        out.put(encoders[line].encode(load(src, read)));
                        (read, ending) = (read + 48, ending - 64 * SCALE);
                    }
                    if ending > last_whole {
                        if GAP == 1 || ending >= 64 * SCALE || read + step > last {
                            break 'text line;
                        }
                        // The CR ends this vector, and the LF starts the next.
                        let first =
                            self.with_ending(encoders[line].encode(load(src, read)), ending);
                        out.put([
                            first,
                            self.with_lf_first(encoders[1 - line].encode(load(src, read + step))),
                        ]);
                        (read, ending) = (read + step + 48, stride - SCALE);
                        continue;
                    }
                }
                if !has_vector(read, out) {
                    break 'text line;
                }
                out.put(self.with_ending(encoders[line].encode(load(src, read)), ending));
                (read, ending) = (read + step, ending + stride);
            }
        };
        (self.place, self.ending) = (Place::new(read, first_phase + places[line].phase()), ending);
        ending >= 64 * SCALE && read + 64 <= last
    }

    /// `symbols` with as much as fits of an ending at lane `distance / SCALE`, which is at most 64.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn with_ending(&self, symbols: Vector, distance: usize) -> Vector {
        self.encoder.cpu.vpermi2b(
            load(INSERTIONS[GAP - 1].0.as_flattened(), distance),
            symbols,
            CR_LF.load(),
        )
    }

    /// `text` with an LF in place of its first character.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn with_lf_first(&self, text: Vector) -> Vector {
        self.encoder.cpu.vpblendmb(1, text, self.encoder.cpu.vpbroadcastb(b'\n'))
    }
}

/// Marks its branch as rare, so that the compiler keeps it a branch and moves it out of the way.
#[cold]
#[inline(always)]
fn unlikely() {}
