use super::Progress;
use crate::codec::{Codec, Decoding, Machine, Stop};
use crate::error::DecodeError;
use core::fmt;

/// Decodes text that comes in pieces, without `std` and without allocating.
///
/// However the input is cut, and however small the outputs are, the bytes and the error are those
/// of one call. Offsets count from the start of the first piece.
///
/// ```
/// use any64::{Codec, Decoder, Standard};
///
/// let mut decoder = Decoder::new(Codec::<Standard>::VALUE);
/// let mut bytes = [0; 16];
/// let mut len = decoder.push(b"Y2F0c", &mut bytes)?.written;
/// len += decoder.push(b"w==", &mut bytes[len..])?.written;
/// decoder.finish()?;
/// assert_eq!(&bytes[..len], b"cats");
/// # Ok::<(), any64::DecodeError>(())
/// ```
#[derive(Clone)]
pub struct Decoder {
    codec: Decoding,
    machine: Machine,
    fault: Option<DecodeError>,
}

impl Decoder {
    /// A decoder at the start of a text. It keeps a copy of `codec`.
    #[inline]
    #[must_use]
    pub fn new(codec: &Codec) -> Self {
        Self { codec: *codec.decoding(), machine: Machine::at(0), fault: None }
    }

    /// Decodes `src` into `dst` until either runs out. Each byte is written as soon as it is whole.
    ///
    /// # Errors
    ///
    /// At the first fault in the text. A call that has written bytes by then returns those instead,
    /// and leaves the rest of `src` unconsumed. Every later call returns the error.
    #[inline]
    pub fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError> {
        self.check()?;
        let (moved, stop) = self.machine.advance_slice(&self.codec, src, dst);
        let output_full = matches!(stop, Stop::OutputFull);
        if let Stop::Fault(error) = stop {
            self.fault = Some(error);
            if moved.written == 0 {
                self.check()?;
            }
        }
        Ok(Progress { consumed: moved.read, written: moved.written, output_full })
    }

    /// Checks that the text may end here. There is never any output left to write.
    ///
    /// # Errors
    ///
    /// If the text had a fault, or stops short.
    #[inline]
    pub fn finish(&self) -> Result<(), DecodeError> {
        self.check()?;
        self.machine.finish(&self.codec)
    }

    /// The fault that was met, if any.
    #[inline]
    pub(super) fn check(&self) -> Result<(), DecodeError> {
        self.fault.map_or(Ok(()), Err)
    }
}

/// Leaves out the symbol held, which may be secret.
impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("codec", &self.codec)
            .field("fault", &self.fault)
            .finish_non_exhaustive()
    }
}
