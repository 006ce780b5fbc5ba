//! The races, a table to a module. A new one also needs a `Section` in main.rs.

pub mod alignments;
pub mod alphabets;
pub mod backends;
pub mod calls;
pub mod drop_in;
pub mod drop_in_simd;
pub mod irregular;
pub mod json;
pub mod lines;
pub mod owned;
pub mod paper;
pub mod secrets;
pub mod slices;
pub mod streams;
