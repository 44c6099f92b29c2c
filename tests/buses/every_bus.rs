//! What holds on every bus that carries the `memory` protocol.

use image::{Rgb, RgbImage};
use rowscan::hdl::Direction;
use rowscan::{Simulation, SimulationError};

use crate::kit::*;
use crate::lint;
use crate::sim::{assert_clean, controller};

/// Random runs of bytes at any alignment read back, and leave their neighbours alone.
fn keeps_bytes(sim: &mut Simulation, random: &mut fastrand::Rng, rounds: usize) {
    let (base, mut expected) = (sim.row_address(0), dump(sim));
    let unkept = sim.design().memory.contents.stored_bits == 24;
    for _ in 0..rounds {
        let start = random.usize(..expected.len());
        let count = random.usize(1..12).min(expected.len() - start);
        let bytes = noise(random, count);
        sim.write(base + start as u32, &bytes).unwrap();
        for (at, byte) in (start..).zip(bytes) {
            expected[at] = if unkept && at % 4 == 3 { 0 } else { byte };
        }
        let read = sim.read(base + start as u32, count).unwrap();
        assert_eq!(read, expected[start..start + count]);
    }
    assert_eq!(dump(sim), expected);
}

fn reports_unmapped_addresses(sim: &mut Simulation) {
    let before = dump(sim);
    let end = sim.row_address(0) + before.len() as u32;
    for address in [HOLE, end] {
        let error = SimulationError::Unmapped(address);
        assert_eq!(sim.write(address, &[0x5a]), Err(error.clone()));
        assert_eq!(sim.read(address, 2), Err(error));
    }
    assert_eq!(dump(sim), before);
}

fn has_registers(sim: &mut Simulation) {
    assert_eq!(sim.get("display_on"), Ok(1));
    sim.write(0, &[0]).unwrap();
    sim.write(1, &[0xff; 3]).unwrap();
    assert_eq!(sim.get("display_on"), Ok(0));
    sim.write(0, &[1, 0, 0, 0]).unwrap();
    assert_eq!(sim.get("display_on"), Ok(1));
}

fn writes_after_an_erase(sim: &mut Simulation) {
    let (fill, word) = match sim.design().memory.contents.stored_bits {
        16 => (0x1234, [0x34, 0x12, 0x34, 0x12]),
        _ => (0x12_3456, [0x56, 0x34, 0x12, 0]),
    };
    sim.set("fill", fill).unwrap();
    sim.write(sim.row_address(0), &[1, 2, 3]).unwrap();
    let mut expected = word.repeat(memory_bytes(sim) / 4);
    expected[..3].copy_from_slice(&[1, 2, 3]);
    assert_eq!(dump(sim), expected);
}

/// Random levels on all the bus's inputs, then a reset at whatever point that has reached.
fn recovers_by_reset(sim: &mut Simulation, random: &mut fastrand::Rng) {
    let prefixes = ["mem_", "wb_", "uart_", "spi_", "bus_"];
    let mut inputs = sim.controller.ports();
    inputs.retain(|port| {
        port.direction == Direction::Input && prefixes.iter().any(|p| port.name.starts_with(p))
    });
    for _ in 0..4 {
        for _ in 0..random.usize(100..400) {
            for port in &inputs {
                if random.u8(..3) == 0 {
                    drive(sim, &[(&port.name, random.u32(..))]);
                }
            }
            sim.run(random.u64(1..8));
        }
        sim.reset();
        // At once, so that this write meets the erase that follows reset.
        sim.write(sim.row_address(1), &[0xa5, 0x5a]).unwrap();
        assert_eq!(sim.read(sim.row_address(1), 2).unwrap(), [0xa5, 0x5a]);
    }
}

fn shows_a_picture(sim: &mut Simulation) {
    let (width, height) = sim.design().size();
    let pixel = |x: u32, y: u32| Rgb([u8::from((x * x + 3 * y) % 5 < 2) * 255; 3]);
    let picture = RgbImage::from_fn(width, height, pixel);
    sim.show(&picture).unwrap();
    sim.settle().unwrap();
    assert!(sim.picture() == picture);
}

fn exercise(host: &str) {
    let mut random = fastrand::Rng::with_seed(7);
    for panel in [NARROW, WIDE] {
        let mut sim = core(panel, host);
        shows_a_picture(&mut sim);
        keeps_bytes(&mut sim, &mut random, 40);
        reports_unmapped_addresses(&mut sim);
        has_registers(&mut sim);
        writes_after_an_erase(&mut sim);
        assert_clean(&mut sim);
        recovers_by_reset(&mut sim, &mut random);
        assert_eq!(sim.violations().first(), None);
    }
}

macro_rules! on_each {
    ($($name:ident: $host:ident),+) => {$(
        #[test]
        fn $name() {
            exercise($host);
        }
    )+};
}

on_each!(native: NATIVE, wishbone: WISHBONE, axi_lite: AXI, uart: UART, spi: SPI, m6800: M6800, i8080: I8080);

#[test]
fn the_verilog_is_clean() {
    for host in MEMORY_BUSES {
        let host = format!("{host}\ninterrupt = true");
        lint::assert_clean(&controller(&file(NARROW, &host)).verilog());
    }
}
