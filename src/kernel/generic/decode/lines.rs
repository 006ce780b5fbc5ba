//! Decoding regular lines of whole groups, where they lie.

use super::steps::{Decode, decode_one};
use crate::kernel::contract::{DecodeScheme, Layout, PEM_WIDTH};
use crate::raw::{Output, Routine, Simd, load};
use core::marker::PhantomData;

/// A `DecodeLinesFn`.
pub(in crate::kernel) struct WholeLines<D>(PhantomData<D>);

impl<D: Decode> Routine for WholeLines<D> {
    type Cpu = D::Cpu;
    type Scheme = DecodeScheme;
    type With = Layout;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: D::Cpu,
        scheme: &DecodeScheme,
        src: &[u8],
        out: &mut Output,
        layout: Layout,
    ) -> usize {
        let Layout { width, gap } = layout;
        if width < D::Cpu::LEN || !width.is_multiple_of(4) {
            return 0;
        }
        let Some(mut lines) = LineReader::new(src, width, gap) else { return 0 };
        let decoder = &D::new(cpu, scheme);
        if width == PEM_WIDTH {
            pem_lines(decoder, &mut lines, out);
        }
        while let Some(line) = lines.peek_one(width) {
            let start = out.len();
            if !decode_line(decoder, line, out) {
                out.truncate(start);
                break;
            }
            lines.pass(1, width);
        }
        src.len() - lines.left()
    }
}

/// Decodes lines of PEM's width, four vectors at a time. That gains 25 to 40%.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn pem_lines<D: Decode>(decoder: &D, lines: &mut LineReader, out: &mut Output) {
    let (len, count) = (D::Cpu::LEN, 4 * D::Cpu::LEN / PEM_WIDTH);
    while out.room() >= 3 * len
        && let Some(text) = lines.peek(count, PEM_WIDTH)
    {
        let is_decoded = if const { D::Cpu::LEN == 16 } {
            decoder.decode_four_at(text, out)
        } else {
            let ([a, b], [c, d]) = (load(text, 0), load(text, PEM_WIDTH + lines.gap()));
            decoder.decode_four([a, b, c, d], out)
        };
        if !is_decoded {
            break;
        }
        lines.pass(count, PEM_WIDTH);
    }
}

/// Decodes a line of at least one vector, whose last overlaps the one before. Where it fails, it may have
/// written some groups.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn decode_line<D: Decode>(decoder: &D, line: &[u8], out: &mut Output) -> bool {
    let (len, mut text) = (D::Cpu::LEN, line);
    // Few lines hold four wider vectors.
    while const { D::Cpu::LEN == 16 }
        && text.len() >= 4 * len
        && out.room() >= 3 * len
        && decoder.decode_four_at(text, out)
    {
        text = &text[4 * len..];
    }
    while !text.is_empty() {
        if text.len() < len {
            out.back_to_room(out.room() + (len - text.len()) / 4 * 3);
            text = &line[line.len() - len..];
        }
        if !decode_one(decoder, text, out) {
            return false;
        }
        text = &text[len..];
    }
    true
}

/// What is left of a text, from the start of a line. Its methods take the lines' width, which must be that
/// given to `new`, so that a loop can make it a constant.
///
/// The ending has at most `LONGEST_GAP` bytes.
pub(in crate::kernel) struct LineReader<'a, const LONGEST_GAP: usize = { Layout::MAX_GAP }> {
    text: &'a [u8],
    gap: usize,
    /// The first line's ending.
    ending: u64,
}

impl<'a, const LONGEST_GAP: usize> LineReader<'a, LONGEST_GAP> {
    /// `None` unless `src` holds a line of eight symbols or more, and such an ending.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(src: &'a [u8], width: usize, gap: usize) -> Option<Self> {
        if !(1..=LONGEST_GAP).contains(&gap) {
            return None;
        }
        let ending = ending_of(*src.get(..width.checked_add(gap)?)?.last_chunk()?, gap);
        Some(Self { text: src, gap, ending })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn gap(&self) -> usize {
        self.gap
    }

    /// How many bytes are left.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn left(&self) -> usize {
        self.text.len()
    }

    /// The next `count` lines, if all end as the first did. The slice is as long as they would be with the
    /// longest endings. That is a constant, so no load from it needs a check.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn peek(&self, count: usize, width: usize) -> Option<&'a [u8]> {
        let text = self.text.get(..count * (width + LONGEST_GAP))?;
        for line in 1..count + 1 {
            if ending_of(load(text, line * (width + self.gap) - 8), self.gap) != self.ending {
                return None;
            }
        }
        Some(text)
    }

    /// The next line's symbols, if it ends as the first did. Unlike `peek`, it reaches the last line.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn peek_one(&self, width: usize) -> Option<&'a [u8]> {
        let line = self.text.get(..width + self.gap)?;
        if ending_of(*line.last_chunk()?, self.gap) == self.ending {
            line.get(..width)
        } else {
            None
        }
    }

    /// Moves over `count` lines that have been decoded.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pass(&mut self, count: usize, width: usize) {
        // The bound changes nothing, but shows the compiler that `peek` has checked this.
        let len = (count * (width + self.gap)).min(count * (width + LONGEST_GAP));
        self.text = &self.text[len..];
    }
}

/// The last `gap` of these bytes, as a number.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn ending_of(last_bytes: [u8; 8], gap: usize) -> u64 {
    u64::from_le_bytes(last_bytes) >> (64 - 8 * gap)
}
