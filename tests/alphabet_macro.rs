//! What `alphabet!` makes of valid input. tests/ui has the rest.

#![deny(warnings)]

use any64::{
    Alphabet, BitOrder, Codec, ConstAlphabet, Ignore, LineEnding, Padding, TrailingBits, alphabet,
};
use std::panic::catch_unwind;

type Registers = [[u8; 64]; 3];

/// Stands in for the crate, to catch the literals that the macro emits.
mod spy {
    pub struct Alphabet;

    impl Alphabet {
        pub const fn __from_registers(
            a: &[u8; 64],
            b: &[u8; 64],
            c: &[u8; 64],
        ) -> super::Registers {
            [*a, *b, *c]
        }
    }
}

/// The registers as an alphabet built at run time shows them, by encoding and decoding.
fn observed(symbols: &str) -> Registers {
    let codec = Codec::new(symbols.parse().unwrap()).with_padding(Padding::Forbidden);
    let symbol = |value: usize| codec.encode([0, 0, value as u8]).as_bytes()[3];
    let value = |byte: usize| codec.decode([byte as u8; 4]).map_or(0x80, |bytes| bytes[2] & 63);
    [
        std::array::from_fn(symbol),
        std::array::from_fn(value),
        std::array::from_fn(|lane| value(64 + lane)),
    ]
}

#[test]
fn emitted_registers_equal_the_run_time_ones() {
    macro_rules! compare {
        ($($symbols:literal),+) => {$(
            assert_eq!(any64::__alphabet!([spy] $symbols), observed($symbols));
            assert_eq!(Ok(alphabet!($symbols)), $symbols.parse());
        )+};
    }

    compare!(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
        "4QTRhE+Hiz0Nme6DsnuAFCP8WaojxdVOZpKL53r2=BIkqSUcbYJG91tvX7lywMgf",
        "\0\t\x7F \"\\?@abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123",
        r##"!"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr"##
    );
}

#[test]
fn the_hidden_constructor_refuses_registers_that_are_wrong_anywhere() {
    let build = |[encode, low, high]: Registers| {
        catch_unwind(|| Alphabet::__from_registers(&encode, &low, &high)).ok()
    };
    let good = observed(MINE.as_str());
    assert_eq!(build(good), Some(MINE));
    for (register, lane) in [(0, 0), (0, 63), (1, 0), (1, 48), (1, 63), (2, 0), (2, 1), (2, 63)] {
        for flip in [1, 0x80] {
            let mut bad = good;
            bad[register][lane] ^= flip;
            assert_eq!(build(bad), None, "lane {lane} of register {register}");
        }
    }

    // Valid UTF-8, and tables that agree as far as they reach.
    let mut not_ascii = good;
    not_ascii[0][..2].copy_from_slice("é".as_bytes());
    not_ascii[1][48..50].fill(0x80);
    assert_eq!(build(not_ascii), None);
}

const MINE: Alphabet =
    alphabet!("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_");

#[test]
fn a_value_makes_a_static_codec() {
    static CODEC: Codec = Codec::new(MINE);
    assert_eq!(CODEC.encode("hi"), "q6A=");
}

#[test]
fn every_option_takes_effect() {
    alphabet! {
        struct Everything = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_",
        pad = '.',
        bit_order = lsb,
        padding = preferred,
        trailing_bits = ignore,
        ignore = garbage,
        concatenated = true,
        wrap = 10,
        line_ending = crlf,
    }
    let expected = (Codec::new(MINE).with_pad('.').unwrap())
        .with_bit_order(BitOrder::Lsb)
        .with_padding(Padding::Preferred)
        .with_trailing_bits(TrailingBits::Ignore)
        .with_ignore(Ignore::Garbage)
        .with_concatenated(true)
        .with_wrap(10)
        .with_line_ending(LineEnding::Crlf);
    assert_eq!(Codec::<Everything>::VALUE, &expected);
}

#[test]
fn aliases_may_come_before_the_pad_that_frees_one() {
    alphabet! {
        struct Aliased = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_",
        aliases = "=0+-/_",
        pad = '.',
    }
    assert_eq!(
        Ok(Aliased::CODEC),
        Codec::new(MINE).with_pad('.').unwrap().with_aliases("+-/_=0").as_ref()
    );
    assert_eq!(Codec::<Aliased>::decode("+/=."), Codec::<Aliased>::decode("-_0."));
    assert_eq!(Codec::<Aliased>::encode([0xFB, 0xF0]), "-_0.");
}

#[test]
fn every_word_and_spelling_is_understood() {
    macro_rules! with {
        ($($setting:tt)+) => {{
            alphabet!(struct Mine = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_", $($setting)+);
            Mine::CODEC
        }};
    }
    macro_rules! covers {
        ($option:ident, $key:ident: $($word:ident),+) => {
            assert_eq!([$(with!($key = $word).$key()),+], $option::ALL);
        };
    }

    covers!(BitOrder, bit_order: msb, lsb);
    covers!(Padding, padding: required, preferred, tolerated, forbidden, loose);
    covers!(TrailingBits, trailing_bits: reject, ignore);
    covers!(Ignore, ignore: nothing, line_breaks, whitespace, garbage);
    covers!(LineEnding, line_ending: lf, crlf);
    for codec in
        [with!(ignore = line - breaks), with!(ignore = "line-breaks"), with!(ignore = LINE_BREAKS)]
    {
        assert_eq!(codec.ignore(), Ignore::LineBreaks);
    }
    for codec in [with!(pad = '~'), with!(pad = b'~'), with!(pad = "~")] {
        assert_eq!(codec.pad(), Some('~'));
    }
}

#[test]
fn options_can_come_from_another_macro() {
    macro_rules! declare {
        ($visibility:vis $name:ident, $symbols:expr, $wrap:expr, $padding:expr) => {
            alphabet!($visibility struct $name = $symbols, wrap = $wrap, padding = $padding);
        };
    }

    declare!(pub Mine, "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_", 2, forbidden);
    assert_eq!(Codec::<Mine>::encode("hi"), "q6\nA");
}

/// Warnings are errors here, so the doc comment must reach the type.
pub mod declared {
    any64::alphabet! {
        /// Documented.
        #[derive(Debug, Default)]
        pub struct Token = "4QTRhE+Hiz0Nme6DsnuAFCP8WaojxdVOZpKL53r2=BIkqSUcbYJG91tvX7lywMgf"
    }

    any64::alphabet! {
        #[cfg(false)]
        pub struct Token = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_"
    }
}

#[test]
fn attributes_and_visibility_are_passed_through() {
    assert_eq!(format!("{:?}", <declared::Token as Default>::default()), "Token");
    assert_eq!(Codec::<declared::Token>::encode([0xA0]), "=4");
}

#[test]
fn a_declaration_may_end_in_a_semicolon() {
    alphabet! { struct Ended = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", wrap = 2; }
    assert_eq!(Codec::<Ended>::encode("hi"), "aG\nk=");
}
