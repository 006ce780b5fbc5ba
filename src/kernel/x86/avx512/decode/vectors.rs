//! The steps on whole vectors and on several at once, which the loops share.

use super::steps::Decoder;
use crate::kernel::arch::avx512::Vector;
use crate::raw::{Output, Simd};

impl Decoder {
    /// The first vector of `src` and its values, both with zeros past the end of `src`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn translate_first(&self, src: &[u8]) -> (Vector, Vector) {
        let (cpu, text) = (self.cpu, self.cpu.load_first(src));
        (text, cpu.vpblendmb(cpu.first_lanes(src.len()), cpu.vpbroadcastb(0), self.translate(text)))
    }

    /// The values of `N` vectors, if they are all symbols, or bytes that `with_mark` marked.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) fn translate_all<const N: usize>(&self, text: [Vector; N]) -> Option<[Vector; N]> {
        let mut values = text;
        for vector in &mut values {
            *vector = self.translate(*vector);
        }
        if self.are_symbols(text, values) { Some(values) } else { None }
    }

    /// Whether no sign bit is set in `text` or its `values`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) fn are_symbols<const N: usize>(
        &self,
        text: [Vector; N],
        values: [Vector; N],
    ) -> bool {
        let mut seen = self.signs(text[0], values[0]);
        for index in 1..N {
            seen = self.gather_signs(seen, text[index], values[index]);
        }
        self.cpu.sign_bits(seen) == 0
    }

    /// The 48 bytes for `values`, then 16 of no use.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn bytes(&self, values: Vector) -> Vector {
        self.pack(self.merge_sextets(values))
    }

    /// The bytes for four vectors of values, which fill three.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) fn bytes_of_four(&self, [a, b, c, d]: [Vector; 4]) -> [Vector; 3] {
        let (a, b) = (self.merge_sextets(a), self.merge_sextets(b));
        let (c, d) = (self.merge_sextets(c), self.merge_sextets(d));
        let [first, second, third] = self.lanes;
        [self.pack_two(a, b, first), self.pack_two(b, c, second), self.pack_two(c, d, third)]
    }

    /// Writes `bytes_of_four`, each as soon as it is known.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) fn put_four(&self, values: [Vector; 4], out: &mut Output) {
        for index in 0..3 {
            let (front, back) =
                (self.merge_sextets(values[index]), self.merge_sextets(values[index + 1]));
            out.put(self.pack_two(front, back, self.lanes[index]));
        }
    }
}
