//! The likely cause of a fault in the text, and the way out.
//!
//! A decoder reports a fault without looking at what follows it, so it cannot know that a looser option
//! would read the text rightly. A hint therefore says when its option applies. No hint suggests setting
//! `ignore` to `garbage`, which would decode the letters of any surrounding text as data.

use super::DecodeErrorKind as Kind;

/// What was known of the group and of the codec when a fault showed.
#[derive(Clone, Copy)]
pub(crate) struct Circumstances {
    /// The symbols and the pads in the current group.
    pub symbols: u8,
    pub pads: u8,
    /// The constants below that hold, ORed together.
    pub facts: u8,
}

impl Circumstances {
    pub const FORBIDS_PADS: u8 = 1;
    pub const JOINS_ENCODINGS: u8 = 1 << 1;
    pub const SKIPS_BYTES: u8 = 1 << 2;
    pub const READS_PLUS: u8 = 1 << 3;
    /// The codec differs from RFC 4648's two alphabets in its last two symbols at most.
    pub const IS_LIKE_STANDARD: u8 = 1 << 4;
    /// The text cannot end with the last symbol, whose unused bits are set.
    pub const HAS_STRAY_BITS: u8 = 1 << 5;
    /// The fault showed at the end of the text.
    pub const IS_AT_END: u8 = 1 << 6;

    pub const fn holds(self, facts: u8) -> bool {
        self.facts & facts == facts
    }

    /// Whether a pad may have come just before the fault. A codec that joins encodings starts a new
    /// group after the pads, so for it that is possible at the start of any group.
    const fn may_follow_pad(self) -> bool {
        self.pads > 0 || (self.symbols == 0 && self.holds(Self::JOINS_ENCODINGS))
    }

    const fn is_mid_group(self) -> bool {
        self.symbols > 0 && self.pads == 0
    }
}

/// The cause, then any hint on a second line. One string takes half the code that two would.
pub(super) struct Advice(&'static str);

impl Advice {
    /// The cause is for whoever supplied the text, so it names no option. The hint is for whoever
    /// chose the codec.
    pub const fn cause_and_hint(&self) -> (&'static str, Option<&'static str>) {
        let mut len = 0;
        while len < self.0.len() && self.0.as_bytes()[len] != b'\n' {
            len += 1;
        }
        match (self.0.split_at_checked(len), self.0.split_at_checked(len + 1)) {
            (Some((cause, _)), Some((_, hint))) => (cause, Some(hint)),
            _ => (self.0, None),
        }
    }
}

macro_rules! with_hint {
    ($cause:literal, $hint:literal $(,)?) => {
        Advice(concat!($cause, "\n", $hint))
    };
}

pub(super) const fn advise(kind: Kind, byte: Option<u8>, known: Circumstances) -> Advice {
    match (kind, byte) {
        (Kind::InvalidByte, Some(byte)) => on_byte(byte, known),
        (Kind::UnexpectedPad, _) => on_pad(known),
        (Kind::DataAfterPad, _) => on_data_after_pad(known),
        (Kind::MissingPadding, _) => on_missing_padding(known),
        (Kind::LeftoverSymbol, _) => {
            Advice("the input ends early, since one symbol cannot hold a byte")
        }
        (Kind::TrailingBits, _) => on_trailing_bits(known),
        _ => Advice("the value is shorter than expected"),
    }
}

const fn on_byte(byte: u8, known: Circumstances) -> Advice {
    // After a pad the byte more likely starts other text, which a change of alphabet would decode as data.
    let may_be_symbol = known.holds(Circumstances::IS_LIKE_STANDARD) && !known.may_follow_pad();
    match byte {
        b'\r' | b'\n' if known.is_mid_group() => with_hint!(
            "it is a line break",
            "if each line is a value, decode them one by one; if not, set ignore to `line-breaks`",
        ),
        b'\r' | b'\n' => {
            with_hint!("it is a line break", "trim the text, or set ignore to `line-breaks`")
        }
        b' ' if known.holds(Circumstances::READS_PLUS) && !known.may_follow_pad() => with_hint!(
            "a `+` may have become a space in a URL or form",
            "if it was a `+`, restore it; if it is only layout, set ignore to `whitespace`",
        ),
        b' ' | b'\t' | 0x0C => {
            with_hint!("it is whitespace", "if it is only layout, set ignore to `whitespace`")
        }
        b'-' if may_be_symbol && !known.is_mid_group() => with_hint!(
            "it may start PEM armour or a MIME boundary, or be in the URL-safe alphabet",
            "of armour, pass only the body; if all of the text is one encoding, use `url-safe`",
        ),
        b'-' if !known.is_mid_group() && known.holds(Circumstances::IS_LIKE_STANDARD) => {
            Advice("it may start PEM armour, a MIME boundary or other text")
        }
        b'-' | b'_' if may_be_symbol => with_hint!(
            "the text may be in the URL-safe alphabet",
            "if all of it is one encoding, use `url-safe`, or `either` for both alphabets",
        ),
        b'+' | b'/' if may_be_symbol => with_hint!(
            "the text may be in the standard alphabet",
            "if all of it is one encoding, use `standard`, or `either` for both alphabets",
        ),
        b'=' if known.is_mid_group() && known.symbols > 1 => {
            with_hint!("the text may have another pad than expected", "set pad to `=`")
        }
        b'%' => with_hint!("the text looks percent-encoded", "percent-decode it first"),
        b'"' | b'\'' => with_hint!("the text looks quoted", "pass only what is between the quotes"),
        b'\\' => with_hint!("the text looks backslash-escaped", "unescape it first"),
        b':' => with_hint!(
            "the text may be a data URL, or start with a label",
            "pass only the base64, which in a data URL follows the comma",
        ),
        b'.' => with_hint!(
            "it may join the parts of a token, or the text is in another alphabet",
            "if the text is a token, split it at the dots and decode each part",
        ),
        0 | 0xFE | 0xFF => with_hint!(
            "the text may be UTF-16, a C string with its terminator, or binary data",
            "convert UTF-16 to ASCII, and leave out a terminator",
        ),
        0xEF if known.symbols == 0 => with_hint!(
            "it is not ASCII, and may start a byte-order mark",
            "if it is a byte-order mark, strip its three bytes",
        ),
        0x80.. => Advice("it is not ASCII, and may be pasted punctuation or binary data"),
        _ => Advice("the text is damaged or in another alphabet"),
    }
}

const fn on_pad(known: Circumstances) -> Advice {
    match (known.symbols, known.holds(Circumstances::FORBIDS_PADS)) {
        (1, _) => Advice("one symbol cannot hold a byte, so some text was lost"),
        (_, true) if known.holds(Circumstances::HAS_STRAY_BITS) => {
            Advice("this format forbids padding")
        }
        (0, true) => {
            with_hint!("this format forbids padding", "if only pads follow, set padding to `loose`")
        }
        (_, true) => with_hint!("this format forbids padding", "set padding to `tolerated`"),
        (_, false) => with_hint!(
            "the text has too many pads, or some of it was lost",
            "if only pads follow, set padding to `loose`"
        ),
    }
}

const fn on_data_after_pad(known: Circumstances) -> Advice {
    if known.symbols + known.pads == 4 {
        with_hint!("two encodings may have been joined", "if they were, set `concatenated`")
    } else if known.holds(Circumstances::JOINS_ENCODINGS) {
        with_hint!(
            "a pad was lost, or the text is damaged",
            "if encodings were joined, set padding to `loose`"
        )
    } else {
        with_hint!(
            "a pad was lost, or the text is damaged",
            "if encodings were joined, set padding to `loose`, and `concatenated`"
        )
    }
}

const fn on_missing_padding(known: Circumstances) -> Advice {
    if known.holds(Circumstances::HAS_STRAY_BITS) {
        Advice("the text was cut short")
    } else if known.pads > 0 {
        with_hint!("the text has lost a pad", "set padding to `loose`")
    } else {
        with_hint!(
            "the text was cut short or its pads were stripped",
            "if it is one whole value, set padding to `preferred`",
        )
    }
}

const fn on_trailing_bits(known: Circumstances) -> Advice {
    if known.holds(Circumstances::SKIPS_BYTES | Circumstances::IS_AT_END) {
        // Unpadded values on several lines also end like this. Ignoring the bits would give wrong bytes.
        return Advice("the text was cut short, or is several values without padding");
    }
    with_hint!(
        "the text was cut short or came from a careless encoder",
        "if it is one whole value, set trailing_bits to `ignore`",
    )
}
