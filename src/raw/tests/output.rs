//! Random calls on an `Output` in each of its scopes, against a slice and an index.

use super::*;
use crate::raw::{Output, Plain, Routine, Scalar, fill, load, overwrite, runnable};
use core::marker::PhantomData;

/// What an output should hold: all of its buffer, written or not, and the cursor.
struct Model<'a> {
    bytes: &'a mut [u8],
    len: usize,
}

/// Makes random calls on the fresh `out`, and does the same to `bytes`. It returns the length written.
fn play(random: &mut Rng, out: &mut Output, bytes: &mut [u8]) -> usize {
    let (start, mut model) = (out.address(), Model { bytes, len: 0 });
    loop {
        assert_eq!((out.len(), out.room()), (model.len, model.room()));
        assert_eq!(out.address(), start + model.len);
        assert_eq!(out.written(), &model.bytes[..model.len]);
        match random.u8(..12) {
            0 => model.put::<[u32; 0]>(random, out),
            1 => model.put::<u8>(random, out),
            2 => model.put::<[u8; 3]>(random, out),
            3 => model.put::<u64>(random, out),
            4 => model.put::<[u32; 8]>(random, out),
            5 => model.put_slice(random, out),
            6 => model.back_to_room(random, out),
            7 => model.truncate(random, out),
            8 => model.lend(random, out),
            _ if random.bool() => return model.len,
            _ => model.put::<u16>(random, out),
        }
    }
}

impl Model<'_> {
    fn room(&self) -> usize {
        self.bytes.len() - self.len
    }

    fn store(&mut self, bytes: &[u8], keep: usize) {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += keep;
    }

    fn put<T: Plain>(&mut self, random: &mut Rng, out: &mut Output) {
        let (size, is_whole) = (size_of::<T>(), random.bool());
        let bytes = random_bytes(random, size);
        let (value, keep) =
            (load::<T>(&bytes, 0), if is_whole { size } else { around(random, size) });
        let call = || if is_whole { out.put(value) } else { out.put_part(value, keep) };
        if attempt(size <= self.room() && keep <= size, call).is_some() {
            self.store(&bytes, keep);
        }
    }

    fn put_slice(&mut self, random: &mut Rng, out: &mut Output) {
        let len = around(random, self.room()).min(300);
        let bytes = random_bytes(random, len);
        if attempt(len <= self.room(), || out.put_slice(&bytes)).is_some() {
            self.store(&bytes, len);
        }
    }

    fn back_to_room(&mut self, random: &mut Rng, out: &mut Output) {
        let limit = if random.bool() { self.room() } else { self.bytes.len() };
        let room = around(random, limit);
        let is_valid = (self.room()..=self.bytes.len()).contains(&room);
        if attempt(is_valid, || out.back_to_room(room)).is_some() {
            self.len = self.bytes.len() - room;
        }
    }

    fn truncate(&mut self, random: &mut Rng, out: &mut Output) {
        let len = around(random, self.len);
        if attempt(len <= self.len, || out.truncate(len)).is_some() {
            self.len = len;
        }
    }

    /// Plays on in a part of the room, through `lend` or a routine. A borrower that panics keeps nothing.
    fn lend(&mut self, random: &mut Rng, out: &mut Output) {
        let (len, by_routine) = (around(random, self.room()), random.bool());
        let mut lend = |write: Borrower| match by_routine {
            true => runnable::<Lent>(Scalar).call(&(), &[], out, len, write),
            false => out.lend(len, write),
        };
        let Some(part) = self.bytes[self.len..].get_mut(..len) else {
            attempt(false, || lend(&mut |_| 0));
            return;
        };
        if random.u8(..4) == 0 && cfg!(panic = "unwind") {
            let mut has_played = false;
            attempt(false, || {
                lend(&mut |out| {
                    play(random, out, part);
                    has_played = true;
                    panic!("half-way")
                })
            });
            assert!(has_played);
        } else {
            self.len += lend(&mut |out| play(random, out, part));
        }
    }
}

type Borrower<'a> = &'a mut dyn FnMut(&mut Output) -> usize;

/// A routine that hands its output to its argument.
struct Lent<'a>(PhantomData<Borrower<'a>>);

impl<'a> Routine for Lent<'a> {
    type Cpu = Scalar;
    type Scheme = ();
    type With = Borrower<'a>;
    type Outcome = usize;

    fn run(_: Scalar, (): &(), _: &[u8], out: &mut Output, write: Borrower<'a>) -> usize {
        write(out)
    }
}

#[test]
fn overwrite_changes_just_the_bytes_that_were_stored() {
    let (random, mut pages) = (&mut seeded(), pages());
    for round in 0..ROUNDS {
        let mut expected = random_bytes(random, round % 100);
        let buffer = at_an_edge(random, &mut pages, &expected);
        let (len, expected_len) = overwrite(buffer, |out| play(random, out, &mut expected));
        assert_eq!((len, &*buffer), (expected_len, &*expected));
    }
}

#[test]
fn fill_returns_what_was_written() {
    let (random, mut pages) = (&mut seeded(), pages());
    for round in 0..ROUNDS {
        let mut expected = random_bytes(random, round % 100);
        // SAFETY: an `Output` stores no uninitialised byte.
        let buffer = unsafe { as_uninit(at_an_edge(random, &mut pages, &expected)) };
        let (written, len) = fill(buffer, |out| play(random, out, &mut expected));
        assert_eq!(written, &expected[..len]);
    }
}

#[cfg(feature = "alloc")]
mod on_the_heap {
    use super::*;
    use crate::raw::{append, append_str, bytes_of};
    use core::sync::atomic::{AtomicPtr, Ordering};
    use std::string::String;

    fn check_append<T: Plain>(first: T) {
        let (random, size) = (&mut seeded(), size_of::<T>());
        for round in 0..ROUNDS / 4 {
            let mut vector = std::vec![first; round % 3];
            vector.reserve_exact(round % 20);
            let mut expected = bytes_of(&vector).to_vec();
            let mut spare = std::vec![0; (vector.capacity() - vector.len()) * size];
            let len = append(&mut vector, |out| play(random, out, &mut spare));
            expected.extend(&spare[..len - len % size]);
            assert_eq!(bytes_of(&vector), expected);

            attempt(false, || {
                append(&mut vector, |out| {
                    out.put(first);
                    panic!("half-way")
                })
            });
            assert_eq!(bytes_of(&vector), expected);
        }
    }

    #[test]
    fn append_keeps_the_elements_that_were_written_whole() {
        check_append(1_u8);
        check_append([1_u8, 2, 3]);
        check_append(1_u64);
    }

    #[test]
    fn append_str_takes_only_text_at_the_start_of_the_spare_capacity() {
        for (skip, text) in [(0, ""), (0, "é"), (0, "all of it"), (1, "late"), (9, "")] {
            let mut string = String::from("à");
            string.reserve_exact(9);
            let outcome = attempt(skip == 0, || {
                append_str(&mut string, |room| {
                    assert_eq!(room.len(), 9);
                    let (bytes, ()) = fill(&mut room[skip..], |out| out.put_slice(text.as_bytes()));
                    str::from_utf8_mut(bytes).unwrap()
                });
            });
            assert_eq!(string.strip_prefix('à'), Some(outcome.map_or("", |()| text)));
        }

        // The static keeps the leaked text reachable, for the sanitizer.
        static LEAKED: AtomicPtr<u8> = AtomicPtr::new(core::ptr::null_mut());
        let (mut string, elsewhere) = (String::with_capacity(9), String::from("other").leak());
        core::hint::black_box(&LEAKED).store(elsewhere.as_mut_ptr(), Ordering::Relaxed);
        attempt(false, || append_str(&mut string, |_| elsewhere));
        assert_eq!(string, "");
    }
}
