//! The calls and the codecs under test.

use any64::{BitOrder, Codec, ConstAlphabet, Crypt, Ignore, Mime, Padding, Pem, Standard};
use std::hint::black_box;

/// The length of the array for `Call::DecodeArray`.
pub const KEY: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    ConstantTime,
    Ordinary,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    EncodeSlice,
    Encode,
    DecodeSlice,
    Decode,
    DecodeArray,
}

impl Call {
    pub const ALL: [Self; 5] =
        [Self::EncodeSlice, Self::Encode, Self::DecodeSlice, Self::Decode, Self::DecodeArray];

    pub fn encodes(self) -> bool {
        matches!(self, Self::EncodeSlice | Self::Encode)
    }

    pub fn allocates(self) -> bool {
        matches!(self, Self::Encode | Self::Decode)
    }

    /// Whether the call succeeded.
    #[inline(never)]
    pub fn make(self, mode: Mode, codec: &Codec, src: &[u8], dst: &mut [u8]) -> bool {
        macro_rules! on {
            ($coder:expr) => {
                match self {
                    Self::EncodeSlice => $coder.encode_slice(src, dst).is_ok(),
                    Self::Encode => !black_box($coder.encode(src)).is_empty(),
                    Self::DecodeSlice => $coder.decode_slice(src, dst).is_ok(),
                    Self::Decode => black_box($coder.decode(src)).is_ok(),
                    Self::DecodeArray => black_box(&$coder.decode_array::<KEY>(src)).is_ok(),
                }
            };
        }
        match mode {
            Mode::ConstantTime => on!(codec.constant_time()),
            Mode::Ordinary => on!(codec),
        }
    }
}

pub const NAMES: [&str; 7] =
    ["standard", "pem", "crypt", "mime", "aliased and joined", "garbage", "shuffled"];

/// In the order of `NAMES`.
pub fn codecs() -> [Codec; NAMES.len()] {
    let aliased = Standard::CODEC.with_aliases("-+_/").unwrap();
    // It has `=` for a symbol, and so no pad, and a control character.
    let shuffled: Codec =
        "4QTRhE+Hiz0Nme6DsnuAFCP8WaojxdVOZpKL53r2=BIkqSUcbYJG91tvX7lywMg\x01".parse().unwrap();
    [
        Standard::CODEC.clone(),
        Pem::CODEC.clone(),
        Crypt::CODEC.clone(),
        Mime::CODEC.clone(),
        aliased.with_padding(Padding::Loose).with_concatenated(true),
        Standard::CODEC.with_ignore(Ignore::Garbage).with_wrap(7),
        shuffled.with_bit_order(BitOrder::Lsb),
    ]
}
