use any64::{Alphabet, Codec, alphabet};

const SHORT: Alphabet = alphabet!("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+");
const LONG: Alphabet = alphabet!("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=");
const NOT_ASCII: Alphabet = alphabet!("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+é");
const LINE_BREAK: Alphabet = alphabet!("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+\n");

alphabet!(struct Duplicate = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789--");

fn main() {
    // The type is still declared, so this adds no error.
    let _ = Codec::<Duplicate>::encode("hi");
}
