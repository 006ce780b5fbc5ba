//! Encoding into lines of 64 symbols or more, of which no vector holds two endings.
//!
//! One more permute, from a table, puts the ending among the symbols. That measured 1.4 to 1.9 times
//! as fast as the masks of `narrow_lines`.

use super::{Encoder, place::Place};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, Register, register};
use crate::kernel::contract::{EncodeScheme, Lines, Output};
use crate::kernel::generic::Vector;
use core::arch::asm;

pub(super) const NARROWEST: usize = 64;
/// The text length from which aligning the output pays for the extra vector.
const ALIGN_FROM_TEXT: usize = 2048;

/// By the ending's length less one, and by the lane where it starts, if any: indexes that put it
/// among a vector's symbols. Those from 64 on pick from `CR_LF`.
static INSERTIONS: [[Register; 65]; 2] = [insertions(1), insertions(2)];
const CR_LF: &Register = &register!(|lane| b"\r\n"[lane % 2]);
/// Distances to endings count in the table's bytes, so that they index it as they are.
const LANE: usize = size_of::<Register>();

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

/// `GAP` is the ending's length.
///
/// # Safety
/// The CPU runs this backend. `src` is whole groups, of more symbols than the first line and no fewer
/// than a full one, and `dst` is exactly the room for their text. Lines have `NARROWEST` symbols or
/// more, and the first is no wider than the rest.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn encode<const GAP: usize>(
    scheme: &EncodeScheme,
    src: &[u8],
    dst: &mut Output,
    lines: &Lines,
) {
    let (room, to) = (dst.len(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: the caller vouches for the CPU and for the writer's invariant. No `count` goes past
    // `room`. The head takes all of an ending that starts it, and one that starts the last vector has a
    // symbol after it. An LF that the head owes is written before the whole vectors. Without a head
    // none is owed, since `first` is at most `width`.
    unsafe {
        let mut writer = Writer::<GAP> {
            encoder: Encoder::new(scheme, scheme.bit_order),
            src,
            dst: to,
            period: (lines.width + GAP) * LANE,
            place: Place::START,
            written: 0,
            ending: lines.first * LANE,
        };
        if room >= ALIGN_FROM_TEXT {
            let head = 64 - to.addr() % 64;
            writer.part(if lines.first == 0 { head.max(GAP) } else { head });
            if writer.owes_feed() {
                writer.part(64);
            }
        }
        writer.whole_vectors();
        while writer.written < room {
            writer.part((room - writer.written).min(64));
        }
    }
}

// Invariant: `dst` has exactly the room for the text of `src`, and the rest describes that text from
// character `written` on. Lines have `NARROWEST` symbols or more, and `GAP`, 1 or 2, is their ending's
// length. `period` and `ending` are multiples of `LANE`.
struct Writer<'a, const GAP: usize> {
    encoder: Encoder,
    src: &'a [u8],
    dst: *mut u8,
    /// A line and its ending, times `LANE`.
    period: usize,
    /// The next symbol. Between a CR and its LF it is the last one again, for the LF to replace.
    place: Place,
    written: usize,
    /// The distance to the next ending, times `LANE`.
    ending: usize,
}

impl<const GAP: usize> Writer<'_, GAP> {
    /// Whether the last character written was a CR.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn owes_feed(&self) -> bool {
        GAP == 2 && self.ending == self.period - LANE
    }

    /// Writes the next `count` characters.
    ///
    /// # Safety
    /// The text has so many more, which are 1 to 64, and `GAP` or more if they start with an ending.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn part(&mut self, count: usize) {
        let (read, span) = (self.place.byte(), count * LANE);
        // SAFETY: `encoder` proves the CPU. `read` is within `src` or just past it, and the masks
        // take only the lanes that each slice has left.
        unsafe {
            let lanes = Masks::FIRST.get((self.src.len() - read).min(64));
            let bytes = _mm512_maskz_loadu_epi8(lanes, self.src.as_ptr().add(read).cast());
            let symbols = self.encoder.starting_at(self.place).encode(bytes);
            let mut text = insert::<GAP>(symbols, self.ending.min(64 * LANE));
            if self.owes_feed() {
                text = with_feed(text);
            }
            _mm512_mask_storeu_epi8(
                self.dst.add(self.written).cast(),
                Masks::FIRST.get(count),
                text,
            );
        }
        let (gap, period) = if self.ending < span { (GAP, self.period) } else { (0, 0) };
        self.place = self.place.after(count - gap);
        self.written += count;
        self.ending = self.ending + period - span;
    }

    /// Writes vectors for as long as 64 bytes are left to load. The symbols' phase repeats after
    /// `4 / GAP` endings, so as many lines unroll with their shifts in registers.
    ///
    /// # Safety
    /// No LF is owed.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn whole_vectors(&mut self) {
        let Some(last) = self.src.len().checked_sub(64) else { return };
        let places = [0, 1, 2, 3, 4].map(|line| self.place.after(line * (64 - GAP)));
        let mut encoders = [self.encoder; 4];
        for line in 0..4 / GAP {
            encoders[line] = self.encoder.starting_at(places[line]);
        }
        let (mut ending, stride) = (self.ending, self.period - 64 * LANE);
        let (start, mut to) = (self.src.as_ptr(), self.dst.wrapping_add(self.written));
        // As the loop goes, `from` is the next symbol's byte, and `to` the next character. So where 64
        // bytes at `from` are left, they make over 64 characters, for which `to` has room.
        let (mut from, last) = (start.wrapping_add(self.place.byte()), start.wrapping_add(last));
        let stopped = 'text: loop {
            for line in 0..4 / GAP {
                let step = places[line + 1].byte() - places[line].byte();
                loop {
                    if from > last {
                        break 'text places[line];
                    }
                    // SAFETY: `encoder` proves the CPU. By the test above, 64 bytes at `from` are left
                    // and `to` has room for a vector. `step` is at most 48. A second vector starts
                    // at the last symbol again, which the LF replaces, and comes after the same test
                    // of `from + step`. Each `insert` is under a test that `ending < 64 * LANE`.
                    unsafe {
                        let symbols = encoders[line].encode(Avx512::load(from).0);
                        if ending <= (64 - GAP) * LANE {
                            Avx512(insert::<GAP>(symbols, ending)).store(to);
                            (from, to, ending) = (from.add(step), to.add(64), ending + stride);
                            break;
                        }
                        unlikely();
                        if GAP == 2 && ending < 64 * LANE {
                            // The CR ends this vector, and the LF starts the next.
                            if from.add(step) > last {
                                break 'text places[line];
                            }
                            let next = encoders[1 - line].encode(Avx512::load(from.add(step)).0);
                            Avx512(insert::<GAP>(symbols, ending)).store(to);
                            Avx512(with_feed(next)).store(to.add(64));
                            let later = ending + stride - 64 * LANE;
                            (from, to, ending) = opaque(from.add(step + 48), to.add(2 * 64), later);
                            break;
                        }
                        Avx512(symbols).store(to);
                        (from, to, ending) = opaque(from.add(48), to.add(64), ending - 64 * LANE);
                    }
                }
            }
        };
        self.place = stopped.in_byte(from.addr() - start.addr());
        (self.written, self.ending) = (to.addr() - self.dst.addr(), ending);
    }
}

/// `symbols` with as much as fits of an ending at the `distance` given.
///
/// # Safety
/// The CPU runs this backend, and `distance` is a multiple of `LANE`, up to 64 of them.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn insert<const GAP: usize>(symbols: __m512i, distance: usize) -> __m512i {
    // SAFETY: the table has a register for each such distance.
    unsafe {
        let insertion = &*INSERTIONS[GAP - 1].as_ptr().byte_add(distance);
        _mm512_permutex2var_epi8(symbols, insertion.load(), CR_LF.load())
    }
}

/// `text` with an LF for its first character.
///
/// # Safety
/// The CPU runs this backend.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn with_feed(text: __m512i) -> __m512i {
    // SAFETY: passed on from the caller.
    unsafe { _mm512_mask_blend_epi8(1, text, _mm512_set1_epi8(b'\n'.cast_signed())) }
}

/// Hides three counters from the optimiser, which otherwise derives a dozen from them and spills.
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
