//! Which backends the suite runs on.

use any64::{Backend, Codec};
use std::io::{Write, stderr};

/// `codec` on each backend in turn.
pub fn pinned(codec: &Codec) -> Vec<Codec> {
    Backend::available().map(|backend| codec.with_backend(backend)).collect()
}

#[test]
fn the_backends_are_the_expected_ones() {
    let names: Vec<_> = Backend::available().map(|backend| backend.name()).collect();
    let mut report = names.join(", ");
    if cfg!(any64_model) {
        report = report.replace("avx512", "avx512 (software model)");
    }
    // The harness captures `eprintln!`, but not this.
    stderr().write_all(format!("\nbackends under test: {report}\n").as_bytes()).unwrap();

    assert_eq!(names.last(), Some(&"scalar"));
    let fastest = if cfg!(any64_unoptimised) { "scalar" } else { names[0] };
    assert_eq!(Codec::default().backend().name(), fastest);
    if let Ok(expected) = std::env::var("ANY64_EXPECT_BACKEND") {
        assert_eq!(names[0], expected);
    }
}

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), not(any64_scalar)))]
#[test]
fn detection_agrees_with_the_standard_library() {
    let has = |name| Backend::available().any(|backend| backend.name() == name);
    assert_eq!(has("ssse3"), is_x86_feature_detected!("ssse3"));
    assert_eq!(has("avx2"), is_x86_feature_detected!("avx2"));
    if cfg!(all(target_arch = "x86_64", not(any64_model))) {
        // Every CPU with VBMI2 has the rest that the kernel uses.
        assert_eq!(has("avx512"), is_x86_feature_detected!("avx512vbmi2"));
    }
}

#[test]
fn a_pinned_backend_outlasts_the_builders() {
    for backend in Backend::available() {
        let codec = Codec::default().with_backend(backend).with_wrap(8).with_pad('.').unwrap();
        let codec = codec.with_aliases("-+").unwrap().with_bit_order(any64::BitOrder::Lsb);
        assert_eq!(codec.clone().backend(), backend);
        assert!(format!("{:?}", any64::Encoder::new(&codec)).contains(backend.name()));
        assert_eq!(backend.to_string(), backend.name());
    }
}
