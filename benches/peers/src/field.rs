//! The contestants, each called in its fastest documented way.

use crate::race::{Contestant, Job};
use any64::{Backend, Codec, ConstAlphabet, LineEnding, Standard};
use base64::Engine;
use base64::engine::{GeneralPurpose, Simd, general_purpose::PAD};
use base64_simd::AsOut;
use simdutf::{Base64Options, LastChunkHandlingOptions};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Encode,
    Decode,
}

use Direction::{Decode, Encode};

static DATA: data_encoding::Encoding = data_encoding::BASE64;

pub const DIRECTIONS: [Direction; 2] = [Encode, Decode];

impl Direction {
    pub fn name(self) -> &'static str {
        self.pick("Encode", "Decode")
    }

    pub fn pick<T>(self, encode: T, decode: T) -> T {
        if self == Encode { encode } else { decode }
    }

    /// One job for each of `lens`, on random bytes.
    pub fn jobs(self, codec: &Codec, lens: &[usize]) -> Vec<Job> {
        let mut random = fastrand::Rng::with_seed(3);
        let scalar = codec.with_backend(scalar());
        let job = |&len: &usize| {
            let mut bytes = vec![0; len];
            random.fill(&mut bytes);
            let text = scalar.encode(&bytes).into_bytes();
            let (input, output) = if self == Encode { (bytes, text) } else { (text, bytes) };
            Job { input, output }
        };
        lens.iter().map(job).collect()
    }
}

pub fn scalar() -> Backend {
    Backend::available().last().expect("the scalar backend runs everywhere")
}

/// A contestant for `$direction`, from the names of its two slice calls.
macro_rules! either {
    ($direction:expr, $name:expr, $engine:expr, $encode:ident, $decode:ident) => {{
        let engine = $engine;
        match $direction {
            Encode => Contestant::new($name, move |src, dst| engine.$encode(src, dst).unwrap()),
            Decode => Contestant::new($name, move |src, dst| engine.$decode(src, dst).unwrap()),
        }
    }};
}

/// any64 with the alphabet in a type.
pub fn typed<A: ConstAlphabet + 'static>(direction: Direction) -> Contestant {
    match direction {
        Encode => Contestant::new("any64", |src, dst| Codec::<A>::encode_slice(src, dst).unwrap()),
        Decode => Contestant::new("any64", |src, dst| Codec::<A>::decode_slice(src, dst).unwrap()),
    }
}

/// any64 with the alphabet in a value.
pub fn valued(direction: Direction, name: &str, codec: &Codec) -> Contestant {
    either!(direction, name, codec.clone(), encode_slice, decode_slice)
}

/// Copies the text of `jobs`.
pub fn memcpy(direction: Direction, jobs: &[Job]) -> Contestant {
    let of_text = |job: &Job| {
        let text = direction.pick(&job.output, &job.input);
        Job { input: text.clone(), output: text.clone() }
    };
    let copy = |src: &[u8], dst: &mut [u8]| {
        dst[..src.len()].copy_from_slice(src);
        src.len()
    };
    Contestant::new("memcpy", copy).on(jobs.iter().map(of_text).collect())
}

pub fn base64_scalar(direction: Direction, symbols: &str) -> Contestant {
    let alphabet = base64::alphabet::Alphabet::new(symbols).unwrap();
    either!(direction, "base64", GeneralPurpose::new(&alphabet, PAD), encode_slice, decode_slice)
}

pub fn base64_turbo(direction: Direction, symbols: &str) -> Contestant {
    let alphabet = base64_turbo::Alphabet::new(symbols.as_bytes().try_into().unwrap()).unwrap();
    let engine = base64_turbo::Engine::custom(Box::leak(Box::new(alphabet)), true);
    either!(direction, "base64-turbo", engine, encode_slice, decode_slice)
}

pub fn encodify(direction: Direction, engine: encodify::base64::Base64) -> Contestant {
    either!(direction, "encodify", engine, encode_slice, decode_slice)
}

/// It writes lines of `width` if that is not 0, and always skips whitespace.
pub fn simdutf(direction: Direction, width: usize) -> Contestant {
    let options = Base64Options::Default;
    // SAFETY: the race's buffers hold the longer of the bytes and the text, with room to spare.
    unsafe {
        match (direction, width) {
            (Encode, 0) => Contestant::new("simdutf", move |src, dst| {
                simdutf::binary_to_base64(src.as_ptr(), src.len(), dst.as_mut_ptr(), options)
            }),
            (Encode, _) => Contestant::new("simdutf", move |src, dst| {
                simdutf::binary_to_base64_with_lines(
                    src.as_ptr(),
                    src.len(),
                    dst.as_mut_ptr(),
                    width,
                    options,
                )
            }),
            (Decode, _) => Contestant::new("simdutf", move |src, dst| {
                let last = LastChunkHandlingOptions::Loose;
                simdutf::base64_to_binary(src.as_ptr(), src.len(), dst.as_mut_ptr(), options, last)
                    .count
            }),
        }
    }
}

/// Every peer, slice to slice, with the standard alphabet.
pub fn plain(direction: Direction) -> Vec<Contestant> {
    let mut peers = vec![
        base64_scalar(direction, Standard::CODEC.alphabet().as_str()),
        either!(direction, "base64 Simd", Simd::standard(PAD), encode_slice, decode_slice),
        either!(direction, "base64-turbo", &base64_turbo::STANDARD, encode_slice, decode_slice),
        either!(direction, "tape-base64", &tape_base64::STANDARD, encode, decode),
        either!(direction, "encodify", &encodify::base64::STANDARD, encode_slice, decode_slice),
        simdutf(direction, 0),
    ];
    peers.extend(match direction {
        Encode => [
            Contestant::new("base64-simd", |src, dst| {
                base64_simd::STANDARD.encode(src, dst.as_out()).len()
            }),
            Contestant::new("data-encoding", |src, dst| {
                let len = DATA.encode_len(src.len());
                DATA.encode_mut(src, &mut dst[..len]);
                len
            }),
        ],
        Decode => [
            Contestant::new("base64-simd", |src, dst| {
                base64_simd::STANDARD.decode(src, dst.as_out()).unwrap().len()
            }),
            Contestant::new("data-encoding", |src, dst| {
                DATA.decode_mut(src, &mut dst[..DATA.decode_len(src.len()).unwrap()]).unwrap()
            }),
        ],
    });
    peers
}

/// any64, then every peer that can return a new `String` or `Vec`.
pub fn allocating(direction: Direction) -> Vec<Contestant> {
    let simd = Simd::standard(PAD);
    match direction {
        Encode => vec![
            Contestant::allocating("any64", |src| any64::encode(src)),
            Contestant::allocating("base64 Simd", move |src| simd.encode(src)),
            Contestant::allocating("base64-simd", |src| {
                base64_simd::STANDARD.encode_to_string(src)
            }),
            Contestant::allocating("base64-turbo", |src| base64_turbo::STANDARD.encode(src)),
            Contestant::allocating("encodify", |src| encodify::base64::STANDARD.encode(src)),
            Contestant::allocating("data-encoding", |src| DATA.encode(src)),
        ],
        Decode => vec![
            Contestant::allocating("any64", |src| any64::decode(src).unwrap()),
            Contestant::allocating("base64 Simd", move |src| simd.decode(src).unwrap()),
            Contestant::allocating("base64-simd", |src| {
                base64_simd::STANDARD.decode_to_vec(src).unwrap()
            }),
            Contestant::allocating("base64-turbo", |src| {
                base64_turbo::STANDARD.decode(src).unwrap()
            }),
            Contestant::allocating("encodify", |src| {
                encodify::base64::STANDARD.decode(src).unwrap()
            }),
            Contestant::allocating("data-encoding", |src| DATA.decode(src).unwrap()),
        ],
    }
}

/// The peers that take lines. simdutf writes only LF, and encodify also ends the last line.
pub fn wrapped(direction: Direction, codec: &Codec, jobs: &[Job]) -> Vec<Contestant> {
    use encodify::base64::{LineEnding as Theirs, MIME};
    let is_lf = codec.line_ending() == LineEnding::Lf;
    let engine = MIME.wrapped(codec.wrap(), if is_lf { Theirs::Lf } else { Theirs::CrLf });
    let mut ended = jobs.to_vec();
    for job in &mut ended {
        direction.pick(&mut job.output, &mut job.input).extend(codec.line_ending().as_bytes());
    }
    let mut peers = vec![encodify(direction, engine).on(ended)];
    if is_lf || direction == Decode {
        peers.push(simdutf(direction, codec.wrap()));
    }
    peers
}

/// any64's push encoder or decoder, fed `piece` bytes at a time.
pub fn pushed(direction: Direction, codec: &Codec, piece: usize) -> Contestant {
    let codec = codec.clone();
    match direction {
        Encode => Contestant::new("any64", move |src, dst| {
            let mut encoder = any64::Encoder::new(&codec);
            let len = src
                .chunks(piece)
                .fold(0, |len, bytes| len + encoder.push(bytes, &mut dst[len..]).written);
            len + encoder.finish(&mut dst[len..]).written
        }),
        Decode => Contestant::new("any64", move |src, dst| {
            let mut decoder = any64::Decoder::new(&codec);
            let len = src
                .chunks(piece)
                .fold(0, |len, text| len + decoder.push(text, &mut dst[len..]).unwrap().written);
            decoder.finish().unwrap();
            len
        }),
    }
}
