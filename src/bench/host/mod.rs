//! Host drivers. Each works the pins of one bus, and returns when its access is over.

pub mod bytes;
pub mod hd44780;
pub mod indexed;
pub mod packet;
pub mod parallel;
pub mod polled;
pub mod serial;
pub mod spi;
pub mod video;

mod axi_lite;
mod interface;
mod splitter;
mod terminal;
mod word_access;
mod word_bus;

pub use self::interface::{HostDriver, patience};
pub use self::splitter::Splitter;
pub use self::word_access::{read_words, words};

use crate::design::Design;
use crate::design::host::{Bus, Protocol};

/// The driver for a design's host.
pub fn driver(design: &Design) -> Box<dyn HostDriver> {
    match &design.host.protocol {
        Protocol::Terminal(settings) => Box::new(terminal::driver(design, settings)),
        Protocol::Hd44780(module) => Box::new(hd44780::Host::new(design, module)),
        Protocol::Memory => memory_driver(design),
        Protocol::Video => Box::new(video::Camera::new(design)),
    }
}

fn memory_driver(design: &Design) -> Box<dyn HostDriver> {
    match design.host.bus {
        Bus::Native => Box::new(word_bus::Master::new(design, word_bus::NATIVE)),
        Bus::Stream | Bus::AxiStream => unreachable!("the rules refuse `memory` on a stream"),
        Bus::Uart => {
            let uart = design.host.uart.expect("a UART has its settings");
            Box::new(packet::Packets::new(design, uart))
        }
        Bus::Spi => Box::new(polled::Polled::new(design, spi::Spi::new(design))),
        Bus::Wishbone => Box::new(word_bus::Master::new(design, word_bus::WISHBONE)),
        Bus::AxiLite => Box::new(axi_lite::AxiLite::new(design)),
        Bus::Motorola6800 | Bus::Intel8080 => {
            Box::new(polled::Polled::new(design, indexed::Indexed::new(design)))
        }
    }
}
