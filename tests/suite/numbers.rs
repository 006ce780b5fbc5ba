//! Arrays of numbers. The texts are spelled out, so that a big-endian CPU must give the same.

use crate::backends::pinned;
use crate::generate::random_bytes;
use any64::{Codec, ConstAlphabet, Crypt, Mime, Number, NumbersError, Standard};
use fastrand::Rng;
use std::fmt::Debug;

#[test]
fn each_type_is_little_endian() {
    fn check<T: Number + PartialEq + Debug>(numbers: &[T], text: &str) {
        assert_eq!(Codec::<Standard>::encode_numbers(numbers), text);
        assert_eq!(Codec::<Standard>::decode_numbers::<T>(text).unwrap(), numbers);
    }
    check::<f32>(&[], "");
    check(&[1.5f32], "AADAPw==");
    check(&[1.5f64], "AAAAAAAA+D8=");
    check(&[1u8, 2], "AQI=");
    check(&[-1i8, 2], "/wI=");
    check(&[0x0201u16, 0x0403], "AQIDBA==");
    check(&[-2i16], "/v8=");
    check(&[0x0403_0201u32], "AQIDBA==");
    check(&[-2i32], "/v///w==");
    check(&[0x0807_0605_0403_0201u64], "AQIDBAUGBwg=");
    check(&[-2i64], "/v////////8=");
    #[cfg(feature = "half")]
    check(&[half::f16::from_f32(1.5)], "AD4=");
    #[cfg(feature = "half")]
    check(&[half::bf16::from_f32(1.5)], "wD8=");
}

/// The adapters have their own tests, but only this suite runs on a big-endian CPU.
#[cfg(feature = "serde_json")]
#[test]
fn each_serde_adapter_keeps_its_byte_order() {
    use any64::serde::{BigEndianNumbers, Numbers};

    macro_rules! check {
        ($adapter:ty, $($numbers:expr => $text:literal),+) => {$(
            assert_eq!(<$adapter>::serialize(&$numbers, serde_json::value::Serializer).unwrap(), $text);
            for json in [serde_json::json!($text), serde_json::json!($numbers)] {
                assert_eq!(<$adapter>::deserialize(json).ok(), Some($numbers));
            }
        )+};
    }
    check!(Numbers<Standard>, [1.5f32] => "AADAPw==");
    check! {
        BigEndianNumbers<Standard>,
        [1u8, 2] => "AQI=",
        [0x0102u16, 0x0304] => "AQIDBA==",
        [1.5f32] => "P8AAAA==",
        [0x0102_0304_0506_0708i64] => "AQIDBAUGBwg="
    }
}

#[test]
fn a_negative_zero_and_the_payload_of_a_nan_are_kept() {
    // The last is a signalling NaN, which some CPUs change when they load it as a float.
    let (bits, text) = ([0x8000_0000, 0xFFC1_2345, 0x7F80_0001], "AAAAgEUjwf8BAIB/");
    let numbers = Standard::CODEC.decode_numbers::<f32>(text).unwrap();
    assert_eq!(numbers.iter().map(|number| number.to_bits()).collect::<Vec<_>>(), bits);
    assert_eq!(Standard::CODEC.encode_numbers(&numbers), text);
}

#[test]
fn the_text_is_that_of_the_bytes_on_every_backend() {
    let rng = &mut Rng::with_seed(29);
    for codec in [Standard::CODEC, Mime::CODEC, Crypt::CODEC].into_iter().flat_map(pinned) {
        for count in (0..40).chain([1536]) {
            let bytes = random_bytes(count * 8, rng);
            let numbers =
                Vec::from_iter(bytes.as_chunks().0.iter().map(|&it| u64::from_le_bytes(it)));
            let text = codec.encode(&bytes);
            assert!(codec.encode_numbers(&numbers) == text, "{count} with {codec:?}");
            assert!(codec.decode_numbers(&text) == Ok(numbers), "{count} with {codec:?}");
        }
    }
}

/// A text this long is decoded in several calls, whose ends fall within numbers.
#[test]
fn a_long_text_gives_its_numbers_or_its_fault() {
    let numbers: Vec<u32> = (0..300_000).collect();
    let text = Mime::CODEC.encode_numbers(&numbers);
    assert!(Mime::CODEC.decode_numbers(&text) == Ok(numbers));
    let Err(NumbersError::Data(error)) = Mime::CODEC.decode_numbers::<u32>(format!("{text}*"))
    else {
        panic!("the fault was missed")
    };
    assert_eq!(error.offset(), Some(text.len() as u64));
}

#[test]
fn a_length_that_is_no_whole_number_of_elements_is_refused() {
    let error = Standard::CODEC.decode_numbers::<f32>("Y2F0Y2F0").unwrap_err();
    assert!(error.to_string().contains("length 6, but each number takes 4 bytes"), "{error}");
    for len in 0..40 {
        match Standard::CODEC.decode_numbers::<f64>(any64::encode(vec![0; len])) {
            Ok(numbers) => assert_eq!(numbers.len() * 8, len),
            Err(NumbersError::Length { len: found, size, .. }) => {
                assert!(len % 8 != 0 && (found, size) == (len, 8), "{len}");
            }
            Err(error) => panic!("{error}"),
        }
    }
}

#[test]
fn a_fault_in_the_text_comes_before_its_length() {
    let fault = any64::decode("Y2F0Y2*0").unwrap_err();
    assert_eq!(Standard::CODEC.decode_numbers::<f32>("Y2F0Y2*0"), Err(NumbersError::Data(fault)));
}
