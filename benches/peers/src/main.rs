//! Races any64 against its peers in one run, and prints tables of ratios.

mod alignments;
mod chart;
mod events;
mod field;
mod paper;
mod race;
mod table;

use clap::{Parser, ValueEnum};
use field::{DIRECTIONS, Direction};
use std::{env, error::Error, fs, path::Path, process::Command};

#[derive(Parser)]
struct Arguments {
    /// The tables to measure [default: all]
    sections: Vec<Section>,
    /// Also put the tables into docs/performance.md, and draw docs/speed.svg
    #[arg(long)]
    write: bool,
    /// Leave larger inputs out of `encode` and `decode`
    #[arg(long, value_name = "BYTES", default_value_t = 128 << 20, conflicts_with = "write", value_parser = clap::value_parser!(u32).range(16..))]
    largest: u32,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Section {
    Machine,
    Encode,
    Decode,
    Alignments,
    Short,
    Alphabets,
    Backends,
    Wrapped,
    Irregular,
    Streams,
    /// Needs the paper's images in $ANY64_CORPUS/paper
    Paper,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let sections =
        if arguments.sections.is_empty() { Section::value_variants() } else { &arguments.sections };
    let mut sweeps = Vec::new();
    for section in sections {
        let mut plain = |direction: Direction| {
            let sweep = events::sweep(direction, arguments.largest as usize);
            let tables = events::plain(direction, &sweep);
            sweeps.push((direction, sweep));
            tables
        };
        let text = match section {
            Section::Machine => machine()?,
            Section::Encode => plain(Direction::Encode),
            Section::Decode => plain(Direction::Decode),
            Section::Alignments => alignments::table(),
            Section::Short => events::short(),
            Section::Alphabets => events::alphabets(),
            Section::Backends => events::backends(),
            Section::Wrapped => events::wrapped(),
            Section::Irregular => events::irregular(),
            Section::Streams => events::streams(),
            Section::Paper => {
                let Some(corpus) = env::var_os("ANY64_CORPUS") else {
                    eprintln!("paper: not run, since ANY64_CORPUS is not set");
                    continue;
                };
                paper::experiments(corpus.as_ref())?
            }
        };
        let name = format!("{section:?}").to_lowercase();
        println!("## {name}\n\n{text}");
        if arguments.write {
            replace_section(&docs.join("performance.md"), &name, &text)?;
        }
    }
    if arguments.write && sweeps.len() == DIRECTIONS.len() {
        chart::draw(&docs.join("speed.svg"), any64::Codec::default().backend().name(), &sweeps)?;
    }
    Ok(())
}

/// Puts `text` between the page's two comments that bear `name`.
fn replace_section(path: &Path, name: &str, text: &str) -> Result<(), Box<dyn Error>> {
    let page = fs::read_to_string(path)?;
    let (start, end) = (format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let missing = || format!("{} has no place for `{name}`", path.display());
    let (before, rest) = page.split_once(&start).ok_or_else(missing)?;
    let (_, after) = rest.split_once(&end).ok_or_else(missing)?;
    Ok(fs::write(path, format!("{before}{start}{text}{end}{after}"))?)
}

fn machine() -> Result<String, Box<dyn Error>> {
    const PEERS: [&str; 7] = [
        "base64",
        "base64-simd",
        "base64-turbo",
        "data-encoding",
        "encodify",
        "simdutf",
        "tape-base64",
    ];
    let cpu_info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let cpu = |key: &str| {
        let mut fields = cpu_info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(name, _)| name.trim() == key).map_or("unknown", |(_, value)| value.trim())
    };
    let compiler = String::from_utf8(Command::new("rustc").arg("--version").output()?.stdout)?;
    let versioned = |peer: &str| {
        let entry =
            include_str!("../Cargo.lock").split_once(&format!("name = \"{peer}\"\nversion = \""));
        format!(
            "{peer} {}",
            entry.and_then(|(_, rest)| rest.split('"').next()).unwrap_or("unknown")
        )
    };
    let backends: Vec<&str> = any64::Backend::available().map(|backend| backend.name()).collect();
    Ok(format!(
        "- CPU: {} (family {}, model {}), which runs {}\n- Compiler: {}\n- Peers: {}\n",
        cpu("model name"),
        cpu("cpu family"),
        cpu("model"),
        backends.join(", "),
        compiler.trim(),
        PEERS.map(versioned).join(", ")
    ))
}
