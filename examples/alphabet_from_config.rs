//! Reads an alphabet at run time: `cargo run --example alphabet_from_config --features serde`.

use any64::Codec;

const CONFIG: &str = r#"
alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._"
pad = "-"
"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let codec: Codec = toml::from_str(CONFIG)?;
    let text = codec.encode("Is it fast???");
    assert_eq!(text, "SXMgaXQgZmFzdD8_Pw--");
    assert_eq!(codec.decode(&text)?, b"Is it fast???");
    println!("{text}, on {}", codec.backend());
    Ok(())
}
