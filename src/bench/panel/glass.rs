//! The image that a line-addressed panel keeps.

use image::{Rgb, RgbImage};

/// With no line for this many line times, the core has nothing queued.
const QUIET_LINES: u64 = 6;

/// One bit a pixel, rewritten a line at a time.
pub struct Glass {
    width: u32,
    white: Vec<bool>,
    /// The lines that have been rewritten since the exposure began.
    fresh: Vec<bool>,
    stale: usize,
    exposed_from: u64,
    active_at: u64,
    quiet: u64,
    written: u64,
}

impl Glass {
    /// Starts as a chequerboard, so that a line which is never written shows.
    pub fn new(width: u32, height: u32, line_clocks: u64) -> Self {
        let chequer = |k: u32| (k % width + k / width).is_multiple_of(2);
        Self {
            width,
            white: (0..width * height).map(chequer).collect(),
            fresh: vec![false; height as usize],
            stale: height as usize,
            exposed_from: 0,
            active_at: 0,
            quiet: QUIET_LINES * line_clocks,
            written: 0,
        }
    }

    pub fn clear(&mut self) {
        self.white.fill(true);
    }

    /// Rewrites a line whose transfer ran from `began` to `now`.
    pub fn write(&mut self, line: u32, pixels: &[bool], began: u64, now: u64) {
        let start = (line * self.width) as usize;
        self.white[start..start + pixels.len()].copy_from_slice(pixels);
        if began >= self.exposed_from && !std::mem::replace(&mut self.fresh[line as usize], true) {
            self.stale -= 1;
        }
        self.active_at = now;
        self.written += 1;
    }

    /// The lines written in all.
    pub fn written(&self) -> u64 {
        self.written
    }

    pub fn frames(&self) -> u64 {
        self.written / self.fresh.len() as u64
    }

    pub fn expose(&mut self, now: u64) {
        self.fresh.fill(false);
        self.stale = self.fresh.len();
        (self.exposed_from, self.active_at) = (now, now);
    }

    /// Every line has been rewritten, or the core has stopped sending them.
    pub fn exposed(&self, now: u64) -> bool {
        self.stale == 0 || now.saturating_sub(self.active_at) > self.quiet
    }

    /// The image, or all of one shade if the panel is `blanked` to it.
    pub fn picture(&self, blanked: Option<bool>) -> RgbImage {
        RgbImage::from_fn(self.width, self.fresh.len() as u32, |x, y| {
            let white = blanked.unwrap_or(self.white[(y * self.width + x) as usize]);
            Rgb([u8::from(white) * 255; 3])
        })
    }
}
