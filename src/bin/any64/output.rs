//! Standard output, or a file that is replaced only on success.

use crate::failure::{Failure, name_of};
use crate::stdio;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub const STDOUT: &str = "standard output";

/// Linux's own limit. A loop fails earlier, when the file is opened.
const MAX_LINKS: usize = 40;

pub struct Output {
    pub name: String,
    sink: Sink,
}

enum Sink {
    Direct(File),
    /// Dropping the draft deletes it.
    Replace {
        draft: NamedTempFile,
        target: PathBuf,
        old: Option<Box<Metadata>>,
    },
}

impl Output {
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let (name, sink) = match path.filter(|path| path.as_os_str() != "-") {
            Some(path) => (name_of(path), Sink::open(path)),
            None => (STDOUT.to_owned(), stdio::stdout().map(Sink::Direct)),
        };
        let sink = sink.map_err(|error| Failure::io(&name, &error))?;
        Ok(Self { name, sink })
    }

    pub fn file(&self) -> &File {
        match &self.sink {
            Sink::Direct(file) => file,
            Sink::Replace { draft, .. } => draft.as_file(),
        }
    }

    /// Puts what was written in the target's place.
    pub fn commit(self) -> Result<(), Failure> {
        let Sink::Replace { draft, target, old } = self.sink else { return Ok(()) };
        let inherited = old.map_or(Ok(()), |old| inherit(draft.as_file(), &old));
        let replaced = inherited.and_then(|()| Ok(draft.persist(target)?));
        replaced.map(drop).map_err(|error| Failure::write(&self.name, &error))
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let Some(target) = follow_links(path) else {
            return File::options().append(true).open(path).map(Self::Direct);
        };
        // Opening refuses a directory or a read-only file, as a shell's `>` does.
        let old = match File::options().write(true).open(path) {
            Ok(file) => match file.metadata()? {
                old if old.is_file() => Some(Box::new(old)),
                _ => return Ok(Self::Direct(file)),
            },
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let mut options = File::options();
        options.write(true).create_new(true);
        // The old file may be private, so its draft is until it inherits the mode.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if old.is_some() { 0o600 } else { 0o666 },
        );
        let draft = tempfile::Builder::new()
            .prefix(".any64-")
            .make_in(folder_of(&target), |path| options.open(path))?;
        Ok(Self::Replace { draft, target, old })
    }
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

/// Gives `draft` the owner and mode of the `old` file, and makes sure that a crash cannot lose both.
fn inherit(draft: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root can give a file away, and others only to a group of their own.
        let _ = fchown(draft, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(draft, None, Some(old.gid())));
    }
    draft.set_permissions(old.permissions())?;
    draft.sync_all()
}
