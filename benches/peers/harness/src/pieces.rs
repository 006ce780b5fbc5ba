//! Drives `std::io` adapters a piece at a time.

use std::io::{Read, Write};

#[inline]
pub fn write_in_pieces(writer: &mut impl Write, src: &[u8], piece: usize) {
    src.chunks(piece).for_each(|bytes| writer.write_all(bytes).unwrap());
}

/// Reads to the end, and returns how much of `dst` that filled.
#[inline]
pub fn read_in_pieces(reader: &mut impl Read, dst: &mut [u8], piece: usize) -> usize {
    let mut len = 0;
    loop {
        let room = piece.min(dst.len() - len);
        match reader.read(&mut dst[len..][..room]).unwrap() {
            0 => return len,
            read => len += read,
        }
    }
}
