//! Decoding a whole text.

use super::machine::unused_bits;
use super::{Codec, Machine, Stop, drive, joined};
use crate::alphabet::{Aliases, Alphabet};
use crate::error::{DecodeError, DecodeErrorKind};
use crate::kernel::{DecodeKernel, DecodeScheme, Tally, bytes_in, most_bytes};
use crate::options::{Options, Padding};
use crate::raw::Output;
use core::fmt;

/// The half of a codec that decodes.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Decoding {
    pub(super) kernel: DecodeKernel,
    end_rules: EndRules,
    // Pointers, so that a constant codec links only what it uses.
    pub(super) decode_run: drive::DecodeRun,
    pub(super) decode_joined: Option<joined::Decode>,
    pub(super) options: Options,
}

/// The ways for a text to end that need no second look from the state machine, indexed by its pads and
/// then by its length modulo 4.
///
/// Each entry holds the bits that the last symbol's value must not have. Whatever fails this test
/// goes to the state machine, which has the last word.
#[derive(Clone, Copy)]
struct EndRules([[u8; 4]; 4]);

impl EndRules {
    /// A bit that no value has. The test sets it, so an entry with it always fails.
    const NEVER: u8 = 0x40;

    #[inline]
    const fn new(options: &Options) -> Self {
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
    #[inline]
    pub fn decoded_len(&self, text: impl AsRef<[u8]>) -> Result<usize, DecodeError> {
        self.decoding.count(text.as_ref())
    }

    /// Checks `text` without output.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`.
    #[inline]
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
}

// The quick paths only ever accept. They leave whatever they cannot take to the state machine.
impl Decoding {
    #[inline]
    pub(super) const fn new(alphabet: &Alphabet, aliases: &Aliases, options: &Options) -> Self {
        Self::around(DecodeKernel::new(alphabet, aliases, options), options)
    }

    #[inline]
    pub(super) const fn with_options(&self, options: &Options) -> Self {
        Self::around(self.kernel.with_options(options), options)
    }

    #[inline]
    const fn around(kernel: DecodeKernel, options: &Options) -> Self {
        Self {
            kernel,
            end_rules: EndRules::new(options),
            decode_run: if kernel.skips_any() { drive::spaced_run } else { drive::plain_run },
            decode_joined: if options.concatenated { Some(joined::decode) } else { None },
            options: *options,
        }
    }

    #[inline(always)]
    pub(super) const fn scheme(&self) -> &DecodeScheme {
        self.kernel.scheme()
    }

    /// Decodes a whole text into an empty output.
    #[inline(always)]
    pub(super) fn decode_into(&self, src: &[u8], out: &mut Output) -> Result<(), DecodeError> {
        let done = if self.kernel.skips_any() {
            self.decode_spaced(self.without_ending(src), out)
        } else {
            self.decode_line(src, out).map_err(Tally::plain)
        };
        match done {
            Ok(()) => Ok(()),
            // Lending a copy of the cursor lets the quick path keep its own in registers.
            Err(done) => out.lend(out.room(), |out| self.decode_rest(src, out, done)),
        }
    }

    /// Decodes a whole text that may hold ignored bytes before its last symbol, or else returns how far
    /// it got.
    #[inline(always)]
    fn decode_spaced(&self, text: &[u8], out: &mut Output) -> Result<(), Tally> {
        // Few texts end with a blank, and one comparison rules that out for the others.
        let text = if let [.., ..=b' '] = text { self.without_blanks(text) } else { text };
        let Some((body, last, pads)) = self.split_pads(text) else { return Err(Tally::NONE) };
        let may_end =
            |symbols| self.end_rules.allow(pads, symbols + pads, self.scheme().value(last));
        let as_one_line =
            |room| (may_end(body.len()) && bytes_in(body.len()) <= room).then_some(body);
        let Err(done) = self.kernel.decode_spaced(body, out, self.options.wrap, as_one_line) else {
            return Ok(());
        };
        let is_whole =
            done.read == body.len() && may_end(done.symbols) && self.scheme().is_symbol(last);
        if is_whole { Ok(()) } else { Err(done) }
    }

    /// Decodes symbols and pads that end a text, or else returns how many symbols it took.
    #[inline(always)]
    pub(super) fn decode_line(&self, text: &[u8], out: &mut Output) -> Result<(), usize> {
        match self.without_pads(text) {
            Some(symbols) if bytes_in(symbols.len()) <= out.room() => {
                self.kernel.decode(symbols, out)
            }
            _ => Err(0),
        }
    }

    /// Goes on from where a kernel got to, with all the rules.
    #[cold]
    #[inline(never)]
    fn decode_rest(&self, src: &[u8], out: &mut Output, done: Tally) -> Result<(), DecodeError> {
        let (passed, mut text) = src.split_at(done.read);
        let mut machine = Machine::at(0);
        machine.pass(self, passed, done.symbols);
        // A kernel stops in a long run of ignored bytes, which need not be read twice.
        let ignored = self.kernel.span_ignored(text);
        machine.pass_ignored(ignored);
        text = text.get(ignored..).unwrap_or_default();

        // Counting first puts a fault before a lack of room, and needs less stack than decoding.
        if out.room() < most_bytes(text.len()) {
            match machine.clone().count_to_end(self, text)? {
                0 => return Ok(()),
                more if more > out.room() => {
                    return Err(DecodeError::output_too_small(bytes_in(done.symbols) + more));
                }
                _ => {}
            }
        }
        match machine.advance(self, text, out).1 {
            // With no text left this only checks the end, and spares the program a copy of `finish`.
            Stop::InputEmpty => machine.count_to_end(self, &[]).map(drop),
            Stop::OutputFull => unreachable!(),
            Stop::Fault(error) => Err(error),
        }
    }

    /// Checks `src`, and returns how many bytes it holds.
    #[inline(always)]
    fn count(&self, src: &[u8]) -> Result<usize, DecodeError> {
        let mut done = 0;
        if let Some(symbols) = self.without_pads(self.without_ending(src)) {
            done = self.kernel.span(symbols);
            if done == symbols.len() {
                return Ok(bytes_in(done));
            }
        }
        self.count_rest(src, done)
    }

    /// Goes on from the group that `symbols` end in, with all the rules.
    #[cold]
    #[inline(never)]
    fn count_rest(&self, src: &[u8], symbols: usize) -> Result<usize, DecodeError> {
        let read = symbols / 4 * 4;
        Ok(bytes_in(read) + Machine::at(read as u64).count_to_end(self, &src[read..])?)
    }

    /// `src` without a last LF or CRLF, if the codec skips those.
    #[inline(always)]
    pub(super) fn without_ending<'a>(&self, src: &'a [u8]) -> &'a [u8] {
        let (true, [text @ .., b'\n']) = (self.kernel.skips_any(), src) else { return src };
        if let [line @ .., b'\r'] = text { line } else { text }
    }

    /// `src` without the last few bytes that `is_spare` holds for: enough for pads, a line ending and an
    /// indent. A kernel passes a longer run more quickly.
    #[inline(always)]
    fn without_last(src: &[u8], is_spare: impl Fn(u8) -> bool) -> &[u8] {
        let mut text = src;
        while let [rest @ .., last] = text
            && is_spare(*last)
            && src.len() - text.len() < 16
        {
            text = rest;
        }
        text
    }

    /// `src` without the last few bytes, as far as they are ignored.
    #[inline(never)]
    fn without_blanks<'a>(&self, src: &'a [u8]) -> &'a [u8] {
        Self::without_last(src, |byte| self.scheme().skips(byte))
    }

    /// `src` without the last few bytes, as far as they are not symbols.
    #[inline(always)]
    pub(super) fn without_tail<'a>(&self, src: &'a [u8]) -> &'a [u8] {
        Self::without_last(src, |byte| !self.scheme().is_symbol(byte))
    }

    /// `text` without up to two pads, its last byte, and how many pads that was. Unlike `without_pads`, it
    /// leaves the end unchecked, since that must wait until the symbols are counted.
    #[inline(always)]
    fn split_pads<'a>(&self, text: &'a [u8]) -> Option<(&'a [u8], u8, usize)> {
        let pad = self.scheme().pad();
        match *text {
            [.., _, last] if last != pad => Some((text, last, 0)),
            [.., last, _] if last != pad => Some((&text[..text.len() - 1], last, 1)),
            [.., last, _, _] => Some((&text[..text.len() - 2], last, 2)),
            _ => None,
        }
    }

    /// `text` without its pads, if its end needs no second look.
    ///
    /// Branches let the kernel start before the last bytes are loaded. That measured 10% faster on
    /// texts of one length, as keys and hashes are, and 7% slower on random lengths.
    #[inline(always)]
    pub(super) fn without_pads<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        let pad = self.scheme().pad();
        match *text {
            [.., _, last] if last != pad => self.ending_in(text, last, 0),
            [.., last, _] if last != pad => self.ending_in(text, last, 1),
            [.., last, _, _] => self.ending_in(text, last, 2),
            _ => None,
        }
    }

    /// `text` without so many `pads`, if they may follow the symbol `last`.
    #[inline(always)]
    fn ending_in<'a>(&self, text: &'a [u8], last: u8, pads: usize) -> Option<&'a [u8]> {
        if !self.end_rules.allow(pads, text.len(), self.scheme().value(last)) {
            return None;
        }
        Some(text.split_at(text.len() - pads).0)
    }

    /// Whether the end of a text needs no second look, if it has no trailing bits.
    #[inline(always)]
    pub(super) fn is_usual_end(&self, symbols: usize, pads: usize) -> bool {
        pads < 3 && self.end_rules.allow(pads, symbols + pads, 0)
    }

    /// Whether a group may end in so many `pads`, at most two, after a symbol of this `value`.
    #[inline(always)]
    pub(super) fn may_end_group(&self, pads: usize, value: u8) -> bool {
        self.end_rules.allow(pads, 4, value)
    }
}

impl fmt::Debug for Decoding {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec")
            .field("options", &self.options)
            .field("backend", &self.kernel.backend().name())
            .finish_non_exhaustive()
    }
}
