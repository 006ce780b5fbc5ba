//! Endless inputs, closed pipes and terminals.

use crate::run::ANY64;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::{FromRawFd, OwnedFd};
use std::process::{Child, Command, Stdio};
use std::{ptr, sync::mpsc, thread, time::Duration};

fn spawn(args: &[&str], stdout: Stdio, stderr: Stdio) -> Child {
    Command::new(ANY64)
        .args(args)
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(stderr)
        .spawn()
        .unwrap()
}

fn peak_kib(child: &Child) -> u64 {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    peak.trim().trim_end_matches(" kB").parse().unwrap()
}

#[test]
fn memory_stays_under_16_mib() {
    for (args, start, repeated) in [
        (&[][..], "", "cats"),
        (&["-d"], "", "Y2F0"),
        (&["-d"], " ", "A\n"),
        (&["-d"], "data:;base64,", "Y2F0 %59%32F0 "),
        (&["-d"], "Y2F0", " "),
        (&["-d"], "", " \n"),
        (&["-di"], "data", "-"),
        (&["--per-line"], "", "cats"),
        (&["--per-line"], "", "a\n"),
        (&["-d", "--per-line"], "", "Y2F0"),
        (&["-d", "--per-line"], "", "YQ\n"),
        (&["-d"], "-----BEGIN A-----\n-----END A-----", "a: b"),
        (&["-d", "--strict", "-w0"], "", "Y2F0"),
        (&["-d"], "", "Y\n2F0Y\n2F0"),
    ] {
        let mut child = spawn(args, Stdio::null(), Stdio::null());
        let mut stdin = child.stdin.take().unwrap();
        let mebibyte = repeated.repeat((1 << 20) / repeated.len());
        stdin.write_all(start.as_bytes()).unwrap();
        (0..20).for_each(|_| stdin.write_all(mebibyte.as_bytes()).unwrap());
        let peak = peak_kib(&child);
        drop(stdin);
        assert!(child.wait().unwrap().success());
        assert!(peak < 16 << 10, "{peak} KiB for {args:?} on {repeated:?}");
    }
}

#[test]
fn the_search_for_armour_keeps_to_that_too() {
    let mut child = spawn(&["-d"], Stdio::piped(), Stdio::inherit());
    let mut stdin = child.stdin.take().unwrap();
    let mebibyte = format!("a: {}\n", "b".repeat(1020)).repeat(1024);
    (0..20).for_each(|_| stdin.write_all(mebibyte.as_bytes()).unwrap());
    assert!(peak_kib(&child) < 16 << 10);
    stdin.write_all(b"-----BEGIN A-----\nY2F0\n-----END A-----").unwrap();
    drop(stdin);
    assert_eq!(child.wait_with_output().unwrap().stdout, b"cat");
}

#[test]
fn each_value_is_answered_before_the_next_comes() {
    for (args, line, answer) in
        [(&["--per-line"][..], "a\n", "YQ==\n"), (&["-d", "--per-line"], "YQ\r\n", "a\n")]
    {
        let mut child = spawn(args, Stdio::piped(), Stdio::inherit());
        let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || {
            let mut got = vec![0; answer.len()];
            while stdout.read_exact(&mut got).is_ok() && sender.send(got.clone()).is_ok() {}
        });
        for _ in 0..3 {
            stdin.write_all(line.as_bytes()).unwrap();
            // The limit only keeps a failure from hanging.
            assert_eq!(answers.recv_timeout(Duration::from_secs(300)).unwrap(), answer.as_bytes());
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    for args in [&[][..], &["-d"]] {
        let mut child = spawn(args, Stdio::piped(), Stdio::piped());
        let mut stdin = child.stdin.take().unwrap();
        let writer = thread::spawn(move || while stdin.write_all(&[b'A'; 4096]).is_ok() {});
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        writer.join().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    }
}

/// A terminal's screen, and the end that a program writes to.
fn terminal() -> (File, OwnedFd) {
    let (mut screen, mut device) = (0, 0);
    // SAFETY: the name and the settings may be null, and success gives two new descriptors.
    unsafe {
        assert_eq!(
            libc::openpty(&mut screen, &mut device, ptr::null_mut(), ptr::null(), ptr::null()),
            0
        );
        (File::from_raw_fd(screen), OwnedFd::from_raw_fd(device))
    }
}

#[test]
fn a_message_on_a_terminal_starts_a_line_of_its_own() {
    for (text, start) in [("Y2F0*", "cat\r\nany64: "), ("YQo=*", "a\r\nany64: "), ("*", "any64: ")]
    {
        let (mut screen, device) = terminal();
        let mut child =
            spawn(&["-d"], device.try_clone().unwrap().into(), device.try_clone().unwrap().into());
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1));
        let mut shown = vec![0; start.len()];
        screen.read_exact(&mut shown).unwrap();
        assert_eq!(shown, start.as_bytes());
    }
}

#[test]
fn a_long_job_shows_progress_on_a_terminal_only() {
    let (mut screen, device) = terminal();
    let start = |stderr: Stdio| {
        let mut command = Command::new(ANY64);
        command.env("TERM", "xterm").stdin(Stdio::piped()).stdout(Stdio::null()).stderr(stderr);
        command.spawn().unwrap()
    };
    let mut jobs = [start(Stdio::piped()), start(device.into())];
    let (sender, shown) = mpsc::channel();
    thread::spawn(move || {
        let mut text = Vec::new();
        while !text.ends_with(b"B read") {
            let mut byte = [0];
            screen.read_exact(&mut byte).unwrap();
            text.extend(byte);
        }
        // The screen must outlive the job that draws on it.
        sender.send(screen).unwrap();
    });
    // The jobs last until the bar shows. The limit only keeps a failure from hanging.
    let screen = (0..3000).find_map(|_| {
        jobs.iter_mut().for_each(|job| job.stdin.as_mut().unwrap().write_all(b"cat").unwrap());
        shown.recv_timeout(Duration::from_millis(20)).ok()
    });
    for job in jobs {
        let output = job.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    }
    assert!(screen.is_some());
}
