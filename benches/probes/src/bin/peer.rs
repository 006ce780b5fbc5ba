//! The same work through `base64`.

use base64::{Engine, engine::general_purpose::STANDARD};
use std::hint::black_box;

fn main() {
    let room = &mut [0u8; 64][..];
    let (src, dst) = black_box((&b"aGk="[..], room));
    println!(
        "{} {}",
        STANDARD.encode_slice(src, dst).unwrap(),
        STANDARD.decode_slice(src, dst).unwrap()
    );
}
