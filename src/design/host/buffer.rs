//! The buffer of a link that cannot be made to wait.

use super::{Bus, Host, ProtocolKind};
use crate::design::memory::Memory;
use crate::design::reader::{Result, Table};
use crate::design::{Design, Fact};

/// The depths that are chosen unasked. The least fills one iCE40 block RAM.
const AUTOMATIC: [u32; 2] = [512, 2048];
const DEPTHS: [u32; 2] = [16, 65536];
/// A serial request's payload.
const PACKET: u32 = 256;

/// The least and the most that the depth may be, within the board's block RAM.
pub(super) fn read(
    table: &Table,
    bus: Bus,
    kind: ProtocolKind,
    memory: &Memory,
) -> Result<[u32; 2]> {
    let asked = table.int("buffer", DEPTHS[0]..=DEPTHS[1])?;
    if let Some(depth) = asked.filter(|depth| !depth.is_power_of_two()) {
        let error = table.error("buffer", format!("{depth} is not a power of two"));
        return Err(error.help(format!("use {}", depth.next_power_of_two())));
    }
    let depths = asked.map_or(AUTOMATIC, |depth| [depth; 2]);
    let (width, needed) = match (bus, kind) {
        (Bus::Uart, ProtocolKind::Memory) => (8, PACKET),
        (Bus::Uart, _) => (8, asked.unwrap_or(DEPTHS[0])),
        (Bus::Spi | Bus::Motorola6800 | Bus::Intel8080, ProtocolKind::Memory) => {
            (10, asked.unwrap_or(DEPTHS[0]))
        }
        _ => return Ok(depths),
    };
    let Some(room) = memory.spare_bits.map(|bits| bits / width) else {
        return Ok(depths);
    };
    let floor = |words: u64| 1 << words.clamp(DEPTHS[0].into(), DEPTHS[1].into()).ilog2();
    if room < u64::from(needed) {
        let message = format!("the board has no block RAM left for a buffer of {needed} bytes");
        return Err(match asked.is_some() && room > 0 {
            true => (table.error("buffer", message)).help(format!("use {}", floor(room))),
            false => (table.error("bus", message)).help("use a smaller panel or a larger board"),
        });
    }
    // Unasked, it takes at most half of what is left: the panel's driver may need some too.
    Ok(depths.map(|depth| asked.unwrap_or(depth.min(floor(room / 2)))))
}

impl Host {
    /// The longest that an erase holds up the `memory` protocol: scan-out may halve its speed.
    pub fn erase_stall(design: &Design) -> u64 {
        2 * design.memory.erase_clocks()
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
    pub fn buffer_fact(&self, stall_clocks: u64) -> Option<Fact> {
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
}
