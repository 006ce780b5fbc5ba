//! Opening FILE.

use crate::failure::{Failure, describe, name_of};
use crate::stdio;
use std::io::ErrorKind;
use std::{fs::File, path::Path};

pub struct Input {
    pub name: String,
    pub file: File,
}

impl Input {
    pub fn open(path: Option<&Path>, decodes: bool) -> Result<Self, Failure> {
        let (name, file) = match path.filter(|path| path.as_os_str() != "-") {
            Some(path) => (name_of(path), File::open(path)),
            None => ("standard input".to_owned(), stdio::stdin()),
        };
        let file = file.map_err(|error| match error.kind() {
            ErrorKind::NotFound | ErrorKind::InvalidFilename if decodes && may_be_text(&name) => {
                let hint = "if this is the text itself, pipe it to standard input";
                Failure::about(&name, format_args!("{}; {hint}", describe(&error)))
            }
            _ => Failure::io(&name, &error),
        })?;
        Ok(Self { name, file })
    }

    /// Refuses to read what is being written to `output`, which might never end.
    #[cfg(unix)]
    pub fn check_apart_from(&self, output: &File) -> Result<(), Failure> {
        use std::os::unix::fs::MetadataExt;
        let (Ok(ours), Ok(theirs)) = (self.file.metadata(), output.metadata()) else {
            return Ok(());
        };
        let is_same = (ours.dev(), ours.ino()) == (theirs.dev(), theirs.ino());
        if is_same && ours.is_file() && ours.len() > 0 {
            let problem = "the input is also the output; to replace a file, name it with -o";
            return Err(Failure::about(&self.name, problem));
        }
        Ok(())
    }

    /// Here the standard library does not tell whether two files are one.
    #[cfg(not(unix))]
    pub fn check_apart_from(&self, _output: &File) -> Result<(), Failure> {
        Ok(())
    }
}

/// Whether the `name` of a missing file reads as base64, rather than as a path with a typo.
fn may_be_text(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/-_=".contains(&byte))
        && name.bytes().any(|byte| byte.is_ascii_uppercase() || byte == b'=')
        && !Path::new(name).parent().is_some_and(Path::is_dir)
}
