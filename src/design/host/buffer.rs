//! The buffer of a link that cannot be made to wait.

use crate::design::bus::{Bus, Pacing, ProtocolKind};
use crate::design::memory::Memory;
use crate::design::reader::{Result, Table};

/// The depths that are chosen unasked. The least fills one iCE40 block RAM.
const AUTOMATIC: [u32; 2] = [512, 2048];
const DEPTHS: [u32; 2] = [16, 65536];

/// Whether bytes can come while the protocol is busy. On a serial port `memory` answers each
/// request before the next comes, and an HD44780's host waits on the busy flag.
pub(super) fn is_needed(bus: Bus, kind: ProtocolKind) -> bool {
    let unasked = match kind {
        ProtocolKind::Memory => bus.pacing() != Pacing::Baud,
        ProtocolKind::Terminal => true,
        ProtocolKind::Hd44780 | ProtocolKind::Video => false,
    };
    unasked && !bus.can_wait()
}

/// The least and the most that the depth may be.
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
    let width = match (bus.pacing(), is_needed(bus, kind)) {
        (Pacing::Baud, true) => 8,
        (Pacing::Sck | Pacing::Cycle(_), true) => 10,
        (Pacing::Handshake, _) | (Pacing::Baud | Pacing::Sck | Pacing::Cycle(_), false) => {
            return Ok(depths);
        }
    };
    let Some(room) = memory.spare_bits.filter(|_| asked.is_none()) else {
        return Ok(depths);
    };
    // Unasked, it takes at most half of what is left: the panel's driver may need some too.
    let most = 1
        << (room / width / 2)
            .clamp(DEPTHS[0].into(), DEPTHS[1].into())
            .ilog2();
    Ok(depths.map(|depth| depth.min(most)))
}
