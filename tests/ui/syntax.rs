use any64::{Alphabet, alphabet};

const NOT_A_LITERAL: Alphabet = alphabet!(SYMBOLS);

alphabet!(struct NoSymbols;);

alphabet!(
    struct Path = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    padding = Padding::Forbidden
);

fn main() {}
