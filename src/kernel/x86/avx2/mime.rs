//! Decoding lines of 76 symbols.

use crate::kernel::contract::{DecodeScheme, Layout, MIME_WIDTH};
use crate::kernel::generic::decode::{
    Decode, LineReader, put_groups, put_groups_loosely, translate_all,
};
use crate::raw::{Output, Routine, Unmasked, arch::Avx2, load};
use core::marker::PhantomData;

/// 57.
const LINE_BYTES: usize = MIME_WIDTH / 4 * 3;

/// A `DecodeLinesFn` that takes the lines to be `MIME_WIDTH` wide.
pub(super) struct MimeLines<D>(PhantomData<D>);

impl<D: Decode<Cpu = Avx2>> Routine for MimeLines<D> {
    type Cpu = Avx2;
    type Scheme = DecodeScheme;
    type With = Layout;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: Avx2,
        scheme: &DecodeScheme,
        src: &[u8],
        out: &mut Output,
        layout: Layout,
    ) -> usize {
        let Some(mut lines) = <LineReader>::new(src, MIME_WIDTH, layout.gap) else { return 0 };
        let decoder = &D::new(cpu, scheme);
        while out.room() >= 2 * LINE_BYTES
            && let Some(text) = lines.peek(2, MIME_WIDTH)
            && two_lines(decoder, text, lines.gap(), out)
        {
            lines.pass(2, MIME_WIDTH);
        }
        while out.room() >= LINE_BYTES
            && let Some(line) = lines.peek_one(MIME_WIDTH)
            && one_line(decoder, line, out)
        {
            lines.pass(1, MIME_WIDTH);
        }
        src.len() - lines.left()
    }
}

/// Five vectors, of which the middle one holds the first line's end and the second's start. The blocks on
/// either side of it overlap it by a group.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn two_lines<D: Decode<Cpu = Avx2>>(decoder: &D, src: &[u8], gap: usize, out: &mut Output) -> bool {
    let (cpu, second) = (decoder.cpu(), &src[MIME_WIDTH + gap..][..MIME_WIDTH]);
    let middle = cpu.join_blocks(load(src, MIME_WIDTH - 16), load(second, 0));
    let text = [load(src, 0), load(src, 32), middle, load(second, 12), load(second, 44)];
    let Some([a, b, c, d, e]) = translate_all(decoder, text) else { return false };
    let (b, c) = (decoder.pack(b), decoder.pack(c));
    put_groups_loosely(cpu, decoder.pack(a), out);
    out.put_part(cpu.first_block(b), 12);
    out.put_part(cpu.last_block(b), 9);
    out.put_part(cpu.first_block(c), 12);
    out.put_part(cpu.last_block(c), 9);
    put_groups_loosely(cpu, decoder.pack(d), out);
    put_groups(cpu, decoder.pack(e), out);
    true
}

/// Three vectors, the last of which overlaps the one before.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn one_line<D: Decode<Cpu = Avx2>>(decoder: &D, line: &[u8], out: &mut Output) -> bool {
    let (cpu, text) = (decoder.cpu(), [load(line, 0), load(line, 32), load(line, MIME_WIDTH - 32)]);
    let Some([a, b, c]) = translate_all(decoder, text) else { return false };
    put_groups_loosely(cpu, decoder.pack(a), out);
    out.put_part(cpu.first_block(decoder.pack(b)), 9);
    put_groups(cpu, decoder.pack(c), out);
    true
}
