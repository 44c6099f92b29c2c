//! The link to a panel with RAM: its limits, and the clocks that meet them.

use super::chip::CommandSet;
use crate::design::panel::memory_lcd::rate;
use crate::design::reader::{Hertz, Result, Seconds, Table};

/// The clocks of a step of the driver's program that waits for nothing.
pub(super) const STEP_CLOCKS: u64 = 3;
/// The most clocks that the driver needs to offer a byte.
const OFFER_CLOCKS: u64 = 6;
/// The most clocks for which SCL, once released, is not yet seen high.
const RISE_CLOCKS: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// Four-wire SPI.
    Spi,
    /// SPI with D/C as a ninth bit.
    ThreeWire,
    /// Eight data lines and a write strobe.
    Parallel,
    /// With this 7-bit address.
    I2c(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub interface: Interface,
    /// Whether the clock or the strobe rests high.
    pub idles_high: bool,
    pub has_select: bool,
    /// The shortest period of the clock or the strobe.
    pub period: Seconds,
    /// The least setup, hold and high time of the chip select.
    pub select_time: Seconds,
    /// The clocks of half a period, or for I2C of a quarter.
    pub phase: u32,
    /// The steps of the program that fill `select_time`.
    pub select_steps: u32,
}

/// The time `key`, which is at most `most`.
pub fn time(panel: &Table, key: &str, usual: f64, most: f64) -> Result<Seconds> {
    match panel.or(key, Seconds(usual))? {
        time if time.0 <= most => Ok(time),
        time => Err(panel
            .error(key, format!("{time} is too long for `{key}`"))
            .help(format!("use up to {}, and give the unit", Seconds(most)))),
    }
}

impl Link {
    /// For a core whose clock is at most `fastest`.
    pub(super) fn read(panel: &Table, chip: CommandSet, fastest: Hertz) -> Result<Self> {
        let names = [
            ("spi", Interface::Spi),
            ("3-wire", Interface::ThreeWire),
            ("8080", Interface::Parallel),
            ("i2c", Interface::I2c(0)),
        ];
        let mut interface = panel.choice("interface", &names)?.unwrap_or(Interface::Spi);
        let is_absent = match interface {
            Interface::Spi | Interface::Parallel => false,
            Interface::ThreeWire => chip == CommandSet::St7565,
            Interface::I2c(_) => [CommandSet::Dcs, CommandSet::St7565].contains(&chip),
        };
        if is_absent {
            let error = panel.error("interface", "this chip has no such interface");
            return Err(error.help("use interface = \"spi\" or \"8080\""));
        }
        let mut period = rate(panel, "max_sck", 4e6, [1e3, 250e6])?.period();
        let write_cycle = time(panel, "write_cycle", 400e-9, 100e-6)?;
        let select_time = time(panel, "cs_time", 150e-9, 200e-9)?;
        let (mut has_select, mut idles_high, mut share) = (true, true, 0.5);
        match &mut interface {
            Interface::Spi | Interface::ThreeWire => {
                has_select = panel.or("chip_select", true)?;
                idles_high = (panel.choice("spi_mode", &[("0", false), ("3", true)])?)
                    .unwrap_or(!has_select);
            }
            Interface::Parallel => period = write_cycle,
            Interface::I2c(address) => {
                *address = panel.int_or("i2c_address", 0x08..=0x77, 0x3c)? as u8;
                period = rate(panel, "max_scl", 400e3, [1e3, 1e6])?.period();
                // Fast mode is low for 1.3 us of its 2.5.
                (has_select, share) = (false, 0.26);
            }
        }
        let phase = Seconds(period.0 * share).clocks(fastest).max(1) as u32;
        let select_steps = select_time.clocks(fastest).div_ceil(STEP_CLOCKS).max(1) as u32;
        Ok(Self {
            interface,
            idles_high,
            has_select,
            period,
            select_time,
            phase: if share < 0.5 { phase.max(2) } else { phase },
            select_steps: u32::from(has_select) * select_steps,
        })
    }

    fn period_clocks(&self) -> u64 {
        match self.interface {
            Interface::I2c(_) => 4 * u64::from(self.phase) + RISE_CLOCKS,
            Interface::Spi | Interface::ThreeWire | Interface::Parallel => {
                2 * u64::from(self.phase)
            }
        }
    }

    /// The most clocks of a byte within a transfer.
    pub(super) fn byte_clocks(&self) -> u64 {
        match self.interface {
            Interface::Spi => 8 * self.period_clocks(),
            Interface::ThreeWire | Interface::I2c(_) => 9 * self.period_clocks(),
            Interface::Parallel => OFFER_CLOCKS
                .next_multiple_of(self.phase.into())
                .max(self.period_clocks()),
        }
    }

    /// The most clocks of a transfer of `bytes`, from and to an idle link.
    pub(super) fn transfer_clocks(&self, bytes: usize) -> u64 {
        let framing = match self.interface {
            // A start, the address, the control byte and a stop.
            Interface::I2c(_) => 21 * self.period_clocks(),
            Interface::Spi | Interface::ThreeWire | Interface::Parallel => self.period_clocks(),
        };
        let steps = 3 * u64::from(self.select_steps) + 6;
        bytes as u64 * self.byte_clocks() + framing + steps * STEP_CLOCKS
    }

    pub(super) fn describe(&self, clock: Hertz) -> String {
        let rate = Hertz(clock.0 / self.period_clocks() as f64);
        let mode = 3 * u8::from(self.idles_high);
        let select = if self.has_select { "" } else { ", without CS" };
        match self.interface {
            Interface::Spi => format!("SPI mode {mode}{select}, SCK {rate:.3}"),
            Interface::ThreeWire => format!("three-wire SPI mode {mode}{select}, SCK {rate:.3}"),
            Interface::Parallel => format!(
                "8080, a byte in at most {:.1}",
                clock.time_of(self.byte_clocks())
            ),
            Interface::I2c(address) => format!("I2C to {address:#04x}, SCL about {rate:.1}"),
        }
    }
}
