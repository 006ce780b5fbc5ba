//! What the program prints about itself.

use crate::args::Args;
use any64::{Codec, Standard};
use clap::CommandFactory;
use std::fmt::Display;

/// The page that `args` ask for instead of a conversion, if any.
pub fn requested(args: &Args) -> Option<Vec<u8>> {
    let mut page = Vec::new();
    if args.version {
        let backend = args.backend.unwrap_or_else(|| Codec::<Standard>::VALUE.backend());
        page = format!("any64 {} (backend: {backend})\n", env!("CARGO_PKG_VERSION")).into();
    } else if args.list_alphabets {
        page = Codec::presets().map(describe).collect::<String>().into();
    } else if args.man {
        clap_mangen::Man::new(Args::command()).render(&mut page).expect("a Vec takes every write");
        page = String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH NOTES").into();
    } else {
        clap_complete::generate(args.completions?, &mut Args::command(), "any64", &mut page);
    }
    Some(page)
}

/// A preset's line: its name, its symbols, and the flags by which it differs from them alone.
fn describe((name, preset): (&str, &Codec)) -> String {
    let plain = Codec::new(*preset.alphabet());
    let flags = [
        flag("aliases", preset.aliases(), plain.aliases()),
        flag("bit-order", preset.bit_order(), plain.bit_order()),
        flag("padding", preset.padding(), plain.padding()),
        flag("trailing-bits", preset.trailing_bits(), plain.trailing_bits()),
        flag("ignore", preset.ignore(), plain.ignore()),
        flag("concatenated", preset.concatenated(), plain.concatenated()),
        flag("wrap", preset.wrap(), plain.wrap()),
        flag("line-ending", preset.line_ending(), plain.line_ending()),
    ];
    format!("{name:16} {}{}\n", preset.alphabet(), flags.concat())
}

fn flag<T: Display + PartialEq>(name: &str, value: T, default: T) -> String {
    if value == default { String::new() } else { format!(" --{name} {value}") }
}
