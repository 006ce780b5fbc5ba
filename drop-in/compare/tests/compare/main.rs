//! The same source, in `calls/`, is compiled against each real crate and each stand-in. It records all
//! that a caller can see, and the two records must be equal. Compiling it also checks the signatures.

#![allow(clippy::duplicate_mod)]

mod cases;
mod simd;
mod streams;

macro_rules! version {
    ($version:ident, $file:literal, $real:ident, $ours:ident) => {
        #[path = "."]
        mod $version {
            version!(@side real, $real, $file);
            version!(@side ours, $ours, $file);
            #[path = "properties.rs"]
            mod properties;
            #[path = "own_promises.rs"]
            mod own_promises;
        }
    };
    (@side $side:ident, $package:ident, $file:literal) => {
        #[path = "calls"]
        mod $side {
            pub use $package as base64;
            #[path = $file]
            pub mod version;
            #[path = "common.rs"]
            pub mod common;
        }
    };
}

version!(v0_22, "v0_22.rs", real_22, ours_22);
version!(v0_23, "v0_23.rs", real_23, ours_23);
