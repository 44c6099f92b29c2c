//! The pseudo-terminal, and the signals that end its service.

use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result};
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::sys::signal::{SigSet, Signal, raise};
use serialport::{SerialPort, TTYPort};

use crate::cli::send::port::is_pause;

nix::ioctl_none_bad!(
    /// Lets other programs open a terminal again.
    end_exclusive_use,
    nix::libc::TIOCNXCL
);

/// The board's end of a pseudo-terminal.
pub struct Terminal {
    own: TTYPort,
    /// Held open, so that the terminal outlives each program that uses it.
    theirs: TTYPort,
}

impl Terminal {
    pub fn open() -> Result<Self> {
        let (own, theirs) = TTYPort::pair().context("cannot make a pseudo-terminal")?;
        fcntl(own.as_raw_fd(), FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        Ok(Self { own, theirs })
    }

    /// What other programs open.
    pub fn path(&self) -> String {
        self.theirs.name().unwrap_or_default()
    }

    /// The bytes that have come, after waiting at most `wait` for the first.
    pub fn read(&mut self, wait: Duration) -> Result<Vec<u8>> {
        // A killed program's exclusive use would last for as long as we hold the terminal open.
        // SAFETY: the descriptor is open, and the request takes no argument.
        let _ = unsafe { end_exclusive_use(self.theirs.as_raw_fd()) };
        self.own.set_timeout(wait)?;
        let mut bytes = [0; 512];
        match self.own.read(&mut bytes) {
            Ok(count) => Ok(bytes[..count].to_vec()),
            Err(error) if is_pause(&error) => Ok(Vec::new()),
            Err(error) => Err(error).context("cannot read the pseudo-terminal"),
        }
    }

    /// As on a real line, bytes that nobody makes room for are lost.
    pub fn write(&mut self, bytes: &[u8]) {
        let _ = self.own.set_timeout(Duration::ZERO);
        let _ = self.own.write_all(bytes);
    }
}

/// A flag that Ctrl-C, SIGTERM or a hang-up sets. A second signal ends the process at once.
///
/// Call it before any thread starts, as they inherit the blocking of these signals.
pub fn catch_signals() -> Result<Arc<AtomicBool>> {
    let mut signals = SigSet::empty();
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        signals.add(signal);
    }
    signals.thread_block()?;
    let caught = Arc::new(AtomicBool::new(false));
    let flag = caught.clone();
    std::thread::spawn(move || {
        let _ = signals.wait();
        flag.store(true, Ordering::Relaxed);
        // `timeout` signals both the process and its group, which is one request.
        let first = std::time::Instant::now();
        while let Ok(signal) = signals.wait() {
            if first.elapsed() > Duration::from_millis(200) {
                let _ = signals.thread_unblock().and_then(|()| raise(signal));
            }
        }
    });
    Ok(caught)
}
