//! Memory primitives of any depth, emitted in the forms that synthesis tools infer.
//!
//! All read in one clock, and `read_data` holds until the next read. Address bits beyond the
//! depth's are ignored. Between the depth and the next power of two, a write does nothing and a
//! read gives an undefined word (zero in simulation).

use rust_hdl_core::prelude::*;

use super::clock::{ClockIn, Edge};
use super::primitive::{Primitive, Shape};
use super::signal::{Input, Output, Word, bits_for, low_bits};

#[derive(Default)]
struct Cells {
    shape: Shape,
    /// Filled on first use, since most memories are only ever lowered.
    words: Vec<u32>,
    edge: Edge,
}

impl Cells {
    fn new(width: u32, depth: u32) -> Self {
        let shape = Shape {
            width,
            depth,
            lane: width,
            ..Shape::default()
        };
        Self {
            shape,
            ..Self::default()
        }
    }

    fn load(&mut self, contents: &[u32]) {
        let mask = low_bits(self.shape.width);
        self.shape.contents = contents.iter().map(|word| word & mask).collect();
        self.shape.contents.resize(self.shape.depth as usize, 0);
    }

    fn word(&mut self, address: Word) -> Option<&mut u32> {
        if self.words.is_empty() {
            self.words.clone_from(&self.shape.contents);
            self.words.resize(self.shape.depth as usize, 0);
        }
        let index = address.to_u32() & low_bits(self.shape.address_bits());
        self.words.get_mut(index as usize)
    }

    fn read(&mut self, address: Word) -> Word {
        self.word(address).map_or(0, |word| *word).to_bits()
    }

    fn write(&mut self, address: Word, lanes: u32, data: Word) {
        let lane = self.shape.lane;
        let chosen = (0..self.shape.lanes()).filter(|k| (lanes >> k) & 1 == 1);
        let mask = chosen.fold(0, |mask, k| mask | (low_bits(lane) << (k * lane)));
        if let Some(word) = self.word(address) {
            *word = (*word & !mask) | (data.to_u32() & mask);
        }
    }

    fn hdl(&self) -> Verilog {
        Primitive::Memory(self.shape.clone()).into_hdl()
    }
}

impl Shape {
    /// The width of an address.
    pub fn address_bits(&self) -> u32 {
        bits_for(self.depth.saturating_sub(1)).max(1)
    }

    /// The number of separately written parts of a word.
    pub fn lanes(&self) -> u32 {
        self.width / self.lane.max(1)
    }
}

/// A memory with one read port and one write port.
///
/// A word read in the clock that writes it is undefined in an FPGA (simulation gives the old
/// word), unless [`Ram::read_first`] pays for the logic to define it.
#[derive(LogicBlock, Default)]
pub struct Ram {
    /// The clock. Reset does not touch a memory.
    pub clock: ClockIn,
    /// Reads at the next clock.
    pub read: Input<Bit>,
    /// The word to read.
    pub read_address: Input<Word>,
    /// The word last read.
    pub read_data: Output<Word>,
    /// Writes at the next clock.
    pub write: Input<Bit>,
    /// The word to write.
    pub write_address: Input<Word>,
    /// Its new value.
    pub write_data: Input<Word>,
    _cells: Cells,
}

impl Ram {
    /// `depth` words of `width` bits, with undefined contents.
    pub fn new(width: u32, depth: u32) -> Self {
        Self {
            _cells: Cells::new(width, depth),
            ..Self::default()
        }
    }

    /// Gives the contents after configuration, padded with zeros.
    #[must_use]
    pub fn holding(mut self, contents: &[u32]) -> Self {
        self._cells.load(contents);
        self
    }

    /// Makes a read of the word being written give the old word.
    #[must_use]
    pub fn read_first(mut self) -> Self {
        self._cells.shape.read_first = true;
        self
    }
}

impl Logic for Ram {
    fn update(&mut self) {
        if self._cells.edge.rose(&self.clock) {
            if self.read.val() {
                self.read_data.next = self._cells.read(self.read_address.val());
            }
            if self.write.val() {
                self._cells
                    .write(self.write_address.val(), 1, self.write_data.val());
            }
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        self._cells.hdl()
    }
}

/// A [`Ram`] that is written on another clock. Never read a word while it is being written.
#[derive(LogicBlock, Default)]
pub(crate) struct TwoClockRam {
    pub clock: ClockIn,
    pub host_clock: ClockIn,
    pub read: Input<Bit>,
    pub read_address: Input<Word>,
    pub read_data: Output<Word>,
    pub write: Input<Bit>,
    pub write_address: Input<Word>,
    pub write_data: Input<Word>,
    _cells: Cells,
    _write_edge: Edge,
}

impl TwoClockRam {
    /// `depth` words of `width` bits, with undefined contents.
    pub fn new(width: u32, depth: u32) -> Self {
        let mut ram = Self {
            _cells: Cells::new(width, depth),
            ..Self::default()
        };
        ram._cells.shape.two_clocks = true;
        ram
    }
}

impl Logic for TwoClockRam {
    fn update(&mut self) {
        if self._cells.edge.rose(&self.clock) && self.read.val() {
            self.read_data.next = self._cells.read(self.read_address.val());
        }
        if self._write_edge.rose(&self.host_clock) && self.write.val() {
            self._cells
                .write(self.write_address.val(), 1, self.write_data.val());
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        self._cells.hdl()
    }
}

/// A memory that reads in every clock in which it does not write. Its contents start undefined.
#[derive(LogicBlock, Default)]
pub struct SinglePortRam {
    /// The clock. Reset does not touch a memory.
    pub clock: ClockIn,
    /// The word to read or write.
    pub address: Input<Word>,
    /// The word last read.
    pub read_data: Output<Word>,
    /// Writes at the next clock, instead of reading.
    pub write: Input<Bit>,
    /// One bit for each lane that a write changes.
    pub write_lanes: Input<Word>,
    /// The new value.
    pub write_data: Input<Word>,
    _cells: Cells,
}

impl SinglePortRam {
    /// `depth` words of `width` bits, written in lanes of `lane` bits. `huge` asks for SPRAM.
    pub fn new(width: u32, depth: u32, lane: u32, huge: bool) -> Self {
        let mut cells = Cells::new(width, depth);
        cells.shape.lane = lane;
        cells.shape.huge = huge;
        Self {
            _cells: cells,
            ..Self::default()
        }
    }

    /// With `split`, each lane is an array of its own: Quartus infers no byte enables from Verilog.
    #[must_use]
    pub(crate) fn split(mut self, split: bool) -> Self {
        self._cells.shape.split = split;
        self
    }
}

impl Logic for SinglePortRam {
    fn update(&mut self) {
        if self._cells.edge.rose(&self.clock) {
            if self.write.val() {
                let lanes = self.write_lanes.val().to_u32();
                self._cells
                    .write(self.address.val(), lanes, self.write_data.val());
            } else {
                self.read_data.next = self._cells.read(self.address.val());
            }
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        self._cells.hdl()
    }
}

/// A table fixed at generation.
#[derive(LogicBlock, Default)]
pub struct Rom {
    /// The clock. Reset does not touch a memory.
    pub clock: ClockIn,
    /// Reads at the next clock.
    pub read: Input<Bit>,
    /// The word to read.
    pub read_address: Input<Word>,
    /// The word last read.
    pub read_data: Output<Word>,
    _cells: Cells,
}

impl Rom {
    /// The low `width` bits of each word of `contents`.
    pub fn new(width: u32, contents: &[u32]) -> Self {
        let mut cells = Cells::new(width, contents.len().max(1) as u32);
        cells.load(contents);
        Self {
            _cells: cells,
            ..Self::default()
        }
    }

    /// Gives each of the first words a line of its own in Verilog, with its note as a comment.
    #[must_use]
    pub fn with_notes(mut self, notes: &[String]) -> Self {
        self._cells.shape.notes = notes.to_vec();
        self
    }
}

impl Logic for Rom {
    fn update(&mut self) {
        if self._cells.edge.rose(&self.clock) && self.read.val() {
            self.read_data.next = self._cells.read(self.read_address.val());
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        self._cells.hdl()
    }
}
