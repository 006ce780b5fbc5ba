//! A scratch folder to run the program in.

use crate::run::{ANY64, Outcome, run};
use std::{fs, path::PathBuf, process::Command};
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::write(folder.path(name), content).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn any64(&self, args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        run(Command::new(ANY64).args(args).current_dir(&self.0), input.as_ref())
    }

    #[cfg(target_os = "linux")]
    pub fn shell(&self, script: &str) -> Outcome {
        let script = format!("any64() {{ \"$ANY64\" \"$@\"; }}; {script}");
        run(Command::new("sh").args(["-c", &script]).env("ANY64", ANY64).current_dir(&self.0), b"")
    }
}
