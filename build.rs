//! Builds the perfect hash table of preset names.

use std::{env, error::Error, fs, path::Path};

const NAMES: [(&str, &str); 11] = [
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
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut table = phf_codegen::OrderedMap::new();
    for (name, preset) in NAMES {
        table.entry(name, format!("{preset}::CODEC"));
    }
    let path = Path::new(&env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?).join("presets.rs");
    let source = format!(
        "const NAMES: &[&str] = &{:?};\nstatic BY_NAME: phf::OrderedMap<&str, &Codec> = {};\n",
        NAMES.map(|(name, _)| name),
        table.build()
    );
    fs::write(path, source)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
