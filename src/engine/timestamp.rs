//! The time of each clock edge in a VCD file, kept as text.
//!
//! Edges are nearly all of a waveform, so formatting their times would be nearly all of its cost.

const PICOSECONDS: u64 = 1_000_000_000_000;
/// Room for `#` and more digits than a simulation can reach.
const DIGITS: usize = 40;
/// What follows the digits. The clock's identifier is the first that VCD has.
const TAIL: &[u8; 4] = b"\n0!\n";

/// The lines `#TIME` and `0!` or `1!`, for one edge of the clock after another.
pub struct Timestamp {
    text: [u8; DIGITS + TAIL.len()],
    /// The place of `#`.
    start: usize,
    edges_a_second: u64,
    /// The whole picoseconds between edges, and the rest in parts of `edges_a_second`.
    step: (u64, u64),
    parts: u64,
    rises_next: bool,
}

impl Timestamp {
    /// At the `clock`th rising edge. At time zero the clock is low.
    pub fn new(clock_hz: u64, clock: u64) -> Self {
        let edges_a_second = 2 * clock_hz.max(1);
        let parts = 2 * u128::from(clock) * u128::from(PICOSECONDS);
        let time = format!("#{}", parts / u128::from(edges_a_second));
        let (mut text, start) = ([0; DIGITS + TAIL.len()], DIGITS - time.len());
        text[start..DIGITS].copy_from_slice(time.as_bytes());
        text[DIGITS..].copy_from_slice(TAIL);
        text[DIGITS + 1] += u8::from(clock > 0);
        Self {
            text,
            start,
            edges_a_second,
            step: (PICOSECONDS / edges_a_second, PICOSECONDS % edges_a_second),
            parts: (parts % u128::from(edges_a_second)) as u64,
            rises_next: false,
        }
    }

    pub fn text(&self) -> &[u8] {
        &self.text[self.start..]
    }

    /// The line `#TIME` for a moment that is given in clocks, as a whole number and a part.
    pub fn at(&self, clock: u64, part: f64) -> String {
        let parts = 2 * u128::from(clock) * u128::from(PICOSECONDS)
            + (2.0 * part * PICOSECONDS as f64) as u128;
        format!("#{}\n", parts / u128::from(self.edges_a_second))
    }

    /// Moves to the next edge.
    pub fn advance(&mut self) {
        let mut carry = self.step.0;
        self.parts += self.step.1;
        if self.parts >= self.edges_a_second {
            self.parts -= self.edges_a_second;
            carry += 1;
        }
        let mut place = DIGITS;
        while carry > 0 {
            place -= 1;
            if place == self.start {
                self.start -= 1;
                (self.text[self.start], self.text[place]) = (b'#', b'0');
            }
            carry += (self.text[place] - b'0') as u64;
            self.text[place] = b'0' + (carry % 10) as u8;
            carry /= 10;
        }
        self.text[DIGITS + 1] = b'0' + self.rises_next as u8;
        self.rises_next = !self.rises_next;
    }
}
