//! What a lockstep run has shown.

use std::collections::VecDeque;

/// The changes that are kept for a waveform.
const KEPT: usize = 4096;

/// The first place where two engines disagree.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "after {clock} clocks `{pin}` is {:#x} in {} but {:#x} in {}",
    values[0], engines[0], values[1], engines[1]
)]
#[non_exhaustive]
pub struct Difference {
    /// The rising edges before it.
    pub clock: u64,
    /// The port, or 32 bits of a wide one.
    pub pin: String,
    /// The first engine, and the one that differs from it.
    pub engines: [&'static str; 2],
    /// What each gave.
    pub values: [u32; 2],
}

/// What a [`Lockstep`](super::Lockstep) has seen so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// The clocks compared.
    pub clocks: u64,
    /// How often each pin changed, by its index. Agreement on a still pin shows little.
    pub changes: Vec<u64>,
    /// The first difference. Only the first engine runs after it.
    pub difference: Option<Difference>,
    /// The first engine's first broken claim.
    pub broken_claim: Option<(u64, String)>,
    /// Its first broken assumption.
    pub broken_assumption: Option<(u64, String)>,
    /// Which properties it has seen apply. This is filled in when the lockstep is dropped.
    pub reached: Vec<bool>,
    /// The last changes up to the first fault: the clock, `rst` and every pin.
    history: VecDeque<(u64, bool, Vec<u32>)>,
}

impl Findings {
    /// The clock of the first difference, broken claim or broken assumption.
    fn fault(&self) -> Option<u64> {
        let broken = [&self.broken_claim, &self.broken_assumption];
        let broken = broken.into_iter().flatten().map(|broken| broken.0);
        broken
            .chain(self.difference.as_ref().map(|d| d.clock))
            .min()
    }

    /// Whether anything has gone wrong.
    pub fn is_faulty(&self) -> bool {
        self.fault().is_some()
    }

    pub(super) fn remember(&mut self, clock: u64, reset: bool, pins: &[u32]) {
        if self.fault().is_some_and(|fault| clock > fault) {
            return;
        }
        let oldest = (self.history.len() == KEPT).then(|| self.history.pop_front());
        let mut values = oldest.flatten().map(|oldest| oldest.2).unwrap_or_default();
        values.clear();
        values.extend(pins);
        self.history.push_back((clock, reset, values));
    }

    /// A VCD file of the first engine's ports, in the last clocks before the first fault or the end.
    #[cfg(feature = "simulate")]
    pub fn waveform(&self, netlist: &crate::hdl::Netlist, clock_hz: u64) -> Option<Vec<u8>> {
        const LONGEST: u64 = 20_000;
        let end = self.fault().unwrap_or(self.clocks);
        let start = self.history.front()?.0.max(end.saturating_sub(LONGEST));
        let mut file = Vec::new();
        let mut waveform = super::Waveform::create_at(&mut file, netlist, clock_hz, start).ok()?;
        for (clock, reset, values) in &self.history {
            waveform.reset(*clock, *reset).ok()?;
            for (pin, &value) in netlist.all_pins().zip(values) {
                waveform.change(*clock, pin, value).ok()?;
            }
        }
        waveform.finish(end).ok()?;
        Some(file)
    }
}
