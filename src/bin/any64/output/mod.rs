//! Standard output, or a file that is replaced only on success.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "elsewhere.rs")]
mod access;
mod draft;
#[cfg(unix)]
mod signals;
/// Here a draft outlasts Ctrl-C.
#[cfg(not(unix))]
mod signals {
    pub fn remove(_path: &std::path::Path) {}
    pub fn say(_message: String) {}
}

use crate::failure::{Failure, name_of};
use crate::stdio;
use draft::Draft;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{self, Component, Path, PathBuf, Prefix};

pub const STDOUT: &str = "standard output";

/// Linux's own limit. A loop fails earlier, when the file is opened.
const MAX_LINKS: usize = 40;

pub struct Output {
    pub name: String,
    sink: Sink,
}

enum Sink {
    Stdout(File),
    Direct(File),
    Draft(Draft),
}

impl Output {
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let (name, sink) = match path.filter(|path| path.as_os_str() != "-") {
            Some(path) => (name_of(path), Sink::open(path)),
            None => (STDOUT.to_owned(), stdio::stdout().map(Sink::Stdout)),
        };
        let sink = sink.map_err(|error| Failure::io(&name, &error))?;
        Ok(Self { name, sink })
    }

    pub fn file(&self) -> &File {
        match &self.sink {
            Sink::Stdout(file) | Sink::Direct(file) => file,
            Sink::Draft(draft) => draft.file(),
        }
    }

    /// Makes sure that what was written has arrived. Nothing may use standard output afterwards.
    pub fn commit(self) -> Result<(), Failure> {
        let result = match self.sink {
            Sink::Stdout(file) => stdio::close(file).and_then(|()| stdio::close_stdout()),
            Sink::Direct(file) => stdio::close(file),
            Sink::Draft(draft) => draft.commit(),
        };
        result.map_err(|error| Failure::write(&self.name, &error))
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        if is_windows_device(path) {
            return File::options().write(true).open(path).map(Self::Direct);
        }
        let Some(target) = follow_links(path) else {
            return File::options().append(true).open(path).map(Self::Direct);
        };
        // Opening refuses what a shell's `>` does: a directory, a read-only file, and with `create`,
        // what another user has planted in a sticky folder. A new file is not created until the end.
        let old = match fs::metadata(path) {
            Ok(_) => File::options().write(true).create(true).truncate(false).open(path)?,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Draft::new(target, None).map(Self::Draft);
            }
            Err(error) => return Err(error),
        };
        if !old.metadata()?.is_file() {
            return Ok(Self::Direct(old));
        }
        Draft::new(target, Some(old)).map(Self::Draft)
    }
}

/// Whether `path` is such as `NUL` or a named pipe, which have no metadata to ask.
fn is_windows_device(path: &Path) -> bool {
    let Ok(path) = path::absolute(path) else { return false };
    let Some(Component::Prefix(prefix)) = path.components().next() else { return false };
    // `\\.\C:` leads to ordinary files.
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

/// The name that `path` leads to, which may not exist yet. `None` if it stands for an open
/// descriptor, as `/dev/stdout` does, since a rename would take the file from whoever holds it.
fn follow_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = folder_of(&path);
        let lists_descriptors = |real: PathBuf| {
            real == Path::new("/dev/fd") || (real.starts_with("/proc") && real.ends_with("fd"))
        };
        if folder.canonicalize().is_ok_and(lists_descriptors) {
            return None;
        }
        let Ok(next) = fs::read_link(&path) else { break };
        path = folder.join(next);
    }
    Some(path)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
