//! Writes that fail late, as on NFS or over quota. A seccomp filter makes the program's calls fail.

use crate::folder::Folder;
use crate::pipes::sizes_after;
use crate::run::{ANY64, Outcome, run};
use crate::signals::{send, start};
use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_LD, BPF_RET, BPF_W, c_long, sock_filter, sock_fprog};
use std::os::unix::process::CommandExt;
use std::{fs, io, process::Command};

/// The program opens its input as descriptor 3, and then the old file or standard output.
const OUTPUT: u32 = 4;
/// The draft of a file that exists.
const DRAFT: u32 = 5;
/// Its second descriptor, which takes the number of the input once that is closed.
const DRAFT_AGAIN: u32 = 3;

/// Runs the program in `folder`, where `call` on `descriptor` is over quota.
fn with_failing(call: c_long, descriptor: u32, folder: &Folder, args: &[&str]) -> Outcome {
    let mut command = failing(call, 0, descriptor);
    run(command.args(args).current_dir(folder.path("")), b"more than the old bytes")
}

/// The program, for which `call` fails if the argument at `index` is `value`.
fn failing(call: c_long, index: u32, value: u32) -> Command {
    let step = |code: u32, k: u32, jf: u8| sock_filter { code: code as u16, jt: 0, jf, k };
    let mut filter = [
        step(BPF_LD | BPF_W | BPF_ABS, 0, 0),
        step(BPF_JMP | BPF_JEQ, call as u32, 3),
        step(BPF_LD | BPF_W | BPF_ABS, 16 + 8 * index, 0),
        step(BPF_JMP | BPF_JEQ, value, 1),
        step(BPF_RET, libc::SECCOMP_RET_ERRNO | libc::EDQUOT as u32, 0),
        step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0),
    ];
    let install = move || {
        let program = sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
        // SAFETY: the calls take numbers, and a pointer to a program that outlives them.
        let is_installed = unsafe {
            // Descriptors that the test runner left open would shift the program's.
            (3..16).for_each(|other| _ = libc::fcntl(other, libc::F_SETFD, libc::FD_CLOEXEC));
            libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1_u64, 0_u64, 0_u64, 0_u64) == 0
                && libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as u64, &program)
                    == 0
        };
        if is_installed { Ok(()) } else { Err(io::Error::last_os_error()) }
    };
    let mut command = Command::new(ANY64);
    // SAFETY: `install` only makes system calls.
    unsafe { command.pre_exec(install) };
    command
}

fn linked_file() -> Folder {
    let folder = Folder::with("file", "old");
    fs::hard_link(folder.path("file"), folder.path("link")).unwrap();
    folder
}

#[test]
fn closing_standard_output_is_checked() {
    let folder = Folder::with("file", "aGk=");
    for args in [&["file"][..], &["-d", "file"], &["--per-line"], &["--help"], &["--version"]] {
        with_failing(libc::SYS_close, 1, &folder, args).fails(&["standard output: write error"]);
    }
    with_failing(libc::SYS_close, OUTPUT, &folder, &[]).fails(&["standard output: ", "quota"]);
}

#[test]
fn a_draft_that_fails_to_close_replaces_nothing() {
    let folder = Folder::with("file", "old");
    with_failing(libc::SYS_fsync, DRAFT_AGAIN, &folder, &["-o", "file"])
        .fails(&["file: ", "quota"]);
    with_failing(libc::SYS_close, DRAFT, &folder, &["-o", "file"]).fails(&["file: ", "quota"]);
    with_failing(libc::SYS_close, OUTPUT, &folder, &["-o", "new"]).fails(&["new: ", "quota"]);
    assert_eq!((folder.names(), folder.read("file")), (vec!["file".into()], b"old".into()));
}

#[test]
fn a_file_with_no_room_to_grow_stays_whole() {
    for call in [libc::SYS_fallocate, libc::SYS_fsync] {
        let folder = linked_file();
        with_failing(call, OUTPUT, &folder, &["-o", "file"]).fails(&["file: ", "quota"]);
        assert_eq!((folder.names().len(), folder.read("file")), (2, b"old".into()));
    }
}

#[test]
fn a_copy_that_fails_later_keeps_the_draft_and_names_it() {
    let folder = linked_file();
    let outcome = with_failing(libc::SYS_close, OUTPUT, &folder, &["-w0", "-o", "file"]);
    let draft = &folder.names()[0];
    outcome.fails(&["file: ", "quota", "the output is in", draft]);
    assert_eq!(folder.read(draft), any64::encode("more than the old bytes").as_bytes());
}

#[test]
fn a_pipe_that_may_not_grow_serves_as_it_is() {
    let mut command = failing(libc::SYS_fcntl, 1, libc::F_SETPIPE_SZ as u32);
    assert_eq!(sizes_after(&mut command, 2 << 20, 64 << 10), [64 << 10; 2]);
}

#[test]
fn where_every_file_needs_a_name_the_draft_has_one_until_the_end() {
    let flags = libc::O_TMPFILE | libc::O_RDWR | libc::O_CLOEXEC;
    for (is_interrupted, len) in [(true, 3), (false, 400_000)] {
        let (folder, command) =
            (Folder::with("file", "old"), failing(libc::SYS_openat, 2, flags as u32));
        let mut child = start(command, &folder, "file", libc::SIGTERM, libc::SIG_DFL);
        assert!(folder.names()[0].starts_with(".any64-"));
        if is_interrupted {
            send(&child, libc::SIGTERM);
        }
        assert_eq!(child.wait().unwrap().success(), !is_interrupted);
        assert_eq!((folder.names().len(), folder.read("file").len()), (1, len));
    }
}
