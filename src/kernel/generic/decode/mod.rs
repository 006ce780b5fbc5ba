//! The decoding loops.

pub(in crate::kernel) mod gather;
pub(in crate::kernel) mod lines;
pub(in crate::kernel) mod plain;
pub(in crate::kernel) mod spaced;
