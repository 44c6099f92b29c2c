//! How panels are chained into a wall.

use crate::design::panel::LARGEST_SIDE;
use crate::design::reader::{Result, Table};

const MOST_PORTS: u32 = 8;
const MOST_ROWS: u32 = 32;

/// Equal chains, one below the other.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    /// The width and height of one panel.
    pub panel: (u32, u32),
    pub chain: u32,
    /// The rows into which each chain is folded.
    pub rows: u32,
    pub ports: u32,
    /// Whether every other row runs the other way, with its panels upside down.
    pub serpentine: bool,
    /// The corner at which the cable enters, seen from the front.
    pub from_left: bool,
    pub from_bottom: bool,
}

impl Wall {
    pub(super) fn read(panel: &Table) -> Result<Self> {
        let width = panel.need_int("width", 1..=LARGEST_SIDE)?;
        let height = panel.need_int("height", 1..=LARGEST_SIDE)?;
        let ports = panel.int_or("ports", 1..=MOST_PORTS.min(LARGEST_SIDE / height), 1)?;
        let rows = panel.int_or(
            "chain_rows",
            1..=MOST_ROWS.min(LARGEST_SIDE / height / ports),
            1,
        )?;
        let chain = panel.int_or("chain", 1..=LARGEST_SIDE / width * rows, rows)?;
        if chain % rows != 0 {
            let error = panel.error(
                "chain_rows",
                format!("a chain of {chain} does not fold into {rows} equal rows"),
            );
            return Err(error.help(format!("use chain = {}", chain.next_multiple_of(rows))));
        }
        let corners = [
            ("top-right", (false, false)),
            ("top-left", (true, false)),
            ("bottom-right", (false, true)),
            ("bottom-left", (true, true)),
        ];
        let (from_left, from_bottom) = panel.choice("corner", &corners)?.unwrap_or_default();
        let serpentine = panel.choice("layout", &[("serpentine", true), ("zigzag", false)])?;
        Ok(Self {
            panel: (width, height),
            chain,
            rows,
            ports,
            serpentine: serpentine.unwrap_or(true),
            from_left,
            from_bottom,
        })
    }

    /// The panels in a row.
    pub fn across(&self) -> u32 {
        self.chain / self.rows
    }

    /// The width and height of the picture.
    pub fn size(&self) -> (u32, u32) {
        (
            self.panel.0 * self.across(),
            self.panel.1 * self.rows * self.ports,
        )
    }

    /// Of a chain's rows from the top, the rows of cable before this one.
    pub fn rows_before(&self, row: u32) -> u32 {
        if self.from_bottom {
            self.rows - 1 - row
        } else {
            row
        }
    }

    /// Whether that row is upside down. An upright panel has its input at the right.
    pub fn is_turned(&self, row: u32) -> bool {
        self.from_left != (self.serpentine && self.rows_before(row) % 2 == 1)
    }

    pub(super) fn describe(&self) -> Option<String> {
        let (width, height) = self.size();
        let mut text = format!("{width}x{height} pixels");
        if self.ports > 1 {
            text += &format!(", on {} ports with the first at the top", self.ports);
        }
        let (side, end) = (
            ["right", "left"][usize::from(self.from_left)],
            ["top", "bottom"][usize::from(self.from_bottom)],
        );
        if self.rows > 1 {
            let layout = if self.serpentine {
                "serpentine"
            } else {
                "zigzag"
            };
            text += &format!(
                "\neach chain in {} rows, {layout} from the {end} {side}",
                self.rows
            );
        } else if self.from_left {
            text += "\nupside down, with the cable at the left";
        }
        (self.ports > 1 || self.rows > 1 || self.from_left).then_some(text)
    }
}
