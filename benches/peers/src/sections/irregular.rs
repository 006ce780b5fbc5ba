//! Whitespace anywhere but at column 64 or 76, and pads within a text.

use crate::{ours, work};
use any64::{Codec, ConstAlphabet, Forgiving, Mime, Standard};
use harness::Direction::Decode;
use harness::{Contestant, Job, KIB, MIB, Race, Sheet, Target, size};

type LayOut = fn(&Job) -> Job;

pub fn run(sheet: &mut Sheet) {
    let plain = |len| work::standard(Decode, len).remove(0);
    let skipping =
        |job: Job| Race::new(vec![job], ours::typed::<Forgiving>(Decode), rivals::skipping());

    let is_avx512 = work::best().name() == "avx512";
    let layouts: [(&str, LayOut); 5] = [
        ("lines of 60", |job| job.in_lines(60, 0)),
        ("lines of 70", |job| job.in_lines(70, 0)),
        ("lines of 64 indented by 6", |job| job.in_lines(64, 6)),
        ("a blank in every 24 or so", |job| job.scattered(47, 1)),
        ("a blank in every 100 or so", |job| job.scattered(199, 1)),
    ];
    for (name, lay_out) in layouts {
        for len in [100, 120, 330, 990, 3300, 33_000, 300_000] {
            let on_avx512 = if (990..=256 * KIB).contains(&len) { 2.0 } else { 1.5 };
            let target = Target::AtLeast(if is_avx512 { on_avx512 } else { 1.0 });
            sheet.row(&format!("decode {}, {name}", size(len)), target, &|| {
                skipping(lay_out(&plain(len)))
            });
        }
    }

    let target = Target::AtLeast(if is_avx512 { 1.8 } else { 2.0 });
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

    // The rival is any64 itself, on the same run between two groups and with room to spare.
    let with_run = |before: &str, after: &str, bytes: &str| {
        Decode.job(bytes.into(), [before, &" ".repeat(256 * KIB), after].concat().into())
    };
    let runs = [
        ("within a group", with_run("Y2", "F0", "cat")),
        ("between pads", with_run("Yw=", "=", "c")),
        ("with the output full", with_run("Y2F0", "", "cat")),
    ];
    for (place, job) in runs {
        sheet.row(&format!("decode 256 KiB of spaces {place}"), Target::AtLeast(0.5), &|| {
            let len = job.output.len();
            let exact = Contestant::new(ours::NAME, move |src, dst| {
                Codec::<Forgiving>::decode_slice(src, &mut dst[..len]).unwrap()
            });
            let between = ours::typed::<Forgiving>(Decode).named("ours between groups");
            Race::new(
                vec![job.clone()],
                exact,
                [between.on(vec![with_run("Y2F0", "ZG9n", "catdog")])],
            )
        });
    }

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
