//! Galois shift-register counters, which step for one LUT at any width.

use crate::hdl::prelude::{bits_for, low_bits};

/// The middle powers of a primitive polynomial for each width from 2 to 32.
#[rustfmt::skip]
const POWERS: [&[u32]; 31] = [
    &[1], &[2], &[3], &[3], &[5], &[6], &[6, 5, 4], &[5], &[7], &[9], &[6, 4, 1], &[4, 3, 1],
    &[5, 3, 1], &[14], &[15, 13, 4], &[14], &[11], &[6, 2, 1], &[17], &[19], &[21], &[18],
    &[23, 22, 17], &[22], &[6, 2, 1], &[5, 2, 1], &[25], &[27], &[6, 4, 1], &[28], &[22, 2, 1],
];

/// A counter that starts at 1. A step shifts it left, and XORs in `taps` if its top bit was set.
#[derive(Clone, Copy, Debug)]
pub struct Lfsr {
    pub width: u32,
    pub taps: u32,
}

impl Lfsr {
    /// The narrowest with at least `states` states.
    pub fn with_states(states: u32) -> Self {
        let width = bits_for(states).max(2);
        let powers = POWERS[width as usize - 2].iter();
        let taps = powers.fold(1, |taps, power| taps | (1 << power));
        Self { width, taps }
    }

    /// The mask of its top bit.
    pub fn top(self) -> u32 {
        1 << (self.width - 1)
    }

    fn step(self, state: u32) -> u32 {
        let feedback = if state & self.top() == 0 {
            0
        } else {
            self.taps
        };
        ((state << 1) & low_bits(self.width)) ^ feedback
    }

    /// Its state after `steps`: x to that power, by repeated squaring.
    pub fn after(self, steps: u32) -> u32 {
        (0..32).rev().fold(1, |state, bit| {
            let square = (0..self.width).rev().fold(0, |product, k| {
                self.step(product) ^ (state * ((state >> k) & 1))
            });
            match (steps >> bit) & 1 {
                0 => square,
                _ => self.step(square),
            }
        })
    }
}
