//! A codec whose options are all known only at run time, which links every routine.

use any64::{BitOrder, Codec, Ignore};
use std::hint::black_box;

fn main() {
    let room = &mut [0u8; 64][..];
    let (src, dst) = black_box((&b"aGk="[..], room));
    let codec: Codec = black_box("standard").parse().unwrap();
    let codec = codec.with_wrap(black_box(0)).with_ignore(black_box(Ignore::Nothing));
    let codec = codec.with_bit_order(black_box(BitOrder::Msb)).with_concatenated(black_box(false));
    println!("{} {}", codec.encode_slice(src, dst).unwrap(), codec.decode_slice(src, dst).unwrap());
}
