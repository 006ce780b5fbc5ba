//! Enlarging the pipes that a long job reads and writes.

use std::fs::File;
use std::io::{self, Read};

/// Pipe buffers count against the user's quota, so a job that reads less keeps those it was given.
const LONG_JOB: usize = 1 << 20;
/// The most that Linux gives by default.
const PIPE: usize = 1 << 20;

/// An input that enlarges the pipes among `files` once much of it has been read.
pub struct Enlarging<'a, R> {
    input: R,
    files: [&'a File; 2],
    /// How many more bytes make the job long, until it is.
    left: Option<usize>,
}

impl<'a, R> Enlarging<'a, R> {
    pub fn new(input: R, files: [&'a File; 2]) -> Self {
        Self { input, files, left: Some(LONG_JOB) }
    }
}

impl<R: Read> Read for Enlarging<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        if let Some(left) = self.left {
            self.left = left.checked_sub(len);
            if self.left.is_none() {
                self.files.into_iter().for_each(|file| enlarge(file, PIPE));
            }
        }
        Ok(len)
    }
}

/// It never shrinks a pipe, and a refusal only costs speed.
#[cfg(target_os = "linux")]
fn enlarge(file: &File, size: usize) {
    if rustix::pipe::fcntl_getpipe_size(file).is_ok_and(|old| old < size) {
        let _ = rustix::pipe::fcntl_setpipe_size(file, size);
    }
}

/// Other systems choose a pipe's size themselves.
#[cfg(not(target_os = "linux"))]
fn enlarge(_file: &File, _size: usize) {}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_never_shrunk() {
    let pipe = File::from(rustix::pipe::pipe().unwrap().0);
    enlarge(&pipe, PIPE / 2);
    enlarge(&pipe, PIPE / 4);
    assert_eq!(rustix::pipe::fcntl_getpipe_size(&pipe), Ok(PIPE / 2));
}
