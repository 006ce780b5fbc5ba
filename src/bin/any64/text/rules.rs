//! What the flags ask of a text.

use super::armour::Armour;
use super::class::{Class, Classes};
use any64::{Codec, Decoder, Ignore, Padding, TrailingBits};

/// The flags that decide how a text is read, beside the codec.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// The text must be what the codec writes, with an ending after the last of wrapped lines too.
    pub strict: bool,
    /// Each line is a text of its own, and a line feed follows its bytes.
    pub per_line: bool,
    /// Whether the user has said what to ignore, and so has chosen to decode whatever is left.
    pub has_chosen_ignore: bool,
    /// These two options as the user gave them. Their defaults depend on the envelope.
    pub concatenated: Option<bool>,
    pub trailing_bits: Option<TrailingBits>,
}

/// What stands around a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Envelope {
    Bare,
    Url,
    Armour(Armour),
}

pub struct Rules {
    pub codec: Codec,
    pub mode: Mode,
    pub classes: Classes,
    /// The codec, but skipping whitespace too, for each envelope.
    bare: Codec,
    block: Codec,
    url: Codec,
}

impl Rules {
    pub fn new(codec: &Codec, mode: Mode) -> Self {
        let codec = if mode.strict { only_as_written(codec) } else { codec.clone() };
        let bare = codec.with_ignore(match codec.ignore() {
            _ if mode.strict => Ignore::LineBreaks,
            Ignore::LineBreaks => Ignore::Whitespace,
            ignore => ignore,
        });
        // A block or a URL is one encoding, and browsers ignore unused bits.
        let block = bare.with_concatenated(mode.concatenated.unwrap_or(false));
        let url = block.with_trailing_bits(mode.trailing_bits.unwrap_or(TrailingBits::Ignore));
        Self { classes: Classes::new(&codec), codec, mode, bare, block, url }
    }

    pub fn decoder(&self, envelope: Envelope) -> Decoder {
        Decoder::new(match envelope {
            Envelope::Bare => &self.bare,
            Envelope::Armour(_) => &self.block,
            Envelope::Url => &self.url,
        })
    }

    /// Whether the codec could have written armour, which must then be taken for data. It writes no
    /// alias, and the space in a BEGIN line tells that line from aliased text.
    pub fn armour_is_data(&self) -> bool {
        self.classes.is_data(b' ') || self.codec.alphabet().contains(b'-')
    }

    pub fn seeks_armour(&self) -> bool {
        self.codec.ignore() != Ignore::Nothing && !self.mode.per_line && !self.armour_is_data()
    }

    /// Whether a space may be a `+` that a URL or a form has changed, and no flag has it skipped.
    pub fn judges_spaces(&self) -> bool {
        self.codec.ignore() == Ignore::LineBreaks
            && self.classes.of(b'+') == Class::Symbol
            && self.classes.of(b' ') == Class::Blank
    }
}

impl Envelope {
    pub fn armour(self) -> Option<Armour> {
        if let Self::Armour(armour) = self { Some(armour) } else { None }
    }
}

/// The codec that accepts only the symbols and pads that `codec` writes.
fn only_as_written(codec: &Codec) -> Codec {
    let padding = match codec.padding() {
        Padding::Tolerated | Padding::Forbidden => Padding::Forbidden,
        _ => Padding::Required,
    };
    (codec.with_aliases("").expect("no aliases are always valid"))
        .with_padding(padding)
        .with_trailing_bits(TrailingBits::Reject)
        .with_concatenated(false)
        .with_ignore(Ignore::Nothing)
        // A codec that wraps always ignores line breaks.
        .with_wrap(0)
}
