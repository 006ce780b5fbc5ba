//! On other systems than Linux a file may have an ACL that we cannot see, so none is renamed over.

use std::{fs::File, io};

/// Returns whether `draft` could be made to pass for `old`.
pub fn transfer(_old: &File, _draft: &File) -> bool {
    false
}

/// There is no portable way to find room for a file's holes.
pub fn reserve(_file: &File, _len: u64) -> io::Result<()> {
    Ok(())
}
