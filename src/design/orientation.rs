//! `pixels.rotate` and `pixels.mirror`.

use super::reader::{Result, Table};

/// How the stored picture lies on the panel: mirrored left to right, and then turned clockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Orientation {
    pub degrees: u32,
    pub mirrored: bool,
}

impl Orientation {
    pub(super) fn read(pixels: &Table) -> Result<Self> {
        let turns = [("0", 0), ("90", 90), ("180", 180), ("270", 270)];
        Ok(Self {
            degrees: pixels.choice("rotate", &turns)?.unwrap_or(0),
            mirrored: pixels.or("mirror", false)?,
        })
    }

    pub fn is_upright(self) -> bool {
        self == Self::default()
    }

    /// Whether the picture's columns are the panel's lines.
    pub fn transposes(self) -> bool {
        self.degrees % 180 == 90
    }

    /// Whether the panel comes to the picture's rightmost column first.
    pub fn reverses_columns(self) -> bool {
        self.mirrored != (self.degrees >= 180)
    }

    /// Whether it comes to the bottom row first.
    pub fn reverses_rows(self) -> bool {
        self.degrees == 90 || self.degrees == 180
    }

    /// A size on the panel as a size in the picture, or the other way.
    pub fn turn(self, (width, height): (u32, u32)) -> (u32, u32) {
        match self.transposes() {
            true => (height, width),
            false => (width, height),
        }
    }

    /// Words to end a list with.
    pub fn describe(self) -> String {
        let mirrored = if self.mirrored { ", mirrored" } else { "" };
        match self.degrees {
            0 => mirrored.into(),
            degrees => format!("{mirrored}, turned by {degrees} degrees"),
        }
    }
}
