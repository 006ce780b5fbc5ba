//! Encoding.

pub(super) mod narrow_lines;
pub(super) mod plain;
pub(super) mod wide_lines;
