//! The standard streams as plain files, without the standard library's buffers, and closing
//! files with the check that dropping one leaves out.

use std::{fs::File, io};

pub fn stdin() -> io::Result<File> {
    check_open(0).and_then(|()| duplicate(io::stdin()))
}

pub fn stdout() -> io::Result<File> {
    check_open(1).and_then(|()| duplicate(io::stdout()))
}

/// Fails if the program was started with `descriptor` closed.
///
/// Rust's runtime opens `/dev/null` in the place of such a stream, which would then pass for an empty
/// input or a written output. So this asks before the runtime starts.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn check_open(descriptor: usize) -> io::Result<()> {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    static WAS_CLOSED: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];

    extern "C" fn note_closed_streams() {
        for (descriptor, was_closed) in (0..).zip(&WAS_CLOSED) {
            // SAFETY: the call takes only numbers, and changes nothing.
            was_closed.store(unsafe { libc::fcntl(descriptor, libc::F_GETFD) } == -1, Relaxed);
        }
    }
    // SAFETY: this section lists C functions to call before `main`, and ours needs no runtime.
    #[unsafe(link_section = ".init_array")]
    #[used]
    static BEFORE_MAIN: extern "C" fn() = note_closed_streams;

    if WAS_CLOSED[descriptor].load(Relaxed) { Err(rustix::io::Errno::BADF.into()) } else { Ok(()) }
}

#[cfg(not(target_os = "linux"))]
fn check_open(_descriptor: usize) -> io::Result<()> {
    Ok(())
}

#[cfg(not(windows))]
fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// Closes `file`. NFS and quotas may report only now that a write failed.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn close(file: File) -> io::Result<()> {
    let descriptor = std::os::fd::IntoRawFd::into_raw_fd(file);
    // SAFETY: `file` owned the descriptor and gave it up, so it is open and nothing else uses it.
    Ok(unsafe { rustix::io::try_close(descriptor) }?)
}

/// Closes descriptor 1 itself, since some systems report a failed write only on the last close.
///
/// It must be the last thing that the program does with any file but standard error.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn close_stdout() -> io::Result<()> {
    // SAFETY: the runtime opens the descriptor before `main`. The program has one thread, and
    // afterwards neither writes to standard output nor opens a file that could take its number.
    close(File::from(unsafe { rustix::stdio::take_stdout() }))
}

/// Here a write reports its own failure.
#[cfg(not(unix))]
pub fn close(_file: File) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
pub fn close_stdout() -> io::Result<()> {
    Ok(())
}
