//! A source of AXI4-Stream video.

use super::{HostDriver, patience};
use crate::bench::{Bench, Result};
use crate::design::Design;
use crate::hdl::prelude::low_bits;

/// Offers a pixel at every clock.
pub struct Camera {
    width: u32,
    /// The bits that a pixel takes in a row's bytes.
    pitch: u32,
    patience: u64,
    /// The most clocks from a pixel until it is in display memory, unless the panel holds it up.
    delay: u64,
}

impl Camera {
    pub fn new(design: &Design) -> Self {
        let bitmap = design
            .bitmap()
            .expect("the rules refuse video without a bitmap");
        let frames = u64::from(bitmap.buffers - 1) * 2 * design.traits.frame.clocks(design.clock);
        Self {
            width: bitmap.width,
            pitch: bitmap.format.pitch(),
            patience: patience(design),
            delay: 256 + frames,
        }
    }

    /// Sends one line of any length. `first` marks it as a frame's top line.
    pub fn line(&self, bench: &mut Bench, pixels: &[u32], first: bool) -> Result<()> {
        let [data, valid, ready, user, last] = ["tdata", "tvalid", "tready", "tuser", "tlast"]
            .map(|name| bench.pin(&format!("s_axis_{name}")));
        for (x, &pixel) in pixels.iter().enumerate() {
            bench.set(data, pixel);
            bench.set(user, (first && x == 0).into());
            bench.set(last, (x + 1 == pixels.len()).into());
            bench.set(valid, 1);
            bench.wait(ready, 1, self.patience)?;
            bench.tick();
            bench.set(valid, 0);
        }
        Ok(())
    }

    fn pixels(&self, row: &[u8]) -> Vec<u32> {
        let words = Vec::from_iter(
            row.as_chunks()
                .0
                .iter()
                .map(|&word| u32::from_le_bytes(word)),
        );
        let pixel = |at: u32| (words[at as usize / 32] >> (at % 32)) & low_bits(self.pitch);
        (0..self.width).map(|x| pixel(x * self.pitch)).collect()
    }
}

impl HostDriver for Camera {
    fn rest(&mut self, bench: &mut Bench) {
        bench.set(bench.pin("s_axis_tvalid"), 0);
    }

    fn frame(&mut self, bench: &mut Bench, rows: &[Vec<u8>]) -> Option<Result<()>> {
        let mut rows = rows.iter().enumerate();
        Some(rows.try_for_each(|(y, row)| self.line(bench, &self.pixels(row), y == 0)))
    }

    fn flush(&mut self, bench: &mut Bench) -> Result<()> {
        bench.run(self.delay);
        Ok(())
    }
}
