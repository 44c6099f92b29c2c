//! What every host driver offers.

use crate::bench::error::{Error, Result};
use crate::bench::rig::Bench;
use crate::design::Design;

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

    /// Sends a whole picture, as the bytes of each row, if that is how the protocol takes one.
    fn frame(&mut self, _bench: &mut Bench, _rows: &[Vec<u8>]) -> Option<Result<()>> {
        None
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

/// The most clocks that an access may wait, with room to spare.
pub fn patience(design: &Design) -> u64 {
    let bus = design
        .host
        .clock
        .map_or(0, |own| own.time_of(32).clocks(design.clock));
    100_000 + bus + 64 * design.memory.erase_clocks() + 4 * design.traits.frame.clocks(design.clock)
}
