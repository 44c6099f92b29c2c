//! What a lockstep run has shown.

use std::ops::RangeInclusive;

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
    /// How often each pin changed after the first clock, by its index. Agreement on a still pin
    /// shows little.
    pub changes: Vec<u64>,
    /// The first difference. Only the first engine runs after it.
    pub difference: Option<Difference>,
    /// The first engine's first broken assertion.
    pub broken_assertion: Option<(u64, String)>,
    /// Its first broken assumption.
    pub broken_assumption: Option<(u64, String)>,
    /// Which properties it has seen apply. This is filled in when the lockstep is dropped.
    pub reached: Vec<bool>,
    pub(super) excerpt: Option<Excerpt>,
}

/// The pins of the first two engines over some clocks. Each list begins with the starting values.
#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    clocks: RangeInclusive<u64>,
    resets: Vec<(u64, bool)>,
    pins: [Vec<(u64, Vec<u32>)>; 2],
}

fn keep<T>(clocks: &RangeInclusive<u64>, list: &mut Vec<(u64, T)>, clock: u64, value: T) {
    if clock <= *clocks.start() {
        list.clear();
    }
    if clock <= *clocks.end() {
        list.push((clock, value));
    }
}

impl Excerpt {
    pub(super) fn reset(&mut self, clock: u64, reset: bool) {
        keep(&self.clocks, &mut self.resets, clock, reset);
    }

    pub(super) fn change(&mut self, engine: usize, clock: u64, pins: &[u32]) {
        if let Some(list) = self.pins.get_mut(engine) {
            keep(&self.clocks, list, clock, pins.to_vec());
        }
    }
}

impl Findings {
    /// Empty findings that will keep every pin over `clocks`, for [`Findings::waveform`].
    pub fn keeping(clocks: RangeInclusive<u64>) -> Self {
        let excerpt = Excerpt {
            clocks,
            resets: Vec::new(),
            pins: Default::default(),
        };
        Self {
            excerpt: Some(excerpt),
            ..Self::default()
        }
    }

    /// Whether there has been a difference, a broken assertion or a broken assumption.
    pub fn is_faulty(&self) -> bool {
        self.difference.is_some()
            || self.broken_assertion.is_some()
            || self.broken_assumption.is_some()
    }

    /// A VCD file of the kept clocks. A second engine's ports are in a scope called `witness`.
    #[cfg(feature = "simulate")]
    pub fn waveform(
        &self,
        netlist: &crate::hdl::Netlist,
        clock_hz: u64,
        witness: &str,
    ) -> Option<Vec<u8>> {
        let Excerpt {
            clocks,
            resets,
            pins,
        } = self.excerpt.as_ref()?;
        let (start, end, mut file) = (*clocks.start(), *clocks.end(), Vec::new());
        let witness = Some(witness).filter(|_| !pins[1].is_empty());
        let mut waveform =
            super::Waveform::create_at(&mut file, netlist, clock_hz, start, witness).ok()?;
        let mut rows = Vec::new();
        for (side, list) in pins.iter().enumerate() {
            rows.extend(list.iter().map(|(clock, values)| (*clock, side, values)));
        }
        rows.sort_by_key(|row| row.0);
        let mut resets = resets.iter().peekable();
        for (clock, side, values) in rows {
            while let Some(&(clock, reset)) = resets.next_if(|reset| reset.0 <= clock) {
                waveform.reset(clock, reset).ok()?;
            }
            for (pin, &value) in netlist.all_pins().zip(values) {
                waveform.change_on(side, clock, pin, value).ok()?;
            }
        }
        for &(clock, reset) in resets {
            waveform.reset(clock, reset).ok()?;
        }
        // An input that changed later in the same clock must not hide the difference.
        if let Some(difference) = self.difference.as_ref().filter(|d| d.clock == end) {
            let is_it = |&pin: &_| netlist.pin_net(pin).name == difference.pin;
            let pin = netlist.all_pins().find(is_it)?;
            for (side, value) in difference.values.into_iter().enumerate() {
                waveform.change_on(side, end, pin, value).ok()?;
            }
        }
        waveform.finish(end).ok()?;
        Some(file)
    }
}
