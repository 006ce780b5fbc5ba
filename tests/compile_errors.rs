//! The macros' messages, and the tokens that they point at. `TRYBUILD=overwrite` renews them.

#![cfg(not(any64_emulated))]

#[test]
fn snapshots() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
