//! Memory between two pages that fault when touched.

use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy)]
pub enum Edge {
    Start,
    End,
}

/// At least the length asked for. WebAssembly has no such pages, and gets plain memory.
pub struct Guarded {
    #[cfg(any(unix, windows))]
    bytes: &'static mut [u8],
    #[cfg(not(any(unix, windows)))]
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

    #[cfg(not(any(unix, windows)))]
    pub fn new(len: usize) -> Self {
        Self { bytes: vec![0; len] }
    }
}

/// A multiple of every page size in use.
#[cfg(any(unix, windows))]
const GUARD: usize = 64 << 10;

#[cfg(any(unix, windows))]
impl Guarded {
    pub fn new(len: usize) -> Self {
        let len = len.next_multiple_of(GUARD);
        // SAFETY: the slice is the accessible part of a new, zeroed mapping, which only `drop` unmaps.
        unsafe {
            let start = pages::map(len + 2 * GUARD).add(GUARD);
            pages::allow(start, len);
            Self { bytes: std::slice::from_raw_parts_mut(start, len) }
        }
    }
}

#[cfg(any(unix, windows))]
impl Drop for Guarded {
    fn drop(&mut self) {
        let (start, len) = (self.bytes.as_mut_ptr(), self.bytes.len());
        // SAFETY: this is the mapping that `new` made, and nothing borrows it any more.
        unsafe { pages::unmap(start.wrapping_sub(GUARD), len + 2 * GUARD) };
    }
}

/// `map` makes pages that fault, `allow` opens some of them, and `unmap` frees them all.
#[cfg(unix)]
mod pages {
    use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, PROT_NONE, PROT_READ, PROT_WRITE};

    pub fn map(len: usize) -> *mut u8 {
        let flags = MAP_PRIVATE | MAP_ANONYMOUS;
        // SAFETY: the system picks an unused address.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), len, PROT_NONE, flags, -1, 0) };
        assert_ne!(start, MAP_FAILED);
        start.cast()
    }

    pub unsafe fn allow(start: *mut u8, len: usize) {
        // SAFETY: the caller owns these pages.
        assert_eq!(unsafe { libc::mprotect(start.cast(), len, PROT_READ | PROT_WRITE) }, 0);
    }

    pub unsafe fn unmap(start: *mut u8, len: usize) {
        // SAFETY: the caller owns this mapping, and is done with it.
        assert_eq!(unsafe { libc::munmap(start.cast(), len) }, 0);
    }
}

#[cfg(windows)]
mod pages {
    const MEM_COMMIT: u32 = 0x1000;
    const MEM_RESERVE: u32 = 0x2000;
    const MEM_RELEASE: u32 = 0x8000;
    const PAGE_NOACCESS: u32 = 1;
    const PAGE_READWRITE: u32 = 4;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn VirtualAlloc(start: *mut u8, len: usize, kind: u32, access: u32) -> *mut u8;
        fn VirtualProtect(start: *mut u8, len: usize, access: u32, old: *mut u32) -> i32;
        fn VirtualFree(start: *mut u8, len: usize, kind: u32) -> i32;
    }

    pub fn map(len: usize) -> *mut u8 {
        let kind = MEM_RESERVE | MEM_COMMIT;
        // SAFETY: the system picks an unused address.
        let start = unsafe { VirtualAlloc(std::ptr::null_mut(), len, kind, PAGE_NOACCESS) };
        assert!(!start.is_null());
        start
    }

    pub unsafe fn allow(start: *mut u8, len: usize) {
        // SAFETY: the caller owns these pages.
        assert!(len == 0 || unsafe { VirtualProtect(start, len, PAGE_READWRITE, &mut 0) } != 0);
    }

    pub unsafe fn unmap(start: *mut u8, _len: usize) {
        // SAFETY: the caller owns this mapping, and is done with it. A length of 0 means all of it.
        assert_ne!(unsafe { VirtualFree(start, 0, MEM_RELEASE) }, 0);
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
