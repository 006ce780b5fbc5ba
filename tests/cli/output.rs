//! `-o`, and files that cannot be read or written.

use crate::folder::Folder;
use crate::run::{ANY64, any64, noise};
use rustix::fs::{FlockOperation, fcntl_lock};
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::{process::Command, thread, time::Duration};

#[test]
fn the_output_may_be_the_input() {
    let bytes = noise(500_000);
    let folder = Folder::with("file", &bytes);
    folder.shell("any64 file -o file && any64 -d -o file < file && ls -A").gives("file\n");
    assert!(folder.read("file") == bytes);
}

#[test]
fn a_failure_changes_nothing() {
    let folder = Folder::with("file", "Y2F0*");
    folder.shell("any64 -d file -o file").fails(&["file: ", "offset 4"]).wrote("");
    folder.shell("any64 -d file -o new").fails(&["offset 4"]);
    folder.shell("any64 missing -o file").fails(&["missing: No such file"]);
    folder.shell("trap '' XFSZ; ulimit -f 0; any64 file -o file").fails(&["file: write error"]);
    folder.shell("ls -A; cat file").gives("file\nY2F0*");
}

#[test]
fn modes_are_kept_or_follow_the_umask() {
    let folder = Folder::with("old", "hi");
    fs::set_permissions(folder.path("old"), Permissions::from_mode(0o764)).unwrap();
    folder.shell("umask 027; any64 old -o new; any64 old -o old").gives("");
    let modes = ["old", "new"].map(|name| fs::metadata(folder.path(name)).unwrap().mode() & 0o7777);
    assert_eq!(modes, [0o764, 0o640]);
}

#[test]
fn links_are_followed() {
    let folder = Folder::with("file", "hi");
    fs::create_dir(folder.path("sub")).unwrap();
    for (link, target) in [("sub/link", "../file"), ("dangling", "sub/new"), ("loop", "loop")] {
        symlink(target, folder.path(link)).unwrap();
    }
    folder.shell("any64 file -o dangling && any64 file -o sub/link").gives("");
    assert_eq!([folder.read("file"), folder.read("sub/new")], [b"aGk=\n"; 2]);
    assert!(folder.path("sub/link").is_symlink() && folder.path("dangling").is_symlink());
    folder.shell("any64 file -o loop").fails(&["loop: "]);
}

#[test]
fn what_is_not_a_regular_file_is_written_directly() {
    let folder = Folder::with("file", "hi");
    folder.shell("mkfifo pipe; any64 file -o pipe & cat pipe; test -p pipe").gives("aGk=\n");
    folder.shell("{ echo a; any64 file -o /dev/fd/1; echo z; } >> log").gives("");
    assert_eq!(folder.read("log"), b"a\naGk=\nz\n");
    any64(&["-o", "-"], "hi").gives("aGk=\n");
}

#[test]
fn unusable_files_get_one_line() {
    let folder = Folder::with("file", "aGk=");
    folder.shell("any64 .").fails(&[".: Is a directory"]);
    folder.shell("any64 file -o .").fails(&[".: Is a directory"]);
    folder.shell("any64 file -o no/such").fails(&["no/such: No such file"]);
    folder.shell("any64 \"$(printf 'a\\377b')\"").fails(&[r"a\xffb: No such file"]);
    for args in ["file", "-d file", "--help", "--man", "--completions bash"] {
        folder.shell(&format!("any64 {args} > /dev/full")).fails(&["No space left on device"]);
    }
}

#[test]
fn an_input_that_is_also_the_output_is_refused() {
    let folder = Folder::with("file", "aGk=");
    for job in ["file >>file", "-d <file >>file", "file 1<>file", "file -o /dev/stdout >>file"] {
        folder.shell(&format!("ulimit -f 100; any64 {job}")).fails(&["is also the output"]);
        assert_eq!(folder.read("file"), b"aGk=");
    }
    folder.shell("any64 /dev/null >/dev/null; : >empty; any64 empty >>empty").gives("");
}

#[test]
fn a_closed_stream_is_not_taken_for_an_empty_one() {
    let folder = Folder::with("file", "hi");
    folder.shell("any64 -o file <&-").fails(&["standard input: Bad file"]);
    folder.shell("any64 file >&-").fails(&["standard output: Bad file"]);
    folder.shell("any64 file -o file <&- >&- && cat file").gives("aGk=\n");
}

#[test]
fn a_copy_waits_for_another_jobs_copy() {
    let folder = Folder::with("file", "old");
    fs::hard_link(folder.path("file"), folder.path("link")).unwrap();
    let other_job = fs::File::options().write(true).open(folder.path("file")).unwrap();
    fcntl_lock(&other_job, FlockOperation::LockExclusive).unwrap();
    let mut job = Command::new(ANY64)
        .args(["file", "-o", "link"])
        .current_dir(folder.path(""))
        .spawn()
        .unwrap();
    // The kernel marks a waiting process with an arrow.
    let id = format!(" {} ", job.id());
    let is_waiting = |line: &str| line.contains("->") && line.contains(&id);
    while !fs::read_to_string("/proc/locks").unwrap().lines().any(is_waiting) {
        assert!(job.try_wait().unwrap().is_none(), "it did not wait");
        thread::sleep(Duration::from_millis(5));
    }
    other_job.set_len(100).unwrap();
    drop(other_job);
    assert!(job.wait().unwrap().success());
    assert_eq!(folder.read("file"), b"b2xk\n");
}
