//! No call touches memory outside its slices, or its output past the length that it returns.

use crate::backends::pinned;
use crate::check::{FILL, fault, same, untouched};
use crate::effort::{for_all, thinned};
use crate::generate::{Layout, lengths, random_bytes, recipes, shaped_specs, specs, standard};
use crate::guarded::{Edge, Guarded};
use crate::model::Spec;
use any64::{Codec, DecodeErrorKind as Kind, Decoder, Ignore, LineEnding, Padding};
use fastrand::Rng;

/// Around the long loops' start, the in-place stage, a small cache, and the kernels' stages.
const LONGER: [usize; 18] = [
    383, 384, 385, 511, 512, 513, 1000, 1535, 1536, 1537, 1800, 2049, 3071, 3072, 3074, 4097, 6200,
    8000,
];
/// More than any kernel stores in one round.
const MARGIN: usize = 320;

struct Arena {
    input: Guarded,
    output: Guarded,
}

impl Arena {
    fn new(len: usize) -> Self {
        Self { input: Guarded::new(len), output: Guarded::new(len + 3 * MARGIN) }
    }

    /// Runs `convert` with both slices against either guard, and then at each of `alignments`.
    fn converts(
        &mut self,
        (src, expected): (&[u8], &[u8]),
        alignments: &[usize],
        (call, codec): (&str, &Codec),
        convert: impl Fn(&[u8], &mut [u8]) -> usize,
    ) {
        let len = expected.len();
        for edge in [Edge::Start, Edge::End] {
            let (src, dst) = (self.input.holding(edge, src), self.output.flush(edge, len));
            dst.fill(FILL);
            assert_eq!(convert(src, dst), len, "{call} with {codec:?}");
            same(dst, expected, call, codec);
        }
        let src = self.input.flush(Edge::End, src.len());
        for &alignment in alignments {
            // Some paths run only where there is room to spare, and others only where there is none.
            for spare in [0, MARGIN] {
                let start = MARGIN + alignment;
                let all = &mut self.output[..start + len + MARGIN];
                all.fill(FILL);
                assert_eq!(convert(src, &mut all[start..][..len + spare]), len, "{codec:?}");
                same(&all[start..][..len], expected, call, codec);
                untouched(&all[..start], call, codec);
                untouched(&all[start + len..], call, codec);
            }
        }
    }

    fn encodes(&mut self, codec: &Codec, bytes: &[u8], text: &[u8], alignments: &[usize]) {
        self.converts((bytes, text), alignments, ("encode_slice", codec), |src, dst| {
            codec.encode_slice(src, dst).unwrap()
        });
        self.converts((bytes, text), alignments, ("encode_in_place", codec), |src, dst| {
            dst[..src.len()].copy_from_slice(src);
            codec.encode_in_place(dst, src.len()).unwrap()
        });
    }

    fn decodes(&mut self, codec: &Codec, text: &[u8], bytes: &[u8], alignments: &[usize]) {
        self.converts((text, bytes), alignments, ("decode_slice", codec), |src, dst| {
            codec.decode_slice(src, dst).unwrap()
        });
        self.converts((text, bytes), &[], ("push", codec), |src, dst| {
            assert_eq!(codec.decoded_len(src), Ok(dst.len()), "{codec:?}");
            let mut decoder = Decoder::new(codec);
            let (first, second) = src.split_at(src.len() / 3);
            let len = decoder.push(first, dst).unwrap().written;
            len + decoder.push(second, &mut dst[len..]).unwrap().written
        });
        // Decoding in place leaves the text as it was past the bytes.
        let after = [bytes, &text[bytes.len()..]].concat();
        self.converts((text, &after), alignments, ("decode_in_place", codec), |src, dst| {
            dst[..src.len()].copy_from_slice(src);
            assert_eq!(codec.decode_in_place(&mut dst[..src.len()]), Ok(bytes.len()), "{codec:?}");
            src.len()
        });
    }
}

/// Every length at every alignment, with the alphabets' shapes taking turns.
fn stays_inside(options: impl Fn(Spec) -> Spec, layout: Layout) {
    let (shapes, rng) = (shaped_specs(), &mut Rng::with_seed(8));
    let mut arena = Arena::new(64 << 10);
    for len in (0..=300).chain(LONGER) {
        let spec = options(shapes[rng.usize(..shapes.len())].clone());
        let bytes = random_bytes(len, rng);
        let text = spec.encode(&bytes);
        let spaced = layout.apply(&text, b"\r\n", rng);
        let alignments: Vec<_> = thinned(0..64, len).collect();
        for codec in &pinned(&spec.codec()) {
            if matches!(layout, Layout::AsEncoded) {
                arena.encodes(codec, &bytes, &text, &alignments);
            }
            arena.decodes(codec, &spaced, &bytes, &alignments);
        }
    }
}

#[test]
fn padded_text() {
    stays_inside(|spec| spec, Layout::AsEncoded);
}

#[test]
fn unpadded_text() {
    stays_inside(|spec| Spec { padding: Padding::Forbidden, ..spec }, Layout::AsEncoded);
}

#[test]
fn lines_of_a_vector() {
    stays_inside(|spec| Spec { wrap: 64, ..spec }, Layout::AsEncoded);
}

#[test]
fn lines_wider_than_a_vector() {
    stays_inside(
        |spec| Spec { wrap: 76, line_ending: LineEnding::Crlf, ..spec },
        Layout::AsEncoded,
    );
}

#[test]
fn lines_of_mime_width_with_bare_feeds() {
    stays_inside(|spec| Spec { wrap: 76, ..spec }, Layout::AsEncoded);
}

#[test]
fn narrow_lines() {
    stays_inside(|spec| Spec { wrap: 13, ..spec }, Layout::AsEncoded);
}

#[test]
fn indented_lines() {
    let layout = Layout::Lines { first: 65, width: 65, gap: 8 };
    stays_inside(|spec| Spec { ignore: Ignore::LineBreaks, ..spec }, layout);
}

#[test]
fn ragged_lines() {
    let layout = Layout::Ragged { width: 30, gap: 3 };
    stays_inside(|spec| Spec { ignore: Ignore::LineBreaks, ..spec }, layout);
}

#[test]
fn long_ragged_lines() {
    let layout = Layout::Ragged { width: 900, gap: 1 };
    stays_inside(|spec| Spec { ignore: Ignore::LineBreaks, ..spec }, layout);
}

/// A loop that takes one byte too many shows at only one length in each of its rounds. That needs
/// an output whose alignment stays the same while the length changes.
#[test]
fn every_length_in_a_round_of_the_long_loops() {
    let (all, mut arena) = (random_bytes(1920, &mut Rng::with_seed(15)), Arena::new(4096));
    for wrap in [0, 64, 76] {
        let spec = Spec { wrap, padding: Padding::Forbidden, ..standard() };
        let codecs = pinned(&spec.codec());
        for len in 1536..all.len() {
            let (bytes, text) = (&all[..len], spec.encode(&all[..len]));
            for codec in &codecs {
                arena.converts((bytes, &text), &[1], ("encode_slice", codec), |src, dst| {
                    codec.encode_slice(src, dst).unwrap()
                });
                arena.converts((&text, bytes), &[1], ("decode_slice", codec), |src, dst| {
                    codec.decode_slice(src, dst).unwrap()
                });
            }
        }
    }
}

/// The general loops pack their stage when it holds 896 values, or on AVX-512 1,024 or 3,328.
#[test]
fn every_length_around_a_full_stage() {
    let (spec, rng) = (Spec { ignore: Ignore::LineBreaks, ..standard() }, &mut Rng::with_seed(25));
    let (codecs, mut arena) = (pinned(&spec.codec()), Arena::new(8192));
    for len in (660..1000).chain(thinned(2470..2730, 0)) {
        let bytes = random_bytes(len, rng);
        let text = Layout::Ragged { width: 90, gap: 1 }.apply(&spec.encode(&bytes), b"\n", rng);
        for codec in &codecs {
            arena.converts((&text, &bytes), &[1], ("decode_slice", codec), |src, dst| {
                codec.decode_slice(src, dst).unwrap()
            });
        }
    }
}

/// Mail is decoded eight lines at a time, then two, then one, and encoded likewise.
#[test]
fn every_length_in_two_rounds_of_mail() {
    let (all, mut arena) = (random_bytes(18 * 57, &mut Rng::with_seed(16)), Arena::new(4096));
    for &line_ending in LineEnding::ALL {
        let spec = Spec { wrap: 76, line_ending, padding: Padding::Tolerated, ..standard() };
        let codecs = pinned(&spec.codec());
        // At any effort, the text ends on either side of each line's end.
        let line_ends = (57..all.len()).filter(|len| matches!(len % 57, 56 | 0..=4));
        for len in thinned(0..all.len(), 0).chain(line_ends) {
            let (bytes, text) = (&all[..len], spec.encode(&all[..len]));
            let ended = [&text, line_ending.as_bytes(), b"\n"].concat();
            for codec in &codecs {
                arena.converts((bytes, &text), &[1], ("encode_slice", codec), |src, dst| {
                    codec.encode_slice(src, dst).unwrap()
                });
                for text in [&text, &ended] {
                    arena.converts((text, bytes), &[1], ("decode_slice", codec), |src, dst| {
                        codec.decode_slice(src, dst).unwrap()
                    });
                }
            }
        }
    }
}

/// The endings promise whole lines, so a store's excess could land past the last byte.
#[test]
fn lines_that_turn_to_blanks_at_every_group() {
    let (all, mut arena) = (random_bytes(10 * 57, &mut Rng::with_seed(17)), Arena::new(4096));
    for wrap in [64, 76] {
        let spec = Spec { wrap, ignore: Ignore::Whitespace, ..standard() };
        let (codecs, full) = (pinned(&spec.codec()), spec.encode(&all));
        for bytes in (0..all.len()).step_by(3).map(|len| &all[..len]) {
            let mut text = full.clone();
            let rest = &mut text[spec.encode(bytes).len()..];
            rest.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            for codec in &codecs {
                arena.converts((&text, bytes), &[1], ("decode_slice", codec), |src, dst| {
                    codec.decode_slice(src, dst).unwrap()
                });
            }
        }
    }
}

#[test]
fn any_text_with_any_room() {
    for_all(3000, (specs(), recipes(lengths())), |(spec, recipe)| {
        let (text, rng) = (recipe.text(&spec), &mut Rng::with_seed(recipe.seed));
        let (expected, mut arena) = (spec.decode(&text), Arena::new(text.len() + 1));
        let len = expected.bytes.len();
        for codec in &pinned(&spec.codec()) {
            for (edge, room) in
                [(Edge::Start, len), (Edge::End, len), (Edge::End, rng.usize(..=len))]
            {
                let src = arena.input.holding(edge, &text);
                assert_eq!(codec.validate(&*src).err().as_ref().map(fault), expected.fault);
                let result = codec.decode_slice(src, arena.output.flush(edge, room));
                match expected.fault {
                    Some(expected) => assert_eq!(fault(&result.unwrap_err()), expected),
                    None if room < len => {
                        assert_eq!(result.unwrap_err().kind(), Kind::OutputTooSmall)
                    }
                    None => assert_eq!(result, Ok(len)),
                }
            }
        }
    });
}

#[test]
fn any_codec_encodes_within_its_slices() {
    for_all(1500, (specs(), lengths(), 0..64usize), |(spec, len, alignment)| {
        let bytes = random_bytes(len, &mut Rng::with_seed(9));
        let text = spec.encode(&bytes);
        let mut arena = Arena::new(text.len() + 1);
        for codec in &pinned(&spec.codec()) {
            arena.encodes(codec, &bytes, &text, &[alignment]);
        }
    });
}

/// AVX-512 aligns its loads in so long a text. Each length starts it elsewhere in a cache line.
#[cfg(not(any64_emulated))]
#[test]
fn a_long_text_at_any_address() {
    let spec = Spec { padding: Padding::Forbidden, ..standard() };
    let (codec, mut arena) = (spec.codec(), Arena::new(1 << 19));
    let all = random_bytes(200_048, &mut Rng::with_seed(11));
    for len in 200_000..all.len() {
        let (bytes, text) = (&all[..len], spec.encode(&all[..len]));
        arena.converts((&text, bytes), &[len % 64], ("decode_slice", &codec), |src, dst| {
            codec.decode_slice(src, dst).unwrap()
        });
    }
}

/// The other tests reach these stores only when built with `any64_small_cache`.
#[cfg(not(any(any64_emulated, any64_small_cache)))]
#[test]
fn stores_that_bypass_the_real_cache() {
    // A prime number of lines, so that a misplaced store cannot land on its own bytes.
    let block = random_bytes(57 * 1009, &mut Rng::with_seed(10));
    let (count, mut arena) = ((33 << 20) / block.len(), Arena::new(48 << 20));
    let bytes = [&block.repeat(count)[..], b"end."].concat();
    for (wrap, ending) in [(0, &b""[..]), (76, b"\n")] {
        let spec = Spec { wrap, ..standard() };
        let mut text = [&spec.encode(&block), ending].concat().repeat(count);
        text.extend(spec.encode(b"end."));
        for codec in &pinned(&spec.codec()) {
            arena.converts((&bytes, &text), &[20], ("encode_slice", codec), |src, dst| {
                codec.encode_slice(src, dst).unwrap()
            });
            arena.converts((&text, &bytes), &[21], ("decode_slice", codec), |src, dst| {
                codec.decode_slice(src, dst).unwrap()
            });
            let (damaged, at) = (arena.input.holding(Edge::End, &text), text.len() - 12_345);
            damaged[at] = b'*';
            let error = codec.decode_slice(damaged, &mut arena.output).unwrap_err();
            // Allocating calls take so long an input in stretches.
            assert!(
                codec.encode(&bytes).as_bytes() == text && codec.decode(&text).unwrap() == bytes
            );
            assert_eq!(codec.decode(damaged), Err(error));
            assert_eq!(fault(&error), (Kind::InvalidByte, at as u64), "{codec:?}");
        }
    }
}
