//! The FIFO pair, against two plain queues.

use std::collections::VecDeque;

use rowscan::blocks::scan::FifoPair;

use crate::kit::Bench;

fn wiped(lines: u32) -> Bench {
    let mut fifos = Bench::new(&FifoPair::with_lines(lines).unwrap());
    for line in 0..lines {
        fifos.pulse("queue.wiping");
        fifos.set("queue.line", line);
    }
    fifos.step(2);
    fifos
}

fn report(fifos: &mut Bench, line: u32) {
    fifos.set("changes.row", line);
    fifos.pulse("changes.valid");
    fifos.step(1);
}

fn swap(fifos: &mut Bench) {
    fifos.pulse("queue.swap");
    fifos.step(2);
}

fn take(fifos: &mut Bench) -> u32 {
    let line = fifos.get("queue.oldest");
    fifos.pulse("queue.take");
    fifos.set("queue.line", line);
    fifos.step(3);
    line
}

#[test]
fn lines_come_out_once_each_and_in_order() {
    for lines in [1, 2, 7, 8, 33] {
        let (mut fifos, mut random) = (wiped(lines), fastrand::Rng::with_seed(1));
        let (mut collecting, mut draining) = (VecDeque::new(), VecDeque::new());
        let mut fullest = 0;
        for turn in 0..3000 {
            match random.u32(0..4) {
                0 => {
                    swap(&mut fifos);
                    draining.append(&mut collecting);
                }
                // Some spells have no take, so that the ring fills.
                1 | 2 if turn % 1000 > 500 && !draining.is_empty() => {
                    assert_eq!(Some(take(&mut fifos)), draining.pop_front());
                }
                _ => {
                    let line = random.u32(0..lines);
                    report(&mut fifos, line);
                    if !collecting.contains(&line) && !draining.contains(&line) {
                        collecting.push_back(line);
                    }
                }
            }
            assert_eq!(fifos.is("queue.collecting"), !collecting.is_empty());
            assert_eq!(fifos.is("queue.draining"), !draining.is_empty());
            fullest = fullest.max(collecting.len() + draining.len());
        }
        assert_eq!(fullest, lines as usize);
    }
}

#[test]
fn the_diagram_is_true() {
    let mut fifos = wiped(8);
    fifos.draw(
        "changes.valid changes.row changes.hold queue.collecting queue.swap queue.draining \
         queue.oldest queue.take queue.line",
    );
    for line in [5, 2, 5] {
        report(&mut fifos, line);
    }
    swap(&mut fifos);
    assert_eq!([take(&mut fifos), take(&mut fifos)], [5, 2]);
    fifos.assert_drawn_in("scan/fifo_pair");
}
