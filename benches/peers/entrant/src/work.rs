//! The codecs, backends and jobs that several sections use.

use any64::{Backend, Codec, ConstAlphabet, Standard};
use harness::{Direction, Job};

pub fn best() -> Backend {
    Standard::CODEC.backend()
}

pub fn scalar() -> Backend {
    Backend::available().last().expect("the scalar backend runs everywhere")
}

/// The standard symbols, in an order that has no runs to speak of.
pub fn shuffled() -> Codec {
    let mut symbols: Vec<char> = Standard::CODEC.alphabet().as_str().chars().collect();
    fastrand::Rng::with_seed(1).shuffle(&mut symbols);
    String::from_iter(symbols).parse().expect("the symbols are the standard ones")
}

/// One job for each of `lens`, whose text ends with `ending`.
pub fn ended(direction: Direction, codec: &Codec, lens: &[usize], ending: &str) -> Vec<Job> {
    let scalar = codec.with_backend(scalar());
    direction.jobs(lens, &|bytes| scalar.encode(bytes) + ending)
}

pub fn jobs(direction: Direction, codec: &Codec, len: usize) -> Vec<Job> {
    ended(direction, codec, &[len], "")
}

pub fn standard(direction: Direction, len: usize) -> Vec<Job> {
    jobs(direction, Standard::CODEC, len)
}
