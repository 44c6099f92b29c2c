//! A babbling host, and resets at any clock.

use fastrand::Rng;

use crate::differential::Writer;
use crate::reference::Reference;
use crate::rig::Rig;

/// Random bytes, rich in those that sequences are made of.
pub fn babble(random: &mut Rng, length: usize) -> Vec<u8> {
    let telling = b"\x1b\x1b\x1b\x1b[[[[;;?0123456789\n\x0e(rLMHJKlhmg]P\xe2";
    let byte = |_| match random.u8(..4) {
        0 => random.u8(..),
        _ => telling[random.usize(..telling.len())],
    };
    (0..length).map(byte).collect()
}

#[test]
fn the_reset_sequence_recovers_from_random_bytes() {
    let random = &mut Rng::with_seed(3);
    for escapes in ["basic", "vt100", "xterm"] {
        let mut rig = Rig::stream(11, 5, escapes);
        for seed in 0..40 {
            let length = random.usize(1..1500);
            rig.send_as(babble(random, length), "");
            rig.send("\x1bc");
            Writer::new(seed, escapes).run(&mut rig, 1, 12);
        }
    }
}

#[test]
fn the_reset_sequence_works_in_every_state_of_the_parser() {
    let unfinished: [&[u8]; 12] = [
        b"\x1b",
        b"\x1b[",
        b"\x1b[?",
        b"\x1b[38;2;1",
        b"\x1b[1 ",
        b"\x1b(",
        b"\x1b#",
        b"\x1b]0;",
        b"\x1bP",
        b"\xc3",
        b"\xe2\x94",
        b"\xf0\x9f\x98",
    ];
    let mut rig = Rig::stream(11, 3, "vt100");
    for bytes in unfinished {
        rig.send_as("x\x1b[7;31m\x1b[1;2r\x1b[?7;25l\x1b[3g\x1b(0\x1b7", "");
        rig.send_as(bytes, "");
        rig.send("\x1bc\x1b8q\tr0123456789\n\n");
        rig.check(&String::from_utf8_lossy(bytes));
    }
}

#[test]
fn a_reset_at_any_clock_leaves_a_blank_working_terminal() {
    for escapes in ["basic", "vt100", "xterm"] {
        let mut rig = Rig::stream(6, 5, escapes);
        for clocks in (0..240).step_by(3) {
            rig.send("\x1b[41m\x1b[2;5rabc\x1b[5Hdef\x1b[?25l\n");
            rig.sim.run(clocks);
            rig.sim.reset();
            rig.reference = Reference::new(6, 5);
            rig.send("0\r\n1\r\n2\r\n3\r\n4\r\n5");
            rig.check(&format!("a reset {clocks} clocks into a scroll"));
        }
    }
}
