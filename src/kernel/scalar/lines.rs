//! Encoding into lines of any width, for any backend.

use crate::kernel::contract::{EncodeScheme, PlainEncoder, groups_of};
use crate::options::LineEnding;
use crate::raw::{Output, fill};
use core::mem::MaybeUninit;

/// Small enough for the first-level cache, and for a microcontroller's stack.
const STAGE: usize = 1024;

/// Does what an `EncodeLinesFn` does. It encodes into a stack buffer, and copies that out.
#[inline(never)]
pub(in crate::kernel) fn encode_staged(
    plain: PlainEncoder,
    scheme: &EncodeScheme,
    src: &[u8],
    out: &mut Output,
    mut left: usize,
) {
    let mut stage = [const { MaybeUninit::uninit() }; STAGE];
    for bytes in src.chunks(STAGE / 4 * 3) {
        let len = groups_of::<3>(bytes.len()) * 4;
        let mut text = &*fill(&mut stage, |stage| plain.call(scheme, bytes, stage, len, ())).0;
        // Where there is no padding, the room runs out before the pads.
        while !text.is_empty() && out.room() > 0 {
            if left == 0 {
                end_line(out, scheme.line_ending);
                left = scheme.wrap;
            }
            let line;
            (line, text) = text.split_at(left.min(text.len()).min(out.room()));
            out.put_slice(line);
            left -= line.len();
        }
    }
}

#[inline(always)]
fn end_line(out: &mut Output, ending: LineEnding) {
    match ending {
        LineEnding::Lf => out.put(b'\n'),
        LineEnding::Crlf => out.put(*b"\r\n"),
    }
}
