//! The encoding loops.

pub(in crate::kernel) mod lines;
pub(in crate::kernel) mod plain;
