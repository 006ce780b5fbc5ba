//! What the lengths of a text's lines say of it: that they are values of their own, or that the
//! spaces in them were symbols.

use super::error::Position;

/// A line of wrapped text decodes alone once in four times at most, so this many do not by chance.
const MANY_VALUES: u64 = 12;
/// Only so many lines that stop within a group are tried as values.
const JUDGED_LINES: u64 = 1000;
/// The kinds of space: just before a line's first symbol, just after its last, and between two.
const LEADING: usize = 0;
const TRAILING: usize = 1;
pub const INNER: usize = 2;

#[derive(Clone, Copy, Default)]
pub struct Line {
    /// How many symbols and pads it has, and the last two.
    pub width: u64,
    pub last: [u8; 2],
    /// How many spaces of each kind it has, and where its last blanks are.
    spaces: [u64; 3],
    pub blanks: Position,
    follows_symbol: bool,
    /// The first of the blanks that have come since its data.
    pub gap: Option<u8>,
    /// Whether a `#` was skipped in it.
    pub is_comment: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// The line that is being read. The rest is about the lines before it that hold data.
    pub line: Line,
    pub count: u64,
    first: Line,
    pub last: Line,
    pub last_symbol: Position,
    /// How many of the last lines are whole groups without spaces.
    plain_lines: u64,
    /// Whether the lines before the last differ in width, without their spaces and with them.
    is_ragged: [bool; 2],
    /// The end of the first line that stops within a group, and whether another line follows.
    open_end: Option<Position>,
    is_joined: bool,
    /// Whether some line would not decode alone, and how many unpadded ones would.
    pub has_fragment: bool,
    values: u64,
    open_lines: u64,
    /// The spaces of each kind in all lines, the fewest in one, and the line that has most.
    pub spaces: [u64; 3],
    margins: [u64; 3],
    pub most: Line,
    pub has_split_group: bool,
    pub has_garbage: bool,
}

impl Line {
    pub fn is_open(&self) -> bool {
        !self.width.is_multiple_of(4)
    }

    fn all_spaces(&self) -> u64 {
        self.spaces.iter().sum()
    }

    pub fn add_blank(&mut self, blank: u8, position: Position) {
        self.follows_symbol &= blank == b' ';
        self.spaces[TRAILING] += u64::from(self.follows_symbol);
        if self.width == 0 {
            self.spaces[LEADING] = if blank == b' ' { self.spaces[LEADING] + 1 } else { 0 };
        }
        if self.gap.is_none() {
            (self.gap, self.blanks) = ((self.width > 0).then_some(blank), position);
        }
    }
}

impl Shape {
    /// Adds a run of symbols and pads to the line.
    pub fn add_data(&mut self, run: &[u8], ends_in_symbol: bool) {
        let line = &mut self.line;
        self.has_split_group |= line.spaces[TRAILING] > 0 && line.is_open();
        line.spaces[INNER] += std::mem::take(&mut line.spaces[TRAILING]);
        line.last = *run.last_chunk().unwrap_or(&[line.last[1], run[0]]);
        line.width += run.len() as u64;
        (line.follows_symbol, line.gap) = (ends_in_symbol, None);
    }

    /// Ends the line. If it stops within a group, `is_value` says whether it would decode alone.
    /// One that ends in two `zero` symbols proves nothing by that, since wrapped zeros all do.
    pub fn end_line(&mut self, zero: u8, is_value: impl Fn(&Line) -> bool) {
        let line = std::mem::take(&mut self.line);
        match (line.width, self.count) {
            (0, _) => return,
            (_, 0) => (self.first, self.margins) = (line, line.spaces),
            _ => self.follow_last(),
        }
        if line.is_open() {
            self.open_end.get_or_insert(self.last_symbol);
            if !self.is_judged() {
                self.has_fragment = !is_value(&line);
                self.values += u64::from(line.last != [zero; 2]);
                self.open_lines += 1;
            }
        }
        if line.all_spaces() > self.most.all_spaces() {
            self.most = line;
        }
        self.last = line;
        self.count_last(1);
    }

    /// Notes that the last line is followed. Whole groups are as good as any other number of them.
    pub fn follow_last(&mut self) {
        let (first, last) = (&self.first, &self.last);
        let [wanted, width] = [first, last].map(|line| line.width + line.all_spaces());
        self.is_ragged[0] |= last.width != first.width && (last.is_open() || first.is_open());
        self.is_ragged[1] |= if self.plain_lines > 0 { wanted % 4 > 0 } else { width != wanted };
        self.is_joined = self.open_end.is_some();
    }

    /// Counts the last line `times` over.
    pub fn count_last(&mut self, times: u64) {
        for (kind, spaces) in self.last.spaces.into_iter().enumerate() {
            self.spaces[kind] += spaces * times;
            self.margins[kind] = self.margins[kind].min(spaces);
        }
        let is_plain = !self.last.is_open() && self.last.all_spaces() == 0;
        self.plain_lines = if is_plain { self.plain_lines + times } else { 0 };
        self.count += times;
    }

    pub fn is_judged(&self) -> bool {
        self.has_fragment || self.open_lines == JUDGED_LINES
    }

    /// Whether more lines without blanks can change no verdict: any, and those of whole groups.
    pub fn is_settled(&self) -> (bool, bool) {
        let is_irregular = self.is_joined && self.is_ragged == [true; 2] && self.is_judged();
        (is_irregular && self.last.all_spaces() == 0, self.plain_lines > 1)
    }

    /// Whether the last line stops within a group, and one more like it would only be counted.
    pub fn repeats_open_lines(&self) -> bool {
        self.last.is_open() && self.last.all_spaces() == 0 && self.is_judged()
    }

    /// Whether lines of uneven width were joined within a group, which wrapping never does.
    pub fn is_uneven(&self) -> bool {
        self.is_joined && (self.is_ragged[0] || self.last.width > self.first.width)
    }

    /// Where lines were first joined within a group, if each would also decode alone.
    pub fn possible_values(&self) -> Option<Position> {
        self.open_end.filter(|_| self.is_joined && !self.has_fragment)
    }

    /// Like `possible_values`, unless wrapping explains the lines as well.
    pub fn likely_values(&self) -> Option<Position> {
        let needed = if self.last.width < self.first.width { MANY_VALUES } else { 1 };
        self.possible_values().filter(|_| self.is_uneven() || self.values >= needed)
    }

    /// Where a space is, if spaces would fill the last group, which has `len` characters, as symbols
    /// would. If that is full, they must also make the lines even or stand within a group.
    pub fn filling_space(&self, len: u64) -> Option<Position> {
        let lines = if self.count > 1 { self.count } else { 0 };
        let [before, after] =
            [LEADING, TRAILING].map(|it| self.spaces[it] - self.margins[it] * lines);
        let (inner, is_short) = (self.spaces[INNER], !len.is_multiple_of(4));
        let fills = |spaces: u64| (len + spaces + inner).is_multiple_of(4);
        let evens_lines = self.is_ragged == [true, false] && (self.is_joined || inner > 0);
        let is_filling = (is_short && (fills(before) || fills(after)))
            || ((is_short || evens_lines || self.has_split_group) && fills(before + after))
            || (self.has_split_group && fills(self.spaces[LEADING] + self.spaces[TRAILING]));
        is_filling.then_some(self.most.blanks)
    }
}
