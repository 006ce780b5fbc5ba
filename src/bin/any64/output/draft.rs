//! The file that takes the output until the job has succeeded.

use super::{access, folder_of, signals};
use crate::failure::{describe, name_of};
use crate::stdio::close;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::{env, mem};
use tempfile::TempPath;

/// While a draft is open, others may delete it but not read it.
#[cfg(windows)]
const FILE_SHARE_DELETE: u32 = 4;

/// Dropping it deletes it, and so does a signal.
pub struct Draft {
    file: File,
    /// Where the system allows, it has no name until it is whole, and so cannot outlast the program.
    path: Option<TempPath>,
    folder: PathBuf,
    target: PathBuf,
    /// The file that is at `target` already, open for writing.
    old: Option<File>,
}

impl Draft {
    pub fn new(target: PathBuf, old: Option<File>) -> io::Result<Self> {
        let mut options = File::options();
        options.read(true).write(true);
        // The old file may be private, so its draft is. A new file is made as a shell makes one.
        if old.is_some() {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
            #[cfg(windows)]
            std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, FILE_SHARE_DELETE);
        }
        let create_in = |folder: PathBuf| -> io::Result<_> {
            if let Some(file) = access::create_unnamed(options.clone(), &folder) {
                return Ok((file, None, folder));
            }
            let (file, path) =
                new_name(&folder, |path| options.clone().create_new(true).open(path))?;
            Ok((file, Some(path), folder))
        };
        let (file, path, folder) = match create_in(folder_of(&target).to_owned()) {
            Err(error) if old.is_some() => create_in(env::temp_dir()).map_err(|_| error)?,
            result => result?,
        };
        Ok(Self { file, path, folder, target, old })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Puts what was written in the target's place.
    pub fn commit(mut self) -> io::Result<()> {
        // Closing reports the writes that failed late, and a second descriptor serves from here on.
        let second = self.file.try_clone()?;
        close(mem::replace(&mut self.file, second))?;
        let mut path = match self.path.take() {
            Some(path) => path,
            None => new_name(&self.folder, |path| access::link(&self.file, path))?.1,
        };
        let Some(old) = self.old.take() else {
            close(self.file)?;
            return Ok(path.persist(self.target)?);
        };
        if self.folder == folder_of(&self.target) && access::transfer(&old, &self.file) {
            // Otherwise a crash could lose both versions.
            sync(&self.file)?;
            match path.persist(&self.target) {
                Ok(()) => return Ok(()),
                // The folder may be sticky, or the target a mount point.
                Err(refusal) => path = refusal.path,
            }
        }
        self.copy_into(old, path)
    }

    fn copy_into(self, old: File, mut path: TempPath) -> io::Result<()> {
        lock(&old);
        let (old_len, len) = (old.metadata()?.len(), self.file.metadata()?.len());
        // From the first write until the last, the draft is the only whole copy.
        let kept = format!("the file may be damaged, but the output is in {}", name_of(&path));
        signals::say(format!("any64: {}: interrupted; {kept}\n", name_of(&self.target)));
        // What needs new room goes first, so that a full disk or quota changes none of the old bytes.
        let shared = old_len.min(len);
        let grown = access::reserve(&old, shared)
            .and_then(|()| self.copy(&old, shared, len))
            .and_then(|()| sync(&old));
        if let Err(error) = grown {
            let _ = old.set_len(old_len);
            signals::remove(&path);
            return Err(error);
        }
        let overwritten = (self.copy(&old, 0, shared))
            .and_then(|()| old.set_len(len))
            .and_then(|()| sync(&old))
            .and_then(|()| close(old));
        overwritten.map(|()| signals::remove(&path)).map_err(|error| {
            path.disable_cleanup(true);
            io::Error::other(format!("{}; {kept}", describe(&error)))
        })
    }

    fn copy(&self, mut to: &File, start: u64, end: u64) -> io::Result<()> {
        let mut from = self.file();
        from.seek(SeekFrom::Start(start))?;
        to.seek(SeekFrom::Start(start))?;
        match io::copy(&mut from.take(end - start), &mut to)? {
            len if len == end - start => Ok(()),
            _ => Err(ErrorKind::UnexpectedEof.into()),
        }
    }
}

/// Has `make` put a file under an unused name in `folder`.
fn new_name<T>(folder: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let named = tempfile::Builder::new().prefix(".any64-").make_in(folder, |path| {
        signals::remove(path);
        make(path)
    })?;
    Ok(named.into_parts())
}

/// Waits until no other job is copying into `file`, and keeps them out until it is closed. Where the
/// file system has no locks, the copy goes ahead.
fn lock(file: &File) {
    // `File::lock` would wait for ever under `flock FILE any64 -o FILE`. This kind is independent.
    #[cfg(unix)]
    let _ = rustix::fs::fcntl_lock(file, rustix::fs::FlockOperation::LockExclusive);
    #[cfg(not(unix))]
    let _ = file.lock();
}

/// Some file systems have nothing to write back, and say so with an error.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}
