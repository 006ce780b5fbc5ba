//! The functions that enable a backend's features and run the shared loops.
//!
//! Each tries the encoders or decoders in the order given. They need `Encode`, `Decode` and the
//! types of `Kernel`'s routines in scope.

/// Defines `decode_spaced` for a backend that has a `decode`.
macro_rules! spaced_entry_point {
    (features: $features:literal, vector: $vector:ty, decoders: [$($decoder:ty),+]) => {
        /// # Safety
        /// See `Kernel`.
        #[target_feature(enable = $features)]
        unsafe fn decode_spaced(scheme: &Scheme, src: &[u8], dst: &mut Output) -> Moved {
            use $crate::kernel::generic::decode::{gather::Gathering, lines, spaced};

            #[inline(never)]
            #[target_feature(enable = $features)]
            fn decode_lines(scheme: &Scheme, src: &[u8], dst: &mut Output) -> Moved {
                // SAFETY: this function's features are the backend's, and the module passes lengths
                // that suit.
                unsafe {
                    let plain = |src: &[u8], dst: &mut Output| decode(scheme, src, dst);
                    $(if let Some(decoder) = <$decoder>::new(scheme) {
                        return lines::decode(&decoder, plain, scheme, src, dst);
                    })+
                }
                Moved::default()
            }

            #[inline(never)]
            #[target_feature(enable = $features)]
            fn skim(scheme: &Scheme, round: &mut Gathering<'_>, dst: &mut Output) -> usize {
                // SAFETY: this function's features are the backend's.
                $(if let Some(decoder) = unsafe { <$decoder>::new(scheme) } {
                    return round.skim(&decoder, scheme, dst);
                })+
                0
            }

            #[inline(never)]
            #[target_feature(enable = $features)]
            fn gather(scheme: &Scheme, round: &mut Gathering<'_>) {
                // SAFETY: this function's features are the backend's.
                unsafe { round.gather::<$vector>(scheme) }
            }

            // Closures, because the compiler inlines a function pointer despite `inline(never)`.
            // SAFETY: the caller vouches for the CPU, and these are this backend's routines.
            unsafe {
                spaced::decode(
                    |src, dst| decode(scheme, src, dst),
                    |src, dst| decode_lines(scheme, src, dst),
                    |round, dst| skim(scheme, round, dst),
                    |round| gather(scheme, round),
                    scheme,
                    src,
                    dst,
                )
            }
        }
    };
}
pub(in crate::kernel) use spaced_entry_point;

/// Defines `encode` or `decode`, from the module of that name.
///
/// Short inputs that suit the first method take a path that needs no stack frame.
macro_rules! plain_entry_point {
    ($name:ident -> $output:ty, features: $features:literal, vector: $vector:ty, methods: [$first:ty $(, $other:ty)*]) => {
        /// # Safety
        /// See `Kernel`.
        #[inline(never)]
        #[target_feature(enable = $features)]
        pub(super) unsafe fn $name(scheme: &Scheme, src: &[u8], dst: &mut Output) -> $output {
            use $crate::kernel::{generic, scalar};

            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn past_cache(scheme: &Scheme, src: &[u8], dst: &mut Output) -> $output {
                // SAFETY: passed on from the caller, and the module passes lengths that suit.
                unsafe {
                    $crate::kernel::x86::bypass::$name::<$vector>(|src, dst| $name(scheme, src, dst), src, dst)
                }
            }

            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn general(scheme: &Scheme, src: &[u8], dst: &mut Output) -> $output {
                // SAFETY: passed on from the caller.
                unsafe {
                    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                    if $crate::kernel::x86::cache::is_exceeded_by(generic::$name::plain::traffic(src)) {
                        return past_cache(scheme, src, dst);
                    }
                    if let Some(method) = <$first>::new(scheme) {
                        return generic::$name::plain::all(&method, scheme, src, dst);
                    }
                    $(if let Some(method) = <$other>::new(scheme) {
                        return generic::$name::plain::all(&method, scheme, src, dst);
                    })*
                }
                scalar::$name(scheme, src, dst)
            }

            // SAFETY: the caller vouches for the CPU and the lengths, and `src` is long enough.
            unsafe {
                if (generic::SHORTEST..generic::$name::plain::LONG).contains(&src.len())
                    && let Some(method) = <$first>::new(scheme)
                {
                    generic::$name::plain::short(&method, scheme, src, dst)
                } else if src.len() >= generic::SHORTEST {
                    general(scheme, src, dst)
                } else {
                    scalar::$name(scheme, src, dst)
                }
            }
        }
    };
}
pub(in crate::kernel) use plain_entry_point;

/// Defines `encode` and `encode_lines`.
macro_rules! encoding_entry_points {
    (features: $features:literal, vector: $vector:ty, encoders: [$($encoder:ty),+ $(,)?]) => {
        $crate::kernel::generic::entry::plain_entry_point! {
            encode -> (), features: $features, vector: $vector, methods: [$($encoder),+]
        }

        /// # Safety
        /// See `Kernel`.
        #[target_feature(enable = $features)]
        pub(super) unsafe fn encode_lines(scheme: &Scheme, src: &[u8], dst: &mut Output, lines: &Lines) {
            use $crate::kernel::{generic::encode::lines as wrapped, scalar::staged};

            // SAFETY: the caller vouches for the CPU and the lengths, and both modules pass
            // whole groups with exactly the room for them.
            unsafe {
                let plain = |src: &[u8], dst: &mut Output| encode(scheme, src, dst);
                if wrapped::suits::<$vector>(lines) {
                    $(if let Some(encoder) = <$encoder>::new(scheme) {
                        return wrapped::encode(&encoder, plain, src, dst, lines);
                    })+
                }
                staged::encode_staged(plain, src, dst, lines);
            }
        }
    };
}
pub(in crate::kernel) use encoding_entry_points;

/// Defines `decode` and `decode_spaced`.
macro_rules! decoding_entry_points {
    (features: $features:literal, vector: $vector:ty, decoders: [$($decoder:ty),+ $(,)?]) => {
        $crate::kernel::generic::entry::plain_entry_point! {
            decode -> usize, features: $features, vector: $vector, methods: [$($decoder),+]
        }
        $crate::kernel::generic::entry::spaced_entry_point! {
            features: $features, vector: $vector, decoders: [$($decoder),+]
        }
    };
}
pub(in crate::kernel) use decoding_entry_points;
