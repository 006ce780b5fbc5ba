//! AVX2. It runs the shared loops, but for very long inputs and for MIME's lines.

mod bypass;
mod mime;

use super::ssse3::sextet_pairs;
use crate::kernel::contract::{
    DecodeScheme, Decoders, Layout, MIME_WIDTH, PEM_WIDTH, PlainEncoder,
};
use crate::kernel::generic::decode::{self, Decode, Spliced, WholeLines};
use crate::kernel::generic::encode::{Encode, SplitSextets};
use crate::kernel::generic::shuffle::MergeSextets;
use crate::raw::{Output, Routine, Simd, arch::Avx2, entry, runnable};
use core::marker::PhantomData;

pub(super) const fn decoders<D: Decode<Cpu = Avx2>>() -> Decoders {
    Decoders { decode_lines: entry::<ByWidth<D>>(), ..decode::decoders::<D>() }
}

/// A `DecodeLinesFn`.
struct ByWidth<D>(PhantomData<D>);

impl<D: Decode<Cpu = Avx2>> Routine for ByWidth<D> {
    type Cpu = Avx2;
    type Scheme = DecodeScheme;
    type With = Layout;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: Avx2,
        scheme: &DecodeScheme,
        src: &[u8],
        out: &mut Output,
        layout: Layout,
    ) -> usize {
        let routine = match layout.width {
            // Sharing vectors between lines gains 25 to 95%.
            MIME_WIDTH => runnable::<mime::MimeLines<D>>(cpu),
            PEM_WIDTH => runnable::<WholeLines<D>>(cpu),
            // Splicing is a third faster than a line at a time, but leaves the last few lines.
            width if width.is_multiple_of(4) && src.len() < 1024 => runnable::<WholeLines<D>>(cpu),
            _ => runnable::<Spliced<D>>(cpu),
        };
        routine.call(scheme, src, out, out.room(), layout)
    }
}

impl SplitSextets for Avx2 {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn for_long_input<E: Encode<Cpu = Self>>(
        self,
        src: &[u8],
        out: &Output,
    ) -> Option<PlainEncoder> {
        bypass::may_gain(src, out).then(|| runnable::<bypass::PastCache<E>>(self))
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self, groups: Self::Vector) -> Self::Vector {
        let [high, low] = sextet_pairs(self, groups);
        let [down, up] = self.vpmulhuw_vpmullw(high, low);
        self.or(down, up)
    }
}

impl MergeSextets for Avx2 {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn merge_sextets(self, values: Self::Vector, weights: [Self::Vector; 2]) -> Self::Vector {
        self.vpmaddwd(self.vpmaddubsw(values, weights[0]), weights[1])
    }
}
