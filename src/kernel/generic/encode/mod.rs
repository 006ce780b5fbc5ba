//! The encoding loops that backends share. `steps` says what they need of a backend.

mod lines;
mod plain;
mod steps;

pub(in crate::kernel) use plain::Plain;
pub(in crate::kernel) use steps::*;

use crate::kernel::contract::Encoders;
use crate::raw::entry;

/// The shared loops, on the steps of `E`.
pub(in crate::kernel) const fn encoders<E: Encode>() -> Encoders {
    Encoders { encode: entry::<Plain<E>>(), encode_lines: entry::<lines::Wrapped<E>>() }
}
