//! Any bytes from a serial line: the reply decoder survives them, and finds the next good reply.
#![no_main]

// The file alone, as the feature that holds it would bring the whole simulator.
#[allow(dead_code)]
#[path = "../../src/bench/host/packet/codec.rs"]
mod codec;

use codec::{Deframer, MOST_BYTES, Request, frame};

libfuzzer_sys::fuzz_target!(|noise: &[u8]| {
    let data = &noise[..noise.len().min(MOST_BYTES)];
    let (address, count) = (0, data.len());
    let request = Request::Read { address, count };
    let reply = frame(&[data, &[0x85]].concat());
    let mut deframer = Deframer::default();
    let bytes = noise.iter().chain(&reply);
    let frames = bytes.filter_map(|&byte| deframer.push(byte));
    let answers = frames.map(|contents| request.answered_by(5, &contents));
    assert_eq!(answers.last(), Some(Some((true, data.to_vec()))));
});
