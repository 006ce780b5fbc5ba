//! The route through a text that may hold ignored bytes. Nothing else guesses at a text's layout.
//!
//! Regular lines are decoded where they lie. All else goes to the backend's general loop, which gathers
//! the symbols side by side. A wrong guess costs only time. The loops for lines trust the first ending, which
//! is checked here, and check every other byte that they take.

use super::DecodeKernel;
use crate::kernel::contract::{Layout, MIME_WIDTH, Moved, Output, PEM_WIDTH, Tally, bytes_in};

/// Wider lines are not measured. The general loop is quick where ignored bytes are that rare.
const MAX_WIDTH: usize = 1024;

/// What is known of a text before [`DecodeKernel::decode_spaced`] takes it.
#[derive(Clone, Copy)]
pub(crate) struct Start(Known);

#[derive(Clone, Copy)]
enum Known {
    /// It has a line ending where this layout puts the first.
    Lines(Layout),
    /// It starts with so many symbols, in whole groups, which are decoded already.
    Decoded(usize),
}

impl Start {
    /// For a text whose first line ends at `wrap`, unless that is 0, or where MIME's or PEM's lines do.
    /// CR and LF are never symbols, and every codec that skips anything skips them.
    ///
    /// Any other text may well be symbols alone, so the plain routine should try it first.
    #[inline(always)]
    pub fn of_wrapped(src: &[u8], wrap: usize) -> Option<Self> {
        let at = |width: usize| match src.get(width..) {
            Some([b'\n', ..]) => Some(Self(Known::Lines(Layout { width, gap: 1 }))),
            Some([b'\r', b'\n', ..]) => Some(Self(Known::Lines(Layout { width, gap: 2 }))),
            _ => None,
        };
        // So short a text is not worth a call for its lines.
        if src.len() <= 32 {
            return None;
        }
        if wrap > 0
            && let start @ Some(_) = at(wrap)
        {
            return start;
        }
        match src.first_chunk::<{ MIME_WIDTH + 1 }>() {
            // Two comparisons send a text of one line on its way, which gains 13% at 100 B.
            Some(head) if head[PEM_WIDTH] > b'\r' && head[MIME_WIDTH] > b'\r' => None,
            _ => at(MIME_WIDTH).or(at(PEM_WIDTH)),
        }
    }

    /// For a text in which the plain routine gave up after so many `symbols`.
    #[inline(always)]
    pub fn after(symbols: usize) -> Self {
        Self(Known::Decoded(symbols))
    }
}

impl DecodeKernel {
    /// Does what a `GatherFn` does, in the quickest way that fits `src`. Only for a codec that skips
    /// bytes.
    #[inline(always)]
    pub fn decode_spaced(&self, src: &[u8], dst: &mut Output, start: Start) -> Tally {
        match start.0 {
            Known::Lines(layout) => self.decode_wrapped(src, dst, layout),
            // In a short text it costs less to start again than to go on.
            Known::Decoded(_) if src.len() < MAX_WIDTH => self.gather(src, dst),
            // A line is measured from its start, and so few symbols cost little to decode again.
            Known::Decoded(..MAX_WIDTH) => self.decode_other(src, dst, Moved::NONE),
            Known::Decoded(symbols) => self.decode_other(src, dst, Moved::groups(symbols)),
        }
    }

    #[inline(never)]
    fn decode_wrapped(&self, src: &[u8], dst: &mut Output, layout: Layout) -> Tally {
        let lines = self.decode_lines(src, dst, layout);
        self.decode_last_line(src, dst, lines)
            .unwrap_or_else(|done| self.decode_other(src, dst, done))
    }

    /// Goes on after the groups that are `done`, whatever follows.
    #[inline(never)]
    fn decode_other(&self, src: &[u8], dst: &mut Output, mut done: Moved) -> Tally {
        if src.len() - done.read >= self.measure_from()
            && let Some(lines) = self.decode_measured(&src[done.read..], &mut dst[done.written..])
        {
            done += lines;
            match self.decode_last_line(src, dst, done) {
                Ok(all) => return all,
                Err(further) => done = further,
            }
        }
        self.gather(&src[done.read..], &mut dst[done.written..]).after(done)
    }

    /// Goes on after the groups that are `done` if only symbols follow, or else returns how far it got.
    #[inline(always)]
    fn decode_last_line(
        &self,
        src: &[u8],
        dst: &mut Output,
        mut done: Moved,
    ) -> Result<Tally, Moved> {
        let room = &mut dst[done.written..];
        // The plain routine takes no lone last symbol. `decodable` would cost 8 instructions more.
        let line = match &src[done.read..] {
            rest @ [groups @ .., _] if rest.len() % 4 == 1 => groups,
            rest => rest,
        };
        if bytes_in(line.len()) <= room.len() {
            let symbols = self.decode(line, room);
            if symbols == line.len() {
                return Ok(Tally::plain(symbols).after(done));
            }
            done += Moved::groups(symbols);
        }
        Err(done)
    }

    /// Takes lines like the second, of any width, or returns `None` if the text is not regular. The first
    /// line may differ if it is whole groups: it may be only an indent, or be cut short as in a piece of
    /// a stream.
    #[inline(always)]
    fn decode_measured(&self, src: &[u8], dst: &mut Output) -> Option<Moved> {
        let mut done = Moved::NONE;
        let Some(first) = self.measure_line(src) else { return Some(done) };
        let later = &src[first.width + first.gap..];
        let layout = self.measure_line(later)?;
        if first != layout {
            let third_ends = self.scheme().skips(*later.get(2 * layout.width + layout.gap)?);
            if !third_ends || !first.width.is_multiple_of(4) || bytes_in(first.width) > dst.len() {
                return None;
            }
            // These were measured, so they are all symbols.
            done = Moved::groups(self.decode(&src[..first.width], dst));
            done.read += first.gap;
        }
        done += self.decode_lines(&src[done.read..], &mut dst[done.written..], layout);
        Some(done)
    }

    /// How many symbols `src` starts with, and how many ignored bytes follow, if any do.
    #[inline(never)]
    fn measure_line(&self, src: &[u8]) -> Option<Layout> {
        let width = self.span(&src[..src.len().min(MAX_WIDTH)]);
        let ending = src[width..].iter().take(Layout::MAX_GAP);
        let gap = ending.take_while(|&&byte| self.scheme().skips(byte)).count();
        (gap > 0).then_some(Layout { width, gap })
    }
}
