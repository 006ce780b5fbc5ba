//! What the lengths of a text's lines say of it: that they are values of their own, or that the
//! spaces at their ends were symbols.

use super::body::Group;
use super::position::Position;
use any64::{Codec, Padding, TrailingBits};

/// Wrapped text passes for values once in two to the power of its zero bits. With this many, even
/// lines in the very shape of wrapped text are taken for values.
const SURE_BITS: u64 = 24;

/// A line that holds data.
#[derive(Clone, Copy, Default)]
pub struct Line {
    /// The symbols since the line's start, or since pads within it.
    pub symbols: u64,
    pub pads: u64,
    /// The last two symbols, and where the last is.
    pub last: [u8; 2],
    pub end: Position,
    /// The spaces just before the first symbol and just after the last, and those between.
    pub leading: u64,
    pub trailing: u64,
    pub inner: u64,
    /// Where one of those spaces is.
    pub space: Position,
}

impl Line {
    pub fn has_data(&self) -> bool {
        self.width() > 0
    }

    /// Whether its last group would run on into the next line.
    pub fn is_open(&self) -> bool {
        self.pads == 0 && !self.symbols.is_multiple_of(4)
    }

    fn width(&self) -> u64 {
        self.symbols + self.pads
    }

    fn spaces(&self) -> u64 {
        self.leading + self.trailing + self.inner
    }
}

#[derive(Clone, Default)]
pub struct Shape {
    count: u64,
    first: Line,
    pub last: Line,
    /// Whether the lines before the last differ in width, without their spaces and with them.
    is_ragged: bool,
    is_ragged_with_spaces: bool,
    /// The end of the first open line that another follows.
    first_join: Option<Position>,
    /// Whether some line would not decode alone.
    has_fragment: bool,
    /// The unused bits of open lines, all zero. Those of lines that end in a zero byte are kept
    /// apart, since wrapped zeros have them too.
    zero_bits: u64,
    bits_of_zeros: u64,
    leading: Spaces,
    trailing: Spaces,
    inner: u64,
    space: Position,
}

/// The spaces at one end of the lines.
#[derive(Clone, Default)]
struct Spaces {
    total: u64,
    fewest: Option<u64>,
}

impl Spaces {
    fn add(&mut self, spaces: u64, times: u64) {
        self.total += spaces * times;
        self.fewest = Some(self.fewest.map_or(spaces, |fewest| fewest.min(spaces)));
    }

    /// Leaves out a margin that several lines share.
    fn beyond_margin(&self, lines: u64) -> u64 {
        self.total - if lines > 1 { self.fewest.unwrap_or(0) * lines } else { 0 }
    }
}

/// Tells whether a line could end a value.
pub struct Endings {
    codec: Codec,
    zero: u8,
}

impl Endings {
    pub fn new(codec: &Codec) -> Self {
        let zero = codec.alphabet().as_str().as_bytes()[0];
        let codec = codec.with_padding(Padding::Tolerated).with_trailing_bits(TrailingBits::Reject);
        Self { codec, zero }
    }

    fn is_value(&self, line: &Line) -> bool {
        match (line.symbols % 4, line.pads) {
            (0, 0) | (2, 2) | (3, 1) => true,
            (len @ (2 | 3), 0) => {
                self.codec.decode_slice(&[line.last[1]; 3][..len as usize], &mut [0; 2]).is_ok()
            }
            _ => false,
        }
    }
}

impl Shape {
    /// Adds `times` lines like `line`.
    pub fn add(&mut self, endings: &Endings, line: &Line, times: u64) {
        if self.count == 0 {
            self.first = *line;
        } else {
            self.follow(self.last);
        }
        if times > 1 {
            self.follow(*line);
        }
        self.has_fragment = self.has_fragment || !endings.is_value(line);
        if line.is_open() {
            let bits = line.symbols * 6 % 8 * times;
            let is_zero = line.last == [endings.zero; 2];
            *(if is_zero { &mut self.bits_of_zeros } else { &mut self.zero_bits }) += bits;
        }
        if line.spaces() > self.last.spaces() {
            self.space = line.space;
        }
        self.leading.add(line.leading, times);
        self.trailing.add(line.trailing, times);
        self.inner += line.inner * times;
        (self.count, self.last) = (self.count + times, *line);
    }

    /// Notes that `line` is not the last.
    fn follow(&mut self, line: Line) {
        self.is_ragged |= line.width() != self.first.width();
        self.is_ragged_with_spaces |=
            line.width() + line.spaces() != self.first.width() + self.first.spaces();
        self.first_join = self.first_join.or(line.is_open().then_some(line.end));
    }

    /// Whether the last symbols of lines like the last can still change the verdict.
    pub fn needs_endings(&self) -> bool {
        !self.has_fragment && self.last.is_open()
    }

    /// Where lines were first joined within a group, if each would also decode alone.
    pub fn possible_values(&self) -> Option<Position> {
        self.first_join.filter(|_| !self.has_fragment)
    }

    /// Like `possible_values`, unless wrapping explains the lines as well.
    ///
    /// An encoder that `writes_pads` does not leave `group`, the last, open.
    pub fn likely_values(&self, group: Group, writes_pads: bool) -> Option<Position> {
        let is_likely = if self.is_ragged || self.last.width() > self.first.width() {
            true
        } else if self.last.width() == self.first.width() || writes_pads && group.open_symbols() > 0
        {
            self.zero_bits > self.bits_of_zeros
        } else {
            self.zero_bits >= SURE_BITS.max(self.bits_of_zeros)
        };
        self.possible_values().filter(|_| is_likely)
    }

    /// Whether lines of uneven width were joined within a group, which wrapping never does.
    pub fn is_uneven(&self) -> bool {
        self.first_join.is_some() && (self.is_ragged || self.last.width() > self.first.width())
    }

    /// Where a space is, if spaces would fill `group` or make the lines even, as symbols would.
    pub fn filling_space(&self, group: Group) -> Option<Position> {
        let [leading, trailing] =
            [&self.leading, &self.trailing].map(|spaces| spaces.beyond_margin(self.count));
        let len = group.symbols + group.pads;
        let fills = |spaces: u64| (len + spaces + self.inner).is_multiple_of(4);
        let fills_group = !len.is_multiple_of(4)
            && [leading, trailing, leading + trailing].into_iter().any(fills);
        let evens_lines = self.is_ragged
            && !self.is_ragged_with_spaces
            && self.first_join.is_some()
            && fills(leading + trailing);
        (fills_group || evens_lines).then_some(self.space)
    }
}
