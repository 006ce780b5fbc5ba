//! Running the program and judging what it did.

use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;

pub const ANY64: &str = env!("CARGO_BIN_EXE_any64");

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

pub fn any64(args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    run(Command::new(ANY64).args(args), input.as_ref())
}

pub fn run(command: &mut Command, input: &[u8]) -> Outcome {
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        // The program may stop before it has read everything.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let stderr = String::from_utf8(output.stderr).unwrap();
    Outcome { status: output.status.code(), stdout: output.stdout, stderr }
}

impl Outcome {
    /// The output of a quiet success.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        String::from_utf8(self.stdout).unwrap()
    }

    #[track_caller]
    pub fn gives(&self, expected: impl AsRef<[u8]>) {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        self.wrote(expected);
    }

    #[track_caller]
    pub fn says(&self, phrases: &[&str]) -> &Self {
        assert!(self.stderr.starts_with("any64: "), "{self:?}");
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in: {}", self.stderr);
        }
        self
    }

    #[track_caller]
    pub fn omits(&self, phrase: &str) -> &Self {
        assert!(!self.stderr.contains(phrase), "{phrase:?} in: {}", self.stderr);
        self
    }

    #[track_caller]
    pub fn wrote(&self, expected: impl AsRef<[u8]>) {
        let [got, expected] = [&self.stdout, expected.as_ref()].map(<[u8]>::escape_ascii);
        assert_eq!(got.to_string(), expected.to_string());
    }

    /// Asserts status 1, and a message that holds all of `phrases`.
    #[track_caller]
    pub fn refuses(&self, phrases: &[&str]) -> &Self {
        assert_eq!(self.status, Some(1), "{self:?}");
        self.says(phrases)
    }

    /// Like `refuses`, with a message of one line.
    #[track_caller]
    pub fn fails(&self, phrases: &[&str]) -> &Self {
        assert_eq!(self.stderr.lines().count(), 1, "{self:?}");
        self.refuses(phrases)
    }
}

/// `text` in UTF-16, in both orders.
pub fn utf16(text: &str) -> [Vec<u8>; 2] {
    [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
}

/// `text` in UTF-8, and with a byte-order mark in UTF-8 and UTF-16.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    [utf16(&marked), [text.into(), marked.into()]].concat()
}

pub fn noise(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(len as u64).fill(&mut bytes);
    bytes
}
