//! Any bytes to the core's packet engine: it writes what the good requests say, and nothing else.
//!
//! The blocks run in rust-hdl's own simulator, so libFuzzer sees which of their branches are taken.
#![no_main]

// The file alone, as the feature that holds it would bring the whole simulator.
#[allow(dead_code)]
#[path = "../../src/bench/host/packet/codec.rs"]
mod codec;

use rowscan::blocks::host::{FrameReceiver, PacketServer};
use rowscan::hdl::prelude::*;

/// The packet engine, with a cursor and a sender that never make it wait.
#[derive(LogicBlock, Default)]
struct Engine {
    clock: ClockIn,
    valid: Input<Bit>,
    data: Input<Word>,
    receiver: FrameReceiver,
    server: PacketServer,
}

impl Logic for Engine {
    fn update(&mut self) {
        self.receiver.clock.next = self.clock.val();
        self.server.clock.next = self.clock.val();
        self.receiver.valid.next = self.valid.val();
        self.receiver.data.next = self.data.val();
        self.receiver.frame.join(&mut self.server.request);
        self.server.steps.ready.next = self.server.steps.valid.val();
        self.server.reply.ready.next = self.server.reply.valid.val();
        self.server.fresh.next = self.server.look.val();
    }
}

/// Each byte written, with its address, and the length of each reply.
#[derive(Debug, Default, PartialEq)]
struct Effects {
    written: Vec<(u32, u8)>,
    replies: Vec<usize>,
}

struct Run {
    engine: Engine,
    address: u32,
    replying: usize,
    effects: Effects,
}

impl Run {
    /// One clock. Gives whether the server is at work.
    fn clock(&mut self, rst: bool, byte: Option<u8>) -> bool {
        self.engine.valid.next = byte.is_some();
        self.engine.data.next = u64::from(byte.unwrap_or(0)).into();
        for clk in [false, true] {
            self.engine.clock.next = Domain { clk, rst };
            assert!(simulate(&mut self.engine, 100), "the logic does not settle");
        }
        let server = &self.engine.server;
        if server.steps.valid.val() {
            let [byte, kind, ..] = server.steps.data.val().to_u32().to_le_bytes();
            if kind == 3 {
                self.effects.written.push((self.address, byte));
            }
            self.address = match kind {
                0 => (self.address << 8) | u32::from(byte),
                1 => byte.into(),
                _ => self.address.wrapping_add(1),
            };
        }
        self.replying += usize::from(server.reply.valid.val());
        if server.reply_last.val() {
            let length = std::mem::take(&mut self.replying);
            self.effects.replies.push(length);
        }
        server.steps.valid.val() || server.reply.valid.val()
    }
}

fn observed(line: &[u8]) -> Effects {
    let mut run = Run {
        engine: Engine {
            receiver: FrameReceiver::new(),
            server: PacketServer::new(),
            ..Engine::default()
        },
        address: 0,
        replying: 0,
        effects: Effects::default(),
    };
    run.clock(true, None);
    for &byte in line {
        run.clock(false, Some(byte));
        let (mut quiet, mut clocks) = (0, 0);
        while quiet < 7 {
            quiet = if run.clock(false, None) { 0 } else { quiet + 1 };
            clocks += 1;
            assert!(clocks < 2000, "the server never finishes");
        }
    }
    run.effects
}

/// What the protocol in docs/buses.md says that `line` does.
fn expected(line: &[u8]) -> Effects {
    let (mut deframer, mut effects) = (codec::Deframer::default(), Effects::default());
    let mut last_tag = None;
    for contents in line.iter().filter_map(|&byte| deframer.push(byte)) {
        let &[tag, last, a, b, c, d, ref payload @ ..] = contents.as_slice() else {
            continue;
        };
        let (reads, count) = (tag & 0x80 != 0, usize::from(last) + 1);
        if tag & 0x40 != 0 || payload.len() != if reads { 0 } else { count } {
            continue;
        }
        if last_tag.replace(tag) != Some(tag) {
            let start = u32::from_be_bytes([a, b, c, d]);
            let places = (0..).map(|offset| start.wrapping_add(offset));
            effects.written.extend(places.zip(payload.iter().copied()));
        }
        effects.replies.push(if reads { count + 1 } else { 1 });
    }
    effects
}

/// The bytes on the line. A fuzzer cannot guess a CRC, so the input is in pieces, each after a byte
/// that gives its length and asks for it raw, in a frame, or in a frame whose count is right too.
fn line(mut input: &[u8]) -> Vec<u8> {
    let mut line = Vec::new();
    while let Some((&head, rest)) = input.split_first() {
        let piece;
        (piece, input) = rest.split_at(usize::from(head >> 2).min(rest.len()));
        let mut piece = piece.to_vec();
        if head & 2 != 0 && piece.len() > 6 {
            piece[1] = piece.len() as u8 - 7;
        }
        line.extend(match head & 3 {
            0 => piece,
            _ => codec::frame(&piece),
        });
    }
    line
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let line = line(input);
    assert_eq!(observed(&line), expected(&line));
});
