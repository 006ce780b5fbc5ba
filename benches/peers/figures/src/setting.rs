//! What the figures were measured on.

use std::{fs, path::Path, process::Command};

pub struct Setting {
    pub cpu: String,
    pub compiler: String,
    pub commit: String,
    pub peers: String,
}

impl Setting {
    /// Of this machine, the repository at `root`, and the versions of `peers` in `lock_file`.
    pub fn find(root: &Path, peers: &[&str], lock_file: &str) -> Self {
        let cpu_info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let cpu = |key: &str| {
            let mut fields = cpu_info.lines().filter_map(|line| line.split_once(':'));
            fields.find(|(name, _)| name.trim() == key).map_or("unknown", |(_, value)| value.trim())
        };
        let answer = |program: &str, arguments: &[&str]| {
            let output = Command::new(program).args(arguments).current_dir(root).output().ok()?;
            output
                .status
                .success()
                .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
        };
        let versioned = |peer: &&str| {
            let entry = lock_file.split_once(&format!("name = \"{peer}\"\nversion = \""));
            let version = entry.and_then(|(_, rest)| rest.split('"').next());
            format!("{peer} {}", version.unwrap_or("unknown"))
        };

        let mut commit =
            answer("git", &["rev-parse", "--short", "HEAD"]).unwrap_or("unknown".into());
        let changes = answer("git", &["status", "--porcelain", "--", ":!docs/figures"]);
        if changes.is_some_and(|changes| !changes.is_empty()) {
            commit += " with uncommitted changes";
        }
        Self {
            cpu: format!(
                "{} (family {}, model {})",
                cpu("model name"),
                cpu("cpu family"),
                cpu("model")
            ),
            compiler: answer("rustc", &["--version"]).unwrap_or("unknown".into()),
            commit,
            peers: peers.iter().map(versioned).collect::<Vec<_>>().join(", "),
        }
    }
}
