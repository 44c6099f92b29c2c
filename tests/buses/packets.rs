//! The serial `memory` protocol on a bad line.

use rowscan::Simulation;
use rowscan::bench::host::packet::{Deframer, Request, frame};
use rowscan::bench::host::serial::Serial;

use crate::kit::*;
use crate::sim::assert_clean;

/// A core with a bare serial line.
struct Board {
    sim: Simulation,
    serial: Serial,
}

impl Board {
    fn new(panel: &str) -> Self {
        Self {
            sim: core(panel, UART),
            serial: Serial::new(12e6, 3e6),
        }
    }

    /// Sends bytes, and gives what comes back within `clocks`.
    fn raw(&mut self, bytes: &[u8], clocks: u64) -> Vec<u8> {
        self.serial.send(&mut self.sim.bench, bytes);
        self.sim.run(clocks);
        self.serial.receive(&mut self.sim.bench)
    }

    /// Sends bytes, and gives the contents of the replies.
    fn ask(&mut self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut deframer = Deframer::default();
        let replies = self.raw(bytes, 4000).into_iter();
        replies.filter_map(|byte| deframer.push(byte)).collect()
    }
}

fn write(sequence: u8, address: u32, bytes: &[u8]) -> Vec<u8> {
    Request::Write { address, bytes }.encode(sequence)
}

/// The CRCs were worked out apart from the codec, bit by bit.
#[test]
fn the_manuals_example_is_answered_as_printed() {
    let mut board = Board::new(NARROW);
    let request = [
        0x7e, 0x01, 0x01, 0x00, 0x00, 0x04, 0x00, 0x7d, 0x5e, 0x55, 0x09, 0x80, 0x7e,
    ];
    assert_eq!(write(1, 0x400, &[0x7e, 0x55]), request);
    assert_eq!(board.raw(&request, 1000), [0x7e, 0x01, 0xf1, 0xe1, 0x7e]);
}

#[test]
fn no_lost_corrupt_or_extra_byte_writes_anything_and_the_retry_works() {
    let mut board = Board::new(NARROW);
    let address = board.sim.row_address(1);
    let good = write(9, address, &[0x7e, 0x00, 0x7d, 0x11]);
    let blank = dump(&mut board.sim);
    let mut bad = Vec::new();
    for k in 1..good.len() - 1 {
        let (before, after) = (&good[..k], &good[k + 1..]);
        bad.push([before, after].concat());
        // A sender killed here, and then the opening flag of the next.
        bad.push([before, &[0x7e]].concat());
        let flips = (0..8).map(|bit| good[k] ^ (1 << bit));
        for wrong in flips.chain([0x00, 0x7d, 0x7e]).filter(|&b| b != good[k]) {
            bad.push([before, &[wrong], after].concat());
        }
        bad.push([before, &[good[k], 0x00], after].concat());
    }
    for bytes in bad {
        assert_eq!(board.raw(&bytes, 400), b"", "{bytes:02x?}");
    }
    assert_eq!(dump(&mut board.sim), blank);

    for cut in 1..good.len() - 1 {
        let value = cut as u8;
        let bytes = [&good[..cut], &write(value, address, &[value])].concat();
        assert_eq!(board.ask(&bytes), [[value]]);
        assert_eq!(board.sim.read(address, 2).unwrap(), [value, 0xff]);
    }
    assert_clean(&mut board.sim);
}

#[test]
fn a_right_crc_does_not_excuse_a_wrong_length_or_tag() {
    let mut board = Board::new(NARROW);
    let request = |tag: u8, count: u8, payload: usize| {
        frame(&[&[tag, count - 1, 0, 0, 4, 0][..], &vec![0; payload]].concat())
    };
    let blank = dump(&mut board.sim);
    for (tag, count, payload) in [
        (1, 4, 3),
        (1, 4, 5),
        (1, 4, 260),
        (0x41, 4, 4),
        (0x81, 1, 1),
    ] {
        assert_eq!(board.raw(&request(tag, count, payload), 1000), b"");
    }
    assert_eq!(dump(&mut board.sim), blank);
    assert_eq!(board.ask(&request(1, 4, 4)), [[1]]);
}

#[test]
fn a_retried_flip_flips_once() {
    let mut board = Board::new(WIDE);
    let frame = board.sim.design().traits.frame.0;
    let flip = |board: &mut Board, sequence: u8| {
        assert_eq!(board.ask(&write(sequence, 0x08, &[1])), [[sequence]]);
        board.sim.run_for(3.0 * frame);
    };
    assert_eq!(board.sim.get("page"), Ok(0));
    flip(&mut board, 5);
    flip(&mut board, 5);
    assert_eq!(board.sim.get("page"), Ok(1));
    // That read ended the retries, so a new sender may use the same number.
    flip(&mut board, 5);
    assert_eq!(board.sim.get("page"), Ok(0));
    flip(&mut board, 6);
    flip(&mut board, 7);
    assert_eq!(board.sim.get("page"), Ok(0));
}

#[test]
fn an_address_beyond_the_map_fails_and_so_does_its_retry() {
    let mut board = Board::new(WIDE);
    let (base, blank) = (board.sim.row_address(0), dump(&mut board.sim));
    for (sequence, address) in (1..).zip([2 * base, base | 1 << 16, base | 1 << 31, u32::MAX]) {
        let request = write(sequence, address, &[0, 0x33]);
        assert_eq!(board.ask(&request), [[sequence | 0x40]]);
        assert_eq!(board.ask(&request), [[sequence | 0x40]]);
    }
    assert_eq!(dump(&mut board.sim), blank);
    // A write that runs off the end must not wrap into the registers.
    assert_eq!(board.ask(&write(9, 2 * base - 2, &[0; 6])), [[0x49]]);
    assert_eq!(board.sim.get("display_on"), Ok(1));
}

#[test]
fn a_request_waits_out_an_erase_and_one_sent_over_it_is_reported() {
    let mut board = Board::new(LARGE);
    let address = board.sim.row_address(239);
    assert_eq!(board.raw(&write(1, ERASE, &[0; 4]), 400), frame(&[1]));
    assert_eq!(board.raw(&write(2, address, &[7]), 400), b"");
    assert_eq!(board.raw(&write(3, address, &[8, 8]), 20_000), frame(&[2]));
    assert_eq!(board.sim.read(address, 2).unwrap(), [7, 0]);
    assert_eq!(board.sim.get("overrun"), Ok(1));
    board.sim.set("overrun", 1).unwrap();
    assert_eq!(board.sim.get("overrun"), Ok(0));
}

#[test]
fn noise_glitches_and_a_break_change_nothing() {
    let mut board = Board::new(NARROW);
    let mut random = fastrand::Rng::with_seed(1);
    let (address, blank) = (board.sim.row_address(0), dump(&mut board.sim));
    assert_eq!(board.raw(&noise(&mut random, 4000), 100), b"");
    drive(&mut board.sim, &[("uart_rx", 0)]);
    board.sim.run(1000);
    drive(&mut board.sim, &[("uart_rx", 1)]);
    board.sim.run(10);
    assert_eq!(dump(&mut board.sim), blank);

    let request = write(1, address, &[0x42]);
    let (last, rest) = request.split_last().unwrap();
    for &byte in rest {
        board.raw(&[byte], 4);
        glitch(&mut board.sim, "uart_rx");
        board.sim.run(8);
    }
    assert_eq!(board.ask(&[*last]), [[1]]);
    assert_clean(&mut board.sim);
}

#[test]
fn the_hosts_rate_may_be_off_by_two_percent() {
    let mut random = fastrand::Rng::with_seed(2);
    for baud in [3_000_000, 2_400_000, 1_000_000, 937_000, 907_000] {
        let sim = core(NARROW, &format!("bus = \"uart\"\nbaud = {baud}"));
        let serial = Serial::new(12e6, baud.into());
        let mut board = Board { sim, serial };
        for (sequence, error) in [(1, 0.98), (2, 1.02)] {
            board.serial = Serial::new(12e6, f64::from(baud) * error);
            let bytes = noise(&mut random, 48);
            let replies = board.ask(&write(sequence, 0x400, &bytes));
            assert_eq!(replies, [[sequence]], "{baud} x {error}");
            assert_eq!(dump(&mut board.sim), bytes);
        }
    }
}
