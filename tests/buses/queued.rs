//! SPI, 6800 and 8080, with a host that does not wait.

use rowscan::Simulation;
use rowscan::bench::host::indexed::Indexed;
use rowscan::bench::host::polled::{BUS_ERROR, BUSY, ERASING, Link, OVERRUN};
use rowscan::bench::host::spi::Spi;

use crate::kit::*;
use crate::sim::assert_clean;

fn links(panel: &str, keys: &str) -> Vec<(Simulation, Box<dyn Link>)> {
    let with_link = |host: &str| {
        let sim = core(panel, &format!("{host}\n{keys}"));
        let link: Box<dyn Link> = match host {
            SPI => Box::new(Spi::new(sim.design())),
            _ => Box::new(Indexed::new(sim.design())),
        };
        (sim, link)
    };
    [SPI, M6800, I8080].map(with_link).into()
}

#[test]
fn the_writes_behind_an_erase_all_land() {
    let bytes = noise(&mut fastrand::Rng::with_seed(1), 3000);
    for (mut sim, link) in links(LARGE, "") {
        let address = sim.row_address(100);
        link.write(&mut sim.bench, ERASE, &[0; 4]);
        assert_eq!(link.status(&mut sim.bench).unwrap() & ERASING, ERASING);
        link.write(&mut sim.bench, address, &bytes);
        sim.run(20_000);
        assert_eq!(link.status(&mut sim.bench), Ok(0));
        assert!(sim.read(address, bytes.len()).unwrap() == bytes);
        assert_clean(&mut sim);
    }
}

#[test]
fn busy_stays_set_until_the_last_queued_write_has_landed() {
    for (mut sim, link) in links(LARGE, "") {
        let address = sim.row_address(100);
        link.write(&mut sim.bench, ERASE, &[0; 4]);
        link.write(&mut sim.bench, address, &[1; 60]);
        // The pauses differ, so that the polls fall in every phase of a write.
        let polls = Vec::from_iter((0..600).map(|k| {
            sim.run(k % 7);
            link.status(&mut sim.bench).unwrap() & BUSY != 0
        }));
        assert!(polls[0] && !polls[599]);
        assert!(polls.is_sorted_by(|earlier, later| earlier >= later));
    }
}

#[test]
fn a_full_buffer_is_reported_and_misplaces_nothing() {
    let bytes: Vec<u8> = (1..=250).cycle().take(600).collect();
    for (mut sim, link) in links(LARGE, "buffer = 16") {
        let [first, second] = [0, 100].map(|row| sim.row_address(row));
        link.write(&mut sim.bench, ERASE, &[0; 2]);
        // This outlasts the erase, so there is room again before it ends.
        link.write(&mut sim.bench, first, &bytes);
        link.write(&mut sim.bench, second, &[9, 8]);
        sim.run(1000);
        assert_eq!(link.status(&mut sim.bench), Ok(OVERRUN));
        link.write(&mut sim.bench, 0x04, &[0x40]);
        sim.run(100);
        assert_eq!(link.status(&mut sim.bench), Ok(0));

        let mut expected = bytes[..17].to_vec();
        expected.resize(bytes.len(), 0);
        assert_eq!(sim.read(first, bytes.len()).unwrap(), expected);
        assert_eq!(sim.read(second, 3).unwrap(), [9, 8, 0]);
        assert_clean(&mut sim);
    }
}

#[test]
fn a_read_before_its_data_is_reported_and_the_status_can_still_be_polled() {
    for (mut sim, link) in links(LARGE, "") {
        let address = sim.row_address(0);
        link.write(&mut sim.bench, ERASE, &[0; 2]);
        link.read(&mut sim.bench, address, 1).unwrap();
        assert_eq!(link.status(&mut sim.bench), Ok(BUSY | OVERRUN | ERASING));
        assert_eq!(link.read(&mut sim.bench, 0x04, 1).unwrap()[0] & 0x41, 0x41);
    }
}

#[test]
fn only_bytes_that_the_host_touches_can_fail() {
    for (mut sim, link) in links(WIDE, "") {
        let end = 2 * sim.row_address(0);
        link.write(&mut sim.bench, end - 2, &[1, 2]);
        link.read(&mut sim.bench, end - 2, 2).unwrap();
        sim.run(100);
        assert_eq!(link.status(&mut sim.bench), Ok(0));
        link.write(&mut sim.bench, end - 2, &[0; 8]);
        sim.run(100);
        assert_eq!(link.status(&mut sim.bench), Ok(BUS_ERROR));
        link.write(&mut sim.bench, 0x05, &[1]);
        assert_eq!(sim.get("display_on"), Ok(1), "the address wrapped");
    }
}

/// The patent's bus, with its levels written out rather than taken from the bench's driver.
#[test]
fn a_6800_host_writes_an_index_and_then_data() {
    let mut sim = core(NARROW, M6800);
    let cycle = |sim: &mut Simulation, cs_n: u32, rs: u32, rw: u32, data: u32| {
        drive(sim, &[("bus_cs_n", cs_n), ("bus_rs", rs), ("bus_rw", rw)]);
        sim.run(24);
        assert_eq!(level(sim, "bus_d_oe"), 0);
        drive(sim, &[("bus_e", 1), ("bus_d_i", data)]);
        sim.run(8);
        assert_eq!(level(sim, "bus_d_oe"), rw & !cs_n);
        let read = level(sim, "bus_d_o");
        drive(sim, &[("bus_e", 0), ("bus_d_i", !data), ("bus_rs", !rs)]);
        assert_eq!(level(sim, "bus_d_oe"), 0);
        sim.run(1);
        read
    };
    cycle(&mut sim, 0, 0, 0, 0x00);
    cycle(&mut sim, 1, 1, 0, 0x00);
    cycle(&mut sim, 1, 1, 1, 0x00);
    assert_eq!(cycle(&mut sim, 0, 1, 1, 0), 1, "deselected cycles count");
    cycle(&mut sim, 0, 0, 0, 0x00);
    cycle(&mut sim, 0, 1, 0, 0x00);
    sim.run(8);
    assert_eq!(sim.get("display_on"), Ok(0));
}

#[test]
fn glitches_on_a_strobe_make_no_cycle() {
    for (host, strobe, active) in [(M6800, "bus_e", 1), (I8080, "bus_wr_n", 0)] {
        let mut sim = core(NARROW, host);
        let address = sim.row_address(0);
        Indexed::new(sim.design()).index(&mut sim.bench, address);
        drive(
            &mut sim,
            &[("bus_cs_n", 0), ("bus_rs", 1), ("bus_d_i", 0x21)],
        );
        for level in [active, active ^ 1] {
            sim.run(4);
            glitch(&mut sim, strobe);
            sim.run(4);
            drive(&mut sim, &[(strobe, level)]);
        }
        sim.run(16);
        assert_eq!(sim.read(address, 2).unwrap(), [0x21, 0xff]);
    }
}

#[test]
fn spi_works_in_mode_3_and_through_glitches() {
    let mut sim = core(NARROW, SPI);
    let mut spi = Spi::new(sim.design());
    spi.idles_high = true;
    spi.rest(&mut sim.bench);
    spi.select(&mut sim.bench);
    for byte in [0x02, 0, 0, 0x04, 0x01, 0xc3, 0x81] {
        spi.shift(&mut sim.bench, byte, 8);
        for port in ["spi_sck", "spi_cs_n"] {
            glitch(&mut sim, port);
            sim.run(3);
        }
    }
    spi.rest(&mut sim.bench);
    let read = spi.read(&mut sim.bench, 0x400, 4).unwrap();
    assert_eq!(read, [0xff, 0xc3, 0x81, 0xff]);
    sim.run(100);
    assert_eq!(spi.status(&mut sim.bench), Ok(0));
}

#[test]
fn a_broken_spi_transfer_writes_no_part_of_a_byte_and_is_reported() {
    let mut sim = core(NARROW, SPI);
    let spi = Spi::new(sim.design());
    let transfers: [(&[u8], u32); 2] = [(&[0x02, 0, 0, 4, 0, 0x11], 5), (&[0x9f, 0, 0, 4, 0], 8)];
    for (bytes, bits) in transfers {
        spi.select(&mut sim.bench);
        for &byte in bytes {
            spi.shift(&mut sim.bench, byte, 8);
        }
        spi.shift(&mut sim.bench, 0, bits);
        spi.rest(&mut sim.bench);
        assert_eq!(spi.status(&mut sim.bench), Ok(BUS_ERROR));
        sim.write(0x05, &[1]).unwrap();
        assert_eq!(sim.read(0x400, 2).unwrap(), [0x11, 0xff]);
    }

    // What follows a reset in mid-transfer is data, however much it looks like a command.
    spi.select(&mut sim.bench);
    sim.bench.reset(4);
    start(&mut sim);
    for byte in [0x02, 0, 0, 4, 0, 0x22] {
        spi.shift(&mut sim.bench, byte, 8);
    }
    spi.rest(&mut sim.bench);
    assert_eq!(sim.read(0x400, 1).unwrap(), [0xff]);
}

#[test]
fn every_byte_of_an_spi_address_counts() {
    let mut sim = core(NARROW, SPI);
    let before = dump(&mut sim);
    for bit in [16, 23, 24, 31] {
        let address = sim.row_address(0) | (1 << bit);
        assert!(sim.host.write(&mut sim.bench, address, &[0x5a]).is_err());
    }
    assert_eq!(dump(&mut sim), before);
}
