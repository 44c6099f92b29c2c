//! The host's end of the pipeline: a bus, and a protocol between it and display memory.

mod axi_lite;
mod byte_links;
mod bytes;
mod hd44780;
mod interrupt;
mod native;
mod parallel;
mod terminal;
mod video;
mod wishbone;

use super::orientation;
use super::registers::{CHANGED, ERASE};
use super::wiring::Wiring;
use crate::blocks::crossing::Handover;
use crate::blocks::host::{AddressMap, Bridge};
use crate::blocks::ports::MemorySlave;
use crate::design::host::{Bus, Protocol, Strobes};
use crate::design::panel::Order;
use crate::end;
use crate::hdl::{End, Part};

pub fn add(wiring: &mut Wiring, memory: End<MemorySlave>) {
    let design = wiring.design;
    let memory = orientation::add_host_side(wiring, memory);
    match &design.host.protocol {
        Protocol::Terminal(settings) => terminal::add(wiring, settings, memory),
        Protocol::Hd44780(settings) => hd44780::add(wiring, settings, memory),
        Protocol::Video => video::add(wiring, memory),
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
    let (host, port) = (&wiring.design.host, end!(bridge.host));
    let port = match host.clock {
        None => wiring.top.unbundle(port),
        Some(_) => {
            let address_bits = wiring.design.memory.address_bits() - 2;
            let request = [
                ("write", 1),
                ("address", address_bits),
                ("lanes", 4),
                ("write_data", 32),
            ];
            let crossing = Handover::new(true, &request, &[("error", 1), ("read_data", 32)]);
            wiring.top.across("bus_crossing", crossing, port)
        }
    };
    let master = match host.bus {
        Bus::Native => return native::add(wiring, &port),
        Bus::Stream | Bus::AxiStream => unreachable!("the rules refuse `memory` on a stream"),
        Bus::Uart => byte_links::add_uart(wiring, host.uart.expect("a UART has its settings")),
        Bus::Spi => byte_links::add_spi(wiring),
        Bus::Wishbone => wishbone::add(wiring),
        Bus::AxiLite => axi_lite::add(wiring),
        Bus::Motorola6800 => byte_links::add_indexed(wiring, Strobes::Enable),
        Bus::Intel8080 => byte_links::add_indexed(wiring, Strobes::ReadAndWrite),
    };
    wiring.top.attach(master, &port);
}

fn add_bridge(wiring: &mut Wiring, memory: End<MemorySlave>) -> Part<Bridge> {
    let layout = &wiring.design.memory;
    let memory_bit = layout.base().ilog2() - 2;
    let map = AddressMap {
        memory_bit,
        stride_bits: layout.stride().ilog2() - 2,
        rows: layout.contents.rows,
        halves: layout.contents.word_bits == 16,
        erase: match (layout.in_system, wiring.design.traits.order) {
            (false, _) => ERASE.offset / 4,
            (true, Order::Addressed) => CHANGED.offset / 4,
            // No address on the bus has this bit.
            (true, Order::Raster | Order::Scattered) => 1 << memory_bit,
        },
    };
    if !layout.in_system {
        let doc = "The word that fills all of display memory. Memory accesses wait for the erase.";
        // The bridge takes these writes to the memory itself. The register file answers reads.
        wiring.command(ERASE.field("fill", 0, layout.contents.stored_bits, doc));
    }
    let bridge = wiring.top.add("bridge", Bridge::new(map), |b| &mut b.clock);
    wiring.top.join(end!(bridge.memory), memory);
    wiring.map.bus = Some(end!(bridge.registers));
    wiring.map.address = Some(wiring.top.wire(end!(bridge.registers.address)));
    bridge
}
