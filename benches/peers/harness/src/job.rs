//! The work that contestants are given.

use Direction::{Decode, Encode};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Encode,
    Decode,
}

pub const DIRECTIONS: [Direction; 2] = [Encode, Decode];

impl Direction {
    pub fn name(self) -> &'static str {
        self.pick("encode", "decode")
    }

    pub fn pick<T>(self, encode: T, decode: T) -> T {
        if self == Encode { encode } else { decode }
    }

    pub fn job(self, bytes: Vec<u8>, text: Vec<u8>) -> Job {
        let text_len = text.len();
        let (input, output) = if self == Encode { (bytes, text) } else { (text, bytes) };
        Job { input, output, text_len }
    }

    /// One job for each of `lens`, on random bytes and the text that `encode` makes of them.
    pub fn jobs(self, lens: &[usize], encode: &dyn Fn(&[u8]) -> String) -> Vec<Job> {
        let mut random = fastrand::Rng::with_seed(3);
        let job = |&len: &usize| {
            let mut bytes = vec![0; len];
            random.fill(&mut bytes);
            let text = encode(&bytes).into_bytes();
            self.job(bytes, text)
        };
        lens.iter().map(job).collect()
    }
}

/// What to convert, and what must come out.
#[derive(Clone)]
pub struct Job {
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    pub(crate) text_len: usize,
}

impl Job {
    /// This decoding job, its text cut by `next` into so many symbols and so much whitespace.
    pub fn respaced(&self, mut next: impl FnMut() -> (usize, usize)) -> Self {
        let (mut rest, mut text) = (&self.input[..], Vec::new());
        while !rest.is_empty() {
            let (run, gap) = next();
            text.extend(rest.split_off(..run.min(rest.len())).unwrap_or_default());
            text.extend(&b"\n \t"[..gap]);
        }
        Decode.job(self.output.clone(), text)
    }

    /// This decoding job, in lines of `width` that each start with `indent` spaces and end with LF.
    pub fn in_lines(&self, width: usize, indent: usize) -> Self {
        let line = |symbols| [&vec![b' '; indent][..], symbols, b"\n"].concat();
        Decode.job(self.output.clone(), self.input.chunks(width).flat_map(line).collect())
    }

    /// This decoding job, with 1 to `widest_gap` blanks after every 1 to `longest_run` symbols.
    pub fn scattered(&self, longest_run: usize, widest_gap: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(4);
        self.respaced(|| (random.usize(1..=longest_run), random.usize(1..=widest_gap)))
    }
}
