//! Times each backend on this machine: `cargo run --release --example backends`.
//!
//! It needs only `std`, so it also runs as WebAssembly, where the other benchmarks do not.

use any64::{Backend, Codec};
use std::{hint::black_box, time::Instant};

/// The median of many runs, in GB/s of `text_len` bytes.
fn speed(text_len: usize, mut call: impl FnMut()) -> f64 {
    let mut times = [(); 501].map(|()| {
        let start = Instant::now();
        (0..8).for_each(|_| call());
        start.elapsed()
    });
    times.sort();
    8.0 * text_len as f64 / times[times.len() / 2].as_nanos() as f64
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut bytes = vec![0; 64 << 10];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    println!("| 64 KiB, GB/s of text | Backend | Encode | Decode |\n|---|---|---|---|");
    for name in ["standard", "binhex", "mime"] {
        for backend in Backend::available() {
            let codec = name.parse::<Codec>()?.with_backend(backend);
            let text = codec.encode(&bytes).into_bytes();
            assert_eq!(codec.decode(&text)?, bytes);
            let mut room = vec![0; text.len()];
            let encode = speed(text.len(), || _ = black_box(codec.encode_slice(&bytes, &mut room)));
            let decode = speed(text.len(), || _ = black_box(codec.decode_slice(&text, &mut room)));
            println!("| `{name}` | {backend} | {encode:.1} | {decode:.1} |");
        }
    }
    Ok(())
}
