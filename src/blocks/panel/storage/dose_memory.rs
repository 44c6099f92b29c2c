//! What each pixel of a storage LCD has had, and so what it needs.

use super::dose_witness::DoseWitness;
use crate::blocks::WrapCounter;
use crate::blocks::ports::PixelSink;
use crate::hdl::prelude::*;

interface! {
    /// The work on one line, from the writer's side. Hold the modes until `busy` falls.
    DoseClient =>
    /// The work on one line, from the dose memory's side.
    DoseServer,
    forward {
        /// A pass begins: forget what the last one found.
        open: Bit,
        /// Go through `line`. Not while `busy`.
        start: Bit,
        /// Record that the whole panel is erased. Not while `busy`.
        wipe: Bit,
        /// The line.
        line: Word,
        /// Only look: offer no column and record nothing.
        survey: Bit,
        /// The line has just been erased, and its lit pixels get all their stages at once.
        whole: Bit,
        /// Take the column on offer.
        column_ready: Bit,
    }
    backward {
        /// High from the clock after `start` or `wipe`, until the last column is taken.
        busy: Bit,
        /// A column is on offer, from left to right.
        column_valid: Bit,
        /// Its pixel is due a stage.
        column: Bit,
        /// A pixel of this line is due a stage.
        inked: Bit,
        /// In this pass, a pixel that has been driven should be dark.
        conflict: Bit,
        /// In this pass, a pixel is left with stages to go.
        staged: Bit,
        /// In this pass, a pixel that should be lit was not begun.
        unbegun: Bit,
        /// For proofs: the column of any one pixel.
        #[doc(hidden)]
        watched_x: Word,
        /// For proofs: its line.
        #[doc(hidden)]
        watched_y: Word,
    }
}

/// The size of a [`DoseMemory`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DoseShape {
    /// The pixels of a line.
    pub width: u32,
    /// The number of lines.
    pub height: u32,
    /// The stages that complete a pixel, at most 255.
    pub stages: u32,
    /// To begin one character in each pass: the pixels left of the first cell, and in each.
    pub cells: Option<(u32, u32)>,
    /// To report a full row: the pixels from the left of its last cell to the panel's right edge.
    pub last_cell: Option<u32>,
    /// Whether to ask for SPRAM rather than block RAM.
    pub huge: bool,
}

impl DoseShape {
    /// In block RAM, with every waiting pixel joining each pass.
    pub fn new(width: u32, height: u32, stages: u32) -> Self {
        Self {
            width,
            height,
            stages,
            cells: None,
            last_cell: None,
            huge: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Idle,
    Fetch,
    Latch,
    Pixels,
    Store,
    Wipe,
}

/// Counts the stages that each pixel has had since its erase, and compares that with the picture.
///
/// It knows nothing of characters, so no overwrite, scroll or change in mid-write can give a pixel
/// too many stages or too few. Words are stored column by column, which needs no multiplier.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct DoseMemory {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The writer.
    pub work: DoseServer,
    /// The picture that is wanted.
    pub pixels: PixelSink,
    /// Low makes that picture dark.
    pub display_on: Input<Bit>,
    /// In this pass, a pixel of the row's last cell is left with stages to go.
    pub row_is_full: Output<Bit>,
    stages: Const<Word>,
    bits: Const<Word>,
    mask: Const<Word>,
    top: Const<Word>,
    height: Const<Word>,
    last_address: Const<Word>,
    singly: Const<Bit>,
    first_dots: Const<Word>,
    cell_dots: Const<Word>,
    no_cell: Const<Word>,
    last_cell: Const<Word>,
    step: Reg<Step>,
    address: Reg<Word>,
    /// Turns once round: counts leave at the bottom and return at the top.
    word: Reg<Word>,
    place: WrapCounter,
    /// The dose memory: the counts, packed from bit 0. The word below comes next, and the word to the right a
    /// panel's height further on.
    memory: SinglePortRam,
    /// The next pixel, held so that the source's logic and this block's have a clock each.
    lit: Reg<Bit>,
    held: Reg<Bit>,
    held_last: Reg<Bit>,
    /// The line is over, and the word turns on to its end.
    ended: Reg<Bit>,
    turn: Node<Bit>,
    judge: Node<Bit>,
    had: Node<Word>,
    admitted: Node<Bit>,
    due: Node<Bit>,
    has: Node<Word>,
    column: Reg<Bit>,
    column_valid: Reg<Bit>,
    inked: Reg<Bit>,
    conflict: Reg<Bit>,
    staged: Reg<Bit>,
    unbegun: Reg<Bit>,
    /// Counts down the pixels after an unfinished one. If the line ends before it does, that pixel
    /// is in the last cell.
    nearness: Reg<Word>,
    full: Reg<Bit>,
    dots: Reg<Word>,
    character: Reg<Word>,
    /// The leftmost character that the survey found unbegun.
    chosen: Reg<Word>,
    witness: DoseWitness,
}

impl DoseMemory {
    /// For a panel of this shape.
    pub fn new(shape: DoseShape) -> Self {
        let bits = bits_for(shape.stages).next_power_of_two();
        let depth = shape.width.div_ceil(16 / bits) * shape.height;
        let (margin, pitch) = shape.cells.unwrap_or((0, shape.width));
        let characters = shape.width / pitch + 2;
        // A pixel of one stage is never left unfinished.
        let last_cell = shape.last_cell.filter(|_| shape.stages > 1).unwrap_or(0);
        Self {
            pinout: Pinout::exact().omit("row_is_full"),
            last_cell: Const::of(last_cell),
            nearness: Reg::up_to(last_cell).no_reset(),
            stages: Const::of(shape.stages),
            bits: Const::of(bits),
            mask: Const::of(low_bits(bits)),
            top: Const::of(16 - bits),
            height: Const::of(shape.height),
            last_address: Const::of(depth - 1),
            singly: Const::new(shape.cells.is_some()),
            first_dots: Const::of((margin + pitch - 1) % pitch),
            cell_dots: Const::of(pitch - 1),
            no_cell: Const::of(characters),
            address: Reg::up_to(depth - 1).no_reset(),
            word: Reg::bits(16).no_reset(),
            place: WrapCounter::new(16 / bits),
            memory: SinglePortRam::new(16, depth, 16, shape.huge),
            lit: Reg::default().no_reset(),
            held_last: Reg::default().no_reset(),
            column: Reg::default().no_reset(),
            dots: Reg::up_to(pitch - 1).no_reset(),
            character: Reg::up_to(characters).no_reset(),
            chosen: Reg::up_to(characters).no_reset(),
            witness: DoseWitness::new(shape.width, shape.height, bits),
            ..Self::default()
        }
    }
}

impl Logic for DoseMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, step, address, word, lit, held, held_last, ended
        );
        dff_setup!(self, clock, column, column_valid);
        dff_setup!(self, clock, inked, conflict, staged, unbegun);
        dff_setup!(self, clock, dots, character, chosen, nearness, full);
        clock!(self, clock, place, memory);

        self.turn.next = (self.step.q.val() == Step::Pixels)
            & (self.ended.q.val() | (self.held.q.val() & !self.column_valid.q.val()));
        self.judge.next = self.turn.val() & !self.ended.q.val();
        self.pixels.start.next = self.work.start.val();
        self.pixels.line.next = self.work.line.val();
        self.pixels.ready.next = !self.held.q.val();
        if !self.held.q.val() {
            self.held.d.next = self.pixels.valid.val();
            self.lit.d.next = self.pixels.pixel.val().get_bit(0) & self.display_on.val();
            self.held_last.d.next = self.pixels.last.val();
        }

        // One pixel.
        self.had.next = self.word.q.val() & self.mask.val();
        self.admitted.next = !self.singly.val()
            | self.work.whole.val()
            | (self.character.q.val() == self.chosen.q.val());
        self.due.next = self.lit.q.val()
            & !self.ended.q.val()
            & !self.work.survey.val()
            & (self.had.val() != self.stages.val())
            & (self.had.val().any() | self.admitted.val());
        self.has.next = self.had.val();
        if self.due.val() {
            self.has.next = (self.had.val() + 1) & self.mask.val();
            if self.work.whole.val() {
                self.has.next = self.stages.val();
            }
        }
        if self.work.column_ready.val() {
            self.column_valid.d.next = false;
        }
        if self.judge.val() {
            self.held.d.next = false;
            self.ended.d.next = self.held_last.q.val();
            self.column.d.next = self.due.val();
            self.column_valid.d.next = !self.work.survey.val();
            if self.due.val() {
                self.inked.d.next = true;
            }
            if !self.lit.q.val() & self.had.val().any() {
                self.conflict.d.next = true;
            }
            if self.nearness.q.val().any() {
                self.nearness.d.next = self.nearness.q.val() - 1;
            }
            if self.has.val().any() & (self.has.val() != self.stages.val()) {
                self.staged.d.next = true;
                self.nearness.d.next = self.last_cell.val();
            }
            if self.lit.q.val() & !self.had.val().any() & !self.due.val() {
                self.unbegun.d.next = true;
                if self.work.survey.val() & (self.character.q.val() < self.chosen.q.val()) {
                    self.chosen.d.next = self.character.q.val();
                }
            }
            self.dots.d.next = self.dots.q.val() - 1;
            if self.dots.q.val() == 0 {
                self.dots.d.next = self.cell_dots.val();
                self.character.d.next = self.character.q.val() + 1;
            }
        }

        // One word.
        self.place.step.next = self.turn.val();
        self.place.clear.next = false;
        if self.turn.val() {
            self.word.d.next =
                (self.word.q.val() >> self.bits.val()) | (self.has.val() << self.top.val());
        }
        self.memory.address.next = self.address.q.val();
        self.memory.write.next = false;
        self.memory.write_lanes.next = 1.into();
        self.memory.write_data.next = self.word.q.val();
        match self.step.q.val() {
            Step::Idle => {
                self.address.d.next = self.work.line.val();
                self.word.d.next = 0.into();
                self.ended.d.next = false;
                self.dots.d.next = self.first_dots.val();
                self.character.d.next = 0.into();
                self.nearness.d.next = 0.into();
                if self.work.start.val() {
                    self.inked.d.next = false;
                    self.step.d.next = Step::Fetch;
                }
                if self.work.wipe.val() {
                    self.address.d.next = 0.into();
                    self.step.d.next = Step::Wipe;
                }
            }
            Step::Fetch => self.step.d.next = Step::Latch,
            Step::Latch => {
                self.word.d.next = self.memory.read_data.val();
                if self.work.whole.val() {
                    self.word.d.next = 0.into();
                }
                self.step.d.next = Step::Pixels;
            }
            Step::Pixels => {
                if self.turn.val() & self.place.last.val() {
                    self.step.d.next = Step::Store;
                }
            }
            Step::Store => {
                self.memory.write.next = true;
                self.address.d.next = self.address.q.val() + self.height.val();
                self.step.d.next = Step::Fetch;
                if self.ended.q.val() {
                    self.step.d.next = Step::Idle;
                }
            }
            Step::Wipe => {
                self.memory.write.next = true;
                self.address.d.next = self.address.q.val() + 1;
                if (self.address.q.val() & self.last_address.val()) == self.last_address.val() {
                    self.step.d.next = Step::Idle;
                }
            }
        }

        if self.ended.q.val() & self.nearness.q.val().any() {
            self.full.d.next = true;
        }
        if self.work.open.val() {
            self.full.d.next = false;
            self.conflict.d.next = false;
            self.staged.d.next = false;
            self.unbegun.d.next = false;
            if self.work.survey.val() {
                self.chosen.d.next = self.no_cell.val();
            }
        }
        self.work.busy.next = (self.step.q.val() != Step::Idle) | self.column_valid.q.val();
        self.work.column_valid.next = self.column_valid.q.val();
        self.work.column.next = self.column.q.val();
        self.work.inked.next = self.inked.q.val();
        self.work.conflict.next = self.conflict.q.val();
        self.work.staged.next = self.staged.q.val();
        self.work.unbegun.next = self.unbegun.q.val();
        self.row_is_full.next = self.full.q.val();

        clock!(self, clock, witness);
        self.witness.start.next = self.work.start.val();
        self.witness.wipe.next = self.work.wipe.val();
        self.witness.line.next = self.work.line.val();
        self.witness.survey.next = self.work.survey.val();
        self.witness.whole.next = self.work.whole.val();
        self.witness.busy.next = self.work.busy.val();
        self.witness.idle.next = self.step.q.val() == Step::Idle;
        self.witness.judge.next = self.judge.val();
        self.witness.held_last.next = self.held_last.q.val();
        self.witness.had.next = self.had.val();
        self.witness.has.next = self.has.val();
        self.work.watched_x.next = self.witness.pixel_x.val();
        self.work.watched_y.next = self.witness.pixel_y.val();
    }
}
