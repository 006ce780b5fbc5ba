//! What the programs share.

use std::io::{Read, Write};
use std::{env, fs::File};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Cuts a file into pieces, and writes the `document` for each to another file.
///
/// The program's arguments are the size of a piece in KiB, the input's path and the output's.
pub fn for_each_piece(document: impl Fn(&[u8]) -> Result<Vec<u8>>) -> Result<()> {
    let argument = |index| env::args().nth(index).ok_or("expected KIB INPUT OUTPUT");
    let size = argument(1)?.parse::<u64>()? * 1024;
    let (input, mut output) = (File::open(argument(2)?)?, File::create(argument(3)?)?);
    let mut piece = Vec::new();
    while (&input).take(size).read_to_end(&mut piece)? > 0 {
        output.write_all(&document(&piece)?)?;
        piece.clear();
    }
    Ok(())
}
