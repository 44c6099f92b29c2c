//! A real serial port.

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use anyhow::anyhow;
use serialport::{FlowControl, SerialPort};

use crate::bench::host::packet::Line;
use crate::bench::{Error, Result};
use crate::design::host::Uart;

/// The longest that one read or write blocks.
const MOMENT: Duration = Duration::from_millis(5);
/// A port that is ready takes this many bytes without blocking.
const CHUNK: usize = 64;

pub struct SerialLink {
    port: Box<dyn SerialPort>,
    pub name: String,
    opened: Instant,
    timeout: Duration,
    byte_time: Duration,
}

impl SerialLink {
    /// Opens the port for this process alone. A write fails once it has stalled for `timeout`.
    pub fn open(name: &str, uart: Uart, timeout: Duration) -> anyhow::Result<Self> {
        let flow_control = match uart.flow_control {
            true => FlowControl::Hardware,
            false => FlowControl::None,
        };
        let builder = serialport::new(name, uart.baud).flow_control(flow_control);
        let port = builder.timeout(MOMENT).open_native().map_err(|error| {
            let help = match error.kind {
                serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
                    "join the group that owns it, which is often `dialout`".into()
                }
                _ => known_ports(),
            };
            anyhow!("cannot open the serial port {name}: {error}\n  = help: {help}")
        })?;
        #[cfg(target_os = "linux")]
        ask_for_low_latency(&port);
        Ok(Self {
            port: Box::new(port),
            name: name.into(),
            opened: Instant::now(),
            timeout,
            byte_time: Duration::from_secs(10) / uart.baud,
        })
    }

    fn failed(&self, error: impl std::fmt::Display) -> Error {
        Error::Port(format!("the serial port {} failed: {error}", self.name))
    }

    /// Fails if bytes have been stuck since `moved`, with `queued` of them ahead on the line.
    fn check_stall(&self, moved: Instant, queued: u32) -> Result<()> {
        match moved.elapsed() > self.timeout + self.byte_time * queued {
            true => Err(self.failed(
                "it takes no more bytes\n  = help: with flow control, wire uart_rts_n to the host's CTS",
            )),
            false => Ok(()),
        }
    }

    /// Hands all of `bytes` to the port.
    pub fn write(&mut self, mut bytes: &[u8]) -> Result<()> {
        let mut moved = Instant::now();
        while !bytes.is_empty() {
            match self.port.write(&bytes[..bytes.len().min(CHUNK)]) {
                Ok(count @ 1..) => (bytes, moved) = (&bytes[count..], Instant::now()),
                Err(error) if !is_pause(&error) => return Err(self.failed(error)),
                _ => self.check_stall(moved, self.port.bytes_to_write().unwrap_or(0))?,
            }
        }
        Ok(())
    }

    /// Waits until they have left it.
    pub fn drain(&mut self) -> Result<()> {
        let start = Instant::now();
        let queued = self.port.bytes_to_write().unwrap_or(0);
        while self.port.bytes_to_write().is_ok_and(|left| left > 0) {
            self.check_stall(start, queued)?;
            std::thread::sleep(MOMENT);
        }
        Ok(())
    }
}

/// An FTDI chip otherwise holds each reply back for up to 16 ms. A port that cannot do this is no worse off.
#[cfg(target_os = "linux")]
fn ask_for_low_latency(port: &impl std::os::fd::AsRawFd) {
    /// Room for the kernel's `serial_struct`, which starts with `int`s.
    type Settings = [u32; 32];
    const FLAGS: usize = 4;
    const ASYNC_LOW_LATENCY: u32 = 1 << 13;
    nix::ioctl_read_bad!(get_serial, nix::libc::TIOCGSERIAL, Settings);
    nix::ioctl_write_ptr_bad!(set_serial, nix::libc::TIOCSSERIAL, Settings);
    let mut settings = Settings::default();
    // SAFETY: the descriptor is open, and the buffer is larger than the structure.
    unsafe {
        if get_serial(port.as_raw_fd(), &raw mut settings).is_ok() {
            settings[FLAGS] |= ASYNC_LOW_LATENCY;
            let _ = set_serial(port.as_raw_fd(), &raw const settings);
        }
    }
}

/// Whether an error only means "not now".
pub fn is_pause(error: &std::io::Error) -> bool {
    use ErrorKind::{Interrupted, TimedOut, WouldBlock};
    matches!(error.kind(), TimedOut | WouldBlock | Interrupted)
}

fn known_ports() -> String {
    let ports = serialport::available_ports().unwrap_or_default();
    let names: Vec<_> = ports.into_iter().map(|port| port.port_name).collect();
    let advice = "check that the board is plugged in and that no other program has the port";
    match names.len() {
        1..=8 => format!("{advice}; this machine has {}", names.join(", ")),
        _ => advice.into(),
    }
}

impl Line for SerialLink {
    fn now(&self) -> f64 {
        self.opened.elapsed().as_secs_f64()
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.write(bytes)
    }

    fn receive(&mut self) -> Result<Vec<u8>> {
        let mut bytes = [0; 1024];
        match self.port.read(&mut bytes) {
            Ok(0) => Err(self.failed("it has been closed")),
            Ok(count) => Ok(bytes[..count].to_vec()),
            Err(error) if is_pause(&error) => Ok(Vec::new()),
            Err(error) => Err(self.failed(error)),
        }
    }
}
