//! Brings an alphabet at compile time: `cargo run --example compile_time_alphabet`.

use any64::{Codec, DecodeError, alphabet};

alphabet! {
    /// The symbols are in ASCII order, so texts sort as their bytes do.
    struct Sortable = "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz",
    padding = forbidden,
}

fn main() -> Result<(), DecodeError> {
    let ids = [7u32, 300, 70_000].map(|id| Codec::<Sortable>::encode(id.to_be_bytes()));
    assert!(ids.is_sorted());
    assert_eq!(Codec::<Sortable>::decode(&ids[1])?, 300u32.to_be_bytes());
    println!("{ids:?}");
    Ok(())
}
