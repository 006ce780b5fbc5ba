//! What Linux lets us know and set of a file, so that a rename is safe and no draft is left.

use rustix::fs::{self, AtFlags, CWD, FallocateFlags, XattrFlags};
use rustix::io::Errno;
use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::{io, path::Path};

/// The kernel's limit on a value, and on the list of names.
const MAX_ATTRIBUTE: usize = 64 << 10;
const SET_ID: u32 = 0o6000;
/// These vouch for a file's bytes, so they are the kernel's to drop or renew on a write.
const BOUND_TO_CONTENT: [&[u8]; 3] = [b"security.capability", b"security.evm", b"security.ima"];

/// Gives `draft` the owner, group, mode, ACL and other attributes of `old`, and returns whether it
/// can now take that file's place unnoticed. At no step can more people read it than can read `old`.
pub fn transfer(old: &File, draft: &File) -> bool {
    try_transfer(old, draft).unwrap_or(false)
}

fn try_transfer(old: &File, draft: &File) -> io::Result<bool> {
    let (metadata, wanted) = (old.metadata()?, attributes(old)?);
    let is_bound = BOUND_TO_CONTENT.iter().any(|&name| wanted.contains_key(name));
    if metadata.nlink() > 1 || metadata.mode() & SET_ID != 0 || is_bound {
        return Ok(false);
    }
    fchown(draft, Some(metadata.uid()), Some(metadata.gid()))?;
    let inherited = attributes(draft)?;
    for name in inherited.keys().filter(|name| !wanted.contains_key(*name)) {
        fs::fremovexattr(draft, &name[..])?;
    }
    for (name, value) in wanted.iter().filter(|&(name, value)| inherited.get(name) != Some(value)) {
        fs::fsetxattr(draft, &name[..], value, XattrFlags::empty())?;
    }
    draft.set_permissions(metadata.permissions())?;
    // Some file systems accept a change and do not make it.
    let access = |it: &std::fs::Metadata| (it.uid(), it.gid(), it.mode());
    Ok(access(&draft.metadata()?) == access(&metadata) && attributes(draft)? == wanted)
}

/// The extended attributes, among which is the ACL.
fn attributes(file: &File) -> io::Result<BTreeMap<Vec<u8>, Vec<u8>>> {
    let (mut names, mut value) = (vec![0; MAX_ATTRIBUTE], vec![0; MAX_ATTRIBUTE]);
    let len = match fs::flistxattr(file, &mut names[..]) {
        Err(Errno::NOTSUP) => 0,
        result => result?,
    };
    let names = names[..len].split(|&byte| byte == 0).filter(|name| !name.is_empty());
    names
        .map(|name| {
            let len = fs::fgetxattr(file, name, &mut value[..])?;
            Ok((name.to_vec(), value[..len].to_vec()))
        })
        .collect()
}

/// Finds room for any holes in the first `len` bytes of `file`, where the file system can.
pub fn reserve(file: &File, len: u64) -> io::Result<()> {
    match fs::fallocate(file, FallocateFlags::KEEP_SIZE, 0, len) {
        Err(error @ (Errno::NOSPC | Errno::DQUOT)) => Err(error.into()),
        _ => Ok(()),
    }
}

/// A file in `folder` that has no name, if the file system has such files and `link` can name it.
pub fn create_unnamed(mut options: OpenOptions, folder: &Path) -> Option<File> {
    let file = options.custom_flags(libc::O_TMPFILE).open(folder).ok()?;
    // Before Linux 6.0, some file systems forgot the umask here and let anyone write.
    let mode = std::fs::metadata(name_in_proc(&file)).ok()?.mode();
    (mode & libc::S_IWOTH == 0).then_some(file)
}

/// Gives the name `path` to a file from `create_unnamed`.
pub fn link(file: &File, path: &Path) -> io::Result<()> {
    Ok(fs::linkat(CWD, name_in_proc(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

fn name_in_proc(file: &File) -> String {
    format!("/proc/self/fd/{}", file.as_raw_fd())
}
