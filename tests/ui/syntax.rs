use any64::{Alphabet, alphabet};

const NOT_A_LITERAL: Alphabet = alphabet!(SYMBOLS);

alphabet!(struct NoSymbols);

fn main() {}
