//! `-o` leaves a file's owner, mode and ACL as a shell's `>` does.
//!
//! The tests named `privileged_…` need root, and a temporary folder with ACLs and user attributes.

use crate::folder::Folder;
use crate::run::{ANY64, Outcome, run};
use rustix::fs::{XattrFlags, getxattr, setxattr};
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::{path::Path, process::Command};

const ROOT: u32 = 0;
const CALLER: u32 = 61_001;
const OTHER: u32 = 61_002;
const ACL: &str = "system.posix_acl_access";

/// The kernel's form of `u::rw,u:OTHER:rw,g::-,m::rw,o::-`.
fn acl() -> Vec<u8> {
    let entries = [(0x01, 6, !0), (0x02, 6, OTHER), (0x04, 0, !0), (0x10, 6, !0), (0x20, 0, !0)];
    let entry = |(tag, rights, id): (u32, u32, u32)| [tag | rights << 16, id];
    [2].into_iter().chain(entries.into_iter().flat_map(entry)).flat_map(u32::to_le_bytes).collect()
}

fn set_attribute(path: &Path, name: &str, value: &[u8]) {
    setxattr(path, name, value, XattrFlags::empty()).unwrap();
}

fn set_access(path: &Path, owner: u32, group: u32, mode: u32) {
    chown(path, Some(owner), Some(group)).unwrap();
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn access(path: &Path) -> (u32, u32, String, [Option<Vec<u8>>; 2]) {
    let attribute = |name| {
        let mut value = [0; 256];
        getxattr(path, name, &mut value[..]).ok().map(|len| value[..len].to_vec())
    };
    let it = fs::metadata(path).unwrap();
    (it.uid(), it.gid(), format!("{:o}", it.mode()), [ACL, "user.note"].map(attribute))
}

/// A folder that anyone may write to, with two old files and a way to the program.
struct Trial(Folder);

impl Trial {
    fn new(owner: u32, group: u32, mode: u32) -> Self {
        let folder = Folder::with("ours", "the old bytes");
        fs::copy(folder.path("ours"), folder.path("shell's")).unwrap();
        // Were this process to copy it, another test's child could hold it open for writing.
        folder.shell("cp \"$ANY64\" program && chmod 755 program").gives("");
        set_access(&folder.path(""), ROOT, ROOT, 0o777);
        let trial = Self(folder);
        trial.for_both(|path| set_access(path, owner, group, mode));
        trial
    }

    fn for_both(&self, change: impl Fn(&Path)) {
        ["ours", "shell's"].iter().for_each(|name| change(&self.0.path(name)));
    }

    fn run_as(&self, user: u32, script: &str) -> Outcome {
        let mut command = Command::new("sh");
        run(command.args(["-c", script]).current_dir(self.0.path("")).uid(user).gid(user), b"hi")
    }

    /// Returns whether the file was replaced by a rename.
    #[track_caller]
    fn writes_as_a_shell_does(&self, user: u32) -> bool {
        let inode = || fs::metadata(self.0.path("ours")).unwrap().ino();
        let old_inode = inode();
        self.run_as(user, "printf '*' | ./program -d -o ours").fails(&["offset 0"]);
        assert_eq!(self.0.read("ours"), b"the old bytes");
        self.run_as(user, "./program -o ours && echo aGk= > \"shell's\"").gives("");
        assert_eq!(self.0.read("ours"), b"aGk=\n");
        assert_eq!(access(&self.0.path("ours")), access(&self.0.path("shell's")));
        assert_eq!(self.0.names(), ["ours", "program", "shell's"]);
        inode() != old_inode
    }
}

#[test]
fn an_ordinary_file_is_replaced_in_one_step() {
    let folder = Folder::with("file", "hi");
    let reader = fs::File::open(folder.path("file")).unwrap();
    run(Command::new(ANY64).arg("-o").arg(folder.path("file")), b"cat").gives("");
    assert_eq!(std::io::read_to_string(reader).unwrap(), "hi");
    assert_eq!(folder.read("file"), b"Y2F0\n");
}

#[test]
#[ignore = "needs root and ACLs"]
fn privileged_an_acl_and_other_attributes_are_kept() {
    for user in [CALLER, ROOT, OTHER] {
        let trial = Trial::new(CALLER, CALLER, 0o600);
        trial.for_both(|path| set_attribute(path, ACL, &acl()));
        trial.for_both(|path| set_attribute(path, "user.note", b"kept"));
        assert_eq!(trial.writes_as_a_shell_does(user), user != OTHER);
        assert_eq!(access(&trial.0.path("ours")).3, [Some(acl()), Some(b"kept".into())]);
    }
}

#[test]
#[ignore = "needs root and ACLs"]
fn privileged_a_folder_gives_its_acl_to_new_files_only() {
    let trial = Trial::new(CALLER, CALLER, 0o640);
    set_attribute(&trial.0.path(""), "system.posix_acl_default", &acl());
    trial.writes_as_a_shell_does(CALLER);
    assert_eq!(access(&trial.0.path("ours")).3[0], None);

    trial.run_as(CALLER, "./program -o new && echo > other").gives("");
    assert_eq!(access(&trial.0.path("new")), access(&trial.0.path("other")));
}

#[test]
#[ignore = "needs root and ACLs"]
fn privileged_owner_group_and_mode_are_kept() {
    for (owner, group, mode) in [
        (CALLER, OTHER, 0o640),
        (OTHER, CALLER, 0o660),
        (OTHER, OTHER, 0o6777),
        (CALLER, CALLER, 0o4755),
        (CALLER, CALLER, 0o200),
    ] {
        for user in [CALLER, ROOT] {
            Trial::new(owner, group, mode).writes_as_a_shell_does(user);
        }
    }
}

#[test]
#[ignore = "needs root and ACLs"]
fn privileged_a_writable_file_is_written_in_any_folder() {
    for (owner, folder_mode) in [(CALLER, 0o555), (ROOT, 0o555), (ROOT, 0o1777)] {
        let trial = Trial::new(owner, owner, 0o666);
        set_access(&trial.0.path(""), ROOT, ROOT, folder_mode);
        assert!(!trial.writes_as_a_shell_does(CALLER));
    }
}

#[test]
#[ignore = "needs root and ACLs"]
fn privileged_a_read_only_file_is_refused() {
    let trial = Trial::new(CALLER, CALLER, 0o444);
    trial.run_as(CALLER, "./program -o ours").fails(&["ours: Permission denied"]);
    assert_eq!(trial.0.read("ours"), b"the old bytes");
}

/// Whether either is refused depends on the settings `fs.protected_regular` and `fs.protected_fifos`.
#[test]
#[ignore = "needs root and ACLs"]
fn privileged_what_another_user_left_in_a_sticky_folder_is_refused_as_by_a_shell() {
    let trial = Trial::new(OTHER, OTHER, 0o666);
    trial.0.shell("mkfifo pipe").gives("");
    set_access(&trial.0.path("pipe"), OTHER, OTHER, 0o666);
    let _reader = fs::File::options().read(true).write(true).open(trial.0.path("pipe")).unwrap();
    set_access(&trial.0.path(""), ROOT, ROOT, 0o1777);
    for name in ["ours", "pipe"] {
        let [shell, ours] =
            ["echo >", "./program -o"].map(|job| trial.run_as(CALLER, &format!("{job} {name}")));
        assert_eq!(ours.status == Some(0), shell.status == Some(0), "{ours:?} against {shell:?}");
    }
}
