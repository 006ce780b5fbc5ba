//! Decoding a whole text.

use super::Codec;
use super::machine::{Machine, Stop, unused_bits};
use crate::error::{DecodeError, DecodeErrorKind};
use crate::kernel::{Output, bytes_in};
use crate::options::{Options, Padding};

/// The ways for a text to end that need no second look, by its pads and its length modulo 4.
///
/// Each entry holds the bits that the last symbol's value must not have. Whatever fails this test
/// goes to the state machine, which has the last word.
#[derive(Clone, Copy)]
pub(super) struct EndRules([[u8; 4]; 4]);

impl EndRules {
    /// A bit that no value has. The test sets it, so an entry with it always fails.
    const NEVER: u8 = 0x40;

    pub const fn new(options: &Options) -> Self {
        let mut rules = [[Self::NEVER; 4]; 4];
        rules[0][0] = 0;
        if !matches!(options.padding, Padding::Required) {
            (rules[0][2], rules[0][3]) = (unused_bits(options, 2), unused_bits(options, 3));
        }
        if !matches!(options.padding, Padding::Forbidden) {
            (rules[2][0], rules[1][0]) = (unused_bits(options, 2), unused_bits(options, 3));
        }
        Self(rules)
    }

    #[inline(always)]
    fn allow(&self, pads: usize, len: usize, last_value: u8) -> bool {
        (last_value | Self::NEVER) & self.0[pads][len % 4] == 0
    }
}

impl Codec {
    /// The most bytes that a text of `len` bytes can hold.
    ///
    /// Pads and ignored bytes make it fewer; [`decoded_len`](Self::decoded_len) is exact.
    #[inline]
    #[must_use]
    pub const fn max_decoded_len(&self, len: usize) -> usize {
        len - len.div_ceil(4)
    }

    /// Checks `text`, and returns exactly how many bytes it holds.
    ///
    /// ```
    /// use any64::{Codec, Pem};
    ///
    /// assert_eq!(Codec::<Pem>::VALUE.decoded_len("Y2F0\naGk=\n"), Ok(5));
    /// ```
    ///
    /// # Errors
    ///
    /// At the first fault in `text`.
    pub fn decoded_len(&self, text: impl AsRef<[u8]>) -> Result<usize, DecodeError> {
        Machine::at(0).count_to_end(self, text.as_ref())
    }

    /// Checks `text` without output.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`.
    pub fn validate(&self, text: impl AsRef<[u8]>) -> Result<(), DecodeError> {
        self.decoded_len(text).map(drop)
    }

    /// Decodes a text that holds exactly `N` bytes, such as a key or a hash.
    ///
    /// ```
    /// let pair: [u8; 2] = any64::Codec::<any64::Standard>::VALUE.decode_array("aGk=")?;
    /// assert_eq!(&pair, b"hi");
    /// # Ok::<(), any64::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first fault in `text`, or else if it holds more or fewer bytes.
    #[inline]
    pub fn decode_array<const N: usize>(
        &self,
        text: impl AsRef<[u8]>,
    ) -> Result<[u8; N], DecodeError> {
        let (text, mut bytes) = (text.as_ref(), [0; N]);
        if self.decode_slice(text, &mut bytes)? < N {
            return Err(DecodeError::new(DecodeErrorKind::InputTooShort, text.len() as u64, None));
        }
        Ok(bytes)
    }

    /// Initialises as many bytes of `dst` as it returns.
    #[inline(always)]
    pub(super) fn decode_into(&self, src: &[u8], dst: &mut Output) -> Result<usize, DecodeError> {
        let mut done = 0;
        if !self.looks_wrapped(src)
            && let Some(symbols) = self.plain_symbols(src)
        {
            let len = bytes_in(symbols.len());
            if len <= dst.len() {
                done = self.kernel().decode(&self.scheme, symbols, dst);
                if done == symbols.len() {
                    return Ok(len);
                }
            }
        }
        self.decode_rest(src, dst, done)
    }

    /// Whether `src` breaks where this codec's first line would, so that the plain kernel must fail.
    #[inline(always)]
    fn looks_wrapped(&self, src: &[u8]) -> bool {
        self.wrap() > 0 && matches!(src.get(self.wrap()), Some(b'\r' | b'\n'))
    }

    /// `src` without its pads, if its end needs no second look.
    ///
    /// Branches let the kernel start before the last bytes are loaded. That measured 10% faster on
    /// texts of one length, as keys and hashes are, and 7% slower on random lengths.
    #[inline(always)]
    fn plain_symbols<'a>(&self, src: &'a [u8]) -> Option<&'a [u8]> {
        let (&[third_last, second_last, last], pad) = (src.last_chunk()?, self.scheme.pad);
        let without = |pads: usize, last_symbol: u8| {
            let value = self.scheme.alphabet.value(last_symbol);
            self.end_rules.allow(pads, src.len(), value).then(|| &src[..src.len() - pads])
        };
        if last != pad {
            without(0, last)
        } else if second_last != pad {
            without(1, second_last)
        } else {
            without(2, third_last)
        }
    }

    /// Goes on from the group at `done`, with all the rules.
    #[cold]
    #[inline(never)]
    fn decode_rest(&self, src: &[u8], dst: &mut Output, done: usize) -> Result<usize, DecodeError> {
        let mut machine = Machine::at(done as u64);
        let (moved, stop) = machine.advance(self, &src[done..], &mut dst[bytes_in(done)..]);
        let written = bytes_in(done) + moved.written;
        match stop {
            Stop::InputEmpty => machine.finish(self).map(|()| written),
            Stop::OutputFull => {
                let more = machine.count_to_end(self, &src[done + moved.read..])?;
                Err(DecodeError::output_too_small(written + more))
            }
            Stop::Fault(error) => Err(error),
        }
    }
}
