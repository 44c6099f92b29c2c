//! What every panel model offers.

use std::any::Any;

use image::RgbImage;

use super::Log;
use crate::engine::Trace;

/// A change that the panel makes to an input of the core.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub clock: u64,
    pub port: &'static str,
    pub value: u32,
}

/// A panel, as its datasheet describes it. Times are in clocks of the core, and never go back.
pub trait PanelModel: Any {
    /// The ports that it watches. [`PanelModel::observe`] gets their values in this order, with
    /// one word for each 32 bits of a wider port.
    fn ports(&self) -> Vec<&'static str>;

    /// The pins have these values from `clock` on. They need not differ from the last.
    fn observe(&mut self, clock: u64, pins: &[u32]);

    /// [`PanelModel::observe`] for each row of a trace that began at `start`.
    fn observe_all(&mut self, start: u64, trace: &Trace, pins: usize) {
        for (offset, row) in trace.rows() {
            self.observe(start + u64::from(offset), &row[..pins]);
        }
    }

    /// No pin has changed up to `clock`: catch up, and report what is overdue.
    fn advance(&mut self, clock: u64);

    /// The core's reset changes. A real panel cannot know: use it only to excuse what no core can
    /// avoid and no glass minds, such as a transfer cut short, and say so in the model's docs.
    fn reset(&mut self, _clock: u64, _reset: bool) {}

    /// Whether it answers a change of this port at once, so that the core may not run ahead of it.
    fn answers(&self, _port: &str) -> bool {
        false
    }

    /// The next change that the panel makes to the core's inputs.
    fn next_drive(&self) -> Option<Drive> {
        None
    }

    /// That change has been made.
    fn driven(&mut self) {}

    /// The frames that it has been sent.
    fn frames(&self) -> u64;

    /// Begins an exposure: the picture is to come from what the pins do from now on.
    fn expose(&mut self, clock: u64);

    /// Whether the exposure is complete, so that the picture shows all that was in display memory
    /// when it began. It must complete on a blanked panel too.
    fn exposed(&self) -> bool;

    /// What a person would see, with one pixel for each of the panel's.
    fn picture(&self) -> RgbImage;

    /// What it has measured, and what it objects to.
    fn log(&self) -> &Log;
}
