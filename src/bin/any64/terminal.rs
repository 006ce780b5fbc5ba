//! Keeping messages apart from the output, where both go to a terminal.

use std::fs::File;
use std::io::{self, IsTerminal, Write};

/// An output that knows whether its last line is unfinished.
pub struct LineAware<'a> {
    output: &'a File,
    is_within_line: bool,
}

impl<'a> LineAware<'a> {
    pub fn new(output: &'a File) -> Self {
        Self { output, is_within_line: false }
    }

    /// Makes the next message start a line of its own. The output itself gains nothing.
    pub fn make_room_for_message(&self) {
        if self.is_within_line && self.output.is_terminal() && io::stderr().is_terminal() {
            let _ = writeln!(io::stderr());
        }
    }
}

impl Write for LineAware<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.output.write(bytes)?;
        if let Some(&last) = bytes[..len].last() {
            self.is_within_line = last != b'\n';
        }
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
