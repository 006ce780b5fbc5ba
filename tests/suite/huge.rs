//! Lengths and offsets that do not fit in 32 bits.

use crate::check::fault;
use crate::generate::{random_bytes, standard};
use crate::model::Spec;
use crate::pieces::io_fault;
use any64::{DecodeErrorKind::InvalidByte, DecodeReader, EncodeReader};
use fastrand::Rng;
use std::io::{self, Read};

/// Whole lines of 76, and no divisor of 4 GiB, so that a length cut to 32 bits shows.
const BLOCK: usize = 57 * 1009;
const BLOCKS: usize = (4 << 30) / BLOCK + 2;

fn block() -> Vec<u8> {
    random_bytes(BLOCK, &mut Rng::with_seed(12))
}

#[test]
#[ignore = "needs 10 GiB of memory"]
fn huge_input_in_one_call() {
    let block = block();
    let mut bytes = block.repeat(BLOCKS);
    let mut room = vec![0; bytes.len() / 57 * 77];
    for (wrap, ending) in [(0, &b""[..]), (76, b"\n")] {
        let spec = Spec { wrap, ..standard() };
        let (codec, unit) = (spec.codec(), [&spec.encode(&block), ending].concat());
        let len = codec.encode_slice(&bytes, &mut room).unwrap();
        assert_eq!(len, unit.len() * BLOCKS - ending.len());
        let text = &mut room[..len];
        assert!(text.chunks(unit.len()).all(|chunk| unit.starts_with(chunk)));

        bytes.fill(0);
        assert_eq!(codec.decode_slice(text, &mut bytes), Ok(BLOCK * BLOCKS));
        assert!(bytes.chunks(BLOCK).all(|chunk| chunk == block));

        text[len - 1000] = b'*';
        let error = codec.decode_slice(text, &mut bytes).unwrap_err();
        assert_eq!(fault(&error), (InvalidByte, len as u64 - 1000));
    }
}

#[test]
#[ignore = "streams over 4 GiB"]
fn huge_stream_with_a_fault_at_its_end() {
    struct Cycle<'a>(&'a [u8], &'a [u8]);

    impl Read for Cycle<'_> {
        fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
            if self.1.is_empty() {
                self.1 = self.0;
            }
            self.1.read(dst)
        }
    }

    let (block, len) = (block(), (BLOCK * BLOCKS) as u64);
    let codec = Spec { wrap: 76, ..standard() }.codec();
    let text = EncodeReader::new(&codec, Cycle(&block, &[]).take(len)).chain(&b"*"[..]);
    let (mut reader, mut found) = (DecodeReader::new(&codec, text), vec![0; BLOCK]);
    for _ in 0..BLOCKS {
        reader.read_exact(&mut found).unwrap();
        assert!(found == block);
    }
    let error = reader.read(&mut found).unwrap_err();
    assert_eq!(io_fault(&error), (InvalidByte, len / 57 * 77 - 1));
}
