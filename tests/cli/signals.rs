//! Signals that end a job with `-o`.

use crate::folder::Folder;
use crate::run::{ANY64, noise};
use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};
use std::io::Write;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::{ffi::CString, fs};

const LEN: usize = 300_000;

/// A job that has written to its draft and waits for more, begun with `signal` set to `action`.
fn under_way(folder: &Folder, target: &str, signal: c_int, action: sighandler_t) -> Child {
    start(Command::new(ANY64), folder, target, signal, action)
}

/// The same, for a `command` that was set up already.
pub fn start(
    mut command: Command,
    folder: &Folder,
    target: &str,
    signal: c_int,
    action: sighandler_t,
) -> Child {
    // SAFETY: the closure makes one system call, which installs no handler.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, action);
            Ok(())
        })
    };
    command.args(["-w0", "-o", target]).current_dir(folder.path(""));
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe holds, so the program is reading by the end.
    child.stdin.as_mut().unwrap().write_all(&noise(LEN)).unwrap();
    child
}

pub fn send(child: &Child, signal: c_int) {
    // SAFETY: the call takes only numbers, and the child has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as c_int, signal) }, 0);
}

#[test]
fn a_signal_removes_the_draft_and_ends_the_program() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        for target in ["file", "new"] {
            let folder = Folder::with("file", "old");
            let child = under_way(&folder, target, signal, SIG_DFL);
            send(&child, signal);
            // The input ends at once, as when Ctrl-C ends a whole pipeline.
            let output = child.wait_with_output().unwrap();
            assert_eq!((output.status.signal(), &output.stderr[..]), (Some(signal), &[][..]));
            assert_eq!((folder.names(), folder.read("file")), (vec!["file".into()], b"old".into()));
        }
    }
}

#[test]
fn a_draft_without_a_name_cannot_be_left_behind() {
    let folder = Folder::with("file", "old");
    let mut probe = fs::File::options();
    let has_unnamed_files =
        probe.write(true).custom_flags(libc::O_TMPFILE).open(folder.path("")).is_ok();
    let mut child = under_way(&folder, "file", SIGTERM, SIG_DFL);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(
        (folder.names().len() == 1, folder.read("file")),
        (has_unnamed_files, b"old".into())
    );
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    let folder = Folder::with("file", "old");
    let mut child = under_way(&folder, "file", SIGHUP, SIG_IGN);
    send(&child, SIGHUP);
    assert!(child.wait().unwrap().success());
    assert!(folder.read("file") == any64::encode(noise(LEN)).as_bytes());
}

#[test]
fn the_only_whole_copy_is_kept_and_named() {
    const F_SETSIG: c_int = 10;
    // A file with two links is copied into.
    let folder = Folder::with("file", "old");
    fs::hard_link(folder.path("file"), folder.path("link")).unwrap();
    let child = under_way(&folder, "file", SIGTERM, SIG_DFL);
    let path = CString::new(folder.path("file").into_os_string().into_vec()).unwrap();
    // The kernel sends the signal as the program first changes the file.
    // SAFETY: the calls take numbers and a C string, and the descriptor is new.
    let _watch = unsafe {
        let watch = OwnedFd::from_raw_fd(libc::inotify_init1(libc::IN_CLOEXEC));
        assert!(libc::inotify_add_watch(watch.as_raw_fd(), path.as_ptr(), libc::IN_MODIFY) >= 0);
        let (owner, flags) =
            ((libc::F_SETOWN, child.id() as c_int), (libc::F_SETFL, libc::O_ASYNC));
        for (what, value) in [flags, owner, (F_SETSIG, SIGTERM)] {
            assert_eq!(libc::fcntl(watch.as_raw_fd(), what, value), 0);
        }
        watch
    };
    let output = child.wait_with_output().unwrap();
    let (draft, message) = (&folder.names()[0], String::from_utf8(output.stderr).unwrap());
    assert_eq!(output.status.signal(), Some(SIGTERM));
    assert!(message.contains("the output is in") && message.contains(draft), "{message}");
    assert!(folder.read(draft) == any64::encode(noise(LEN)).as_bytes());
}
