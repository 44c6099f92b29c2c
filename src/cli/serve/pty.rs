//! The pseudo-terminal, and the signals that end its service.

use std::ffi::c_int;
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use anyhow::{Context, Result};
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, sigaction};
use serialport::{SerialPort, TTYPort};

use crate::cli::send::port::is_pause;

nix::ioctl_none_bad!(
    /// Lets other programs open a terminal again.
    end_exclusive_use,
    nix::libc::TIOCNXCL
);

/// The board's end of a pseudo-terminal.
pub struct Pty {
    own: TTYPort,
    /// Held open, so that the terminal outlives each program that uses it.
    theirs: TTYPort,
}

impl Pty {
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

static SIGNALS: AtomicU32 = AtomicU32::new(0);

extern "C" fn count_signal(signal: c_int) {
    // `timeout` signals both the process and its group, so two may be one request.
    if SIGNALS.fetch_add(1, Ordering::Relaxed) >= 2 {
        // SAFETY: a signal handler may call this.
        unsafe { nix::libc::_exit(128 + signal) }
    }
}

/// From now on Ctrl-C and SIGTERM only ask for an end. The third ends the process at once.
pub fn catch_signals() -> Result<()> {
    let handler = SigHandler::Handler(count_signal);
    let action = SigAction::new(handler, SaFlags::SA_RESTART, SigSet::empty());
    for signal in [Signal::SIGINT, Signal::SIGTERM] {
        // SAFETY: the handler touches only an atomic.
        unsafe { sigaction(signal, &action) }?;
    }
    Ok(())
}

/// Whether one of those signals has come.
pub fn asked_to_end() -> bool {
    SIGNALS.load(Ordering::Relaxed) > 0
}
