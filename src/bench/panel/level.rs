//! A pin, as a model times it.

/// A pin, and when it last rose and fell.
#[derive(Clone, Copy, Default)]
pub struct Level {
    pub high: bool,
    pub rose: Option<u64>,
    pub fell: Option<u64>,
}

impl Level {
    /// Whether this is a change.
    #[inline]
    pub fn set(&mut self, now: u64, value: u32) -> bool {
        if self.high == (value != 0) {
            return false;
        }
        self.high = !self.high;
        *(if self.high {
            &mut self.rose
        } else {
            &mut self.fell
        }) = Some(now);
        true
    }

    pub fn changed(self) -> Option<u64> {
        if self.high { self.rose } else { self.fell }
    }
}
