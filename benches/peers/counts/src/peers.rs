//! The peers that have a row's call.

use crate::rows::{ARRAY, Call, Form, Row};
use harness::Direction::{Decode, Encode};
use harness::{Contestant, Job};

pub fn contestants(row: Row, jobs: &[Job]) -> Vec<Contestant> {
    let Row { direction, call, form, .. } = row;
    match (call, form, direction) {
        (Call::Slice, ..) => slices(row, jobs),
        (Call::Allocating, Form::Standard, _) => rivals::allocating(direction),
        (Call::Appending, Form::Standard, _) => rivals::appending(direction),
        (Call::InPlace, Form::Standard | Form::Mime, Decode) => {
            rivals::in_place(form == Form::Mime)
        }
        (Call::Validate, Form::Standard, _) => rivals::validating(),
        (Call::DecodedLen, Form::Standard, _) => rivals::measuring(),
        (Call::Array, Form::Standard, _) => rivals::arrays(ARRAY),
        (Call::Display, Form::Standard, _) => rivals::displaying(),
        (Call::Push(piece), Form::Standard, _) => rivals::pushing(direction, piece),
        (Call::Write(piece), Form::Standard, Encode) => rivals::writing(piece),
        (Call::Read(piece), Form::Standard, Decode) => rivals::reading(piece),
        (Call::ConstantTime, Form::Standard, _) => vec![rivals::base64ct(direction)],
        (Call::ConstantTime, Form::Pem, _) => vec![rivals::base64ct_pem(direction)],
        _ => Vec::new(),
    }
}

fn slices(Row { direction, form, .. }: Row, jobs: &[Job]) -> Vec<Contestant> {
    let writer = form.writer();
    match (form, direction) {
        (Form::Standard, _) => rivals::slices(direction),
        (Form::UrlSafeNoPad, _) => rivals::url_safe_no_pad(direction),
        (Form::Either, _) => rivals::either(),
        (Form::Shuffled, _) => rivals::custom(direction, writer.alphabet().as_str()),
        (Form::Joined, _) => rivals::joined(),
        (Form::Lsb | Form::ShuffledMime, _) => Vec::new(),
        // The peers break lines only between groups.
        (_, Encode) if !writer.wrap().is_multiple_of(4) => Vec::new(),
        (_, Encode) => rivals::wrapping(writer.wrap(), form.ending(), jobs),
        (_, Decode) => rivals::skipping(),
    }
}
