//! Encoding straight into a formatter.

use crate::codec::Codec;
use core::{fmt, mem::MaybeUninit};

/// Bytes that format as their text, without allocating. [`Codec::display`] makes one.
#[derive(Clone, Copy)]
pub struct Encoded<'a> {
    codec: &'a Codec,
    bytes: &'a [u8],
}

impl Codec {
    /// Wraps `bytes` for `format!`, `write!` and their kin. Width and precision have no effect.
    ///
    /// ```
    /// let codec = any64::Codec::<any64::Standard>::VALUE;
    /// assert_eq!(format!("data:;base64,{}", codec.display(b"hi")), "data:;base64,aGk=");
    /// ```
    #[inline]
    #[must_use]
    pub fn display<'a, B: AsRef<[u8]> + ?Sized>(&'a self, bytes: &'a B) -> Encoded<'a> {
        let bytes = bytes.as_ref();
        Encoded { codec: self, bytes }
    }
}

impl fmt::Display for Encoded<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let codec = self.codec.encoding();
        let mut room = [const { MaybeUninit::uninit() }; 2048];
        let (mut rest, mut line_room) = (self.bytes, codec.wrap());
        while !rest.is_empty() {
            let most = codec.groups_fitting(line_room, room.len()) * 3;
            let (bytes, later) = rest.split_at(most.min(rest.len()));
            f.write_str(
                codec.encode_str::<false>(&mut line_room, bytes, &mut room).expect("they fit"),
            )?;
            rest = later;
        }
        Ok(())
    }
}

impl fmt::Debug for Encoded<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Encoded({self})")
    }
}
