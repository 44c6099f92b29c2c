//! `[host]`: the bus, and the protocol that travels on it.

use super::hd44780::Hd44780;
use super::memory::Memory;
use super::panel::Traits;
use super::reader::Result;
use super::terminal::Terminal;
use super::{Context, Design, Fact, Source};

/// The link to the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    Native,
    Stream,
    Uart,
    Spi,
    Wishbone,
    AxiLite,
    Motorola6800,
    Intel8080,
}

impl Bus {
    pub const ALL: [(&'static str, Self); 8] = [
        ("native", Self::Native),
        ("stream", Self::Stream),
        ("uart", Self::Uart),
        ("spi", Self::Spi),
        ("wishbone", Self::Wishbone),
        ("axi-lite", Self::AxiLite),
        ("6800", Self::Motorola6800),
        ("8080", Self::Intel8080),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }
}

/// What travels on the bus.
#[derive(Clone, Debug)]
pub enum Protocol {
    Memory,
    Terminal(Terminal),
    Hd44780(Hd44780),
}

/// The host's side of a design.
#[derive(Clone, Debug)]
pub struct Host {
    pub bus: Bus,
    pub protocol: Protocol,
}

impl Host {
    pub(super) fn read(
        context: &Context,
        traits: &Traits,
        source: &Source,
        memory: &Memory,
    ) -> Result<Self> {
        let table = context.root.table("host")?;
        let bus = table
            .choice("bus", &Bus::ALL)?
            .ok_or_else(|| table.missing("bus"))?;
        let protocols = [("memory", 0), ("terminal", 1), ("hd44780", 2)];
        let protocol = match table.choice("protocol", &protocols)? {
            Some(1) => Protocol::Terminal(Terminal::read(context, traits, source, memory)?),
            Some(2) => Protocol::Hd44780(Hd44780::read(context, traits, source, memory)?),
            _ => Protocol::Memory,
        };
        Ok(Self { bus, protocol })
    }

    /// Whether the host can reach the registers. If not, every setting is a constant.
    pub fn has_registers(&self) -> bool {
        matches!(self.protocol, Protocol::Memory)
    }

    pub(super) fn facts(&self, design: &Design) -> Vec<Fact> {
        let mut facts = vec![Fact::new("host", self.bus.name())];
        facts.extend(match &self.protocol {
            Protocol::Memory => Vec::new(),
            Protocol::Terminal(terminal) => terminal.facts(design),
            Protocol::Hd44780(hd44780) => hd44780.facts(design),
        });
        facts
    }
}
