//! Tells the shared source which version of `base64` it is built as.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(v0_23)");
    println!("cargo::rustc-check-cfg=cfg(feature, values(\"simd-unsafe\"))");
    if env!("CARGO_PKG_VERSION_MINOR") == "23" {
        println!("cargo::rustc-cfg=v0_23");
    }
    println!("cargo::rerun-if-changed=../build.rs");
}
