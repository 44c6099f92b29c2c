//! The LED that each stage of a chain's shift registers lights.
//!
//! It follows the copper from the first bit shifted to the last, where the driver works from a pixel
//! back to its stage. The named maps have a table of their own here.

use crate::design::panel::hub75::Hub75;

/// A stretch of LEDs in one row: its band, its first column and its last.
type Stretch = (u32, u32, u32);

/// The stretches of a named map until they repeat, further to the right.
fn named(number: u32, width: u32) -> Vec<Stretch> {
    let (whole, half, quarter) = (width - 1, (width / 2).max(1) - 1, (width / 4).max(1) - 1);
    match number {
        1 => vec![(1, 0, whole), (0, 0, whole)],
        2 => vec![(1, 0, half), (0, 0, half)],
        3 => vec![(0, quarter, 0), (1, 0, quarter)],
        4 => vec![(0, 0, 7), (1, 0, 7)],
        5 => vec![(0, 0, 3), (1, 0, 7), (0, 4, 7)],
        6 => vec![(0, 0, half), (1, 0, half)],
        8 => vec![(1, 0, 7), (0, 0, 7)],
        10 => vec![(1, 0, 3), (0, 0, 3)],
        11 => vec![(1, 0, 7), (0, 7, 0)],
        12 => vec![(1, 7, 0), (0, 7, 0)],
        13 | 22 => vec![(0, 7, 0), (1, 0, 7)],
        14 => vec![(0, 0, 7), (1, 7, 0)],
        17 => vec![(0, 0, whole), (1, 0, whole)],
        18 => vec![(3, 0, 7), (2, 7, 0), (1, 0, 7), (0, 7, 0)],
        20 => vec![(1, 0, 0), (0, 0, 0)],
        21 => vec![(1, 0, quarter), (0, 0, quarter)],
        _ => unreachable!("the design refuses the other maps"),
    }
}

/// For each stage of one panel, the band and the column of its LED.
fn stages(panel: &Hub75) -> Vec<(u32, u32)> {
    let (map, width) = (&panel.map, panel.wall.panel.0);
    let own = || {
        let stretch = |left: u32| {
            move |band: &crate::design::panel::hub75::Band| match band.reversed {
                true => (band.number, left + map.block - 1, left),
                false => (band.number, left, left + map.block - 1),
            }
        };
        let second = map
            .order
            .iter()
            .rev()
            .filter(|_| map.alternates)
            .map(stretch(map.block));
        map.order.iter().map(stretch(0)).chain(second).collect()
    };
    let stretches: Vec<Stretch> = map.number.map_or_else(own, |number| named(number, width));
    let period = stretches
        .iter()
        .map(|stretch| stretch.1.max(stretch.2) + 1)
        .max()
        .unwrap_or(1);
    let mut stages = Vec::new();
    for left in (0..width).step_by(period as usize) {
        for &(band, from, to) in &stretches {
            let column = |k| if from <= to { from + k } else { from - k };
            stages.extend((0..=from.abs_diff(to)).map(|k| (band, left + column(k))));
        }
    }
    stages
}

/// Where a pixel's LEDs are wired.
#[derive(Clone, Copy, Default)]
pub struct Led {
    pub address: u8,
    pub port: u8,
    pub lower: bool,
    pub stage: u32,
}

/// For each pixel of the wall, row by row.
pub fn leds(panel: &Hub75) -> Vec<Led> {
    let (wall, scan, stages) = (&panel.wall, panel.map.scan, stages(panel));
    let ((width, height), across) = (wall.panel, wall.across());
    let mut leds = vec![Led::default(); (wall.size().0 * wall.size().1) as usize];
    // The cable enters an upright panel at the right, and leaves at the left.
    let (mut runs_right, mut stage) = (wall.from_left, stages.len() as u32 * wall.chain);
    for k in 0..wall.chain {
        let (row, step) = (k / across, k % across);
        runs_right ^= wall.serpentine && step == 0 && k > 0;
        let left = width * if runs_right { step } else { across - 1 - step };
        let top = height
            * if wall.from_bottom {
                wall.rows - 1 - row
            } else {
                row
            };
        stage -= stages.len() as u32;
        for (stage, &(band, x)) in (stage..).zip(&stages) {
            for (port, line) in
                (0..wall.ports).flat_map(|port| (0..2 * scan).map(move |line| (port, line)))
            {
                let (lower, address) = (line >= scan, line % scan);
                let y = u32::from(lower) * height / 2 + band * scan + address;
                let (x, y) = if runs_right {
                    (width - 1 - x, height - 1 - y)
                } else {
                    (x, y)
                };
                let at = (port * wall.rows * height + top + y) * wall.size().0 + left + x;
                leds[at as usize] = Led {
                    address: address as u8,
                    port: port as u8,
                    lower,
                    stage,
                };
            }
        }
    }
    leds
}
