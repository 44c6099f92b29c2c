//! The block RAMs that Yosys makes of a memory.
//!
//! Yosys gives a cost to each way of building a memory, and takes the cheapest. This does the same,
//! with the same costs. In a near tie it counts the block RAM. Where a vendor's tool does the
//! synthesis, the count is an estimate.

use crate::design::board::Family;
use crate::design::memory::SPRAM_WORDS;
use crate::hdl::netlist::{Memory, Shape};

/// What a multiplexer's input, or a decoded write enable, costs.
const SELECT: f64 = 0.5;

/// A kind of RAM cell.
struct Cell {
    /// Its word widths. Each has half the depth of the one before.
    widths: &'static [u32],
    /// Its depth at the first width.
    depth: u32,
    /// The bits under one write enable.
    lane: u32,
    cost: f64,
}

const ICE40: Cell = Cell {
    widths: &[2, 4, 8, 16],
    depth: 2048,
    lane: 1,
    cost: 64.0,
};
/// ECP5's and Gowin's, whose ninth bits are there only from a width of 9.
const WIDE: Cell = Cell {
    widths: &[1, 2, 4, 9, 18, 36],
    depth: 16384,
    lane: 9,
    cost: 128.0,
};
const ECP5_LUT_RAM: Cell = Cell {
    widths: &[4],
    depth: 16,
    lane: 4,
    cost: 4.0,
};

/// Gowin's is the same, but only the bits that are used count.
const GOWIN_LUT_RAM: Cell = Cell {
    widths: &[1],
    depth: 16,
    lane: 1,
    cost: 1.0,
};

/// A MAX 10's M9K.
const M9K: Cell = Cell {
    depth: 8192,
    cost: 64.0,
    ..WIDE
};
const XILINX_LUT_RAM: Cell = Cell {
    widths: &[3],
    depth: 64,
    lane: 3,
    cost: 8.0,
};

/// A memory, as much of it as synthesis keeps.
struct Array {
    width: u32,
    depth: u32,
    /// Its write enables. A ROM has none.
    lanes: u32,
}

impl Array {
    fn of(memory: &Memory) -> Self {
        let Shape {
            width,
            depth,
            contents,
            ..
        } = &memory.shape;
        // A bit that is the same in every word of a ROM is not stored.
        let varied = (contents.iter()).fold(0, |bits, word| bits | (word ^ contents[0]));
        let (width, lanes) = match memory.write {
            Some(_) => (*width, memory.shape.lanes()),
            None => (varied.count_ones(), 0),
        };
        Self {
            width,
            depth: *depth,
            lanes,
        }
    }

    /// The cost of the cheapest arrangement of `cell`s, and their number.
    fn in_cells(&self, cell: &Cell) -> (f64, u32) {
        let arrange = |(step, &width): (usize, &u32)| {
            let banks = self.depth.div_ceil(cell.depth >> step);
            let bits = match self.lanes {
                0 => self.width,
                lanes => lanes * (self.width / lanes).next_multiple_of(cell.lane.min(width)),
            };
            let count = (banks * bits).div_ceil(width);
            let selects = (banks - 1) * self.width + if banks > 1 { banks * self.lanes } else { 0 };
            (
                cell.cost * f64::from(count) + SELECT * f64::from(selects),
                count,
            )
        };
        let all = cell.widths.iter().enumerate().map(arrange);
        (all.min_by(|a, b| a.0.total_cmp(&b.0))).expect("a cell has a width")
    }

    /// The cost in flip-flops, or for a ROM in LUTs.
    fn in_logic(&self) -> f64 {
        f64::from(self.width) * f64::from(self.depth) / if self.lanes == 0 { 16.0 } else { 1.0 }
    }
}

/// The block RAMs of `memory`: none if it is in SPRAM, or small enough for logic.
pub fn block_rams(family: Family, memory: &Memory) -> u32 {
    let mut array = Array::of(memory);
    let (cell, lut_ram) = match family {
        Family::Ice40 => (&ICE40, None),
        Family::Ecp5 => (&WIDE, Some(&ECP5_LUT_RAM)),
        Family::Gowin => (&WIDE, Some(&GOWIN_LUT_RAM)),
        Family::Xilinx7 => {
            // Vivado rounds an inferred memory's depth up.
            array.depth = array.depth.next_power_of_two();
            (&WIDE, Some(&XILINX_LUT_RAM))
        }
        Family::Max10 => (&M9K, None),
    };
    let (cost, count) = array.in_cells(cell);
    let is_smaller = array.in_logic() <= cost
        || lut_ram.is_some_and(|cell| array.lanes > 0 && array.in_cells(cell).0 < cost);
    if memory.shape.huge || is_smaller {
        0
    } else {
        count
    }
}

/// The SPRAMs of `memory`.
pub fn sprams(memory: &Memory) -> u32 {
    let Shape {
        width, depth, huge, ..
    } = memory.shape;
    u32::from(huge) * (depth.div_ceil(SPRAM_WORDS) * width).div_ceil(16)
}
