//! The macros' messages, and the tokens that they point at. `TRYBUILD=overwrite` renews them.

#![cfg(not(any64_emulated))]

#[test]
fn snapshots() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// Its codes, notes and help change between releases, and the snapshots must hold on all of them.
#[test]
fn no_snapshot_holds_the_compilers_own_words() {
    let paths = std::fs::read_dir("tests/ui").unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension() == Some("stderr".as_ref())) {
        let snapshot = std::fs::read_to_string(&path).unwrap();
        for mark in ["error[", "note:", "help:", "warning:"] {
            assert!(!snapshot.contains(mark), "{} has {mark:?}", path.display());
        }
    }
}
