//! Random stimulus.

use super::Engine;
use crate::hdl::{Direction, Netlist, Pin};

/// Resets the design, then drives its inputs at random for `clocks` clocks.
///
/// The run is a series of episodes. Each has its own pace, and for each input its own chance of
/// changing and share of ones, so that both bursts and long quiet spells occur. A few episodes
/// begin with a reset. A second clock has edges and resets at random between the first's. The same
/// seed gives the same stimulus.
pub fn shake(engine: &mut dyn Engine, netlist: &Netlist, seed: u64, mut clocks: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let is_input = |pin: &Pin| netlist.pin_net(*pin).port == Some(Direction::Input);
    let mut inputs: Vec<_> = netlist.all_pins().filter(is_input).collect();
    inputs.retain(|pin| netlist.host_pins.is_none_or(|pins| !pins.contains(pin)));
    let mut is_first = true;
    // Resets are rare enough for the design to get deep into its work between them.
    let between_resets = clocks / 4 + 1;
    let mut until_reset = 0;
    while clocks > 0 {
        let mut episode = random.u64(1..=400).min(clocks);
        let longest_hold = 1 << (2 * random.u32(0..7).saturating_sub(2));
        let habits: Vec<_> = (inputs.iter())
            .map(|&pin| (pin, 1 << random.u32(0..6), random.u8(0..6)))
            .collect();
        let host_pace = netlist.host_pins.map_or(0, |_| 1 << random.u32(..3));
        let mut reset = until_reset < episode;
        if reset {
            until_reset = episode + random.u64(1..=2 * between_resets);
        }
        until_reset -= episode;
        clocks -= episode;
        while episode > 0 {
            engine.set_reset(std::mem::take(&mut reset));
            if let Some([clock, reset]) = netlist.host_pins {
                let is_first = std::mem::take(&mut is_first);
                engine.set(reset, (is_first || random.u32(..2000) == 0).into());
                for _ in 0..random.u32(is_first.into()..=host_pace) {
                    engine.set(clock, 1);
                    engine.set(clock, 0);
                }
            }
            for &(pin, rarity, density) in &habits {
                if random.u32(..rarity) == 0 {
                    let (a, b, c) = (random.u32(..), random.u32(..), random.u32(..));
                    let value = match density {
                        0 => a & b & c,
                        1 => a | b | c,
                        // Small numbers, as addresses that exist are.
                        2 => a >> (b % 32),
                        _ => a,
                    };
                    engine.set(pin, value);
                }
            }
            let hold = random.u64(1..=longest_hold).min(episode);
            engine.advance(hold);
            episode -= hold;
        }
    }
    engine.set_reset(false);
}
