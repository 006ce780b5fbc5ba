//! Races any64 against its peers in one run, and prints tables of ratios.

mod sections;

use clap::{Parser, ValueEnum};
use entrant::{ours, work};
use figures::{Page, Setting};
use harness::{Options, Sheet};
use std::{error::Error, path::Path};

#[derive(Parser)]
struct Arguments {
    /// The tables to measure [default: all]
    sections: Vec<Section>,
    /// Race only the rows whose label holds this, in either letter case; may be repeated
    #[arg(long, value_name = "SUBSTRING")]
    only: Vec<String>,
    /// Spend a third of the time on a row
    #[arg(long)]
    quick: bool,
    /// Leave larger inputs out of `slices`
    #[arg(long, value_name = "BYTES", default_value_t = 128 << 20)]
    largest: usize,
    /// Also put the tables into docs/figures/BACKEND.md, and draw `slices` as BACKEND.svg
    #[arg(long, conflicts_with_all = ["only", "quick", "largest"])]
    write: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Section {
    /// Slice to slice, from 16 B to 128 MiB
    Slices,
    /// Slices from 1 B, and of random lengths
    Short,
    /// Slices at fixed offsets in a cache line
    Alignments,
    /// The calls that return or extend a String or a Vec
    Owned,
    /// Checking, in-place decoding, arrays, uninitialised room and display
    Calls,
    /// A field through serde_json
    Json,
    /// Push coders and std::io adapters
    Streams,
    /// Mime, Pem and other lines
    Lines,
    /// Whitespace and pads at irregular places
    Irregular,
    /// Other alphabets, against the peers that take them
    Alphabets,
    /// Each backend that this CPU runs, pinned
    Backends,
    /// The constant-time calls, against base64ct
    Secrets,
    /// The stand-ins for `base64` and `base64-simd`, against the real crates and any64's own calls
    DropIn,
    /// Needs the paper's images in $ANY64_CORPUS/paper
    Paper,
}

impl Section {
    fn name(&self) -> String {
        format!("{self:?}")
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { sections, only, quick, largest, write } = Arguments::parse();
    let sections = if sections.is_empty() { Section::value_variants() } else { &sections };
    let options = Options { only, quick };

    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let backend = work::best().name();
    let mut publication = None;
    if write {
        let order: Vec<String> = Section::value_variants().iter().map(Section::name).collect();
        let setting = Setting::find(&root, &rivals::NAMES, include_str!("../Cargo.lock"));
        publication = Some((Page::open(&root.join("docs/figures"), backend, &order)?, setting));
    }

    let (mut has_rows, mut all_misses) = (false, Vec::new());
    for section in sections {
        let mut sheet = Sheet::new(&section.name(), &options);
        match section {
            Section::Slices => {
                let sweeps = sections::slices::sweep(&mut sheet, largest);
                if let Some((page, _)) = &publication {
                    figures::draw(&page.chart_path(), backend, &sweeps)?;
                }
            }
            Section::Short => sections::slices::short(&mut sheet),
            Section::Alignments => sections::alignments::run(&mut sheet),
            Section::Owned => sections::owned::run(&mut sheet),
            Section::Calls => sections::calls::run(&mut sheet),
            Section::Json => sections::json::run(&mut sheet),
            Section::Streams => sections::streams::run(&mut sheet),
            Section::Lines => sections::lines::run(&mut sheet),
            Section::Irregular => sections::irregular::run(&mut sheet),
            Section::Alphabets => sections::alphabets::run(&mut sheet),
            Section::Backends => sections::backends::run(&mut sheet),
            Section::Secrets => sections::secrets::run(&mut sheet),
            Section::DropIn => sections::drop_in::run(&mut sheet),
            Section::Paper => sections::paper::run(&mut sheet)?,
        }
        let (tables, misses) = sheet.finish();
        all_misses.extend(misses);
        has_rows |= !tables.is_empty();
        if let Some((page, setting)) = publication.as_mut().filter(|_| !tables.is_empty()) {
            page.put(&section.name(), &tables, setting)?;
        }
    }
    if !has_rows {
        return Err("no row was raced".into());
    }
    println!("\n## Missed targets: {}\n", all_misses.len());
    all_misses.iter().for_each(|miss| println!("- {miss}"));
    Ok(())
}
