//! Bounded parts of a text, and what their lines look like. `doubt` and `explain` see nothing else.

use super::position::{Position, lines};
use super::rules::Rules;
use any64::{Padding, TrailingBits};

#[derive(Clone, Copy)]
pub struct Excerpt<'a> {
    pub text: &'a [u8],
    /// Where it starts.
    pub position: Position,
    /// Whether it is all of the data.
    pub is_whole: bool,
}

impl Excerpt<'_> {
    /// Where the character at `index` is.
    pub fn locate(&self, index: usize) -> Position {
        self.position.after(&self.text[..index])
    }
}

/// Whether these are the widths of wrapped lines: all equal, but that the last may be shorter.
pub fn is_wrapped(widths: &[usize]) -> bool {
    let [first, .., last] = widths else { return true };
    last <= first && widths[..widths.len() - 1].iter().all(|width| width == first)
}

/// How many symbols and pads each line of `text` has, if it has any.
pub fn widths(rules: &Rules, text: &[u8]) -> Vec<usize> {
    lines(text).map(|(_, line)| rules.classes.count_data(line)).filter(|&width| width > 0).collect()
}

/// If each line of `text` would decode alone, the index of the last symbol of the first line that
/// ends within a group and is followed by more. There, joining the lines starts to shift the bits.
pub fn first_joined_value(rules: &Rules, text: &[u8]) -> Option<usize> {
    let classes = &rules.classes;
    let mut open = lines(text).filter(|(_, line)| classes.ends_within_group(line));
    let (start, first) = open.clone().next()?;
    let codec = rules.codec.with_padding(Padding::Tolerated);
    let codec = codec.with_trailing_bits(TrailingBits::Reject);
    let is_value = |(_, line): (usize, &[u8])| {
        let data: Vec<u8> = line.iter().copied().filter(|&byte| classes.is_data(byte)).collect();
        codec.validate(&data[data.len() / 4 * 4..]).is_ok()
    };
    let is_joined = classes.last_symbol(&text[start + first.len()..]).is_some();
    (is_joined && open.all(is_value)).then_some(start + classes.last_symbol(first)?)
}

/// The index of the first `+` that psql seems to have added. Its tables start each line with a
/// space, and end it with a `+` if the value goes on, which makes it one longer than whole groups.
pub fn first_psql_mark(text: &[u8]) -> Option<usize> {
    let mut odd = lines(text).filter(|(_, line)| line.trim_ascii().len() % 4 == 1);
    let (start, first) = odd.clone().next()?;
    let is_marked = |(_, line): (usize, &[u8])| line.starts_with(b" ") && line.ends_with(b"+");
    // The last line of an excerpt may be cut short.
    let is_cut = |(start, line): (usize, &[u8])| start > 0 && start + line.len() == text.len();
    (is_marked((start, first)) && odd.all(|line| is_marked(line) || is_cut(line)))
        .then_some(start + first.len() - 1)
}
