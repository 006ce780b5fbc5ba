//! Encoding past the cache, where the input and its text cannot stay there. It gains 25 to 33%.

use crate::kernel::arch::cache;
use crate::kernel::contract::EncodeScheme;
use crate::kernel::generic::encode::{Encode, Plain, four_from_window, four_window, lead};
use crate::raw::arch::{Avx2, bypass_cache, prefetch};
use crate::raw::{Output, Routine, runnable};
use core::marker::PhantomData;

/// An `EncodeFn`. It hands very long inputs on, and so needs no stack frame.
pub(in crate::kernel) struct ByLength<E>(PhantomData<E>);

impl<E: Encode<Cpu = Avx2>> Routine for ByLength<E> {
    type Cpu = Avx2;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx2, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        if src.len() > cache::LEAST / 2 {
            return runnable::<Long<E>>(cpu).call(scheme, src, out, out.room(), ());
        }
        Plain::<E>::run(cpu, scheme, src, out, ());
    }
}

/// An `EncodeFn` for over a cache line of text.
struct Long<E>(PhantomData<E>);

impl<E: Encode<Cpu = Avx2>> Routine for Long<E> {
    type Cpu = Avx2;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx2, scheme: &EncodeScheme, mut src: &[u8], out: &mut Output, (): ()) {
        const PIECE: usize = cache::LEAST / 8 * 3;
        let short = runnable::<ByLength<E>>(cpu);
        // Whole groups lead to the start of a cache line only from a multiple of four.
        if out.address().is_multiple_of(4) && cache::is_exceeded_by(src.len() + out.room()) {
            let head = (128 - out.address() % 64) / 4;
            short.call(scheme, &src[..head * 3], out, head * 4, ());
            let (encoder, mut window) = (E::new(cpu, scheme), &src[head * 3 - lead::<Avx2>()..]);
            bypass_cache(
                out,
                #[inline(always)]
                |out| {
                    while window.len() >= four_window::<Avx2>() && out.room() >= 4 * 32 {
                        prefetch(window, cache::PREFETCH_DISTANCE);
                        prefetch(window, cache::PREFETCH_DISTANCE + 48);
                        cpu.stream(out, four_from_window(&encoder, window));
                        window = &window[4 * 24..];
                    }
                },
            );
            src = &window[lead::<Avx2>()..];
        }
        for piece in src.chunks(PIECE) {
            short.call(scheme, piece, out, out.room().min(PIECE / 3 * 4), ());
        }
    }
}
