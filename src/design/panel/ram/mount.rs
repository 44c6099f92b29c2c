//! Where the glass lies in a chip's RAM, and the addressing that turns a picture onto it.

use crate::design::pixels::Orientation;
use crate::design::reader::{Result, Table};

/// The most columns or rows of a chip's RAM.
const LARGEST_RAM: u32 = 1024;

/// An addressing mode, and the window in which it finds the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mount {
    /// The window's columns and rows.
    pub size: (u32, u32),
    pub offset: (u32, u32),
    /// The RAM's own columns and rows, whatever the mode.
    pub ram: (u32, u32),
    /// Whether those are reversed.
    pub mirrors: (bool, bool),
    /// Whether a row of the window is a column of the RAM.
    pub swaps: bool,
}

fn swapped<T>(swaps: bool, (first, second): (T, T)) -> (T, T) {
    if swaps {
        (second, first)
    } else {
        (first, second)
    }
}

impl Mount {
    /// A `paged` chip scans only the rows that the glass has, and cannot swap its axes.
    pub(super) fn read(panel: &Table, paged: bool) -> Result<Self> {
        let most = if paged {
            (256, 64)
        } else {
            (LARGEST_RAM, LARGEST_RAM)
        };
        let size = (
            panel.need_int("width", 2..=most.0)?,
            panel.need_int("height", 1..=most.1)?,
        );
        if paged && size.1 % 8 != 0 {
            let error = panel.error("height", format!("{} rows are no whole pages of 8", size.1));
            return Err(error.help(format!("use height = {}", size.1.next_multiple_of(8))));
        }
        let swaps = !paged && panel.or("swap_xy", false)?;
        let offset = |key| panel.int_or(key, 0..=LARGEST_RAM - 1, 0);
        let offset = (
            offset("x_offset")?,
            if paged { 0 } else { offset("y_offset")? },
        );
        let needed = swapped(swaps, (offset.0 + size.0, offset.1 + size.1));
        let side = |key: &str, needed: u32, most: u32| match panel.int_or(
            key,
            1..=most,
            needed.min(most),
        )? {
            given if given >= needed => Ok(given),
            given => {
                let message = format!(
                    "the glass and its offset take {needed} pixels, and `{key}` is {given}"
                );
                let help = "give a smaller size or offset, or the size of your chip's RAM";
                Err(panel.error(key, message).help(help))
            }
        };
        let width = side("ram_width", needed.0, most.0)?;
        Ok(Self {
            size,
            offset,
            ram: (
                width,
                if paged {
                    size.1
                } else {
                    side("ram_height", needed.1, most.1)?
                },
            ),
            mirrors: (panel.or("mirror_x", false)?, panel.or("mirror_y", false)?),
            swaps,
        })
    }

    /// The mode in which a picture that is sent upright appears as `turn` asks.
    pub(super) fn turned(self, turn: Orientation) -> Self {
        let swaps = self.swaps != turn.transposes();
        let flips = swapped(swaps, (turn.reverses_columns(), turn.reverses_rows()));
        let (size, offset) = (
            swapped(self.swaps, self.size),
            swapped(self.swaps, self.offset),
        );
        let from_end = |flips, ram, size, offset| if flips { ram - size - offset } else { offset };
        let offset = (
            from_end(flips.0, self.ram.0, size.0, offset.0),
            from_end(flips.1, self.ram.1, size.1, offset.1),
        );
        Self {
            size: swapped(swaps, size),
            offset: swapped(swaps, offset),
            ram: self.ram,
            mirrors: (self.mirrors.0 != flips.0, self.mirrors.1 != flips.1),
            swaps,
        }
    }
}
