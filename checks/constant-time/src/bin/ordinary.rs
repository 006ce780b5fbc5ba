//! A program that refers to every codec's routines, but never calls `constant_time()`.

use any64::Codec;
use std::hint::black_box;

fn main() {
    let codec: Codec = black_box("pem").parse().unwrap();
    let codec = black_box(codec.with_wrap(black_box(4)));
    let text = codec.encode("hunter2");
    println!("{codec:?} {:?} {:?}", codec.decode(&text), codec.validate(&text));
}
