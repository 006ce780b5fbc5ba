use crate::codec::Codec;
use core::fmt;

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
    #[must_use]
    pub fn display<'a, B: AsRef<[u8]> + ?Sized>(&'a self, bytes: &'a B) -> Encoded<'a> {
        let bytes = bytes.as_ref();
        Encoded { codec: self, bytes }
    }
}

impl fmt::Display for Encoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = [0; 1024];
        let (mut rest, mut left) = (self.bytes, self.codec.wrap());
        while !rest.is_empty() {
            let most = self.codec.groups_fitting(left, text.len()) * 3;
            let (bytes, later) = rest.split_at(most.min(rest.len()));
            let len = self.codec.encode_on_slice(&mut left, bytes, &mut text);
            f.write_str(str::from_utf8(&text[..len]).map_err(|_| fmt::Error)?)?;
            rest = later;
        }
        Ok(())
    }
}

impl fmt::Debug for Encoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Encoded({self})")
    }
}
