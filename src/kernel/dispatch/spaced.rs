//! The route through a text that may hold ignored bytes. Nothing else guesses at a text's layout, or
//! chooses among the loops for lines, the plain routine and the general loop.
//!
//! A wrong guess costs only time. The loops for lines trust the first ending, which is checked here, and
//! check every other byte that they take.

use super::DecodeKernel;
use crate::kernel::contract::{Layout, MIME_WIDTH, PEM_WIDTH, Tally, bytes_in};
use crate::raw::Output;

/// Wider lines are not measured. The general loop is quick where ignored bytes are that rare.
const MAX_WIDTH: usize = 1024;

impl DecodeKernel {
    /// Does what a `GatherFn` does, in the quickest way that fits `src`. Only for a codec that skips
    /// bytes, and that writes lines of `wrap` unless that is 0.
    ///
    /// `as_one_line` gives as much of `src` as the plain routine can take with so much room, or `None` if the
    /// text's length shows that it is not symbols alone. The result is `Ok` if the routine took all of that.
    #[inline(always)]
    pub fn decode_spaced<'a>(
        &self,
        src: &'a [u8],
        out: &mut Output,
        wrap: usize,
        as_one_line: impl FnOnce(usize) -> Option<&'a [u8]>,
    ) -> Result<(), Tally> {
        let (start, mut done) = (out.len(), Tally::NONE);
        if let Some(layout) = usual_layout(src, wrap) {
            favour_other_paths();
            // The ending that was found takes in no indent.
            if !is_indented(&src[layout.width + layout.gap..]) {
                let lines = self.decode_lines(src, out, layout);
                return Err(match self.decode_last_line(src, out, lines) {
                    Ok(all) => all,
                    Err(done) => out.lend(out.room(), |out| self.decode_other(src, out, done)),
                });
            }
        } else if !is_indented(src)
            && let Some(line) = as_one_line(out.room())
        {
            let Err(symbols) = self.decode(line, out) else { return Ok(()) };
            done = Tally::plain(symbols);
        }
        favour_other_paths();
        // A line is measured from its start, and so few symbols cost little to decode again.
        if src.len() < MAX_WIDTH {
            out.truncate(start);
            return Err(self.gather(src, out));
        } else if done.read < MAX_WIDTH {
            out.truncate(start);
            done = Tally::NONE;
        }
        Err(out.lend(out.room(), |out| self.decode_other(src, out, done)))
    }

    /// Goes on after the groups that are `done`, whatever follows.
    #[inline(never)]
    fn decode_other(&self, src: &[u8], out: &mut Output, mut done: Tally) -> Tally {
        if src.len() - done.read >= self.measure_from()
            && let Some(lines) = self.decode_measured(&src[done.read..], out)
        {
            match self.decode_last_line(src, out, lines.after(done)) {
                Ok(all) => return all,
                Err(further) => done = further,
            }
        }
        self.gather(&src[done.read..], out).after(done)
    }

    /// Goes on after the groups that are `done` if only symbols follow, or else returns how far it got.
    #[inline(always)]
    fn decode_last_line(&self, src: &[u8], out: &mut Output, done: Tally) -> Result<Tally, Tally> {
        // The plain routine takes no lone last symbol. `decodable` would cost 8 instructions more.
        let line = match &src[done.read..] {
            rest @ [groups @ .., _] if rest.len() % 4 == 1 => groups,
            rest => rest,
        };
        if bytes_in(line.len()) > out.room() {
            return Err(done);
        }
        match self.decode(line, out) {
            Ok(()) => Ok(Tally::plain(line.len()).after(done)),
            Err(symbols) => Err(Tally::plain(symbols).after(done)),
        }
    }

    /// Takes lines like the second, of any width, or returns `None` if the text is not regular. The first
    /// line may differ if it is whole groups: it may be only an indent, or be cut short as in a piece of
    /// a stream.
    #[inline(always)]
    fn decode_measured(&self, src: &[u8], out: &mut Output) -> Option<Tally> {
        let mut done = Tally::NONE;
        let Some(first) = self.measure_line(src) else { return Some(done) };
        let later = &src[first.width + first.gap..];
        let layout = self.measure_line(later)?;
        if first != layout {
            let third_ends = self.scheme().skips(*later.get(2 * layout.width + layout.gap)?);
            if !third_ends || !first.width.is_multiple_of(4) || bytes_in(first.width) > out.room() {
                return None;
            }
            self.decode(&src[..first.width], out)
                .expect("these were measured, so they are symbols");
            done = Tally { read: first.width + first.gap, symbols: first.width };
        }
        Some(self.decode_lines(&src[done.read..], out, layout).after(done))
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

/// The layout of a text whose first line ends at `wrap`, unless that is 0, or where MIME's or PEM's lines
/// do. CR and LF are never symbols, and every codec that skips anything skips them.
#[inline(always)]
fn usual_layout(src: &[u8], wrap: usize) -> Option<Layout> {
    let at = |width: usize| match src.get(width..) {
        Some([b'\n', ..]) => Some(Layout { width, gap: 1 }),
        Some([b'\r', b'\n', ..]) => Some(Layout { width, gap: 2 }),
        _ => None,
    };
    // So short a text is not worth a call for its lines.
    if src.len() <= PEM_WIDTH {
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

#[inline(always)]
fn is_indented(line: &[u8]) -> bool {
    matches!(line, [..=b' ', ..])
}

/// Tells the compiler to keep its registers for the paths that do not call this. For a text of one line
/// that saves a tenth of a short call.
#[cold]
#[inline]
fn favour_other_paths() {}
