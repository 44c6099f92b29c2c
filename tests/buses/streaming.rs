//! Writes that do not wait for each reply, on a simulated line with a USB adapter's latency.

use std::collections::VecDeque;

use rowscan::Simulation;
use rowscan::bench::Result;
use rowscan::bench::host::packet::{Client, Line};
use rowscan::bench::host::serial::Serial;

use crate::kit::*;
use crate::sim;

struct Adapter<'a> {
    sim: &'a mut Simulation,
    serial: Serial,
    /// The bytes that have yet to leave, and the replies that are held until a time.
    outgoing: VecDeque<u8>,
    held: VecDeque<(f64, u8)>,
    latency: f64,
    /// The bytes sent so far that are no padding, and the number of one that is lost.
    useful: usize,
    lost: usize,
}

impl Line for Adapter<'_> {
    fn now(&self) -> f64 {
        self.sim.clocks() as f64 / self.sim.design().clock_hz()
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        let before = self.useful;
        self.useful += bytes.iter().rposition(|&byte| byte != 0x7e).unwrap() + 2;
        let kept = (before..).zip(bytes).filter(|(k, _)| *k != self.lost);
        self.outgoing.extend(kept.map(|(_, byte)| byte));
        Ok(())
    }

    fn receive(&mut self) -> Result<Vec<u8>> {
        match self.outgoing.pop_front() {
            Some(byte) => self.serial.send(&mut self.sim.bench, &[byte]),
            None => self.sim.run(self.serial.clocks(1)),
        }
        let (now, replies) = (self.now(), self.serial.receive(&mut self.sim.bench));
        self.held
            .extend(replies.into_iter().map(|byte| (now + self.latency, byte)));
        let due = std::iter::from_fn(|| self.held.pop_front_if(|held| held.0 <= now));
        Ok(due.map(|held| held.1).collect())
    }
}

/// Fills display memory. Returns the share of the time that requests filled, and the retries.
fn fill(design: &str, latency: f64, lost: usize) -> (f64, u64) {
    let mut sim = sim::simulate(design);
    start(&mut sim);
    let (design, bytes) = (sim.design().clone(), memory_bytes(&sim));
    let runs = [(
        sim.row_address(0),
        noise(&mut fastrand::Rng::with_seed(1), bytes),
    )];
    let uart = design.host.uart.unwrap();
    let mut client = Client::new(&design, uart, 0.04, 5.0).repeatable();
    let mut line = Adapter {
        serial: Serial::new(design.clock_hz(), uart.baud.into()),
        sim: &mut sim,
        outgoing: VecDeque::new(),
        held: VecDeque::new(),
        latency,
        useful: 0,
        lost,
    };
    let (began, mut done) = (line.now(), 0);
    client
        .write_runs(&mut line, &runs, |bytes| done += bytes)
        .unwrap();
    let share = line.useful as f64 * 10.0 / f64::from(uart.baud) / (line.now() - began);
    assert!(done == bytes && dump(&mut sim) == runs[0].1);
    sim::assert_clean(&mut sim);
    (share, client.retries())
}

#[test]
fn requests_fill_nine_tenths_of_the_line() {
    let monitor =
        "name = 'core'\npanel.model = 'vga-640x480'\npixels = { format = 'rgb332', scale = 5 }
        memory.packed = false\nhost = { bus = 'uart', baud = 1000000 }";
    for design in [&file(LARGE, "bus = 'uart'\nbaud = 1000000"), monitor] {
        let (share, retries) = fill(design, 0.002, usize::MAX);
        println!("{share:.3}");
        assert!(
            share >= 0.9 && retries == 0,
            "{share} with {retries} retries"
        );
    }
}

#[test]
fn a_lost_request_is_sent_again_whether_or_not_it_is_the_last() {
    let design = file(r#"panel.model = "LS011B7DH03""#, UART);
    for lost in [100, 1000, 2200] {
        assert_eq!(fill(&design, 0.001, lost).1, 1);
    }
}
