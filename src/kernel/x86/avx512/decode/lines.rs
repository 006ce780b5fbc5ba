//! Decoding lines of 64 and of 76 symbols. Other lines leave much of a vector empty, and go to the general
//! loop.
//!
//! A line of 76 has a start, its first 64 symbols, which fills a vector. Its end, the last 16, shares one
//! with the ends of three other lines.

use super::steps::{Decoder, lane_of};
use crate::kernel::arch::avx512::{Register, Vector, register};
use crate::kernel::contract::{DecodeScheme, Layout, MIME_WIDTH, PEM_WIDTH};
use crate::kernel::generic::decode::LineReader;
use crate::options::BitOrder;
use crate::raw::{Output, Routine, Simd, arch::Avx512, load, runnable};

/// 57.
const LINE_BYTES: usize = MIME_WIDTH / 4 * 3;
/// Where a line's end starts: its last four groups, the first of which is also in its start.
const END: usize = MIME_WIDTH - 16;

/// By bit order and by line: the lanes that hold its output, in its merged start and in the merged
/// ends of four lines.
static PACK_LINE: [[Register; 4]; 2] = [pack_line(BitOrder::Msb), pack_line(BitOrder::Lsb)];

/// Where the store for each of four lines starts. The first three start with their lines. The last
/// ends with its line, and so starts in the end of the one before.
const fn line_store(line: usize) -> usize {
    if line < 3 { line * LINE_BYTES } else { 4 * LINE_BYTES - 64 }
}

const fn pack_line(order: BitOrder) -> [Register; 4] {
    const fn of(order: BitOrder, line: usize) -> Register {
        register!(|lane| {
            let byte = line_store(line) + lane;
            let (line, byte) = (byte / LINE_BYTES, byte % LINE_BYTES);
            // Each line's end has 16 lanes of the second vector, of which the first 4 repeat a group.
            lane_of(order, byte) + if byte < 48 { 0 } else { 16 * line + 4 }
        })
    }
    [of(order, 0), of(order, 1), of(order, 2), of(order, 3)]
}

/// A `DecodeLinesFn`.
pub(super) struct ByWidth;

impl Routine for ByWidth {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = Layout;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: Avx512,
        scheme: &DecodeScheme,
        src: &[u8],
        out: &mut Output,
        layout: Layout,
    ) -> usize {
        // A constant ending gains 13% on lines of 76.
        let routine = match layout {
            Layout { width: MIME_WIDTH, gap: 2 } => runnable::<MimeLines<2>>(cpu),
            Layout { width: MIME_WIDTH, gap: 1 } => runnable::<MimeLines<1>>(cpu),
            Layout { width: PEM_WIDTH, .. } => runnable::<PemLines>(cpu),
            _ => return 0,
        };
        routine.call(scheme, src, out, out.room(), layout.gap)
    }
}

/// A `DecodeLinesFn` that takes only the length of the ending.
struct PemLines;

impl Routine for PemLines {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = usize;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], out: &mut Output, gap: usize) -> usize {
        let Some(mut lines) = LineReader::new(src, PEM_WIDTH, gap) else { return 0 };
        Decoder::new(cpu, scheme, scheme.bit_order).pem_lines(&mut lines, out);
        src.len() - lines.left()
    }
}

/// The same, for endings of `GAP` bytes alone.
struct MimeLines<const GAP: usize>;

impl<const GAP: usize> Routine for MimeLines<GAP> {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = usize;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], out: &mut Output, _: usize) -> usize {
        let Some(mut lines) = LineReader::<GAP>::new(src, MIME_WIDTH, GAP) else { return 0 };
        let pack = &PACK_LINE[scheme.bit_order as usize];
        Decoder::new(cpu, scheme, scheme.bit_order).mime_lines(pack, &mut lines, out);
        src.len() - lines.left()
    }
}

impl Decoder {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pem_lines(&self, lines: &mut LineReader, out: &mut Output) {
        let period = PEM_WIDTH + lines.gap();
        while out.room() >= 4 * 48
            && let Some(text) = lines.peek(4, PEM_WIDTH)
            && let Some(values) = self.translate_all(starts(text, period))
        {
            self.put_four(values, out);
            lines.pass(4, PEM_WIDTH);
        }
        while out.room() >= 48
            && let Some(line) = lines.peek_one(PEM_WIDTH)
            && let Some([values]) = self.translate_all(load(line, 0))
        {
            self.cpu.put_first(out, self.bytes(values), 48);
            lines.pass(1, PEM_WIDTH);
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn mime_lines<const GAP: usize>(
        &self,
        pack: &[Register; 4],
        lines: &mut LineReader<GAP>,
        out: &mut Output,
    ) {
        let (cpu, period) = (self.cpu, MIME_WIDTH + lines.gap());
        let pack = [pack[0].load(), pack[1].load(), pack[2].load(), pack[3].load()];
        while out.room() >= 4 * LINE_BYTES
            && let Some(text) = lines.peek(4, MIME_WIDTH)
        {
            let [a, b, c, d] = starts(text, period);
            let ends = cpu.repeat(load(text, END));
            let ends = cpu.vinserti32x4::<1>(ends, load(text, period + END));
            let ends = cpu.vinserti32x4::<2>(ends, load(text, 2 * period + END));
            let ends = cpu.vinserti32x4::<3>(ends, load(text, 3 * period + END));
            let Some([starts @ .., ends]) = self.translate_all([a, b, c, d, ends]) else { break };
            let ends = self.merge_sextets(ends);
            for line in 0..4 {
                let bytes = self.pack_two(self.merge_sextets(starts[line]), ends, pack[line]);
                out.put_part(
                    bytes,
                    if line < 3 { line_store(line + 1) - line_store(line) } else { 64 },
                );
            }
            lines.pass(4, MIME_WIDTH);
        }
        while out.room() >= LINE_BYTES
            && let Some(line) = lines.peek_one(MIME_WIDTH)
            && let Some([start, end]) =
                self.translate_all([load(line, 0), cpu.repeat(load(line, END))])
        {
            let bytes = self.pack_two(self.merge_sextets(start), self.merge_sextets(end), pack[0]);
            cpu.put_first(out, bytes, LINE_BYTES);
            lines.pass(1, MIME_WIDTH);
        }
    }
}

/// The first 64 symbols of four lines that are `period` apart.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn starts(text: &[u8], period: usize) -> [Vector; 4] {
    [load(text, 0), load(text, period), load(text, 2 * period), load(text, 3 * period)]
}
