//! Whitespace and pads at places that no width predicts.

use crate::{ours, work};
use any64::{ConstAlphabet, Forgiving, Mime, Standard};
use harness::Direction::Decode;
use harness::{Job, KIB, MIB, Race, Sheet, Target, size};

pub fn run(sheet: &mut Sheet) {
    let plain = |len| work::standard(Decode, len).remove(0);
    let skipping =
        |job: Job| Race::new(vec![job], ours::typed::<Forgiving>(Decode), rivals::skipping());

    let target = Target::AtLeast(if work::best().name() == "avx512" { 3.0 } else { 2.0 });
    sheet.row("decode 2 MiB, a blank in every 40 or so, against simdutf", target, &|| {
        let jobs = vec![plain(2 * MIB).scattered(79, 1)];
        Race::new(jobs, ours::typed::<Forgiving>(Decode), [rivals::simdutf(Decode)])
    });
    // In a shorter text a branch predictor learns where the cuts are, which suits code that branches.
    for len in [900, 256 * KIB, 2 * MIB] {
        for longest in [16, 128, 1024] {
            let label = format!("decode {}, whitespace after 1 to {longest} symbols", size(len));
            sheet.row(&label, Target::WIN, &|| skipping(plain(len).scattered(longest, 3)));
        }
    }
    sheet.row("decode 256 KiB, a new width on every line", Target::WIN, &|| {
        let mut width = 0;
        skipping(plain(256 * KIB).respaced(|| {
            width = width % 200 + 1;
            (width, 1)
        }))
    });
    sheet.row("decode nothing but whitespace", Target::WIN, &|| {
        skipping(Decode.job(Vec::new(), b" \n\t ".repeat(16 * KIB)))
    });

    let joined = [
        ("padded 32 B keys, one to a line", 32, "\n"),
        ("padded 1,000 B parts, one to a line", 1000, "\n"),
        ("a pad in every group", 2, ""),
    ];
    for (name, len, ending) in joined {
        sheet.row(&format!("decode Mime 60000 B, {name}"), Target::WIN, &|| {
            let parts = work::ended(Decode, Standard::CODEC, &vec![len; 60_000 / len], ending);
            let bytes = parts.iter().flat_map(|part| part.output.clone()).collect();
            let text = parts.iter().flat_map(|part| part.input.clone()).collect();
            Race::new(vec![Decode.job(bytes, text)], ours::typed::<Mime>(Decode), rivals::joined())
        });
    }
}
