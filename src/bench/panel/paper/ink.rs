//! The ink of e-paper, and the charge that each dot has had.
//!
//! A dot moves at a steady rate between white and black, and stops at either. That is our choice: real
//! ink is not linear, so the greys of a maker's waveform are only roughly right here.

use image::{Rgb, RgbImage};

use crate::bench::panel::Log;
use crate::design::panel::paper::Paper;

#[derive(Clone, Copy)]
struct Dot {
    /// The clocks of darkening, less those of lightening.
    net: i32,
    /// The same, but it stops at white and at black.
    shade: i32,
}

pub struct Ink {
    width: usize,
    dots: Vec<Dot>,
    /// The rows that hold a voltage from their last frame.
    charged: Vec<bool>,
    /// The clocks of a frame's drive, and of the way from white to black at room temperature.
    frame: i32,
    swing: i32,
    /// The net drives that black may have, if every dot is black or white.
    blacks: Vec<i32>,
    /// The least and the most net drive that a dot may have.
    bounds: [i32; 2],
    /// Whether a dot has been driven in this frame, and since the last frame of rest.
    moving: bool,
    moved: bool,
}

impl Ink {
    pub fn new(panel: &Paper) -> Self {
        let swing = panel.usual_range().swing as i32;
        let swings = panel.ranges.iter().map(|range| range.swing as i32);
        let blacks = Vec::from_iter(swings.filter(|_| panel.bits == 1));
        let waveforms = panel.ranges.iter().flat_map(|range| &range.waveforms);
        let longest = waveforms.map(|runs| {
            runs.iter()
                .map(|run| u64::from(run.frames * run.clocks))
                .sum::<u64>()
        });
        let longest = longest.max().unwrap_or(0).min(1 << 30) as i32;
        // The glass starts with an old picture: stripes.
        let width = panel.width as usize;
        let old = |at: usize| Dot {
            net: 0,
            shade: swing * ((at % width + at / width) / 4 % 2) as i32,
        };
        Self {
            width,
            dots: (0..width * panel.height as usize).map(old).collect(),
            charged: vec![false; panel.height as usize],
            frame: panel.clocks.drive as i32,
            swing,
            bounds: blacks
                .iter()
                .max()
                .map_or([-longest, longest], |&most| [0, most]),
            blacks,
            moving: false,
            moved: false,
        }
    }

    pub fn net(&self, x: u32, y: u32) -> f64 {
        self.frames(self.dots[y as usize * self.width + x as usize].net)
    }

    fn frames(&self, clocks: i32) -> f64 {
        f64::from(clocks) / f64::from(self.frame)
    }

    pub fn is_charged(&self, row: u32) -> bool {
        self.charged[row as usize]
    }

    pub fn charged_row(&self) -> Option<usize> {
        self.charged.iter().position(|&charged| charged)
    }

    /// Counts the net drive from now.
    pub fn forget(&mut self) {
        self.dots.iter_mut().for_each(|dot| dot.net = 0);
        self.charged.fill(false);
    }

    /// `row` has had the codes in `latch` for `clocks`.
    pub fn drive(
        &mut self,
        judge: Option<&mut Log>,
        now: u64,
        row: u32,
        latch: &[u8],
        clocks: u64,
    ) {
        let (clocks, mut past, mut driven) = (clocks.min(1 << 24) as i32, None, false);
        let dots = self.dots[row as usize * self.width..].chunks_mut(4);
        for (k, (&byte, dots)) in latch.iter().zip(dots).enumerate().filter(|it| *it.1.0 != 0) {
            for (place, dot) in dots.iter_mut().enumerate() {
                let drive = clocks * [0, 1, -1, 0][usize::from(byte >> (6 - 2 * place) & 3)];
                dot.net = dot.net.saturating_add(drive);
                dot.shade = (dot.shade + drive).clamp(0, self.swing);
                driven |= drive != 0;
                if drive != 0 && !(self.bounds[0]..=self.bounds[1]).contains(&dot.net) {
                    past.get_or_insert((4 * k + place, dot.net));
                }
            }
        }
        self.charged[row as usize] = driven;
        self.moving |= driven;
        if let Some((log, (x, net))) = judge.zip(past) {
            let net = self.frames(net);
            log.violate(
                now,
                "overdrive",
                format_args!("dot ({x}, {row}) has a net drive of {net:.2} frames towards black"),
            );
        }
    }

    /// After a frame in which nothing moved, every dot must have white's net drive or black's.
    pub fn end_frame(&mut self, log: &mut Log, now: u64) {
        let moving = std::mem::take(&mut self.moving);
        if !std::mem::replace(&mut self.moved, moving) || moving || self.blacks.is_empty() {
            return;
        }
        let black = self
            .dots
            .iter()
            .map(|dot| dot.net)
            .find(|net| self.blacks.contains(net));
        if let Some(at) = self
            .dots
            .iter()
            .position(|dot| dot.net != 0 && Some(dot.net) != black)
        {
            let (x, y, net) = (
                at % self.width,
                at / self.width,
                self.frames(self.dots[at].net),
            );
            log.violate(
                now,
                "DC balance",
                format_args!("dot ({x}, {y}) rests with a net drive of {net:.2} frames"),
            );
        }
    }

    pub fn picture(&self) -> RgbImage {
        RgbImage::from_fn(self.width as u32, self.charged.len() as u32, |x, y| {
            let shade = self.dots[y as usize * self.width + x as usize].shade;
            Rgb([(255.0 * (1.0 - f64::from(shade) / f64::from(self.swing))).round() as u8; 3])
        })
    }
}
