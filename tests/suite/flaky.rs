//! Streams that do everything their traits allow.

use fastrand::Rng;
use std::io::{self, ErrorKind, Read, Write};

/// Sizes of pieces: some tiny and some not, but few enough to get through `len` quickly.
pub struct Cuts {
    rng: Rng,
    most: usize,
}

impl Cuts {
    pub fn new(len: usize, rng: &mut Rng) -> Self {
        let most = [1, 3, 7, 70, 300, 5000, 100_000][rng.usize(..7)]
            .max(len / 20 * usize::from(len > 200));
        Self { rng: rng.fork(), most }
    }

    /// From 1 to `limit`, unless that is 0.
    pub fn up_to(&mut self, limit: usize) -> usize {
        let most = if self.rng.u8(..4) == 0 { self.most.min(4) } else { self.most };
        self.rng.usize(1..=most).min(limit)
    }
}

/// Moves a little at a time, and often fails in a way that a caller may retry.
pub struct Flaky<T> {
    pub inner: T,
    cuts: Cuts,
}

impl<T> Flaky<T> {
    pub fn new(inner: T, len: usize, rng: &mut Rng) -> Self {
        Self { inner, cuts: Cuts::new(len, rng) }
    }

    fn stumble(&mut self) -> io::Result<()> {
        match self.cuts.rng.u8(..10) {
            0 => Err(ErrorKind::Interrupted.into()),
            1 => Err(ErrorKind::WouldBlock.into()),
            2 => Err(ErrorKind::TimedOut.into()),
            _ => Ok(()),
        }
    }
}

/// Repeats `call` until it no longer fails as [`Flaky`] does.
pub fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    use ErrorKind::{Interrupted, TimedOut, WouldBlock};
    loop {
        match call() {
            Err(error) if matches!(error.kind(), Interrupted | WouldBlock | TimedOut) => {}
            result => return result,
        }
    }
}

impl<R: Read> Read for Flaky<R> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        self.stumble()?;
        let len = self.cuts.up_to(dst.len());
        self.inner.read(&mut dst[..len])
    }
}

impl<W: Write> Write for Flaky<W> {
    fn write(&mut self, src: &[u8]) -> io::Result<usize> {
        self.stumble()?;
        self.inner.write(&src[..self.cuts.up_to(src.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stumble()
    }
}
