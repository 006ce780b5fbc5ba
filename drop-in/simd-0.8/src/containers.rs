//! The types that can take a text or its bytes. Another crate may add its own.

use crate::{Base64, Error};

/// A type that can be made by encoding.
pub trait FromBase64Encode: Sized {
    /// A new value with the text for `data`.
    fn from_base64_encode(base64: &Base64, data: &[u8]) -> Self;
}

/// A type that can be made by decoding.
pub trait FromBase64Decode: Sized {
    /// A new value with the bytes of `data`.
    fn from_base64_decode(base64: &Base64, data: &[u8]) -> Result<Self, Error>;
}

/// A type that encoding can extend.
pub trait AppendBase64Encode: FromBase64Encode {
    /// Puts the text for `src` onto the end of `dst`.
    fn append_base64_encode(base64: &Base64, src: &[u8], dst: &mut Self);
}

/// A type that decoding can extend.
pub trait AppendBase64Decode: FromBase64Decode {
    /// Puts the bytes of `src` onto the end of `dst`.
    fn append_base64_decode(base64: &Base64, src: &[u8], dst: &mut Self) -> Result<(), Error>;
}

/// A new string or vector has no spare capacity, so boxing it does not allocate again.
#[cfg(feature = "alloc")]
mod owned {
    use super::*;
    use alloc::{boxed::Box, string::String, vec::Vec};

    impl FromBase64Encode for String {
        #[inline]
        fn from_base64_encode(base64: &Base64, data: &[u8]) -> Self {
            base64.codec.encode(data)
        }
    }

    impl FromBase64Encode for Vec<u8> {
        #[inline]
        fn from_base64_encode(base64: &Base64, data: &[u8]) -> Self {
            base64.codec.encode(data).into()
        }
    }

    impl FromBase64Encode for Box<str> {
        #[inline]
        fn from_base64_encode(base64: &Base64, data: &[u8]) -> Self {
            base64.codec.encode(data).into()
        }
    }

    impl FromBase64Encode for Box<[u8]> {
        #[inline]
        fn from_base64_encode(base64: &Base64, data: &[u8]) -> Self {
            base64.codec.encode(data).into_bytes().into()
        }
    }

    impl FromBase64Decode for Vec<u8> {
        #[inline(always)]
        fn from_base64_decode(base64: &Base64, data: &[u8]) -> Result<Self, Error> {
            // any64 reserves room by a text's length, so it gets none of the pads.
            base64.unpadded.decode(base64.without_pads(data)?).map_err(Error::of)
        }
    }

    impl FromBase64Decode for Box<[u8]> {
        #[inline]
        fn from_base64_decode(base64: &Base64, data: &[u8]) -> Result<Self, Error> {
            Vec::from_base64_decode(base64, data).map(Vec::into_boxed_slice)
        }
    }

    impl AppendBase64Encode for String {
        #[inline]
        fn append_base64_encode(base64: &Base64, src: &[u8], dst: &mut Self) {
            base64.codec.encode_append(src, dst);
        }
    }

    impl AppendBase64Encode for Vec<u8> {
        #[inline]
        fn append_base64_encode(base64: &Base64, src: &[u8], dst: &mut Self) {
            base64.codec.encode_append_vec(src, dst);
        }
    }

    impl AppendBase64Decode for Vec<u8> {
        #[inline]
        fn append_base64_decode(base64: &Base64, src: &[u8], dst: &mut Self) -> Result<(), Error> {
            base64.codec.decode_append(src, dst).map_err(Error::of)
        }
    }
}
