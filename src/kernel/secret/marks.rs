//! Marking the pads and ignored bytes of a text, one bit for each byte, with any vector backend.

use super::WINDOW;
use crate::kernel::contract::{DecodeScheme, Output};
use crate::kernel::generic::{Routine, Vector};
use core::marker::PhantomData;

/// Entry `2 * h` is the bit that stands for the high nibble `h` in `AsciiSet::columns`.
const ROW_BITS: [u8; 16] = [1, 0, 2, 0, 4, 0, 8, 0, 16, 0, 32, 0, 64, 0, 128, 0];

/// A `MarksFn`.
pub(in crate::kernel) struct Marks<V>(PhantomData<V>);

impl<V: Vector> Routine for Marks<V> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = u64;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> u64 {
        assert!(src.len() == WINDOW);
        let mut marks = 0;
        for index in 0..WINDOW / V::LEN {
            // SAFETY: the caller vouches for the CPU, and the vector lies within the window.
            let text = unsafe { V::load(src.as_ptr().add(index * V::LEN)) };
            // SAFETY: `text` proves the CPU.
            let found = unsafe {
                if scheme.ignored.is_inverted {
                    // This codec ignores all but its symbols and its pad, so mark what is not a symbol.
                    let row = text.shift_right_3().and(V::table(&[0x0E; 16]));
                    let column = V::table(&scheme.set.columns).shuffle(text);
                    column.and(V::table(&ROW_BITS).shuffle(row)).equal_bits(V::table(&[0; 16]))
                } else {
                    V::table(&scheme.ignored.listed).shuffle(text).equal_bits(text)
                        | V::table(&[scheme.pad; 16]).equal_bits(text)
                }
            };
            marks |= found << (index * V::LEN);
        }
        marks
    }
}
