//! Each release's way to name a call by path.
//!
//! The first is ambiguous to the next trait solver, so it is tested here and not by `cargo test`.

use any64::{Alphabet, Codec, ConstAlphabet, DecodeError, Standard, UrlSafe};

#[test]
fn a_value_s_methods_with_the_alphabet_left_out() -> Result<(), DecodeError> {
    let codec = Codec::<UrlSafe>::VALUE;
    let (mut text, mut bytes) = (String::new(), Vec::new());
    Codec::encode_append(codec, [0xFB, 0xFF], &mut text);
    assert_eq!(text, "-_8=");
    Codec::validate(codec, &text)?;
    assert!(Codec::validate(codec, "+/8=").is_err());
    Codec::decode_append(codec, &text, &mut bytes)?;
    assert_eq!(bytes, [0xFB, 0xFF]);
    assert_eq!(Codec::decode_array::<2>(codec, &text)?, [0xFB, 0xFF]);
    assert_eq!(Codec::display(codec, &bytes).to_string(), text);
    Ok(())
}

#[test]
fn a_value_s_methods_with_the_alphabet_named() {
    type Validate = fn(&Codec, &'static str) -> Result<(), DecodeError>;
    for validate in [<Codec>::validate as Validate, Codec::<Alphabet>::validate] {
        assert_eq!(validate(Standard::CODEC, "+/8="), Ok(()));
    }
}

#[test]
fn a_type_s_functions_need_only_const_alphabet() {
    fn accepts<A: ConstAlphabet>(text: &str) -> bool {
        Codec::<A>::validate(text).is_ok()
    }
    assert!(accepts::<Standard>("+/8=") && !accepts::<UrlSafe>("+/8="));
}
