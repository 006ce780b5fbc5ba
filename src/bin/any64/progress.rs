//! The progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::time::{Duration, Instant};

/// A job that ends sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);

/// An input that shows how much of it has been read. Dropping it clears the bar.
pub struct Watched<'a> {
    input: &'a File,
    done: u64,
    /// When the bar appears, if it ever does.
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl<'a> Watched<'a> {
    pub fn new(input: &'a File, output: &File) -> Self {
        // A bar would draw over what is typed or printed on the same terminal.
        let has_room = io::stderr().is_terminal() && !input.is_terminal() && !output.is_terminal();
        Self { input, done: 0, due: has_room.then(|| Instant::now() + DELAY), bar: None }
    }

    fn new_bar(&self) -> ProgressBar {
        let len = self.input.metadata().map_or(0, |metadata| metadata.len());
        let (bar, template) = if len >= self.done && len > 0 {
            (ProgressBar::new(len), "{wide_bar} {bytes}/{total_bytes}, {eta} left")
        } else {
            (ProgressBar::no_length(), "{spinner} {bytes} read")
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        bar.with_style(style).with_finish(ProgressFinish::AndClear).with_position(self.done)
    }
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        self.done += len as u64;
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            self.bar = Some(self.new_bar());
        }
        if let Some(bar) = &self.bar {
            bar.set_position(self.done);
        }
        Ok(len)
    }
}
