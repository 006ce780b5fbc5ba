//! The sizes of the pipes that a job reads and writes.

use crate::run::ANY64;
use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};
use std::io::{self, Write};
use std::{process::Command, thread};

const MIB: usize = 1 << 20;

/// The sizes of both pipes after a job of `len` bytes, if they began with `size`.
pub fn sizes_after(command: &mut Command, len: usize, size: usize) -> [usize; 2] {
    let ((input, mut feed), (mut drain, output)) = (io::pipe().unwrap(), io::pipe().unwrap());
    fcntl_setpipe_size(&feed, size).unwrap();
    fcntl_setpipe_size(&drain, size).unwrap();
    let kept = input.try_clone().unwrap();
    let mut child = command.stdin(input).stdout(output).spawn().unwrap();
    // The command would otherwise keep the output open.
    *command = Command::new(ANY64);
    thread::spawn(move || feed.write_all(&vec![b'A'; len]).unwrap());
    assert!(io::copy(&mut drain, &mut io::sink()).unwrap() >= len as u64 / 4 * 3);
    assert!(child.wait().unwrap().success());
    [fcntl_getpipe_size(kept), fcntl_getpipe_size(drain)].map(Result::unwrap)
}

#[test]
fn only_a_long_job_enlarges_its_pipes() {
    for args in [&[][..], &["-d"], &["--per-line"]] {
        assert_eq!(sizes_after(Command::new(ANY64).args(args), MIB / 2, MIB / 16), [MIB / 16; 2]);
        assert_eq!(sizes_after(Command::new(ANY64).args(args), 2 * MIB, MIB / 16), [MIB; 2]);
    }
}
