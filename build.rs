//! Lists the presets, and tells the source which vectors it has and whether it is being optimised.

use std::{env, error::Error, fs, path::Path};

const NAMES: [(&str, &str); 12] = [
    ("standard", "Standard"),
    ("standard-no-pad", "StandardNoPad"),
    ("url-safe", "UrlSafe"),
    ("url-safe-no-pad", "UrlSafeNoPad"),
    ("mime", "Mime"),
    ("pem", "Pem"),
    ("forgiving", "Forgiving"),
    ("bcrypt", "Bcrypt"),
    ("crypt", "Crypt"),
    ("imap", "Imap"),
    ("binhex", "BinHex"),
    ("either", "Either"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let codecs = NAMES.map(|(_, preset)| format!("{preset}::CODEC")).join(", ");
    let (names, count) = (NAMES.map(|(name, _)| name), NAMES.len());
    let source = format!(
        "const NAMES: &[&str] = &{names:?};\nstatic CODECS: [&Codec; {count}] = [{codecs}];\n{}",
        hash_table()
    );
    let path = Path::new(&env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?).join("presets.rs");
    fs::write(path, source)?;

    if env::var("OPT_LEVEL")? == "0" {
        println!("cargo::rustc-cfg=any64_unoptimised");
    }
    println!(r#"cargo::rustc-check-cfg=cfg(any64_vectors, values("x86", "neon", "simd128"))"#);
    if let Some(vectors) = vectors() {
        println!(r#"cargo::rustc-cfg=any64_vectors="{vectors}""#);
    }
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}

/// The family of vector backends to build, if any.
fn vectors() -> Option<&'static str> {
    let cfg = |name: &str| env::var(format!("CARGO_CFG_{name}")).ok();
    if cfg("ANY64_SCALAR").is_some() || cfg("MIRI").is_some() || cfg("TARGET_ENDIAN")? != "little" {
        return None;
    }
    let (family, feature) = match cfg("TARGET_ARCH")?.as_str() {
        "x86" | "x86_64" => ("x86", "sse2"),
        "aarch64" => ("neon", "neon"),
        "wasm32" => ("simd128", "simd128"),
        _ => return None,
    };
    cfg("TARGET_FEATURE")?.split(',').any(|enabled| enabled == feature).then_some(family)
}

/// The perfect hash table from a preset's name to its index.
#[cfg(feature = "phf")]
fn hash_table() -> String {
    let mut table = phf_codegen::Map::new();
    for (index, (name, _)) in NAMES.into_iter().enumerate() {
        table.entry(name, index.to_string());
    }
    format!("static BY_NAME: phf::Map<&str, usize> = {};\n", table.build())
}

#[cfg(not(feature = "phf"))]
fn hash_table() -> String {
    String::new()
}
