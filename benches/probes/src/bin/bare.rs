//! The program without base64, whose size is taken from the others'.

use std::hint::black_box;

fn main() {
    let room = &mut [0u8; 64][..];
    let (src, dst) = black_box((&b"aGk="[..], room));
    println!("{} {}", src.len(), dst.len());
}
