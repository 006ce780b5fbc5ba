//! On other systems than Linux a file may have an ACL that we cannot see, so none is renamed over.

use std::fs::{File, OpenOptions};
use std::{io, path::Path};

/// Returns whether `draft` could be made to pass for `old`.
pub fn transfer(_old: &File, _draft: &File) -> bool {
    false
}

/// There is no portable way to find room for a file's holes.
pub fn reserve(_file: &File, _len: u64) -> io::Result<()> {
    Ok(())
}

/// Here every file has a name from the start.
pub fn create_unnamed(_options: OpenOptions, _folder: &Path) -> Option<File> {
    None
}

pub fn link(_file: &File, _path: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
