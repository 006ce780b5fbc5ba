//! A codec that is known only at run time.

use any64::Codec;
use std::hint::black_box;

fn main() {
    let room = &mut [0u8; 64][..];
    let (src, dst) = black_box((&b"aGk="[..], room));
    let codec: Codec = black_box("standard").parse().unwrap();
    println!("{} {}", codec.encode_slice(src, dst).unwrap(), codec.decode_slice(src, dst).unwrap());
}
