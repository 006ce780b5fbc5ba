//! Memory between two pages that fault when touched.

use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy)]
pub enum Edge {
    Start,
    End,
}

/// At least the length asked for. WebAssembly has no such pages, and gets plain memory.
pub struct Guarded {
    #[cfg(unix)]
    bytes: &'static mut [u8],
    #[cfg(not(unix))]
    bytes: Vec<u8>,
}

impl Guarded {
    /// The `len` bytes that touch the page at `edge`.
    pub fn flush(&mut self, edge: Edge, len: usize) -> &mut [u8] {
        let start = match edge {
            Edge::Start => 0,
            Edge::End => self.len() - len,
        };
        &mut self[start..][..len]
    }

    /// A copy of `bytes` that touches the page at `edge`.
    pub fn holding(&mut self, edge: Edge, bytes: &[u8]) -> &mut [u8] {
        let copy = self.flush(edge, bytes.len());
        copy.copy_from_slice(bytes);
        copy
    }

    #[cfg(not(unix))]
    pub fn new(len: usize) -> Self {
        Self { bytes: vec![0; len] }
    }
}

/// A multiple of every page size in use.
#[cfg(unix)]
const GUARD: usize = 64 << 10;

#[cfg(unix)]
impl Guarded {
    pub fn new(len: usize) -> Self {
        use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, PROT_NONE, PROT_READ, PROT_WRITE};

        let (len, flags) = (len.next_multiple_of(GUARD), MAP_PRIVATE | MAP_ANONYMOUS);
        // SAFETY: the slice is the accessible part of a new, zeroed mapping, which only `drop` unmaps.
        unsafe {
            let all = libc::mmap(std::ptr::null_mut(), len + 2 * GUARD, PROT_NONE, flags, -1, 0);
            assert_ne!(all, MAP_FAILED);
            let start = all.byte_add(GUARD);
            assert_eq!(libc::mprotect(start, len, PROT_READ | PROT_WRITE), 0);
            Self { bytes: std::slice::from_raw_parts_mut(start.cast(), len) }
        }
    }
}

#[cfg(unix)]
impl Drop for Guarded {
    fn drop(&mut self) {
        let (start, len) = (self.bytes.as_mut_ptr(), self.bytes.len());
        // SAFETY: this is the mapping that `new` made, and nothing borrows it any more.
        unsafe { libc::munmap(start.wrapping_sub(GUARD).cast(), len + 2 * GUARD) };
    }
}

impl Deref for Guarded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..]
    }
}

impl DerefMut for Guarded {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[..]
    }
}
