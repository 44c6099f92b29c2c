//! Files that a command reads, of which `-` is standard input.

use std::fs::File;
use std::io::{IsTerminal, Read, Seek};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::design::reader::{byte_size, open_limited};

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call it.
pub fn name(path: &Path) -> String {
    match is_standard(path) {
        true => "on standard input".into(),
        false => path.display().to_string(),
    }
}

/// Opens a file of at most `limit` bytes. `what` names its role, such as "the picture".
pub fn open(path: &Path, limit: u64, what: &str) -> Result<File> {
    if !is_standard(path) {
        return Ok(open_limited(path, limit, what)?);
    }
    // Decoders seek, and a pipe cannot.
    let copy = || {
        let mut file = tempfile::tempfile()?;
        let length = std::io::copy(&mut std::io::stdin().lock().take(limit + 1), &mut file)?;
        ensure!(
            length <= limit,
            "it is larger than the limit of {}",
            byte_size(limit)
        );
        file.rewind()?;
        Ok(file)
    };
    copy().with_context(|| format!("cannot read {what} {}", name(path)))
}

/// Whether a pipe or a file on standard input has bytes, or gets some within `wait`. It reads none.
pub fn standard_has_data(wait: Duration) -> bool {
    !std::io::stdin().is_terminal() && waiting_bytes(wait) > 0
}

/// Whether standard input is a pipe that something may yet write to.
#[cfg(unix)]
pub fn standard_is_open_pipe() -> bool {
    use nix::poll::{PollFd, PollFlags, poll};
    use nix::sys::stat::{SFlag, fstat};
    let is_pipe =
        fstat(0).is_ok_and(|stat| stat.st_mode & SFlag::S_IFMT.bits() == SFlag::S_IFIFO.bits());
    is_pipe && poll(&mut [PollFd::new(0, PollFlags::POLLIN)], 0) == Ok(0)
}

#[cfg(not(unix))]
pub fn standard_is_open_pipe() -> bool {
    false
}

#[cfg(unix)]
fn waiting_bytes(wait: Duration) -> std::ffi::c_int {
    use nix::poll::{PollFd, PollFlags, poll};
    nix::ioctl_read_bad!(count_waiting, nix::libc::FIONREAD, std::ffi::c_int);
    let _ = poll(
        &mut [PollFd::new(0, PollFlags::POLLIN)],
        wait.as_millis() as i32,
    );
    let mut count = 0;
    // SAFETY: the request writes one integer.
    let _ = unsafe { count_waiting(0, &raw mut count) };
    count
}

#[cfg(not(unix))]
fn waiting_bytes(_: Duration) -> i32 {
    0
}
