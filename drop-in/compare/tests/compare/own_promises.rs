//! What the stand-in does where the real crate promises less, or words it otherwise.

use super::ours::base64::{self, prelude::*, write::EncoderWriter};
use crate::streams::{Awkward, retry};
use std::io::{self, ErrorKind, Write};

#[test]
fn write_all_outlasts_short_writes() {
    struct OneByte(Vec<u8>);

    impl Write for OneByte {
        fn write(&mut self, text: &[u8]) -> io::Result<usize> {
            self.0.write(&text[..1])
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut writer = EncoderWriter::new(OneByte(Vec::new()), &BASE64_STANDARD);
    writer.write_all(&[9; 1000]).unwrap();
    assert_eq!(writer.finish().unwrap().0, BASE64_STANDARD.encode([9; 1000]).as_bytes());
}

/// The real crate writes the last group again on each try.
#[test]
fn finish_can_be_tried_again() {
    let mut failures = 0;
    for seed in 0..200 {
        let mut writer = EncoderWriter::new(Awkward::new(Vec::new(), seed), &BASE64_STANDARD);
        writer.write_all(b"x").unwrap();
        let text = retry(|| writer.finish().inspect_err(|_| failures += 1)).inner;
        assert_eq!(text, b"eA==");
    }
    assert!(failures > 0);
}

/// The real crate never returns.
#[test]
fn a_full_delegate_is_an_error() {
    for len in [0, 5, 11] {
        let mut room = vec![0; len];
        let mut writer = EncoderWriter::new(&mut room[..], &BASE64_STANDARD);
        let result = writer.write_all(b"catdogs").and_then(|()| writer.finish().map(drop));
        assert_eq!(result.unwrap_err().kind(), ErrorKind::WriteZero);
        drop(writer);
        assert_eq!(room, b"Y2F0ZG9ncw=="[..len]);
    }
}

#[test]
#[should_panic = "the first write"]
fn a_delegate_that_panicked_is_left_alone() {
    struct Broken;

    impl Write for Broken {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            panic!("the first write")
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut writer = EncoderWriter::new(Broken, &BASE64_STANDARD);
    writer.write_all(b"c").unwrap();
    let _ = writer.write_all(b"at");
}

#[test]
fn messages_name_the_fault_and_escape_the_input() {
    for (text, message) in [
        ("Y2F0\n", r"Invalid symbol '\n' at offset 4"),
        ("Y2F0Z", "Invalid input length: 5, which leaves one symbol over"),
        ("aGl=", "Invalid last symbol 'l' at offset 2: unused bits are set"),
        ("aGk", "Invalid padding"),
    ] {
        assert_eq!(BASE64_STANDARD.decode(text).unwrap_err().to_string(), message);
    }
    let error = base64::alphabet::Alphabet::new(&"\x1B".repeat(64)).unwrap_err();
    assert_eq!(error.to_string(), r"Unprintable byte: '\x1b' in the alphabet");
}
