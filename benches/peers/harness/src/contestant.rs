//! One crate's call, in a loop of its own so that it can be inlined as in a user's program.

use crate::{job::Job, race::PAGE};
use std::hint::black_box;

/// Converts the inputs so many times over. For `None`, converts the first and returns the output.
type Run = dyn FnMut(&[&[u8]], &mut [u8], Option<usize>) -> Vec<u8>;

pub struct Contestant {
    pub(crate) name: String,
    run: Box<Run>,
    /// Its own jobs, where it does the same work as the rest on a text of another form.
    pub(crate) jobs: Option<Vec<Job>>,
}

impl Contestant {
    /// `call` is written out once, so what is checked is the very code that is timed.
    fn looping<S: 'static, T: 'static>(
        name: &str,
        mut state: S,
        call: impl Fn(&mut S, &[u8], &mut [u8]) -> T + 'static,
        output: fn(&S, T, &[u8]) -> Vec<u8>,
    ) -> Self {
        let run = move |inputs: &[&[u8]], room: &mut [u8], times: Option<usize>| {
            let is_check = times.is_none();
            for _ in 0..times.unwrap_or(1) {
                for &input in inputs {
                    let result = call(&mut state, black_box(input), black_box(&mut *room));
                    black_box(&result);
                    if is_check {
                        return output(&state, result, room);
                    }
                }
            }
            Vec::new()
        };
        Self { name: name.into(), run: Box::new(run), jobs: None }
    }

    /// `call` fills the start of a slice, and returns how much.
    pub fn new(name: &str, call: impl Fn(&[u8], &mut [u8]) -> usize + 'static) -> Self {
        Self::looping(name, (), move |_, src, dst| call(src, dst), |_, len, dst| dst[..len].into())
    }

    /// `call` overwrites the start of its input. Copying the input for it is timed too.
    pub fn in_place(name: &str, call: impl Fn(&mut [u8]) -> usize + 'static) -> Self {
        Self::new(name, move |src, dst| {
            let buffer = &mut dst[..src.len()];
            buffer.copy_from_slice(src);
            call(buffer)
        })
    }

    /// `call` returns a new `String`, `Vec` or array. Freeing it is timed too.
    pub fn returning<T: Into<Vec<u8>> + 'static>(
        name: &str,
        call: impl Fn(&[u8]) -> T + 'static,
    ) -> Self {
        Self::looping(name, (), move |_, src, _| call(src), |_, output, _| output.into())
    }

    /// `call` extends a `Vec` that has room.
    pub fn appending(name: &str, call: impl Fn(&[u8], &mut Vec<u8>) + 'static) -> Self {
        let refill = move |bytes: &mut Vec<u8>, src: &[u8], room: &mut [u8]| {
            bytes.resize(prefix_len(room), 0);
            call(src, black_box(bytes));
        };
        Self::looping(name, Vec::new(), refill, |bytes, (), room| bytes[prefix_len(room)..].into())
    }

    /// `call` extends a `String` that has room.
    pub fn appending_text(name: &str, call: impl Fn(&[u8], &mut String) + 'static) -> Self {
        let refill = move |text: &mut String, src: &[u8], room: &mut [u8]| {
            while text.len() < prefix_len(room) {
                text.push(' ');
            }
            text.truncate(prefix_len(room));
            call(src, black_box(text));
        };
        Self::looping(name, String::new(), refill, |text, (), room| text[prefix_len(room)..].into())
    }

    /// `call` returns a length for a valid text, and `None` for any other.
    ///
    /// Its output is that many zeros. It may race only if it finds a fault inside a text.
    pub fn checking(name: &str, call: impl Fn(&[u8]) -> Option<usize> + 'static) -> Self {
        let mut contestant = Self::looping(
            name,
            (),
            move |_, text, _| call(text),
            |_, len, _| len.map_or(b"refused".into(), |len| vec![0; len]),
        );
        assert!(contestant.output(b"AAAAA*AAAAAA", &mut []) == b"refused", "{name} checks nothing");
        contestant
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn on(self, jobs: Vec<Job>) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    pub(crate) fn output(&mut self, input: &[u8], room: &mut [u8]) -> Vec<u8> {
        (self.run)(&[input], room, None)
    }

    pub(crate) fn repeat(&mut self, inputs: &[&[u8]], room: &mut [u8], times: usize) {
        (self.run)(inputs, room, Some(times));
    }
}

/// How much a `Vec` holds before a call extends it, so that its end moves as the race's `room` does.
///
/// A copy between two buffers can be ten times slower at a few distances within a page.
#[inline]
fn prefix_len(room: &[u8]) -> usize {
    room.as_ptr().addr() % PAGE
}
