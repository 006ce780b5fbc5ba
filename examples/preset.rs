//! Decodes with a preset: `cargo run --example preset`.

use any64::{Codec, DecodeError, UrlSafe};

fn main() -> Result<(), DecodeError> {
    let bytes = Codec::<UrlSafe>::decode("SXMgaXQgZmFzdD8_Pw==")?;
    assert_eq!(bytes, b"Is it fast???");
    println!("{}", String::from_utf8_lossy(&bytes));

    // An error says what is wrong, where, and what to do about it.
    println!("{}", Codec::<UrlSafe>::decode("SXMgaXQgZmFzdD8/Pw==").unwrap_err());
    Ok(())
}
