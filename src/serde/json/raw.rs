//! Writing a string through serde_json, without its search for characters to escape.
//!
//! serde_json's public way to do that is a `RawValue`, which needs a copy of the whole text. An
//! allocator such as glibc's maps new pages for each large copy, and their page faults cost more than
//! the search does.
//!
//! A `RawValue` serialises as a struct with a special name, and serde_json copies that struct's
//! field to the output as it is. So this module writes such a struct itself, with one field for each
//! piece of the text. serde_json does not promise to take that, so `is_supported` tries it first.

use crate::Codec;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// The name of the struct and of the field that a `RawValue` serialises as.
const RAW_VALUE: &str = "$serde_json::private::RawValue";

/// The characters in a piece: a page and a half.
///
/// Copying a piece to the output is slow when the two addresses are at certain distances modulo the
/// page size. If a piece were whole pages, that distance would be the same for every piece, and an
/// unlucky output would be slow throughout.
pub const PIECE: usize = 6 << 10;

/// Writes one string of `prefix` and the text for `bytes`, escaping neither. `codec` must not wrap.
#[inline]
pub fn write<S: Serializer>(
    prefix: &[&str],
    codec: &Codec,
    bytes: &[u8],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    debug_assert_eq!(codec.wrap(), 0);
    quoted(serializer, |raw| {
        prefix.iter().try_for_each(|part| raw.serialize_field::<str>(RAW_VALUE, part))?;
        let mut room = [const { MaybeUninit::uninit() }; PIECE];
        bytes.chunks(PIECE / 4 * 3).try_for_each(|bytes| {
            let text = codec.encode_uninit(bytes, &mut room).expect("a piece fits its room");
            raw.serialize_field::<str>(RAW_VALUE, text)
        })
    })
}

/// Opens a raw value, and calls `write_pieces` between two quotation marks.
#[inline]
fn quoted<S: Serializer>(
    serializer: S,
    write_pieces: impl FnOnce(&mut S::SerializeStruct) -> Result<(), S::Error>,
) -> Result<S::Ok, S::Error> {
    let mut raw = serializer.serialize_struct(RAW_VALUE, 1)?;
    raw.serialize_field(RAW_VALUE, "\"")?;
    write_pieces(&mut raw)?;
    raw.serialize_field(RAW_VALUE, "\"")?;
    raw.end()
}

/// Whether the program's serde_json joins the pieces and adds nothing. The first call finds out.
#[inline]
pub fn is_supported() -> bool {
    const UNTRIED: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNTRIED);

    let mut answer = ANSWER.load(Relaxed);
    if answer == UNTRIED {
        answer = try_pieces().into();
        ANSWER.store(answer, Relaxed);
    }
    answer == 1
}

#[cold]
fn try_pieces() -> bool {
    struct Pieces;

    impl Serialize for Pieces {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            quoted(serializer, |raw| {
                ["Y2F0", "+/8="].iter().try_for_each(|text| raw.serialize_field(RAW_VALUE, text))
            })
        }
    }

    [serde_json::to_vec(&Pieces), serde_json::to_vec_pretty(&Pieces)]
        .iter()
        .all(|json| json.as_ref().is_ok_and(|json| json == b"\"Y2F0+/8=\""))
}
