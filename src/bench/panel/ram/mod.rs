//! A panel with RAM: a chip behind its link. The picture does not show the backlight.
//!
//! The core's reset pulls RES low, and the chip then ignores its link.

mod chip;
mod dcs;
mod page;
mod strobed;

use image::RgbImage;

use self::chip::{Controller, Rewritten};
use self::dcs::Dcs;
use self::page::Paged;
use self::strobed::Strobed;
use super::i2c::{Byte, I2c};
use super::level::Level;
use super::{Drive, LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::ram::{Interface, Ram};
use crate::design::reader::Seconds;

/// The chip's own frame, and the part of it for which TE is high.
const SCAN: [Seconds; 2] = [Seconds(1.0 / 60.0), Seconds(1e-3)];

pub fn model(design: &Design, panel: &Ram) -> Box<dyn PanelModel> {
    let mut log = Log::new(design.clock);
    let wires = match panel.link.interface {
        Interface::I2c(address) => Wires::I2c(I2c::new(
            &mut log,
            address,
            panel.link.period,
            ["lcd_scl_i", "lcd_sda_i"],
        )),
        Interface::Spi | Interface::ThreeWire | Interface::Parallel => {
            Wires::Strobed(Strobed::new(&mut log, &panel.link))
        }
    };
    let chip: Box<dyn Controller> = match panel.chip.is_paged() {
        true => Box::new(Paged::new(&mut log, panel)),
        false => Box::new(Dcs::new(&mut log, panel)),
    };
    Box::new(RamModel {
        wires,
        chip,
        reset_n: Level {
            high: true,
            ..Level::default()
        },
        reset_low: log.at_least("RES low", panel.waits.reset_low),
        was_reset: false,
        control: None,
        scan: panel.te.then(|| SCAN.map(|time| log.clocks(time).max(1))),
        te_edges: 0,
        slot_lines: panel.view.size.1 / panel.scan.lines,
        fresh: vec![false; panel.scan.lines as usize],
        exposed_from: 0,
        whole_at: None,
        active_at: 0,
        pauses: [
            panel.settings_clocks() + panel.line_clocks(),
            panel.boot_clocks() + 2 * panel.wait_clocks(panel.waits.sleep),
        ],
        written: 0,
        now: 0,
        log,
    })
}

enum Wires {
    Strobed(Strobed),
    I2c(I2c),
}

pub struct RamModel {
    log: Log,
    wires: Wires,
    chip: Box<dyn Controller>,
    reset_n: Level,
    reset_low: LimitId,
    was_reset: bool,
    /// The I2C control byte that is in force.
    control: Option<u8>,
    /// The clocks of the chip's frame and of its blanking, if TE is wired.
    scan: Option<[u64; 2]>,
    te_edges: u64,
    slot_lines: u32,
    /// The lines or pages that have been rewritten since the exposure began.
    fresh: Vec<bool>,
    exposed_from: u64,
    whole_at: Option<u64>,
    active_at: u64,
    /// How long commands may follow a frame, and how long a core with work to do may be silent.
    pauses: [u64; 2],
    written: u64,
    now: u64,
}

/// The level of D/C and the byte, unless it is a control byte. One with bit 7 set is for one byte.
fn payload(control: &mut Option<u8>, byte: Byte) -> Option<(bool, u8)> {
    let Some(held) = control.filter(|_| !byte.is_first) else {
        *control = Some(byte.value);
        return None;
    };
    control.take_if(|held| *held & 0x80 != 0);
    Some((held & 0x40 != 0, byte.value))
}

impl RamModel {
    /// Whether the chip is asleep, or in power save.
    pub fn is_asleep(&self) -> bool {
        self.chip.is_asleep()
    }

    /// The chip's contrast, if it has been set.
    pub fn contrast(&self) -> Option<u8> {
        self.chip.contrast()
    }

    fn rewritten(&mut self, now: u64, Rewritten { slot, began }: Rewritten) {
        self.log.scanned(now, slot * self.slot_lines);
        self.written += 1;
        let Some(fresh) = self
            .fresh
            .get_mut(slot as usize)
            .filter(|_| began >= self.exposed_from)
        else {
            return;
        };
        if !std::mem::replace(fresh, true) && !self.fresh.contains(&false) {
            self.whole_at = Some(now);
        }
    }
}

impl PanelModel for RamModel {
    fn ports(&self) -> Vec<&'static str> {
        let link = match &self.wires {
            Wires::Strobed(wires) => wires.ports(),
            Wires::I2c(_) => vec!["lcd_scl_oe", "lcd_sda_oe"],
        };
        [vec!["lcd_rst_n"], link].concat()
    }

    fn observe(&mut self, now: u64, pins: &[u32]) {
        let (reset_n, pins) = (pins[0], &pins[1..]);
        if self.reset_n.set(now, reset_n) {
            if self.reset_n.high {
                self.log.since(self.reset_low, now, self.reset_n.fell);
                self.chip.reset(now);
                self.was_reset = true;
            }
            self.expose(now);
        }
        let byte = match (&mut self.wires, self.reset_n.high) {
            (Wires::Strobed(wires), true) => wires.observe(&mut self.log, now, pins),
            (Wires::I2c(wires), true) => (wires.observe(&mut self.log, now, pins))
                .and_then(|byte| payload(&mut self.control, byte)),
            (Wires::Strobed(wires), false) => return wires.rest(pins),
            (Wires::I2c(wires), false) => return wires.rest(now, pins),
        };
        let Some((is_data, byte)) = byte else { return };
        if !std::mem::replace(&mut self.was_reset, true) {
            self.log
                .violate(now, "set-up", "a byte comes before the first reset");
        }
        self.active_at = now;
        if let Some(line) = self.chip.take(&mut self.log, now, is_data, byte) {
            self.rewritten(now, line);
        }
    }

    fn advance(&mut self, now: u64) {
        self.now = now;
    }

    fn answers(&self, _port: &str) -> bool {
        matches!(self.wires, Wires::I2c(_))
    }

    fn next_drive(&self) -> Option<Drive> {
        if let Wires::I2c(wires) = &self.wires {
            return wires.drives.front().copied();
        }
        let ([frame, blanking], falls) = (self.scan?, self.te_edges % 2);
        Some(Drive {
            clock: self.te_edges / 2 * frame + falls * blanking,
            port: "lcd_te",
            value: (falls == 0 && self.chip.tears()).into(),
        })
    }

    fn driven(&mut self) {
        match &mut self.wires {
            Wires::I2c(wires) => _ = wires.drives.pop_front(),
            Wires::Strobed(_) => self.te_edges += 1,
        }
    }

    fn frames(&self) -> u64 {
        self.written / self.fresh.len() as u64
    }

    fn expose(&mut self, now: u64) {
        self.fresh.fill(false);
        (self.exposed_from, self.active_at, self.whole_at) = (now, now, None);
    }

    fn exposed(&self) -> bool {
        // A dark chip may be in the lap that fills it, which ends within a lap of any whole picture.
        let laps = if self.chip.is_lit() {
            1
        } else {
            1 + self.fresh.len() as u64
        };
        self.whole_at
            .is_some_and(|at| self.now > at + laps * self.pauses[0])
            || self.now > self.active_at + self.pauses[1]
    }

    fn picture(&self) -> RgbImage {
        self.chip.picture(self.reset_n.high)
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
