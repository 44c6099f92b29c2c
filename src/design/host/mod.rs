//! `[host]`: the bus, and the protocol that travels on it.

mod buffer;
mod rules;
mod timing;
mod uart;

pub use self::rules::{ProtocolKind, refusal};
pub use self::timing::BusTiming;
pub use self::uart::Uart;

use super::hd44780::Hd44780;
use super::memory::Memory;
use super::panel::Traits;
use super::reader::{Result, Table};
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

    /// Whether the core can make the host wait, for as long as it likes.
    pub fn can_wait(self) -> bool {
        match self {
            Self::Native | Self::Wishbone | Self::AxiLite | Self::Stream => true,
            Self::Uart | Self::Spi | Self::Motorola6800 | Self::Intel8080 => false,
        }
    }

    /// Whether the core takes each address straight from the host's pins, with no copy of its own.
    pub fn has_address_pins(self) -> bool {
        matches!(self, Self::Native | Self::Wishbone | Self::AxiLite)
    }
}

/// What travels on the bus.
#[derive(Clone, Debug)]
pub enum Protocol {
    Memory,
    Terminal(Terminal),
    Hd44780(Hd44780),
}

impl Protocol {
    /// Which it is.
    pub fn kind(&self) -> ProtocolKind {
        match self {
            Self::Memory => ProtocolKind::Memory,
            Self::Terminal(_) => ProtocolKind::Terminal,
            Self::Hd44780(_) => ProtocolKind::Hd44780,
        }
    }
}

/// The host's side of a design.
#[derive(Clone, Debug)]
pub struct Host {
    pub bus: Bus,
    pub protocol: Protocol,
    /// The serial port, if that is the bus.
    pub uart: Option<Uart>,
    /// Whether there is an `irq` port.
    pub interrupt: bool,
    /// The clocks that the host takes over a byte, if its bytes are buffered.
    pub byte_clocks: Option<u64>,
    /// The least and the most that the buffer's depth may be.
    depths: [u32; 2],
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
        let kind = context.protocol()?;
        rules::check(&table, bus, kind, matches!(source, Source::Text(_)))?;
        refuse_idle_keys(&table, bus, kind)?;

        let uart = match bus {
            Bus::Uart => Some(Uart::read(context, &table)?),
            _ => None,
        };
        let byte_clocks = match (bus, kind) {
            (Bus::Uart, ProtocolKind::Terminal) => uart.map(Uart::byte_clocks),
            (Bus::Spi, _) => Some(8 * timing::read_sck(context, &table)?),
            (Bus::Motorola6800 | Bus::Intel8080, ProtocolKind::Memory) => {
                Some(timing::read_cycle(context, &table)?)
            }
            _ => None,
        };
        let protocol = match kind {
            ProtocolKind::Memory => Protocol::Memory,
            ProtocolKind::Terminal => match source {
                Source::Text(text) => Protocol::Terminal(Terminal::read(context, traits, text)?),
                Source::Bitmap(_) => unreachable!("the rules refuse a terminal without text"),
            },
            ProtocolKind::Hd44780 => {
                Protocol::Hd44780(Hd44780::read(context, traits, source, memory)?)
            }
        };
        Ok(Self {
            bus,
            protocol,
            uart,
            interrupt: table.or("interrupt", false)?,
            byte_clocks,
            depths: buffer::read(&table, bus, kind, memory)?,
        })
    }

    /// Whether the host can reach the registers. If not, every setting is a constant.
    pub fn has_registers(&self) -> bool {
        matches!(self.protocol, Protocol::Memory)
    }

    pub(super) fn facts(&self, design: &Design) -> Vec<Fact> {
        let name = self.bus.name();
        let link = match (self.uart, self.byte_clocks) {
            (Some(uart), _) => format!("{name}, {uart}"),
            (None, Some(clocks)) if self.bus == Bus::Spi => {
                format!("{name}, {}", timing::describe_spi(design.clock, clocks / 8))
            }
            (None, Some(clocks)) => {
                format!("{name}, {}", BusTiming::indexed(design.clock, clocks))
            }
            (None, None) => name.into(),
        };
        let mut facts = vec![Fact::new("host", link)];
        facts.extend(match &self.protocol {
            Protocol::Memory => Vec::from_iter(self.buffer_fact(Self::erase_stall(design))),
            Protocol::Terminal(terminal) => terminal.facts(design),
            Protocol::Hd44780(hd44780) => hd44780.facts(design),
        });
        facts
    }
}

/// Refuses a key that would do nothing on this bus, and says where it belongs.
fn refuse_idle_keys(table: &Table, bus: Bus, kind: ProtocolKind) -> Result<()> {
    let memory = kind == ProtocolKind::Memory;
    let terminal = bus == Bus::Uart && kind == ProtocolKind::Terminal;
    let indexed = memory && matches!(bus, Bus::Motorola6800 | Bus::Intel8080);
    let keys = [
        ("baud", bus == Bus::Uart, "the `uart` bus"),
        ("flow_control", terminal, "a `terminal` on `uart`"),
        ("sck", bus == Bus::Spi, "the `spi` bus"),
        ("cycle", indexed, "`memory` on `6800` or `8080`"),
        (
            "buffer",
            terminal || indexed || bus == Bus::Spi,
            "a `terminal` on `uart`, or `memory` on `spi`, `6800` or `8080`",
        ),
        ("interrupt", memory, "the `memory` protocol"),
    ];
    for (key, applies, home) in keys {
        let off = || matches!(table.get(key), Ok(Some(false)));
        if !applies && table.has(key) && !off() {
            let (protocol, bus) = (kind.name(), bus.name());
            let message = format!("`{key}` does nothing for `{protocol}` on `{bus}`");
            let help = format!("remove it: it is for {home}");
            return Err(table.error(key, message).help(help));
        }
    }
    Ok(())
}
