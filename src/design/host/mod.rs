//! `[host]`: the bus, and the protocol that travels on it.

pub mod hd44780;
pub mod terminal;

mod buffer;
mod rules;
mod timing;
mod uart;

pub use self::rules::refusal;
pub use self::timing::BusTiming;
pub use self::uart::Uart;
pub use super::bus::{Bus, Pacing, ProtocolKind, Reader, Strobes};

use self::hd44780::Hd44780;
use self::terminal::TerminalSettings;
use super::context::CLOCKS;
use super::memory::{Contents, Memory};
use super::panel::Traits;
use super::reader::{Hertz, Result, Seconds, Table};
use super::{Context, Fact, Source};

/// What travels on the bus.
#[derive(Clone, Debug)]
pub enum Protocol {
    Memory,
    Terminal(TerminalSettings),
    Hd44780(Hd44780),
    Video,
}

impl Protocol {
    /// Which it is.
    pub fn kind(&self) -> ProtocolKind {
        match self {
            Self::Memory => ProtocolKind::Memory,
            Self::Terminal(_) => ProtocolKind::Terminal,
            Self::Hd44780(_) => ProtocolKind::Hd44780,
            Self::Video => ProtocolKind::Video,
        }
    }

    /// Whether it says which row of memory each row of the screen shows.
    pub(super) fn maps_rows(&self) -> bool {
        match self {
            Self::Terminal(terminal) => terminal.maps_rows(),
            Self::Memory | Self::Hd44780(_) | Self::Video => false,
        }
    }
}

/// The host's side of a design.
#[derive(Clone, Debug)]
pub struct Host {
    pub bus: Bus,
    pub protocol: Protocol,
    /// Whether the design has no `[host]`, and so the usual one.
    pub is_implied: bool,
    /// The serial port, if that is the bus.
    pub uart: Option<Uart>,
    /// The bus's clock, if it is not the core's.
    pub clock: Option<Hertz>,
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
        test_pattern: bool,
    ) -> Result<Self> {
        let table = context.root.table("host")?;
        // A pattern needs no host. It gets the serial port, so that `rowscan send` works later.
        let unasked = (test_pattern && !table.exists()).then_some(Bus::Uart);
        let bus = table.choice("bus", &Bus::ALL)?.or(unasked);
        let bus = bus.ok_or_else(|| table.missing("bus"))?;
        let kind = context.protocol()?;
        rules::check(&table, bus, kind, matches!(source, Source::Text(_)))?;
        refuse_idle_keys(&table, bus, kind)?;

        let (uart, byte_clocks) = match bus.pacing() {
            Pacing::Handshake => (None, None),
            Pacing::Baud => {
                let uart = Uart::read(context, &table)?;
                (Some(uart), Some(uart.byte_clocks()))
            }
            Pacing::Sck => (None, Some(8 * timing::read_sck(context, &table)?)),
            Pacing::Cycle(_) if kind.has_registers() => {
                (None, Some(timing::read_cycle(context, &table)?))
            }
            Pacing::Cycle(_) => (None, None),
        };
        let byte_clocks = byte_clocks.filter(|_| buffer::is_needed(bus, kind));
        let text = || source.text().expect("the rules refuse it without text");
        let protocol = match kind {
            ProtocolKind::Memory => Protocol::Memory,
            ProtocolKind::Video => Protocol::Video,
            ProtocolKind::Terminal => {
                Protocol::Terminal(TerminalSettings::read(context, traits, text())?)
            }
            ProtocolKind::Hd44780 => Protocol::Hd44780(Hd44780::read(context, text())?),
        };
        Ok(Self {
            bus,
            protocol,
            is_implied: unasked.is_some(),
            uart,
            clock: read_clock(context, &table)?,
            interrupt: table.or("interrupt", false)?,
            byte_clocks,
            depths: buffer::read(&table, bus, kind, memory)?,
        })
    }

    /// Whether the host can reach the registers. If not, every setting is a constant.
    pub fn has_registers(&self) -> bool {
        self.protocol.kind().has_registers()
    }

    fn bytes_in(&self, stall_clocks: u64) -> u64 {
        let bytes = stall_clocks.div_ceil(self.byte_clocks.unwrap_or(1));
        bytes.saturating_add(1)
    }

    /// The depth of the buffer, for a protocol that may take no byte for `stall_clocks`.
    pub fn buffer_depth(&self, stall_clocks: u64) -> u32 {
        let [least, most] = self.depths.map(u64::from);
        let depth = self.bytes_in(stall_clocks).clamp(least, most);
        depth.next_power_of_two() as u32
    }

    /// The buffer's line in `rowscan check`, if the link has one.
    fn buffer_fact(&self, stall_clocks: u64) -> Option<Fact> {
        self.byte_clocks?;
        let (depth, needed) = (self.buffer_depth(stall_clocks), self.bytes_in(stall_clocks));
        let verdict = if needed <= u64::from(depth) {
            ""
        } else if self.uart.is_some_and(|uart| uart.flow_control) {
            ", so flow control pauses the sender"
        } else {
            ", so a host that never pauses can overrun it"
        };
        let value = format!("{depth} bytes; {needed} can arrive in the longest stall{verdict}");
        Some(Fact::new("buffer", value))
    }

    pub(super) fn facts(&self, clock: Hertz, source: &Source, memory: &Memory) -> Vec<Fact> {
        let speed = match self.bus.pacing() {
            Pacing::Handshake => self
                .clock
                .map(|own| format!("on its own clock of about {own}")),
            Pacing::Baud => self.uart.map(|uart| uart.to_string()),
            Pacing::Sck => self
                .byte_clocks
                .map(|clocks| timing::describe_spi(clock, clocks / 8)),
            Pacing::Cycle(_) => self
                .byte_clocks
                .map(|clocks| BusTiming::indexed(clock, clocks).to_string()),
        };
        let name = self.bus.name();
        let link = speed.map_or(name.into(), |speed| format!("{name}, {speed}"));
        let mut facts = vec![Fact::new("host", link)];
        match &self.protocol {
            Protocol::Memory => facts.extend(self.buffer_fact(memory.erase_stall())),
            Protocol::Terminal(terminal) => {
                facts.push(terminal.fact(clock, self.uart));
                facts.extend(self.buffer_fact(terminal.longest_stall()));
            }
            Protocol::Hd44780(hd44780) => facts.extend(hd44780.facts(clock)),
            Protocol::Video => {
                // A word takes two clocks, and scan-out may take every other.
                let Contents { rows, words, .. } = memory.contents;
                let per_word = source.bitmap().map_or(1, |bitmap| bitmap.per_word());
                let clocks = u64::from(rows) * u64::from(words * per_word.max(4));
                let beats = u64::from(rows) * u64::from(words * per_word);
                let link = self.clock.map_or(0.0, |own| own.time_of(beats).0);
                let time = Seconds(clock.time_of(clocks).0.max(link));
                let value =
                    format!("a frame is stored within {time:.1}, unless the panel holds it up");
                facts.push(Fact::new("video", value));
            }
        }
        facts
    }
}

fn read_clock(context: &Context, table: &Table) -> Result<Option<Hertz>> {
    match table.get::<Hertz>("clock")? {
        Some(clock) if !(CLOCKS[0]..=CLOCKS[1]).contains(&clock) => {
            let error = table.error("clock", format!("a clock of {clock} is out of range"));
            Err(error.help(format!("use {} to {}", CLOCKS[0], CLOCKS[1])))
        }
        Some(_) if context.board.is_some() => {
            let message = "a board's wrapper makes one clock, and a bus with its own is your SoC's";
            Err((table
                .error("clock", message)
                .help("remove `board`, and put the core in that SoC"))
            .help("or remove `host.clock`"))
        }
        clock => Ok(clock),
    }
}

/// Refuses a key that would do nothing on this bus, and says where it belongs.
fn refuse_idle_keys(table: &Table, bus: Bus, kind: ProtocolKind) -> Result<()> {
    let (memory, buffered) = (kind.has_registers(), buffer::is_needed(bus, kind));
    let (uart, spi, parallel) = match bus.pacing() {
        Pacing::Handshake => (false, false, false),
        Pacing::Baud => (true, false, false),
        Pacing::Sck => (false, true, false),
        Pacing::Cycle(_) => (false, false, true),
    };
    let keys = [
        ("baud", uart, "the `uart` bus"),
        ("flow_control", uart && buffered, "a `terminal` on `uart`"),
        ("sck", spi, "the `spi` bus"),
        ("cycle", parallel && memory, "`memory` on `6800` or `8080`"),
        (
            "buffer",
            buffered,
            "a `terminal` on `uart`, or `memory` on `spi`, `6800` or `8080`",
        ),
        ("interrupt", memory, "the `memory` protocol"),
        (
            "clock",
            bus.can_wait(),
            "a bus inside the chip, and this one is asynchronous already",
        ),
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
