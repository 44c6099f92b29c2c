//! What each kind of panel must say of itself.

use crate::design::orientation::Orientation;
use crate::design::reader::Seconds;
use crate::design::traits::Traits;
use crate::design::{Fact, Source};

/// What feeds a panel, and so bears on its figures.
pub struct Pipeline<'a> {
    pub traits: &'a Traits,
    pub source: &'a Source,
    /// Whether the host can reach the registers.
    pub has_registers: bool,
}

/// The checked settings of one kind of panel.
pub trait Spec {
    fn traits(&self) -> Traits;
    /// The time near `blink` at which a cursor leaves no DC.
    fn safe_blink(&self, blink: Seconds) -> Seconds {
        self.dc_round().map_or(blink, |frames| {
            let round = f64::from(frames) * self.traits().frame.0;
            Seconds((blink.0 / round).round().max(1.0) * round)
        })
    }
    /// Its lines of `rowscan check`: the frame rate and the latency bound among them.
    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact>;
    /// The 16-bit words of a large single-port memory of the driver's own, if it has one.
    fn memory_words(&self) -> u32 {
        0
    }
    /// What the panel itself does to the picture. Its traits give the size before that.
    fn turn(&self) -> Orientation {
        Orientation::default()
    }
    /// The lines that it rewrites as one.
    fn slot_lines(&self) -> u32 {
        1
    }
    /// The clocks that its driver can be kept waiting for a line, unless its lines are a raster.
    fn patience(&self) -> u64 {
        u64::MAX
    }
    /// Whether release 0.1 could drive it.
    fn was_in_first_release(&self) -> bool {
        true
    }
    /// The frames in which a still picture leaves no DC, on glass whose dots see the drive. What the
    /// core changes by itself must last a whole number of these rounds.
    fn dc_round(&self) -> Option<u32> {
        None
    }
}
