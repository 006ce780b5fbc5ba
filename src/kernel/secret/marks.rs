//! Marking the pads and ignored bytes of a text, one bit for each byte, with any vector backend.

use super::WINDOW;
use crate::kernel::contract::DecodeScheme;
use crate::kernel::generic::{decode::SetTest, splat, table};
use crate::raw::{Output, Routine, Simd, load};
use core::marker::PhantomData;

/// A `MarksFn`.
pub(in crate::kernel) struct Marks<Cpu>(PhantomData<Cpu>);

impl<Cpu: Simd> Routine for Marks<Cpu> {
    type Cpu = Cpu;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = u64;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Cpu, scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> u64 {
        let (window, mut marks) = (&src[..WINDOW], 0);
        for index in 0..WINDOW / Cpu::LEN {
            let text = load(window, index * Cpu::LEN);
            let found = if scheme.ignored.is_inverted {
                // This codec ignores all but its symbols and its pad, so mark what is not a symbol.
                SetTest::new(cpu, &scheme.set).outsiders(text)
            } else {
                cpu.equal_bits(cpu.shuffle(table(cpu, &scheme.ignored.listed), text), text)
                    | cpu.equal_bits(splat(cpu, scheme.pad), text)
            };
            marks |= found << (index * Cpu::LEN);
        }
        marks
    }
}
