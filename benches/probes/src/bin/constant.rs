//! One constant codec, on one line.

use any64::{Codec, Standard};
use std::hint::black_box;

fn main() {
    let room = &mut [0u8; 64][..];
    let (src, dst) = black_box((&b"aGk="[..], room));
    println!(
        "{} {}",
        Codec::<Standard>::encode_slice(src, dst).unwrap(),
        Codec::<Standard>::decode_slice(src, dst).unwrap()
    );
}
