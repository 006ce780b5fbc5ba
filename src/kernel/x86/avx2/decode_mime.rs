//! Decoding lines of 76 symbols with vectors of 32 lanes.

use super::{Narrow, decode::Decoder};
use crate::kernel::MIME_WIDTH;

const LINE_BYTES: usize = MIME_WIDTH / 4 * 3;

// For each function here, `V` has 32 lanes, the lines at `src` are readable with `gap` bytes between
// them, and their bytes at `dst` are writable.
impl<V: Narrow, const SHAPE: u8, const ONLY_MSB: bool> Decoder<V, SHAPE, ONLY_MSB> {
    /// Three vectors, the last of which overlaps the one before.
    ///
    /// # Safety
    /// See above.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) unsafe fn one_line(&self, src: *const u8, dst: *mut u8) -> bool {
        // SAFETY: `self` proves the CPU, and the loads are within the line. Each store's excess falls
        // where the next one writes, and the last has none.
        unsafe {
            let (a, b) = (self.translate(V::load(src)), self.translate(V::load(src.add(32))));
            let c = self.translate(V::load(src.add(MIME_WIDTH - 32)));
            if a.or(b).or(c).sign_bits() != 0 {
                return false;
            }
            self.groups(a).store_groups_inner(dst);
            self.groups(b).store_first(dst.add(24), 16);
            self.groups(c).store_groups_exact(dst.add(LINE_BYTES - 24));
        }
        true
    }

    /// Five vectors, of which the middle one holds the first line's end and the second's start.
    ///
    /// # Safety
    /// See above.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) unsafe fn two_lines(&self, src: *const u8, gap: usize, dst: *mut u8) -> bool {
        // SAFETY: `self` proves the CPU, and the loads are within the lines. Each store's excess
        // falls where the next one writes, and the last has none.
        unsafe {
            let second = src.add(MIME_WIDTH + gap);
            let (a, b) = (self.translate(V::load(src)), self.translate(V::load(src.add(32))));
            let c = self.translate(V::load_blocks(src.add(MIME_WIDTH - 16), second));
            let d = self.translate(V::load(second.add(12)));
            let e = self.translate(V::load(second.add(44)));
            if a.or(b).or(c).or(d.or(e)).sign_bits() != 0 {
                return false;
            }
            self.groups(a).store_groups_inner(dst);
            self.groups(b).store_groups_inner(dst.add(24));
            self.groups(c).store_groups_inner(dst.add(LINE_BYTES - 12));
            self.groups(d).store_groups_inner(dst.add(LINE_BYTES + 9));
            self.groups(e).store_groups_exact(dst.add(LINE_BYTES + 33));
        }
        true
    }

    /// Nineteen vectors without an overlap, which measured 10% faster than pairs of lines.
    ///
    /// # Safety
    /// See above.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) unsafe fn eight_lines(&self, src: *const u8, gap: usize, dst: *mut u8) -> bool {
        // SAFETY: passed on from the caller. The last store has no excess.
        unsafe {
            let mut held = self.translate(spliced(src, gap, 0));
            let are_symbols = self.next::<5>(&mut held, 0, src, gap, dst)
                && self.next::<5>(&mut held, 5, src, gap, dst)
                && self.next::<4>(&mut held, 10, src, gap, dst)
                && self.next::<4>(&mut held, 14, src, gap, dst);
            if are_symbols {
                self.groups(held).store_groups_exact(dst.add(18 * 24));
            }
            are_symbols
        }
    }

    /// Checks the `N` vectors after the one at `index`, whose values are `held`. It stores all but
    /// the last, and holds that, so that a store's excess always falls on valid groups.
    ///
    /// # Safety
    /// See above, and `index + N` is below 19.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn next<const N: usize>(
        &self,
        held: &mut V,
        index: usize,
        src: *const u8,
        gap: usize,
        dst: *mut u8,
    ) -> bool {
        let mut values = [*held; N];
        // SAFETY: passed on from the caller.
        unsafe {
            for (step, vector) in values.iter_mut().enumerate() {
                *vector = self.translate(spliced(src, gap, index + 1 + step));
            }
            let mut signs = if index == 0 { held.or(values[0]) } else { values[0] };
            for &vector in &values[1..] {
                signs = signs.or(vector);
            }
            if signs.sign_bits() != 0 {
                return false;
            }
            for (step, vector) in values.into_iter().enumerate() {
                self.groups(*held).store_groups_inner(dst.add((index + step) * 24));
                *held = vector;
            }
        }
        true
    }
}

/// The vector at `index` of the lines' symbols.
///
/// # Safety
/// The CPU runs `V`'s backend, and the lines that hold the vector are readable, with their gaps.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn spliced<V: Narrow>(src: *const u8, gap: usize, index: usize) -> V {
    let (line, column) = (index * 32 / MIME_WIDTH, index * 32 % MIME_WIDTH);
    // SAFETY: the second load ends with the vector's last symbol, and the first starts with its first.
    unsafe {
        let start = src.add(index * 32 + line * gap);
        let text = V::load(start);
        if column + 32 <= MIME_WIDTH {
            text
        } else {
            text.splice(MIME_WIDTH - column, V::load(start.add(gap)))
        }
    }
}
