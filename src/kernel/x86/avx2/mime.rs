//! Decoding lines of 76 symbols.

use crate::kernel::contract::{DecodeScheme, Layout, MIME_WIDTH};
use crate::kernel::generic::Vector;
use crate::kernel::generic::decode::{Decode, LineReader, put_groups, translate_all};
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
        if out.room() >= 2 * LINE_BYTES
            && let Some(mut values) = translate_pair(decoder, &mut lines)
        {
            // Translating the next pair before packing this one gains a tenth.
            while out.room() >= 4 * LINE_BYTES
                && let Some(next) = translate_pair(decoder, &mut lines)
            {
                put_pair::<D, true>(decoder, values, out);
                values = next;
            }
            put_pair::<D, false>(decoder, values, out);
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

/// Moves past the next two lines if they are all symbols, and returns their values.
///
/// The middle vector holds the first line's end and the second's start. The blocks on either side of it
/// overlap it by a group.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn translate_pair<D: Decode<Cpu = Avx2>>(
    decoder: &D,
    lines: &mut LineReader,
) -> Option<[Vector<Avx2>; 5]> {
    let first = lines.peek(2, MIME_WIDTH)?;
    let second = &first[MIME_WIDTH + lines.gap()..][..MIME_WIDTH];
    let middle = decoder.cpu().join_blocks(load(first, MIME_WIDTH - 16), load(second, 0));
    let values = translate_all(
        decoder,
        [load(first, 0), load(first, 32), middle, load(second, 12), load(second, 44)],
    )?;
    lines.pass(2, MIME_WIDTH);
    Some(values)
}

/// `MORE` is as for `put_groups`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn put_pair<D: Decode<Cpu = Avx2>, const MORE: bool>(
    decoder: &D,
    [a, b, c, d, e]: [Vector<Avx2>; 5],
    out: &mut Output,
) {
    let (cpu, b, c) = (decoder.cpu(), decoder.pack(b), decoder.pack(c));
    put_groups::<_, true>(cpu, decoder.pack(a), out);
    out.put_part(cpu.first_block(b), 12);
    out.put_part(cpu.last_block(b), 9);
    out.put_part(cpu.first_block(c), 12);
    out.put_part(cpu.last_block(c), 9);
    put_groups::<_, true>(cpu, decoder.pack(d), out);
    put_groups::<_, MORE>(cpu, decoder.pack(e), out);
}

/// Three vectors, the last of which overlaps the one before.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn one_line<D: Decode<Cpu = Avx2>>(decoder: &D, line: &[u8], out: &mut Output) -> bool {
    let (cpu, text) = (decoder.cpu(), [load(line, 0), load(line, 32), load(line, MIME_WIDTH - 32)]);
    let Some([a, b, c]) = translate_all(decoder, text) else { return false };
    put_groups::<_, true>(cpu, decoder.pack(a), out);
    out.put_part(cpu.first_block(decoder.pack(b)), 9);
    put_groups::<_, false>(cpu, decoder.pack(c), out);
    true
}
