//! The file that takes the output until the job has succeeded.

use super::{access, folder_of, signals};
use crate::failure::{describe, name_of};
use crate::stdio::close;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::{env, mem, path::PathBuf};
use tempfile::NamedTempFile;

/// While a draft is open, others may delete it but not read it.
#[cfg(windows)]
const FILE_SHARE_DELETE: u32 = 4;

/// Dropping it deletes it, and so does a signal.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
    /// The file that is at `target` already, open for writing.
    old: Option<File>,
    is_beside_target: bool,
}

impl Draft {
    pub fn new(target: PathBuf, old: Option<File>) -> io::Result<Self> {
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        // The old file may be private, so its draft is. A new file is made as a shell makes one.
        if old.is_some() {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
            #[cfg(windows)]
            std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, FILE_SHARE_DELETE);
        }
        let make_in = |folder: &_| {
            tempfile::Builder::new().prefix(".any64-").make_in(folder, |path| {
                signals::remove(path);
                options.open(path)
            })
        };
        let (file, is_beside_target) = match make_in(folder_of(&target)) {
            Ok(file) => (file, true),
            Err(error) if old.is_none() => return Err(error),
            Err(error) => (make_in(&env::temp_dir()).map_err(|_| error)?, false),
        };
        Ok(Self { file, target, old, is_beside_target })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Puts what was written in the target's place.
    pub fn commit(mut self) -> io::Result<()> {
        // Closing reports the writes that failed late, and a second descriptor serves from here on.
        let second = self.file().try_clone()?;
        close(mem::replace(self.file.as_file_mut(), second))?;
        let Some(old) = self.old.take() else {
            let (file, path) = self.file.into_parts();
            close(file)?;
            return Ok(path.persist(self.target)?);
        };
        if self.is_beside_target && access::transfer(&old, self.file()) {
            // Otherwise a crash could lose both versions.
            sync(self.file())?;
            match self.file.persist(&self.target) {
                Ok(_) => return Ok(()),
                // The folder may be sticky, or the target a mount point.
                Err(refusal) => self.file = refusal.file,
            }
        }
        self.copy_into(old)
    }

    fn copy_into(mut self, old: File) -> io::Result<()> {
        let (old_len, len) = (old.metadata()?.len(), self.file().metadata()?.len());
        // From the first write until the last, the draft is the only whole copy.
        let kept =
            format!("the file may be damaged, but the output is in {}", name_of(self.file.path()));
        signals::say(format!("any64: {}: interrupted; {kept}\n", name_of(&self.target)));
        // What needs new room goes first, so that a full disk or quota changes none of the old bytes.
        let shared = old_len.min(len);
        let grown = access::reserve(&old, shared)
            .and_then(|()| self.copy(&old, shared, len))
            .and_then(|()| sync(&old));
        if let Err(error) = grown {
            let _ = old.set_len(old_len);
            signals::remove(self.file.path());
            return Err(error);
        }
        let overwritten = (self.copy(&old, 0, shared))
            .and_then(|()| old.set_len(len))
            .and_then(|()| sync(&old))
            .and_then(|()| close(old));
        overwritten.map(|()| signals::remove(self.file.path())).map_err(|error| {
            self.file.disable_cleanup(true);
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

/// Some file systems have nothing to write back, and say so with an error.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}
