//! The TMDS encoder, against the flow chart of DVI 1.0.

use std::collections::BTreeMap;

use rowscan::Simulator;
use rowscan::blocks::panel::TmdsEncoder;

const LATENCY: usize = 5;

/// The symbol for `byte` when the ones so far exceed the zeros by `count`, and the new count.
fn encoded(byte: u32, count: i32) -> (u32, i32) {
    let by_xnor = byte.count_ones() > 4 || (byte.count_ones() == 4 && byte & 1 == 0);
    let chain =
        |word: u32, k: u32| word | ((word >> (k - 1) ^ byte >> k ^ u32::from(by_xnor)) & 1) << k;
    let word = (1..8).fold(byte & 1, chain);
    let excess = 2 * word.count_ones() as i32 - 8;
    let inverts = if count == 0 || excess == 0 {
        by_xnor
    } else {
        (count > 0) == (excess > 0)
    };
    let symbol = (word | u32::from(!by_xnor) << 8) ^ if inverts { 0x2ff } else { 0 };
    (symbol, count + 2 * symbol.count_ones() as i32 - 10)
}

/// The symbols for `bytes`, which follow blanking.
fn send(lane: &mut Simulator, bytes: &[u32]) -> Vec<u32> {
    let inputs = bytes.iter().map(|&byte| (1, byte)).chain([(0, 0); LATENCY]);
    let step = |(enable, data)| {
        lane.set("enable", enable).unwrap();
        lane.set("data", data).unwrap();
        lane.step(1).unwrap();
        lane.get("symbol").unwrap()
    };
    Vec::from_iter(inputs.map(step))[LATENCY - 1..][..bytes.len()].to_vec()
}

#[test]
fn every_byte_is_right_at_every_balance() {
    // The shortest way to each balance.
    let mut ways = BTreeMap::from([(0, Vec::new())]);
    for _ in 0..4 {
        for (count, way) in ways.clone() {
            for byte in 0..256 {
                ways.entry(encoded(byte, count).1)
                    .or_insert([&way[..], &[byte]].concat());
            }
        }
    }
    assert!(ways.keys().copied().eq((-8..=8).step_by(2)));
    let mut lane = Simulator::new(&TmdsEncoder::new()).unwrap();
    for (way, byte) in ways
        .values()
        .flat_map(|way| (0..256).map(move |byte| (way, byte)))
    {
        // The last two symbols show the balance that the byte has left.
        let bytes = [&way[..], &[byte, 0x00, 0x03]].concat();
        let wanted = bytes.iter().scan(0, |count, &byte| {
            let (symbol, next) = encoded(byte, *count);
            *count = next;
            Some(symbol)
        });
        assert_eq!(
            send(&mut lane, &bytes),
            Vec::from_iter(wanted),
            "{bytes:x?}"
        );
    }
    assert_eq!(lane.broken_assertion(), None);
}

#[test]
fn it_agrees_with_a_known_run_and_has_the_four_tokens() {
    let mut lane = Simulator::new(&TmdsEncoder::new()).unwrap();
    assert_eq!(lane.get("symbol").unwrap(), 0x354);
    assert_eq!(
        send(&mut lane, &[0x00, 0x00, 0xff, 0xff, 0x55, 0x10, 0x80, 0x1e]),
        [0x100, 0x3ff, 0x200, 0x0ff, 0x133, 0x1f0, 0x180, 0x25f]
    );
    for (control, token) in (0..).zip([0x354, 0x0ab, 0x154, 0x2ab]) {
        lane.set("c0", control & 1).unwrap();
        lane.set("c1", control >> 1).unwrap();
        lane.step(LATENCY as u64).unwrap();
        assert_eq!(lane.get("symbol").unwrap(), token);
    }
}
