//! Readers and writers that are as awkward as their traits allow.

use fastrand::Rng;
use std::io::{self, ErrorKind, Read, Write};

/// Endless sizes for reads or writes, from 1 to a limit that the `seed` picks.
pub fn sizes(seed: u64) -> impl FnMut() -> usize {
    let mut random = Rng::with_seed(seed);
    let most = [2, 9, 100, 2000, 100_000][random.usize(..5)];
    move || random.usize(1..=most)
}

/// Moves only part of what it is asked to, and fails now and then.
pub struct Awkward<T> {
    pub inner: T,
    size: Box<dyn FnMut() -> usize>,
    random: Rng,
}

impl<T> Awkward<T> {
    pub fn new(inner: T, seed: u64) -> Self {
        Self { inner, size: Box::new(sizes(!seed)), random: Rng::with_seed(seed) }
    }

    fn limit(&mut self, len: usize) -> io::Result<usize> {
        match self.random.usize(..16) {
            0 => Err(ErrorKind::Interrupted.into()),
            1 => Err(ErrorKind::WouldBlock.into()),
            _ => Ok(len.min((self.size)())),
        }
    }
}

impl<R: Read> Read for Awkward<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.limit(buffer.len())?;
        self.inner.read(&mut buffer[..len])
    }
}

impl<W: Write> Write for Awkward<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.limit(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Takes nothing on two writes in three, and never fails.
pub struct Hesitant<W> {
    inner: W,
    writes: usize,
}

impl<W> Hesitant<W> {
    pub fn new(inner: W) -> Self {
        Self { inner, writes: 0 }
    }
}

impl<W: Write> Write for Hesitant<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writes += 1;
        if self.writes.is_multiple_of(3) { self.inner.write(bytes) } else { Ok(0) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Repeats `call` for as long as it fails as an `Awkward` stream does.
pub fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Ok(value) => return value,
            Err(error) => {
                assert!(matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock));
            }
        }
    }
}
