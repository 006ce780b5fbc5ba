//! Regular lines, for which kernels have loops of their own: every column, and every break in the rule.

use crate::backends::pinned;
use crate::check::{FILL, agrees, same, untouched};
use crate::effort::thinned;
use crate::generate::{random_bytes, standard};
use crate::guarded::{Edge, Guarded};
use crate::model::Spec;
use any64::{BitOrder, Encoder, Ignore, LineEnding};
use fastrand::Rng;

/// Each of `widths` with each ending, in each bit order.
fn wrapped(widths: &[usize]) -> Vec<Spec> {
    let mut specs = Vec::new();
    for &wrap in widths {
        for &line_ending in LineEnding::ALL {
            let spec = Spec { wrap, line_ending, ignore: Ignore::LineBreaks, ..standard() };
            specs.extend(BitOrder::ALL.iter().map(|&bit_order| Spec { bit_order, ..spec.clone() }));
        }
    }
    specs
}

/// An ending can start a piece, or straddle the first aligned store or any later one.
#[test]
fn a_long_piece_starts_at_every_column_and_alignment() {
    let rng = &mut Rng::with_seed(12);
    let (mut input, mut output) = (Guarded::new(4096), Guarded::new(4096));
    for spec in wrapped(&[63, 64, 65, 76, 127]) {
        let codecs = pinned(&spec.codec());
        // Groups meet every column of an odd width, and every fourth of the others.
        let columns = if spec.wrap % 2 == 1 { spec.wrap } else { spec.wrap / 4 };
        // At any effort, a piece starts with an ending one byte before an aligned address.
        for groups in thinned(0..columns, rng.usize(..99)).chain([columns]) {
            let bytes = random_bytes(3 * (groups + rng.usize(520..560)), rng);
            let (before, piece) = bytes.split_at(3 * groups);
            let (piece, whole) = (input.holding(Edge::End, piece), spec.encode(&bytes));
            let text = &whole[spec.encode(before).len()..];
            for alignment in thinned(0..63, groups).chain([63]) {
                for codec in &codecs {
                    let mut encoder = Encoder::new(codec);
                    assert_eq!(encoder.push(before, &mut output).consumed, before.len());
                    output.fill(FILL);
                    let written = encoder.push(piece, &mut output[alignment..]).written;
                    same(&output[alignment..][..written], text, "push", codec);
                    untouched(&output[..alignment], "push", codec);
                    untouched(&output[alignment + written..], "push", codec);
                }
            }
        }
    }
}

#[test]
fn the_first_line_has_every_length() {
    let rng = &mut Rng::with_seed(13);
    let mut input = Guarded::new(4096);
    for spec in wrapped(&[64, 76]) {
        let codecs = pinned(&spec.codec());
        for first in thinned(0..2 * spec.wrap, rng.usize(..99)) {
            let bytes = random_bytes(rng.usize(700..1000), rng);
            let symbols = Spec { wrap: 0, ..spec.clone() }.encode(&bytes);
            let (line, rest) = symbols.split_at(first);
            let lines: Vec<_> = [line].into_iter().chain(rest.chunks(spec.wrap)).collect();
            let text = input.holding(Edge::End, &lines.join(spec.line_ending.as_bytes()));
            for codec in &codecs {
                same(&codec.decode(&*text).unwrap(), &bytes, "decode", codec);
            }
        }
    }
}

/// A kernel that trusted the layout would skip a symbol here, or decode an ending.
#[test]
fn one_byte_breaks_the_layout_at_every_position() {
    let rng = &mut Rng::with_seed(14);
    // Lines of 70 are not whole groups, and so are spliced.
    for spec in wrapped(&[64, 70, 76]) {
        let (codecs, valid) = (pinned(&spec.codec()), spec.encode(&random_bytes(600, rng)));
        let is_ending = |at: &usize| spec.ignores(valid[*at]);
        let others = thinned(0..valid.len(), rng.usize(..99));
        for at in (0..valid.len()).filter(is_ending).chain(others) {
            let swapped: &[u8] = if is_ending(&at) { b"A" } else { b"\n" };
            for replacement in [swapped, b"", b"*", &[b'\n', valid[at]]] {
                let text = [&valid[..at], replacement, &valid[at + 1..]].concat();
                let expected = spec.decode(&text);
                for codec in &codecs {
                    agrees(codec.decode(&text), &expected, "decode", codec);
                    let counted = codec.decoded_len(&text).map(|len| &expected.bytes[..len]);
                    agrees(counted, &expected, "decoded_len", codec);
                }
            }
        }
    }
}

/// In a long text the lines are measured, and the loop for them starts a few lines in. It must not take
/// for an ending whatever stands where that line should end.
#[test]
fn a_measured_layout_breaks_at_each_early_ending() {
    let (spec, rng) = (Spec { ignore: Ignore::Whitespace, ..standard() }, &mut Rng::with_seed(24));
    let (codecs, symbols) = (pinned(&spec.codec()), spec.encode(&random_bytes(6300, rng)));
    let layouts = [(60, &b"\n"[..]), (64, b"\n  "), (69, b"\n"), (70, b"\r\n"), (76, b"\r\n")];
    for (width, ending) in layouts {
        for first in [0, 1, 2, 3, 36] {
            let (line, rest) = symbols.split_at(first);
            let lines: Vec<_> = [line].into_iter().chain(rest.chunks(width)).collect();
            let valid = lines.join(ending);
            let endings = (0..8 * width).filter(|&at| spec.ignores(valid[at]));
            for at in thinned(endings, first) {
                let mut text = valid.clone();
                text[at] = b'A';
                // Three more symbols keep the groups whole, so that a lost one shows in the bytes.
                text.extend(b"AAA");
                let expected = spec.decode(&text);
                for codec in &codecs {
                    agrees(codec.decode(&text), &expected, "decode", codec);
                }
            }
        }
    }
}

/// One check covers several vectors of a round, and none may be left out of it.
#[test]
fn a_bad_byte_in_every_vector_of_a_round() {
    let rng = &mut Rng::with_seed(18);
    for spec in wrapped(&[64, 76]) {
        let (codecs, valid) = (pinned(&spec.codec()), spec.encode(&random_bytes(660, rng)));
        for at in (0..valid.len()).step_by(11) {
            let mut text = valid.clone();
            text[at] = b'*';
            for codec in &codecs {
                assert_eq!(codec.decode(&text).unwrap_err().offset(), Some(at as u64), "{codec:?}");
            }
        }
    }
}

/// The start of the text goes through a buffer on the stack, which the narrowest lines fill soonest.
#[test]
fn the_narrowest_lines_are_encoded_in_place() {
    let all = random_bytes(520, &mut Rng::with_seed(21));
    for spec in wrapped(&[1]) {
        (505..all.len()).for_each(|len| crate::check::encoding(&spec, &all[..len]));
    }
}

#[test]
fn the_widest_line_has_no_ending() {
    let codec = any64::Codec::<any64::StandardNoPad>::VALUE.with_wrap(usize::MAX);
    assert_eq!(codec.encoded_len(usize::MAX / 4 * 3 + 2), Some(usize::MAX));
}
