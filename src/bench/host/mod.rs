//! Host drivers. Each works the pins of one bus, and returns when its access is over.

pub mod bytes;
pub mod hd44780;
pub mod indexed;
pub mod packet;
pub mod parallel;
pub mod polled;
pub mod serial;
pub mod spi;

mod axi_lite;
mod splitter;
mod terminal;
mod word_bus;

pub use self::splitter::Splitter;

use super::error::{Error, Result};
use super::rig::Bench;
use crate::design::Design;
use crate::design::host::{Bus, Protocol};

/// The host's end of a design's bus and protocol.
pub trait HostDriver {
    /// The outputs whose changes the bench should keep for it.
    fn listens(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Puts its pins at rest, and forgets any state. Called at every reset.
    fn rest(&mut self, _bench: &mut Bench) {}

    /// Writes bytes from a byte address, for the `memory` protocol.
    fn write(&mut self, _bench: &mut Bench, _address: u32, _bytes: &[u8]) -> Result<()> {
        Err(no_addresses())
    }

    /// Reads bytes from a byte address, for the `memory` protocol.
    fn read(&mut self, _bench: &mut Bench, _address: u32, _count: usize) -> Result<Vec<u8>> {
        Err(no_addresses())
    }

    /// Sends bytes as they are: to a terminal, or as an HD44780's characters.
    fn send(&mut self, _bench: &mut Bench, _bytes: &[u8]) -> Result<()> {
        Err(Error::Unsupported(
            "this host takes no stream of bytes".into(),
        ))
    }

    /// Shows lines of text from the top left, in the protocol's own way.
    fn print(&mut self, bench: &mut Bench, text: &str) -> Result<()> {
        self.send(bench, text.replace('\n', "\r\n").as_bytes())
    }

    /// Runs until all that was sent has reached display memory.
    fn flush(&mut self, _bench: &mut Bench) -> Result<()> {
        Ok(())
    }
}

fn no_addresses() -> Error {
    Error::Unsupported("only a host whose protocol is `memory` has addresses".into())
}

/// The driver for a design's host.
pub fn driver(design: &Design) -> Box<dyn HostDriver> {
    match &design.host.protocol {
        Protocol::Terminal(settings) => Box::new(terminal::driver(design, settings)),
        Protocol::Hd44780(module) => Box::new(hd44780::Host::new(design, module)),
        _ => memory_driver(design),
    }
}

fn memory_driver(design: &Design) -> Box<dyn HostDriver> {
    match (design.host.uart, design.host.bus) {
        (Some(uart), _) => Box::new(packet::Packets::new(design, uart)),
        (_, Bus::Spi) => Box::new(polled::Polled::new(design, spi::Spi::new(design))),
        (_, Bus::Motorola6800 | Bus::Intel8080) => {
            Box::new(polled::Polled::new(design, indexed::Indexed::new(design)))
        }
        (_, Bus::AxiLite) => Box::new(axi_lite::AxiLite::new(design)),
        (_, Bus::Wishbone) => Box::new(word_bus::Master::new(design, word_bus::WISHBONE)),
        _ => Box::new(word_bus::Master::new(design, word_bus::NATIVE)),
    }
}

/// The most clocks that an access may wait, with room to spare.
pub fn patience(design: &Design) -> u64 {
    100_000 + 64 * design.memory.erase_clocks() + 4 * design.traits.frame.clocks(design.clock)
}

/// Splits a write into 32-bit accesses, as (byte address, lanes, data).
pub fn words(address: u32, bytes: &[u8]) -> Vec<(u32, u32, u32)> {
    let mut words: Vec<(u32, u32, u32)> = Vec::new();
    for (at, &byte) in (u64::from(address)..).zip(bytes) {
        let (word, lane) = (at as u32 & !3, at as u32 & 3);
        if words.last().is_none_or(|last| last.0 != word) {
            words.push((word, 0, 0));
        }
        if let Some(last) = words.last_mut() {
            last.1 |= 1 << lane;
            last.2 |= u32::from(byte) << (8 * lane);
        }
    }
    words
}

/// Reads bytes through `read`, which reads the 32-bit word at a byte address.
pub fn read_words(
    address: u32,
    count: usize,
    mut read: impl FnMut(u32) -> Result<u32>,
) -> Result<Vec<u8>> {
    let skip = address as usize % 4;
    let mut bytes = Vec::new();
    while bytes.len() < skip + count {
        bytes.extend(read((address & !3).wrapping_add(bytes.len() as u32))?.to_le_bytes());
    }
    Ok(bytes[skip..skip + count].to_vec())
}
