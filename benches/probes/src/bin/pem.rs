//! One constant codec that wraps and skips.

use any64::{Codec, Pem};
use std::hint::black_box;

fn main() {
    let room = &mut [0u8; 64][..];
    let (src, dst) = black_box((&b"aGk="[..], room));
    println!(
        "{} {}",
        Codec::<Pem>::encode_slice(src, dst).unwrap(),
        Codec::<Pem>::decode_slice(src, dst).unwrap()
    );
}
