//! `Json` against `Text`, on codecs made at run time, which no type can name.

use super::*;
use crate::{BinHex, BitOrder, LineEnding, Padding, Standard, TrailingBits};
use fastrand::Rng;
use serde_json::Deserializer as Parser;
use std::{format, string::String, vec};

/// Most have nothing that JSON escapes, or only one such symbol, pad or alias.
fn random_codec(rng: &mut Rng) -> Codec {
    let mut pool: Vec<char> =
        (' '..='\x7F').filter(|character| !"\"\\".contains(*character)).collect();
    rng.shuffle(&mut pool);
    let mut awkward: Vec<char> =
        ('\0'..' ').filter(|character| !"\r\n".contains(*character)).collect();
    rng.shuffle(&mut awkward);
    for character in ['"', '\\', awkward[0], awkward[1]] {
        if rng.u8(..6) == 0 {
            let place = if rng.bool() { rng.usize(..64) } else { rng.usize(64..66) };
            pool[place] = character;
        }
    }
    let codec: Codec = String::from_iter(&pool[..64]).parse().unwrap();
    let aliases = if rng.bool() { String::from_iter([pool[65], pool[0]]) } else { String::new() };
    let codec = codec.with_pad(pool[64]).unwrap().with_aliases(&aliases).unwrap();
    let ignore = if rng.u8(..3) == 0 { *rng.choice(Ignore::ALL).unwrap() } else { Ignore::Nothing };
    codec
        .with_ignore(ignore)
        .with_wrap(if rng.u8(..5) == 0 { rng.usize(1..100) } else { 0 })
        .with_line_ending(*rng.choice(LineEnding::ALL).unwrap())
        .with_bit_order(*rng.choice(BitOrder::ALL).unwrap())
        .with_padding(*rng.choice(Padding::ALL).unwrap())
        .with_trailing_bits(*rng.choice(TrailingBits::ALL).unwrap())
        .with_concatenated(rng.bool())
}

/// Runs `test` with a plan, fewer bytes than one of `lengths`, and what `Text` writes for them.
fn for_each_case(lengths: &[usize], mut test: impl FnMut(Plan<'_>, &[u8], &[u8], &mut Rng)) {
    let rng = &mut Rng::with_seed(64);
    for _ in 0..1000 {
        let codec = random_codec(rng);
        let longest = *rng.choice(lengths).unwrap();
        let (mut bytes, mut json) = (vec![0; rng.usize(..longest)], Vec::new());
        rng.fill(&mut bytes);
        write_text(&codec, &bytes, &mut serde_json::Serializer::new(&mut json)).unwrap();
        test(Plan::new(&codec), &bytes, &json, rng);
    }
}

/// What `seed` reads from `json` as a slice, which must be what it reads from a stream.
fn read<S>(seed: impl Fn() -> S, json: &[u8]) -> Option<Vec<u8>>
where
    S: for<'de> DeserializeSeed<'de, Value = Vec<u8>>,
{
    let bytes = seed().deserialize(&mut Parser::from_slice(json)).ok();
    assert_eq!(seed().deserialize(&mut Parser::from_reader(json)).ok(), bytes);
    bytes
}

#[test]
fn any_codec_writes_what_text_does() {
    let mut quick = 0;
    for_each_case(&[8, 500, 2 * raw::PIECE], |plan, bytes, json, _| {
        let (field, codec) = (Writer(plan, bytes), plan.codec);
        assert_eq!(serde_json::to_vec(&field).unwrap(), json, "{codec:?}");
        assert_eq!(serde_json::to_vec_pretty(&field).unwrap(), json, "{codec:?}");
        assert_eq!(serde_json::to_value(&field).unwrap(), codec.encode(bytes), "{codec:?}");
        assert_eq!(read(|| Reader(plan, PhantomData), json).unwrap(), bytes, "{codec:?}");
        quick += usize::from(plan.writes_no_escapes);
    });
    assert!((200..800).contains(&quick), "{quick} cases took the quick path");
}

#[test]
fn any_codec_accepts_what_text_does() {
    let (mut quick, mut accepted) = (0, 0);
    for_each_case(&[8, 100], |plan, _, json, rng| {
        let codec = plan.codec;
        // The codec's own characters, raw and escaped, and what only a byte string may hold.
        let own =
            format!("{}{}{}", codec.alphabet().as_str(), codec.aliases(), codec.pad().unwrap());
        let mut insertions: Vec<Vec<u8>> = Vec::new();
        for byte in own.bytes().filter(|&byte| byte < b' ').chain(rng.choice(own.bytes())) {
            insertions.extend([vec![byte; 4], format!("\\u{byte:04x}").repeat(4).into()]);
        }
        let others: [&[u8]; 9] =
            [b"\n", b"\\n", b"\t", b"\0", b"\xFF", b"\xC3\xA9", b"\\uD800", b"\\uDC00", b"\\x"];
        insertions.extend(others.map(Vec::from));

        for insertion in insertions {
            let at = *rng.clone().choice(&[1, rng.usize(1..json.len()), json.len() - 1]).unwrap();
            let json = [&json[..at], &insertion, &json[at..]].concat();
            let expected = read(|| TextReader(codec, PhantomData), &json);
            let shown = json.escape_ascii();
            assert_eq!(read(|| Reader(plan, PhantomData), &json), expected, "{codec:?} {shown}");
            accepted += usize::from(expected.is_some());
        }
        quick += usize::from(plan.refuses_bad_json);
    });
    assert!((200..800).contains(&quick) && accepted > 1000, "{quick} quick, {accepted} accepted");
}

/// Fails if a new serde_json or compiler stops the quick path being taken. Only on that path does
/// a plan that lies leave a quote unescaped.
#[test]
fn serde_json_writes_by_the_quick_path() {
    let lie = Plan { writes_no_escapes: true, ..Json::<BinHex>::PLAN };
    let field = Writer(lie, &[0, 0, 1]);
    let mut stream = std::io::Cursor::new([0; 6]);
    serde_json::to_writer(&mut stream, &field).unwrap();
    assert_eq!(stream.get_ref(), br#""!!!"""#);
    assert_eq!(serde_json::to_vec(&field).unwrap(), stream.get_ref());
    assert_eq!(serde_json::to_vec_pretty(&field).unwrap(), stream.get_ref());
    const { assert!(Json::<Standard>::PLAN.writes_no_escapes) };
}

/// As above. Only on the quick path does a raw control character get as far as the codec.
#[test]
fn serde_json_reads_by_the_quick_path() {
    let json = "\"Y2F0\t\"";
    let errors = [
        Json::<Standard>::deserialize::<Vec<u8>, _>(&mut Parser::from_str(json)),
        Json::<Standard>::deserialize(&mut Parser::from_slice(json.as_bytes())),
    ];
    for error in errors.map(Result::unwrap_err) {
        assert!(format!("{error}").starts_with("bad base64"), "{error}");
    }
}
