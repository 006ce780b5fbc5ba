//! A cursor over memory that may be uninitialised, and the scopes that lend one.

use super::{Plain, out_of_bounds};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::{marker::PhantomData, mem::MaybeUninit, slice};

/// A buffer that is filled from its start. All before the cursor has been written, and what follows it
/// is the room. A call that would leave the buffer, or skip a byte of it, panics.
///
/// Only a closure ever sees one, by reference. Written in full, it is a
/// `for<'a, 'scope> FnOnce(&'a mut Output<'scope>)`, and `'scope` is invariant, so to the compiler no two
/// outputs have the same type. They cannot be swapped, and whoever lent the buffer can trust the length
/// afterwards.
//
// Invariants: the `capacity` bytes at `start` are borrowed exclusively. `room` is at most `capacity`,
// `next` is `room` bytes before the end, and all before `next` is initialised. No method stores an
// uninitialised byte.
//
// Any module of the crate may implement a trait for it, so the methods write `Self::len(self)`. For
// `self.len()`, the compiler would prefer the `len` of an `ExactSizeIterator`, which could lie.
pub(crate) struct Output<'scope> {
    start: *mut u8,
    capacity: usize,
    next: *mut u8,
    room: usize,
    scope: PhantomData<fn(&'scope ()) -> &'scope ()>,
    /// Makes `impl Copy` a compile error.
    _never_copy: [&'static mut (); 0],
}

/// Lets `write` fill the `capacity` bytes at `start`, and returns how many it initialised.
///
/// # Safety
/// They are writable, and nothing else uses them meanwhile.
#[inline(always)]
unsafe fn scope<T>(
    start: *mut u8,
    capacity: usize,
    write: impl FnOnce(&mut Output) -> T,
) -> (usize, T) {
    let mut output = Output {
        start,
        capacity,
        next: start,
        room: capacity,
        scope: PhantomData,
        _never_copy: [],
    };
    let outcome = write(&mut output);
    (output.len(), outcome)
}

/// Lets `write` fill `buffer`, and returns what it wrote. A buffer on the stack thus needs no zeroing.
#[inline(always)]
pub(crate) fn fill<T>(
    buffer: &mut [MaybeUninit<u8>],
    write: impl FnOnce(&mut Output) -> T,
) -> (&mut [u8], T) {
    let start = buffer.as_mut_ptr() as *mut u8;
    // SAFETY: `buffer` is borrowed exclusively, and then starts with `len` initialised bytes.
    unsafe {
        let (len, outcome) = scope(start, buffer.len(), write);
        (&mut *core::ptr::slice_from_raw_parts_mut(start, len), outcome)
    }
}

/// Lets `write` replace the start of `buffer`, and returns how many bytes it wrote. Later bytes may have
/// changed too, through `put_part` or a move back.
#[inline(always)]
pub(crate) fn overwrite<T>(buffer: &mut [u8], write: impl FnOnce(&mut Output) -> T) -> (usize, T) {
    // SAFETY: `buffer` is borrowed exclusively, and an `Output` leaves every byte initialised.
    unsafe { scope(buffer.as_mut_ptr(), buffer.len(), write) }
}

/// Lets `write` fill the spare capacity of `vector`, which gains the elements that it wrote whole.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn append<Element: Plain, T>(
    vector: &mut Vec<Element>,
    write: impl FnOnce(&mut Output) -> T,
) -> T {
    const { assert!(size_of::<Element>() > 0) };
    let (before, spare) = (vector.len(), vector.spare_capacity_mut());
    // SAFETY: `spare` is borrowed exclusively, and then starts with `len` initialised bytes. Any bytes
    // are an `Element`.
    unsafe {
        let (len, outcome) = scope(spare.as_mut_ptr().cast(), size_of_val(spare), write);
        vector.set_len(before + len / size_of::<Element>());
        outcome
    }
}

/// Lends the spare capacity of `string` to `write`, and appends the text that it returns. It panics
/// unless that text lies at the start of the spare capacity.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn append_str(
    string: &mut String,
    write: impl FnOnce(&mut [MaybeUninit<u8>]) -> &mut str,
) {
    // SAFETY: the vector changes only below, where it gains a `str`.
    let vector = unsafe { string.as_mut_vec() };
    let (before, spare) = (vector.len(), vector.spare_capacity_mut());
    let (start, room) = (spare.as_ptr().addr(), spare.len());
    let text = write(spare);
    let len = text.len();
    if text.as_ptr().addr() != start || len > room {
        out_of_bounds()
    }
    // SAFETY: no two allocations overlap, so the first `len` spare bytes are those of `text`. They are
    // therefore initialised and UTF-8.
    unsafe { vector.set_len(before + len) }
}

impl Output<'_> {
    /// How many bytes have been written.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.capacity - self.room
    }

    /// How many more fit.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.room
    }

    /// The address of the cursor, for a loop that aligns its stores.
    #[inline(always)]
    #[allow(dead_code, reason = "only the vector backends use it")]
    pub fn address(&self) -> usize {
        self.next.addr()
    }

    /// All that has been written.
    #[inline(always)]
    pub fn written(&mut self) -> &mut [u8] {
        // SAFETY: these bytes are initialised, and the result borrows `self`.
        unsafe { slice::from_raw_parts_mut(self.start, Self::len(self)) }
    }

    /// Writes the bytes of `value`.
    #[inline(always)]
    pub fn put<T: Plain>(&mut self, value: T) {
        self.put_part(value, const { size_of::<T>() });
    }

    /// Stores all of `value`, but moves past only `keep` of its bytes. The next store covers the rest.
    #[inline(always)]
    pub fn put_part<T: Plain>(&mut self, value: T, keep: usize) {
        /// Unlike `write_unaligned`, a store through this is no call in an unoptimised build.
        #[repr(C, packed)]
        struct Unaligned<T>(T);

        if const { size_of::<T>() } > self.room || keep > const { size_of::<T>() } {
            out_of_bounds()
        }
        // SAFETY: the room holds `value`, which has no padding, and which covers the bytes kept.
        unsafe {
            *(self.next as *mut Unaligned<T>) = Unaligned(value);
            self.advance(keep);
        }
    }

    /// Writes `bytes`.
    #[inline(always)]
    pub fn put_slice(&mut self, bytes: &[u8]) {
        let to = self.spare(bytes.len());
        // SAFETY: the room holds `bytes`. It is borrowed exclusively, so they are no part of it.
        unsafe {
            to.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            self.advance(bytes.len());
        }
    }

    /// Moves the cursor back until `room` bytes are left. A loop uses it to make its last whole vector fit,
    /// by writing some bytes a second time. It panics rather than move forward.
    #[inline(always)]
    pub fn back_to_room(&mut self, room: usize) {
        if room < self.room || room > self.capacity {
            out_of_bounds()
        }
        (self.next, self.room) = (self.start.wrapping_add(self.capacity - room), room);
    }

    /// Moves back until only `len` bytes count as written.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        if len > Self::len(self) {
            out_of_bounds()
        }
        (self.next, self.room) = (self.start.wrapping_add(len), self.capacity - len);
    }

    /// Lends the next `len` bytes to `write` as an output of their own, and keeps what it writes.
    #[inline(always)]
    pub fn lend<T>(&mut self, len: usize, write: impl FnOnce(&mut Output) -> T) -> T {
        let to = self.spare(len);
        // SAFETY: the bytes lie within the room, which `write` cannot reach through `self`. It then
        // starts with `written` initialised bytes.
        unsafe {
            let (written, outcome) = scope(to, len, write);
            self.advance(written);
            outcome
        }
    }

    /// Where the next `len` bytes go. It panics unless they fit.
    #[inline(always)]
    pub(super) fn spare(&mut self, len: usize) -> *mut u8 {
        if len > self.room {
            out_of_bounds()
        }
        self.next
    }

    /// # Safety
    /// The room starts with `len` initialised bytes.
    #[inline(always)]
    pub(super) unsafe fn advance(&mut self, len: usize) {
        // SAFETY: the cursor stays within the buffer.
        self.next = unsafe { self.next.add(len) };
        self.room -= len;
    }
}
