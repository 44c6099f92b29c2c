//! The liquid crystal: what each pixel makes of the voltages on its row and column.

use image::{Rgb, RgbImage};

use crate::bench::panel::Log;
use crate::bench::panel::dc::DcMeter;
use crate::design::panel::passive::Glass;

/// No drive keeps one polarity for more frames than this.
const LONGEST_POLARITY: u32 = 4;

/// What the drivers put on the electrodes.
#[derive(Clone, Default)]
pub struct Drive {
    pub on: bool,
    pub polarity: bool,
    /// The selected row of each half.
    pub row: Option<usize>,
    /// For each half, 1 for each driven column.
    pub columns: Vec<u8>,
}

/// Integrates the voltage across every pixel, and its square.
///
/// A selected row is at S and any other at zero, a column is at -D if driven and +D if not, and
/// the polarity turns both over. S / D is the root of the number of rows, the best bias.
pub struct Crystal {
    shape: Glass,
    pub drive: Drive,
    since: u64,
    /// The exposure so far: for how long each row was selected, and each dot driven meanwhile.
    selected: Vec<u64>,
    driven: Vec<u64>,
    lit_time: u64,
    /// Each dot's place between the mean squares of off and on, from the last whole exposure.
    response: Vec<f32>,
    pub meter: DcMeter,
    same_polarity: u32,
}

impl Crystal {
    pub fn new(shape: Glass, round: u32, log: &mut Log) -> Self {
        let rows = shape.rows() as usize;
        let columns = (shape.columns() * shape.halves) as usize;
        Self {
            shape,
            drive: Drive {
                columns: vec![0; columns],
                ..Drive::default()
            },
            since: 0,
            selected: vec![0; rows],
            driven: vec![0; rows * columns],
            lit_time: 0,
            response: vec![0.0; rows * columns],
            meter: DcMeter::new(rows, columns, round, log),
            same_polarity: 0,
        }
    }

    /// Integrates the drive up to `now`. Call it before changing the drive.
    pub fn catch_up(&mut self, now: u64) {
        let time = now - std::mem::replace(&mut self.since, now);
        let Drive {
            on,
            polarity,
            row,
            columns,
        } = &self.drive;
        if !on || time == 0 {
            return;
        }
        self.lit_time += time;
        let signed = if *polarity {
            time as i64
        } else {
            -(time as i64)
        };
        let (count, net) = (columns.len(), &mut self.meter.sums.columns[..]);
        let driven = row.map(|row| {
            self.selected[row] += time;
            self.meter.sums.rows[row] += signed;
            &mut self.driven[row * count..][..count]
        });
        // Plain indexing keeps this loop quick in a build without optimisation.
        let (columns, driven) = (&columns[..], driven.unwrap_or_default());
        let (mut x, has_row) = (0, !driven.is_empty());
        while x < count {
            if columns[x] == 0 {
                net[x] -= signed;
            } else {
                net[x] += signed;
                if has_row {
                    driven[x] += time;
                }
            }
            x += 1;
        }
    }

    pub fn set_polarity(&mut self, polarity: bool) {
        if std::mem::replace(&mut self.drive.polarity, polarity) != polarity {
            self.same_polarity = 0;
        }
    }

    fn bias(&self) -> f64 {
        f64::from(self.shape.rows()).sqrt()
    }

    /// Turns the exposure into the picture, and begins another.
    pub fn develop(&mut self) {
        let s = self.bias();
        // The square of the voltage, integrated, is D squared throughout and more while selected.
        let square = |selected: f64, driven: f64| {
            let (rest, idle) = (self.lit_time as f64 - selected, selected - driven);
            driven * (s + 1.0) * (s + 1.0) + idle * (s - 1.0) * (s - 1.0) + rest
        };
        // The supply is set for the row that gets most time, so any other row looks weaker.
        let full = self.selected.iter().copied().max().unwrap_or(0) as f64;
        let (off, on) = (square(full, 0.0), square(full, full));
        let count = self.drive.columns.len();
        let rows = self
            .response
            .chunks_mut(count)
            .zip(self.driven.chunks(count));
        for ((response, driven), &selected) in rows.zip(&self.selected) {
            for (response, &driven) in response.iter_mut().zip(driven) {
                *response = match selected {
                    0 => 0.0,
                    _ => ((square(selected as f64, driven as f64) - off) / (on - off)) as f32,
                };
            }
        }
        self.discard();
    }

    /// Begins another exposure, and keeps the picture.
    pub fn discard(&mut self) {
        self.selected.fill(0);
        self.driven.fill(0);
        self.lit_time = 0;
    }

    /// A frame begins.
    pub fn check_dc(&mut self, now: u64, log: &mut Log) {
        self.same_polarity = if self.drive.on {
            self.same_polarity + 1
        } else {
            0
        };
        if self.same_polarity == LONGEST_POLARITY + 2 {
            let detail = format_args!("M has not changed for over {LONGEST_POLARITY} frames");
            log.violate(now, "net DC", detail);
        }
        self.meter.begin_frame(now, log);
    }

    pub fn picture(&self) -> RgbImage {
        let shape = &self.shape;
        RgbImage::from_fn(shape.width, shape.height, |x, y| {
            let (half, row) = (y / shape.rows(), y % shape.rows());
            let first = (row * shape.halves + half) * shape.columns() + x * shape.channels;
            Rgb([0, 1, 2].map(|channel| {
                let response = self.response[(first + channel % shape.channels) as usize];
                let bright = if shape.positive {
                    1.0 - response
                } else {
                    response
                };
                (bright * 255.0).round() as u8
            }))
        })
    }
}
