//! Text in lines, or with other whitespace.

use crate::slices::{simdutf, with_base64_codec, with_data_encoding};
use crate::{DATA, base64_codec};
use base64_codec::codec::{Base64Codec, Base64Eol};
use base64_simd::AsOut;
use encodify::base64::{LENIENT, LineEnding, MIME};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, Job};

/// The peers that encode `jobs` in lines of `width`. All but simdutf also end the last line.
pub fn wrapping(width: usize, ending: &str, jobs: &[Job]) -> Vec<Contestant> {
    let is_lf = ending == "\n";
    let engine = MIME.wrapped(width, if is_lf { LineEnding::Lf } else { LineEnding::CrLf });
    let mut specification = DATA.specification();
    (specification.wrap.width, specification.wrap.separator) = (width, ending.into());
    let mut peers = vec![
        Contestant::new("encodify", move |src, dst| engine.encode_slice(src, dst).unwrap()),
        with_data_encoding(Encode, specification.encoding().unwrap()),
    ];
    if width == 76 {
        let wrap = Some(if is_lf { Base64Eol::Lf } else { Base64Eol::Crlf });
        peers.push(with_base64_codec(Encode, Base64Codec { wrap, ..base64_codec() }));
    }

    let mut ended = jobs.to_vec();
    ended.iter_mut().for_each(|job| job.output.extend(ending.as_bytes()));
    let mut peers: Vec<_> = peers.into_iter().map(|peer| peer.on(ended.clone())).collect();
    if is_lf {
        peers.push(Contestant::new("simdutf", move |src, dst| {
            let (text, options) = (dst.as_mut_ptr(), simdutf::Base64Options::Default);
            // SAFETY: a race's room holds the text, and more.
            unsafe {
                simdutf::binary_to_base64_with_lines(src.as_ptr(), src.len(), text, width, options)
            }
        }));
    }
    peers
}

/// The peers that decode one encoding with whitespace anywhere.
pub fn skipping() -> Vec<Contestant> {
    let mut peers = encodify_and_data_encoding();
    peers.extend([
        with_base64_codec(Decode, base64_codec()),
        simdutf(Decode),
        Contestant::new("base64-simd", |src, dst| {
            base64_simd::forgiving_decode(src, dst.as_out()).unwrap().len()
        }),
    ]);
    peers
}

/// The peers that also go on after a pad.
pub fn joined() -> Vec<Contestant> {
    let (mut peers, codec) = (encodify_and_data_encoding(), base64_codec());
    // It decodes such a text, whether or not it calls it clean.
    peers.push(Contestant::new("base64-codec", move |src, dst| {
        codec.decode(src, dst).unwrap().written
    }));
    peers
}

fn encodify_and_data_encoding() -> Vec<Contestant> {
    let mut specification = DATA.specification();
    specification.ignore.push_str("\r\n \t");
    vec![
        Contestant::new("encodify MIME", |src, dst| MIME.decode_slice(src, dst).unwrap()),
        Contestant::new("encodify LENIENT", |src, dst| LENIENT.decode_slice(src, dst).unwrap()),
        with_data_encoding(Decode, specification.encoding().unwrap()),
    ]
}

/// The constant-time peer on lines of 64.
pub fn base64ct_pem(direction: Direction) -> Contestant {
    use base64ct::{Base64, Decoder, Encoder, LineEnding};
    match direction {
        Encode => Contestant::new("base64ct", |src, dst| {
            let mut encoder = Encoder::<Base64>::new_wrapped(dst, 64, LineEnding::LF).unwrap();
            encoder.encode(src).unwrap();
            encoder.finish().unwrap().len()
        }),
        Decode => Contestant::new("base64ct", |src, dst| {
            let mut decoder = Decoder::<Base64>::new_wrapped(src, 64).unwrap();
            let len = decoder.remaining_len();
            decoder.decode(&mut dst[..len]).unwrap().len()
        }),
    }
}
