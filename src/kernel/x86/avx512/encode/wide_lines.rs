//! Encoding into lines of 64 symbols or more, so that no vector holds two endings.
//!
//! One more permute, from a table, puts the ending among the symbols. That measured 1.4 to 1.9 times
//! as fast as the masks of `narrow_lines`.
//!
//! Throughout, `GAP` is the length of an ending: 1 for LF, and 2 for CRLF.

use super::{Encoder, place::Place};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, Register, register};
use crate::kernel::contract::{EncodeScheme, Lines, Output};
use crate::kernel::generic::{Routine, Vector, bounds::Bounds, encode::is_wrapped_text};
use core::arch::asm;

pub(super) const NARROWEST: usize = 64;
/// The text length from which aligning the output pays for the extra vector.
const ALIGN_FROM_TEXT: usize = 2048;

/// `INSERTIONS[GAP - 1][lane]` is the permute that puts an ending at `lane`, and moves the later
/// symbols up. Indexes from 64 on pick from `CR_LF`. At a `lane` of 64, it changes nothing.
static INSERTIONS: [[Register; 65]; 2] = [insertions(1), insertions(2)];
const CR_LF: &Register = &register!(|lane| b"\r\n"[lane % 2]);
/// Distances to endings are kept multiplied by this. They are then byte offsets into `INSERTIONS`,
/// which saves a shift for each vector.
const SCALE: usize = size_of::<Register>();

const fn insertions(gap: usize) -> [Register; 65] {
    let mut all = [const { Register([0; 64]) }; 65];
    let mut start = 0;
    while start <= 64 {
        all[start] = register!(|lane| match lane.checked_sub(start) {
            None => lane,
            Some(past) if past < gap => 64 + 2 - gap + past,
            Some(_) => lane - gap,
        });
        start += 1;
    }
    all
}

/// An `EncodeLinesFn` for lines of `NARROWEST` symbols or more, with endings of `GAP` bytes.
pub(super) struct WideLines<const GAP: usize>;

impl<const GAP: usize> Routine for WideLines<GAP> {
    type Scheme = EncodeScheme;
    type With<'a> = Lines;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
        debug_assert!(is_wrapped_text(src, dst, &lines));
        debug_assert!(lines.width >= NARROWEST && lines.ending.as_bytes().len() == GAP);
        let (room, misalignment) = (dst.len(), dst.as_ptr().addr() % 64);
        // Any wider line holds the same text, and this keeps the products below from overflowing.
        let width = lines.width.min(room + NARROWEST);
        let mut writer = Writer::<GAP> {
            // SAFETY: the caller vouches for the CPU.
            encoder: unsafe { Encoder::new(scheme, scheme.bit_order) },
            pad: scheme.pads[0],
            bounds: Bounds::new(src, dst),
            src,
            dst: dst.as_mut_ptr().cast(),
            period: (width + GAP) * SCALE,
            place: Place::START,
            written: 0,
            ending: lines.first * SCALE,
        };
        if room >= ALIGN_FROM_TEXT {
            let head = 64 - misalignment;
            // SAFETY: the text is far longer, and an ending that starts it is taken whole.
            unsafe { writer.masked_vector(if lines.first == 0 { head.max(GAP) } else { head }) };
            if writer.is_between_cr_and_lf() {
                // SAFETY: the text is far longer.
                unsafe { writer.masked_vector(64) };
            }
        }
        // SAFETY: the writer is at the start of the text, or was just moved past any LF that was due.
        unsafe { writer.whole_vectors() };
        // The last vector is outside the loop, so that the others have a constant length.
        while room - writer.written > 64 {
            // SAFETY: so many characters are left.
            unsafe { writer.masked_vector(64) };
        }
        // SAFETY: these are all that are left, and a text never ends within a line ending.
        unsafe { writer.masked_vector(room - writer.written) };
    }
}

/// How far a text has been written.
///
/// Invariant: `dst` has exactly the room for the text of `src`, and the last three fields describe one
/// point in that text. Lines have `NARROWEST` symbols or more.
struct Writer<'a, const GAP: usize> {
    encoder: Encoder,
    pad: u8,
    bounds: Bounds,
    src: &'a [u8],
    dst: *mut u8,
    /// The length of a line with its ending, times `SCALE`.
    period: usize,
    /// The next symbol. Between a CR and its LF it is the symbol before them, so that the next vector
    /// starts with a spare lane for the LF.
    place: Place,
    /// The offset of the next character.
    written: usize,
    /// The distance from there to the next ending, times `SCALE`.
    ending: usize,
}

impl<const GAP: usize> Writer<'_, GAP> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn is_between_cr_and_lf(&self) -> bool {
        GAP == 2 && self.ending == self.period - SCALE
    }

    /// Writes the next `count` characters, with a masked load and a masked store.
    ///
    /// # Safety
    /// The text has so many more, which are 1 to 64, and `GAP` or more if they start with an ending.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn masked_vector(&mut self, count: usize) {
        debug_assert!((1..=64).contains(&count) && (self.ending > 0 || count >= GAP));
        let symbols = self.encoder.encode_padded(self.src, self.place, self.pad);
        // SAFETY: the distance is at most 64 lanes.
        let mut text = unsafe { self.with_ending(symbols, self.ending.min(64 * SCALE)) };
        if self.is_between_cr_and_lf() {
            text = self.with_lf_first(text);
        }
        let to = self.dst.wrapping_add(self.written);
        debug_assert!(self.bounds.can_write(to, count));
        // SAFETY: `encoder` proves the CPU, and the caller vouches for room for `count` lanes.
        unsafe { _mm512_mask_storeu_epi8(to.cast(), Masks::FIRST.get(count), text) };

        let span = count * SCALE;
        let (gap, period) = if self.ending < span { (GAP, self.period) } else { (0, 0) };
        self.place = self.place.after(count - gap);
        self.written += count;
        self.ending = self.ending + period - span;
    }

    /// Writes vectors for as long as 64 bytes are left to load.
    ///
    /// A vector with an ending holds `64 - GAP` symbols, so the next one starts at another phase
    /// within its byte. The phases repeat after `4 / GAP` endings. The loop is unrolled by that many
    /// lines, which keeps the encoder for each phase in registers.
    ///
    /// # Safety
    /// The writer is not between a CR and its LF.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn whole_vectors(&mut self) {
        debug_assert!(!self.is_between_cr_and_lf());
        let Some(last) = self.src.len().checked_sub(64) else { return };
        // Where each line's vectors start, if the first starts at phase 0. The encoders add the real
        // phase, which may take them into the next byte, so that the steps between lines are constants.
        let places = [0, 1, 2, 3, 4].map(|line| Place::START.after(line * (64 - GAP)));
        let phases = places.map(|place| self.place.phase() + place.phase());
        let mut encoders = [self.encoder; 4];
        for line in 0..4 / GAP {
            encoders[line] = self.encoder.skipping(phases[line]);
        }
        let (src, dst) = (self.src.as_ptr(), self.dst);
        // `from` is the next load, and `to` the next store. While `from <= last`, 64 bytes are left.
        // Those make more than 64 characters, so `to` has room for a vector too.
        let (mut from, last) = (src.wrapping_add(self.place.byte()), src.wrapping_add(last));
        let (mut to, mut ending) = (dst.wrapping_add(self.written), self.ending);
        let stride = self.period - 64 * SCALE;
        let phase = 'text: loop {
            for line in 0..4 / GAP {
                // The bytes that the vector with this line's ending uses up.
                let step = places[line + 1].byte() - places[line].byte();
                loop {
                    if from > last {
                        break 'text phases[line];
                    }
                    // SAFETY: `from <= last`.
                    let symbols = encoders[line].encode(unsafe { self.load(from) });
                    let after = from.wrapping_add(step);
                    if ending <= (64 - GAP) * SCALE {
                        // SAFETY: `from <= last`, and the ending is within the vector.
                        unsafe { self.store(to, self.with_ending(symbols, ending)) };
                        (from, to, ending) = (after, to.wrapping_add(64), ending + stride);
                        break;
                    }
                    unlikely();
                    if GAP == 2 && ending < 64 * SCALE {
                        // The CR ends this vector, and the LF starts the next.
                        if after > last {
                            break 'text phases[line];
                        }
                        // SAFETY: `after <= last`.
                        let next = encoders[1 - line].encode(unsafe { self.load(after) });
                        // SAFETY: `from <= last`, and the ending starts within the vector.
                        unsafe { self.store(to, self.with_ending(symbols, ending)) };
                        // SAFETY: `after <= last`.
                        unsafe { self.store(to.wrapping_add(64), self.with_lf_first(next)) };
                        let later = ending + stride - 64 * SCALE;
                        (from, to, ending) =
                            opaque(after.wrapping_add(48), to.wrapping_add(2 * 64), later);
                        break;
                    }
                    // SAFETY: `from <= last`.
                    unsafe { self.store(to, symbols) };
                    (from, to, ending) =
                        opaque(from.wrapping_add(48), to.wrapping_add(64), ending - 64 * SCALE);
                }
            }
        };
        self.place = Place::new(from.addr() - src.addr(), phase);
        (self.written, self.ending) = (to.addr() - dst.addr(), ending);
    }

    /// # Safety
    /// The 64 bytes at `from` are within `src`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(&self, from: *const u8) -> __m512i {
        debug_assert!(self.bounds.can_read(from, 64));
        // SAFETY: `encoder` proves the CPU, and the caller vouches for the bytes.
        unsafe { Avx512::load(from).0 }
    }

    /// # Safety
    /// The 64 bytes at `to` are within `dst`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(&self, to: *mut u8, text: __m512i) {
        debug_assert!(self.bounds.can_write(to, 64));
        // SAFETY: `encoder` proves the CPU, and the caller vouches for the bytes.
        unsafe { Avx512(text).store(to) }
    }

    /// `symbols` with as much as fits of an ending at lane `distance / SCALE`.
    ///
    /// # Safety
    /// `distance` is a multiple of `SCALE`, up to 64 of them.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn with_ending(&self, symbols: __m512i, distance: usize) -> __m512i {
        debug_assert!(distance.is_multiple_of(SCALE) && distance <= 64 * SCALE);
        // SAFETY: the table has a register for each such distance.
        let insertion = unsafe { &*INSERTIONS[GAP - 1].as_ptr().byte_add(distance) };
        // SAFETY: `encoder` proves the CPU.
        unsafe { _mm512_permutex2var_epi8(symbols, insertion.load(), CR_LF.load()) }
    }

    /// `text` with an LF in place of its first character.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn with_lf_first(&self, text: __m512i) -> __m512i {
        // SAFETY: `encoder` proves the CPU.
        unsafe { _mm512_mask_blend_epi8(1, text, _mm512_set1_epi8(b'\n'.cast_signed())) }
    }
}

/// Returns its arguments, and hides from the optimiser that it does. The optimiser otherwise derives a
/// dozen loop counters from these three, and runs out of registers.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn opaque(mut from: *const u8, mut to: *mut u8, mut ending: usize) -> (*const u8, *mut u8, usize) {
    // SAFETY: there is no instruction.
    unsafe {
        asm!(
            "/* {0} {1} {2} */",
            inout(reg) from,
            inout(reg) to,
            inout(reg) ending,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    (from, to, ending)
}

/// Marks its branch as rare, so that the compiler keeps it a branch and moves it out of the way.
#[cold]
#[inline(always)]
fn unlikely() {}
