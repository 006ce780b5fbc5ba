//! The route through a text that may hold ignored bytes. Nothing else guesses at a text's layout.
//!
//! Regular lines are decoded where they lie, and so is a text on one line. All else goes to the
//! backend's general loop, which gathers the symbols side by side. A wrong guess costs only time,
//! since each loop checks every byte that it takes.

use super::DecodeKernel;
use crate::kernel::contract::{Layout, MIME_WIDTH, Moved, Output, PEM_WIDTH, Tally, decodable};

/// Wider lines are not measured. The general loop is quick where ignored bytes are that rare.
const MAX_WIDTH: usize = 1024;

impl DecodeKernel {
    /// Does what a `GatherFn` does, in the quickest way that fits `src`. Only for a codec that skips
    /// bytes. `wrap` is the width of the lines that it writes, or 0.
    #[inline(always)]
    pub fn decode_spaced(&self, src: &[u8], dst: &mut Output, wrap: usize) -> Tally {
        match Self::usual_layout(src, wrap) {
            Some(layout) => self.decode_wrapped(src, dst, layout),
            None => self.decode_last_line(src, dst, Moved::NONE),
        }
    }

    /// The layout of `src`, if its first line ends at `wrap`, or where MIME's or PEM's lines do.
    #[inline(always)]
    fn usual_layout(src: &[u8], wrap: usize) -> Option<Layout> {
        let at = |width: usize| match src.get(width..) {
            Some([b'\n', ..]) => Some(Layout { width, gap: 1 }),
            Some([b'\r', b'\n', ..]) => Some(Layout { width, gap: 2 }),
            _ => None,
        };
        // So short a text is not worth a call for its lines.
        if src.len() <= 32 {
            return None;
        }
        if wrap > 0
            && let layout @ Some(_) = at(wrap)
        {
            return layout;
        }
        match src.first_chunk::<{ MIME_WIDTH + 1 }>() {
            // Two comparisons send a text of one line on its way, which gains 13% at 100 B.
            Some(head) if head[PEM_WIDTH] > b'\r' && head[MIME_WIDTH] > b'\r' => None,
            _ => at(MIME_WIDTH).or(at(PEM_WIDTH)),
        }
    }

    #[inline(never)]
    fn decode_wrapped(&self, src: &[u8], dst: &mut Output, layout: Layout) -> Tally {
        let lines = self.decode_lines(src, dst, layout);
        self.decode_last_line(src, dst, lines)
    }

    /// Goes on after the groups that are `done`, in the hope that only symbols follow.
    #[inline(always)]
    fn decode_last_line(&self, src: &[u8], dst: &mut Output, mut done: Moved) -> Tally {
        let room = &mut dst[done.written..];
        let line = decodable(&src[done.read..], room.len());
        let symbols = self.decode(line, room);
        if symbols == line.len() {
            return Tally::plain(symbols).after(done);
        }
        done += Moved::groups(symbols);
        self.decode_other(&src[done.read..], &mut dst[done.written..]).after(done)
    }

    /// For a text that is neither one line nor starts with a usual one.
    #[inline(never)]
    fn decode_other(&self, src: &[u8], dst: &mut Output) -> Tally {
        if src.len() < self.measure_from() {
            return self.gather(src, dst);
        }
        self.decode_measured(src, dst)
    }

    /// Looks for regular lines from the second line on. They may have any width, and the first may be
    /// indented or cut short, as in a piece of a stream.
    #[inline(never)]
    fn decode_measured(&self, src: &[u8], dst: &mut Output) -> Tally {
        let mut done = Moved::NONE;
        if let Some((head, layout)) = self.measure(src)
            && let Some((start, room)) = dst.split_at_mut_checked(head.written)
        {
            let gathered = self.gather(&src[..head.read], start);
            if gathered.read == head.read && gathered.symbols == head.written / 3 * 4 {
                done = head;
                done += self.decode_lines(&src[head.read..], room, layout);
            }
        }
        self.gather(&src[done.read..], &mut dst[done.written..]).after(done)
    }

    /// The second line's layout, and what lies before the next line that starts with a group. That line
    /// must end as the layout predicts, since the loops for lines trust the first ending that they see.
    #[inline(always)]
    fn measure(&self, src: &[u8]) -> Option<(Moved, Layout)> {
        let first = self.measure_line(src)?;
        let layout @ Layout { width, gap } = self.measure_line(&src[first.width + first.gap..])?;
        let lines = (1..=4).find(|lines| (first.width + lines * width).is_multiple_of(4))?;
        let mut head = Moved::groups(first.width + lines * width);
        head.read += first.gap + lines * gap;
        let ending = src.get(head.read + width..)?.get(..gap)?;
        ending.iter().all(|&byte| self.scheme().skips(byte)).then_some((head, layout))
    }

    /// How many symbols `src` starts with, and how many ignored bytes follow, if any do.
    #[inline(always)]
    fn measure_line(&self, src: &[u8]) -> Option<Layout> {
        let width = self.span(&src[..src.len().min(MAX_WIDTH)]);
        let ending = src[width..].iter().take(Layout::MAX_GAP);
        let gap = ending.take_while(|&&byte| self.scheme().skips(byte)).count();
        (gap > 0).then_some(Layout { width, gap })
    }
}
