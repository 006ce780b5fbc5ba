//! Decoding regular lines of whole groups, where they lie.

use super::Decode;
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::{DecodeScheme, Layout, MIME_WIDTH, Moved, Output, PEM_WIDTH};
use core::marker::PhantomData;

/// The text length from which splicing beats lines that leave much of a 64-byte vector empty.
const LONG: usize = 1024;

/// Does what `DecodeScheme::decode_lines` says.
pub(super) struct WholeLines<D>(PhantomData<D>);

impl<D: Decode> Routine for WholeLines<D> {
    type Scheme = DecodeScheme;
    type With<'a> = Layout;
    type Outcome = Moved;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, layout: Layout) -> Moved {
        let (len, Layout { width, gap }) = (D::Vector::LEN, layout);
        if !(width.is_multiple_of(4) && width >= len && (1..=Layout::MAX_GAP).contains(&gap))
            || src.len().saturating_sub(gap) < width
        {
            return Moved::NONE;
        }
        // SAFETY: the caller vouches for the CPU, and the layout and the first line were just checked.
        unsafe {
            let mut text = Text::new(src, dst, layout);
            let decoder = D::new(scheme);
            match (width, gap) {
                (PEM_WIDTH, _) if D::IS_QUICK => text.pem_rounds(&decoder),
                // With a constant gap, each ending takes one comparison.
                (MIME_WIDTH, 1) if const { D::Vector::LEN == 64 } => {
                    while text.mime_round(&decoder, D::MIME_LINES[0], 1) {}
                }
                (MIME_WIDTH, 2) if const { D::Vector::LEN == 64 } => {
                    while text.mime_round(&decoder, D::MIME_LINES[0], 2) {}
                }
                (MIME_WIDTH, _) if const { D::MIME_LINES[1] > 0 } => loop {
                    // Single lines bring a long output to a multiple of four, which measured 10% faster.
                    if text.to.addr().is_multiple_of(4) || text.left < 2 * LONG {
                        while text.mime_round(&decoder, D::MIME_LINES[0], gap) {}
                        while text.mime_round(&decoder, D::MIME_LINES[1], gap) {}
                    }
                    if !text.mime_round(&decoder, D::MIME_LINES[2], gap) {
                        return text.moved(src, dst);
                    }
                },
                _ if len == 64 && src.len() >= LONG => return Moved::NONE,
                _ => {}
            }
            let symbols = text.single_lines(&decoder);
            let mut moved = text.moved(src, dst);
            moved += Moved::groups(symbols);
            moved
        }
    }
}

/// What is left of both slices, from the start of a line.
//
// Invariants: `left` bytes at `from` are readable, and `room` at `to` writable. The lines are whole
// groups and at least a vector, and the gap is 1 to `MAX_GAP`.
struct Text {
    from: *const u8,
    left: usize,
    to: *mut u8,
    room: usize,
    layout: Layout,
    /// The word that ends with the first ending.
    ending: u64,
}

impl Text {
    /// # Safety
    /// `layout` keeps the invariants, and `src` holds a line and its ending.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(src: &[u8], dst: &mut Output, layout: Layout) -> Self {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast());
        // SAFETY: passed on from the caller.
        let ending = unsafe { word_before(from.add(layout.width + layout.gap)) };
        Self { from, left: src.len(), to, room: dst.len(), layout, ending }
    }

    /// How far it has come in the slices that it began with.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn moved(&self, src: &[u8], dst: &Output) -> Moved {
        Moved { read: src.len() - self.left, written: dst.len() - self.room }
    }

    /// Whether so many `lines` are left, with room for them, and all end as the first did.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn has(&self, lines: usize, Layout { width, gap }: Layout) -> bool {
        if self.left < lines * (width + gap) || self.room < lines * (width / 4 * 3) {
            return false;
        }
        for line in 1..lines + 1 {
            // SAFETY: the word lies within a line that is left, and its ending.
            let found = unsafe { word_before(self.from.add(line * (width + gap))) };
            if found >> (64 - 8 * gap) != self.ending >> (64 - 8 * gap) {
                return false;
            }
        }
        true
    }

    /// # Safety
    /// It `has` these lines.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn pass(&mut self, lines: usize, Layout { width, gap }: Layout) {
        let (read, written) = (lines * (width + gap), lines * (width / 4 * 3));
        // SAFETY: passed on from the caller.
        unsafe { (self.from, self.to) = (self.from.add(read), self.to.add(written)) };
        (self.left, self.room) = (self.left - read, self.room - written);
    }

    /// Decodes four vectors at a time, of lines that are whole vectors.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pem_rounds<D: Decode>(&mut self, decoder: &D) {
        let (len, layout) = (D::Vector::LEN, Layout { width: PEM_WIDTH, ..self.layout });
        while self.has(4 * len / PEM_WIDTH, layout) {
            // SAFETY: `decoder` proves the CPU. The loads lie within the lines, which have room.
            unsafe {
                let is_decoded = if 4 * len == PEM_WIDTH {
                    decoder.decode_four_at(self.from, self.to)
                } else {
                    let mut text = [D::Vector::load(self.from); 4];
                    for (index, vector) in text.iter_mut().enumerate() {
                        let gaps = index * len / PEM_WIDTH * layout.gap;
                        *vector = Vector::load(self.from.add(index * len + gaps));
                    }
                    decoder.decode_four(text, self.to)
                };
                if !is_decoded {
                    break;
                }
                self.pass(4 * len / PEM_WIDTH, layout);
            }
        }
    }

    /// Decodes so many `lines` if it can.
    ///
    /// # Safety
    /// `lines` is one of `D::MIME_LINES`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn mime_round<D: Decode>(&mut self, decoder: &D, lines: usize, gap: usize) -> bool {
        let layout = Layout { width: MIME_WIDTH, gap };
        // SAFETY: the caller vouches for the number. The lines are left, and have room.
        unsafe {
            let is_done = self.has(lines, layout)
                && decoder.decode_mime_lines(lines, self.from, gap, self.to);
            if is_done {
                self.pass(lines, layout);
            }
            is_done
        }
    }

    /// Decodes a line at a time, and returns how many symbols it took of the one that it stopped in.
    /// The last vector of each overlaps the one before.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn single_lines<D: Decode>(&mut self, decoder: &D) -> usize {
        let (len, width) = (D::Vector::LEN, self.layout.width);
        while self.has(1, self.layout) {
            let mut group = 0;
            // SAFETY: `decoder` proves the CPU. Each vector lies within the line, which has room.
            unsafe {
                // Few lines hold four wider vectors.
                while const { D::Vector::LEN == 16 && D::IS_QUICK }
                    && group * 4 + 4 * len <= width
                    && decoder.decode_four_at(self.from.add(group * 4), self.to.add(group * 3))
                {
                    group += len;
                }
                while group * 4 < width {
                    let start = group.min((width - len) / 4);
                    let text = Vector::load(self.from.add(start * 4));
                    if !decoder.decode_one(text, self.to.add(start * 3)) {
                        return group * 4;
                    }
                    group += len / 4;
                }
                self.pass(1, self.layout);
            }
        }
        0
    }
}

/// # Safety
/// The eight bytes before `end` are readable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn word_before(end: *const u8) -> u64 {
    // SAFETY: passed on from the caller.
    u64::from_le(unsafe { end.sub(8).cast::<u64>().read_unaligned() })
}
