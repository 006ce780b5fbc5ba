//! Uses only `STANDARD`. It is built with and without the patch, to find the size and time that adds.

use base64::prelude::*;

fn main() -> Result<(), base64::DecodeError> {
    for argument in std::env::args().skip(1) {
        println!("{}", BASE64_STANDARD.encode(BASE64_STANDARD.decode(argument)?));
    }
    Ok(())
}
