//! The host's end of the pipeline: a bus, and a protocol between it and display memory.

mod axi_lite;
mod byte_links;
mod bytes;
mod hd44780;
mod interrupt;
mod native;
mod parallel;
mod terminal;
mod wishbone;

use super::memory::Store;
use super::orientation;
use super::registers::ERASE;
use super::wiring::Wiring;
use crate::blocks::host::{AddressMap, Bridge};
use crate::blocks::ports::MemorySlave;
use crate::design::host::{Bus, Protocol, Strobes};
use crate::end;
use crate::hdl::{End, Part};

pub fn add(wiring: &mut Wiring, store: &Store) {
    let design = wiring.design;
    let memory = orientation::add_host_side(wiring, end!(store.host));
    match &design.host.protocol {
        Protocol::Terminal(settings) => terminal::add(wiring, settings, memory),
        Protocol::Hd44780(settings) => hd44780::add(wiring, settings, memory),
        Protocol::Memory => {
            let bridge = add_bridge(wiring, memory);
            add_bus(wiring, &bridge);
            wiring.top.tie_low(&wiring.text.glyph_port());
            wiring.top.tie_low(&[wiring.text.mapped_row]);
            if design.host.interrupt {
                interrupt::add(wiring);
            }
        }
    }
}

fn add_bus(wiring: &mut Wiring, bridge: &Part<Bridge>) {
    let host = &wiring.design.host;
    let master = match host.bus {
        Bus::Native => return native::add(wiring, bridge),
        Bus::Stream => unreachable!("the rules refuse `memory` on a stream"),
        Bus::Uart => byte_links::add_uart(wiring, host.uart.expect("a UART has its settings")),
        Bus::Spi => byte_links::add_spi(wiring),
        Bus::Wishbone => wishbone::add(wiring),
        Bus::AxiLite => axi_lite::add(wiring),
        Bus::Motorola6800 => byte_links::add_indexed(wiring, Strobes::Enable),
        Bus::Intel8080 => byte_links::add_indexed(wiring, Strobes::ReadAndWrite),
    };
    wiring.top.join(master, end!(bridge.host));
}

fn add_bridge(wiring: &mut Wiring, memory: End<MemorySlave>) -> Part<Bridge> {
    let layout = &wiring.design.memory;
    let map = AddressMap {
        memory_bit: layout.base().ilog2() - 2,
        stride_bits: layout.stride().ilog2() - 2,
        rows: layout.contents.rows,
        halves: layout.contents.word_bits == 16,
        erase: ERASE.offset / 4,
    };
    let doc = "The word that fills all of display memory. Memory accesses wait for the erase.";
    // The bridge takes these writes to the memory itself. The register file answers reads.
    wiring.command(ERASE.field("fill", 0, layout.contents.stored_bits, doc));
    let bridge = wiring.top.add("bridge", Bridge::new(map), |b| &mut b.clock);
    wiring.top.join(end!(bridge.memory), memory);
    wiring.map.bus = Some(end!(bridge.registers));
    wiring.map.address = Some(wiring.top.wire(end!(bridge.registers.address)));
    bridge
}
