//! The buffer of a link that cannot be made to wait.

use super::Host;
use crate::design::reader::{Result, Table};
use crate::design::{Design, Fact};

/// The depths that are chosen unasked. The least fills one iCE40 block RAM.
const AUTOMATIC: [u64; 2] = [512, 2048];
const DEEPEST: u32 = 65536;

pub(super) fn read(table: &Table) -> Result<Option<u32>> {
    match table.int("buffer", 16..=DEEPEST)? {
        Some(depth) if !depth.is_power_of_two() => {
            let error = table.error("buffer", format!("{depth} is not a power of two"));
            Err(error.help(format!("use {}", depth.next_power_of_two())))
        }
        depth => Ok(depth),
    }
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
        let automatic = self
            .bytes_in(stall_clocks)
            .clamp(AUTOMATIC[0], AUTOMATIC[1]);
        self.buffer.unwrap_or(automatic.next_power_of_two() as u32)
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
