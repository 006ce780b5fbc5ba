//! any64's contestants for a row.

use crate::rows::{ARRAY, Call, Form, Row};
use any64::{Backend, Codec, Either, Forgiving, Mime, Pem, Standard, UrlSafeNoPad};
use entrant::ours::{self, NAME};
use entrant::streams;
use harness::Contestant;
use harness::Direction::{Decode, Encode};
use std::fmt::Write;

/// The codec in a type, which cannot be pinned, and so takes the best backend.
const TYPED: &str = "typed";
/// What the gate holds.
pub const COLUMNS: [&str; 5] = [TYPED, "avx512", "avx2", "ssse3", "scalar"];

pub fn contestants(row: Row) -> Vec<Contestant> {
    let codec = row.codec();
    let on = |backend: Backend| {
        pinned(row, Box::leak(Box::new(codec.with_backend(backend)))).named(backend.name())
    };
    typed(row).map(|one| one.named(TYPED)).into_iter().chain(Backend::available().map(on)).collect()
}

fn typed(Row { direction, call, form, .. }: Row) -> Option<Contestant> {
    let contestant = match (call, form, direction) {
        (Call::Slice, Form::Standard, _) => ours::typed::<Standard>,
        (Call::Slice, Form::UrlSafeNoPad, _) => ours::typed::<UrlSafeNoPad>,
        (Call::Slice, Form::Either, _) => ours::typed::<Either>,
        (Call::Slice, Form::Mime | Form::Joined, _) | (Call::Slice, Form::MimeLf, Decode) => {
            ours::typed::<Mime>
        }
        (Call::Slice, Form::Pem, _) => ours::typed::<Pem>,
        (
            Call::Slice,
            Form::ForgivingOneLine | Form::ForgivingLines | Form::Laid(..) | Form::Scattered(_),
            _,
        ) => ours::typed::<Forgiving>,
        _ => return None,
    };
    Some(contestant(direction))
}

fn pinned(Row { direction, call, .. }: Row, codec: &'static Codec) -> Contestant {
    match (call, direction) {
        (Call::Slice, _) => ours::valued(direction, codec),
        (Call::Allocating, Encode) => Contestant::returning(NAME, |src| codec.encode(src)),
        (Call::Allocating, Decode) => Contestant::returning(NAME, |src| codec.decode(src).unwrap()),
        (Call::Appending, Encode) => {
            Contestant::appending_text(NAME, |src, text| codec.encode_append(src, text))
        }
        (Call::Appending, Decode) => {
            Contestant::appending(NAME, |src, bytes| codec.decode_append(src, bytes).unwrap())
        }
        (Call::InPlace, Encode) => Contestant::new(NAME, |src, buffer| {
            buffer[..src.len()].copy_from_slice(src);
            codec.encode_in_place(buffer, src.len()).unwrap()
        }),
        (Call::InPlace, Decode) => {
            Contestant::in_place(NAME, |text| codec.decode_in_place(text).unwrap())
        }
        (Call::Validate, _) => {
            Contestant::checking(NAME, |text| codec.validate(text).ok().map(|()| 0))
        }
        (Call::DecodedLen, _) => Contestant::checking(NAME, |text| codec.decoded_len(text).ok()),
        (Call::Array, _) => {
            Contestant::returning(NAME, |text| codec.decode_array::<ARRAY>(text).unwrap())
        }
        (Call::Display, _) => Contestant::appending_text(NAME, |src, text| {
            write!(text, "{}", codec.display(src)).unwrap();
        }),
        (Call::Push(piece), _) => streams::pushing(direction, move || codec, piece),
        (Call::Write(piece), _) => streams::writing(direction, move || codec, piece),
        (Call::Read(piece), _) => streams::reading(direction, move || codec, piece),
        (Call::ConstantTime, _) => ours::constant_time(direction, codec),
    }
}
