//! A panel's row drivers.

use crate::design::panel::hub75::RowSelect;

const A: u32 = 1;
const B: u32 = 2;
const C: u32 = 4;

pub struct RowDrivers {
    kind: RowSelect,
    scan: u32,
    pins: u32,
    /// A shift register, which powers up holding anything.
    register: u128,
}

impl RowDrivers {
    pub fn new(kind: RowSelect, scan: u32) -> Self {
        Self {
            kind,
            scan,
            pins: 0,
            register: u128::MAX / 5,
        }
    }

    /// Whether A is a clock.
    pub fn is_clocked(&self) -> bool {
        ![RowSelect::Binary, RowSelect::Direct].contains(&self.kind)
    }

    /// A shift register takes the other pins as they were before A rose.
    pub fn observe(&mut self, pins: u32) {
        let before = std::mem::replace(&mut self.pins, pins);
        let (enabled, data) = match self.kind {
            RowSelect::Binary | RowSelect::Direct => return,
            RowSelect::Sm5266p => (before & C != 0, before & B),
            RowSelect::Sm5368 => (before & B != 0, before & C),
            RowSelect::Abc => (true, before & C),
            RowSelect::Ab => (true, before & B),
        };
        if enabled && pins & !before & A != 0 {
            self.register = self.register << 1 | u128::from(data != 0);
        }
    }

    /// A bit for each row address that is switched on.
    pub fn selected(&self) -> u64 {
        let all = match self.kind {
            RowSelect::Binary => 1 << (self.pins % self.scan.next_power_of_two()),
            RowSelect::Direct => (!self.pins).into(),
            RowSelect::Sm5266p => (self.register & 0xff) << (8 * (self.pins >> 3)),
            RowSelect::Sm5368 | RowSelect::Abc => self.register,
            RowSelect::Ab => !self.register >> 1,
        };
        (all & ((1u128 << self.scan) - 1)) as u64
    }
}
