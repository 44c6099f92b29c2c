//! What e-paper shows, and the drive that takes each dot to what the host has written.

use super::charge_witness::ChargeWitness;
use super::move_list::MoveList;
use super::refresh_player::RefreshFrame;
use crate::blocks::WrapCounter;
use crate::blocks::panel::storage::DoseServer;
use crate::blocks::ports::PixelSink;
use crate::hdl::prelude::*;

/// The sizes of a [`GlassMemory`].
#[derive(Clone, Copy, Debug)]
pub struct GlassShape {
    pub width: u32,
    pub height: u32,
    /// The bits of a dot: 1, 2 or 4.
    pub bits: u32,
    /// The most frames of a move, and the entries of the list of moves. Grey glass has neither.
    pub moves: Option<(u32, u32)>,
    /// Whether rows with nothing to drive are skipped.
    pub skips: bool,
    /// Whether the memory is SPRAM.
    pub huge: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Idle,
    /// The row's flags are being read, and the frame may have yet to begin.
    Look,
    Judge,
    Fetch,
    Latch,
    Dots,
    /// Completes the last word.
    Pad,
    Store,
    Drain,
    Close,
}

/// Holds the level that each dot shows or is moving to, and goes through a row at a dot a clock.
///
/// A dot that differs from the picture starts to move at once. If it was moving the other way, it
/// goes back by as many frames as it has come, so its net drive is always its distance from white.
/// With no room for the move, the changed rows are erased and rewritten by a refresh instead. The
/// picture is copied in a rewrite's first frame, so the host may write at any time.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct GlassMemory {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The writer. A `column` is a dot that is driven.
    pub work: DoseServer,
    /// With such a column: it is driven towards white.
    pub lightens: Output<Bit>,
    /// The pixel source.
    pub pixels: PixelSink,
    /// The frame of a refresh, or the length of a move.
    pub frame: RefreshFrame,
    /// The host wants the picture shown, and not white.
    pub display_on: Input<Bit>,
    /// This pass erases.
    pub clearing: Input<Bit>,
    /// The refresh is of every row.
    pub wiping: Input<Bit>,
    /// A refresh of every row is due, so no dot may start.
    pub wipe_waits: Input<Bit>,
    /// The writer has work left.
    pub writing: Input<Bit>,
    /// The host has changed the row.
    pub dirty: Input<Bit>,
    /// Clears that flag.
    pub clear: Output<Bit>,
    /// This pass has found a change to show.
    pub updated: Output<Bit>,
    bits: Const<Word>,
    white: Const<Word>,
    top: Const<Word>,
    height: Const<Word>,
    skips: Const<Bit>,
    step: Reg<Step>,
    /// The step is not IDLE. Decoding that would lengthen the path into the writer.
    busy: Reg<Bit>,
    /// The levels on the glass.
    levels: SinglePortRam,
    /// The next word to read, and the one in hand. A row's words are `height` apart.
    address: Reg<Word>,
    home: Reg<Word>,
    word: Reg<Word>,
    place: WrapCounter,
    ended: Reg<Bit>,
    /// Each row's state: in bit 0, it has moving dots; in bit 1, a refresh is due or under way.
    rows: Ram,
    moves: Vec<MoveList>,
    refreshing: Reg<Bit>,
    /// The row is part of the refresh.
    chosen: Reg<Bit>,
    /// The row has entries in the list of moves.
    listed: Reg<Bit>,
    /// The row has a change to show or a dot to drive.
    has_work: Reg<Bit>,
    /// The row is shifted into the panel, and not skipped.
    inked: Reg<Bit>,
    /// The panel's latch may hold a drive, so the next row cannot be skipped.
    latched: Reg<Bit>,
    copying: Reg<Bit>,
    may_start: Reg<Bit>,
    waits: Node<Bit>,
    run_ends: Node<Bit>,
    /// A pixel may be taken. It comes a clock after the driver's `column_ready`.
    pulls: Reg<Bit>,
    goes: Node<Bit>,
    wanted: Node<Word>,
    differs: Node<Bit>,
    level: Node<Word>,
    /// The dot of a clock ago: its level, whether it was given a new one, and its frames left.
    judged: Reg<Bit>,
    aim: Reg<Word>,
    turned: Reg<Bit>,
    refused: Reg<Bit>,
    had: Reg<Word>,
    code: Node<Word>,
    /// The dot of two clocks ago.
    column_valid: Reg<Bit>,
    column: Reg<Bit>,
    lighter: Reg<Bit>,
    has: Reg<Word>,
    drove: Reg<Bit>,
    behind: Reg<Bit>,
    conflict: Reg<Bit>,
    staged: Reg<Bit>,
    unbegun: Reg<Bit>,
    found: Reg<Bit>,
    witness: Vec<ChargeWitness>,
}

impl GlassMemory {
    pub fn new(shape: GlassShape) -> Self {
        let GlassShape {
            width,
            height,
            bits,
            ..
        } = shape;
        let depth = width.div_ceil(16 / bits) * height;
        let count_bits = shape
            .moves
            .map_or(0, |(frames, _)| bits_for(frames - 1).max(1));
        let flag = || Reg::default().no_reset();
        Self {
            bits: Const::of(bits),
            white: Const::of(low_bits(bits)),
            top: Const::of(16 - bits),
            height: Const::of(height),
            skips: Const::new(shape.skips),
            levels: SinglePortRam::new(16, depth, 16, shape.huge),
            address: Reg::up_to(depth - 1).no_reset(),
            home: Reg::up_to(depth - 1).no_reset(),
            word: Reg::bits(16).no_reset(),
            place: WrapCounter::new(16 / bits),
            rows: Ram::new(2, height),
            moves: Vec::from_iter(
                shape
                    .moves
                    .map(|(_, entries)| MoveList::new(width, count_bits, entries)),
            ),
            refreshing: flag(),
            chosen: flag(),
            listed: flag(),
            has_work: flag(),
            copying: flag(),
            may_start: flag(),
            aim: Reg::bits(bits).no_reset(),
            turned: flag(),
            refused: flag(),
            had: Reg::bits(count_bits).no_reset(),
            column: flag(),
            lighter: flag(),
            has: Reg::bits(count_bits).no_reset(),
            witness: Vec::from_iter(
                shape
                    .moves
                    .map(|(frames, _)| ChargeWitness::new(width, height, frames)),
            ),
            ..Self::default()
        }
    }
}

impl Logic for GlassMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, address, home, word, ended, refreshing);
        dff_setup!(self, clock, chosen, listed, has_work, inked, latched, busy);
        dff_setup!(
            self, clock, copying, may_start, judged, aim, turned, refused
        );
        dff_setup!(self, clock, had, column_valid, column, lighter, has, drove);
        dff_setup!(self, clock, behind, conflict, staged, unbegun, found, pulls);
        clock!(self, clock, levels, place, rows);

        // The row's flags.
        self.refreshing.d.next = self.clearing.val() | self.work.whole.val();
        self.rows.read.next = true;
        self.rows.read_address.next = self.work.line.val();
        self.rows.write.next = self.step.q.val() == Step::Close;
        self.rows.write_address.next = self.work.line.val();
        self.rows.write_data.next =
            bit_cast::<32, 1>((self.drove.q.val() & !self.refreshing.q.val()).into())
                | (bit_cast::<32, 1>((self.behind.q.val() | self.chosen.q.val()).into()) << 1);
        if self.step.q.val() == Step::Look {
            self.chosen.d.next = self.refreshing.q.val()
                & (self.wiping.val()
                    | self.rows.read_data.val().get_bit(1)
                    | (self.clearing.val() & self.frame.first.val() & self.dirty.val()));
            self.listed.d.next = !self.refreshing.q.val() & self.rows.read_data.val().get_bit(0);
            self.has_work.d.next =
                !self.refreshing.q.val() & (self.dirty.val() | self.rows.read_data.val().any());
        }
        self.clear.next = !self.refreshing.q.val()
            & self.has_work.q.val()
            & ((self.step.q.val() == Step::Judge) | (self.step.q.val() == Step::Fetch));
        self.copying.d.next = self.chosen.q.val() & self.frame.copies.val();

        // One dot: its level.
        self.waits.next = false;
        self.run_ends.next = false;
        self.may_start.d.next = false;
        self.had.d.next = 0.into();
        for k in 0..self.moves.len() {
            self.waits.next = self.moves[k].waits.val();
            self.run_ends.next = self.moves[k].run_ends.val();
            self.had.d.next = self.moves[k].had.val();
            self.may_start.d.next = self.moves[k].room.val()
                & !self.refreshing.q.val()
                & !self.conflict.q.val()
                & !self.wipe_waits.val();
        }
        self.pixels.start.next = self.step.q.val() == Step::Latch;
        self.pixels.line.next = self.work.line.val();
        self.pixels.ready.next = self.pulls.q.val();
        self.goes.next = self.pulls.q.val() & self.pixels.valid.val();
        self.pulls.d.next = self.work.column_ready.val()
            & !self.waits.val()
            & ((self.step.q.val() == Step::Dots)
                | ((self.step.q.val() == Step::Store) & !self.ended.q.val()))
            & !(self.goes.val()
                & (self.place.last.val() | self.pixels.last.val() | self.run_ends.val()));
        self.wanted.next = self.white.val();
        if self.display_on.val() {
            self.wanted.next = self.pixels.pixel.val() & self.white.val();
        }
        self.level.next = self.word.q.val() & self.white.val();
        self.differs.next = self.wanted.val() != (self.word.q.val() & self.white.val());
        if self.may_start.q.val() | self.copying.q.val() {
            self.level.next = self.wanted.val();
        }
        self.judged.d.next = self.goes.val();
        self.aim.d.next = self.level.val();
        self.turned.d.next = self.differs.val() & self.may_start.q.val();
        self.refused.d.next = self.differs.val() & !self.may_start.q.val();
        self.place.step.next = self.goes.val() | (self.step.q.val() == Step::Pad);
        self.place.clear.next = false;
        if self.goes.val() | (self.step.q.val() == Step::Pad) {
            self.word.d.next =
                (self.word.q.val() >> self.bits.val()) | (self.level.val() << self.top.val());
        }

        // Its drive.
        self.code.next = self.frame.codes.val() >> (self.aim.q.val() << 1);
        self.column_valid.d.next = self.judged.q.val();
        self.column.d.next = self.turned.q.val() | self.had.q.val().any();
        self.lighter.d.next = self.aim.q.val().get_bit(0);
        if self.refreshing.q.val() {
            self.column.d.next =
                self.chosen.q.val() & (self.code.val().get_bit(0) | self.code.val().get_bit(1));
            self.lighter.d.next = self.code.val().get_bit(1);
        }
        self.has.d.next = 0.into();
        if self.turned.q.val() {
            self.has.d.next = self.frame.repeats.val() - self.had.q.val();
        } else if self.had.q.val().any() {
            self.has.d.next = self.had.q.val() - 1;
        }
        if self.judged.q.val() & !self.refreshing.q.val() {
            if self.refused.q.val() {
                self.behind.d.next = true;
                self.conflict.d.next = true;
            }
            if self.refused.q.val() | self.turned.q.val() {
                self.found.d.next = true;
            }
        }
        if self.column_valid.q.val() & self.column.q.val() {
            self.drove.d.next = true;
        }
        for k in 0..self.moves.len() {
            self.moves[k].clock.next = self.clock.val();
            self.moves[k].between_rows.next = self.step.q.val() == Step::Idle;
            self.moves[k].listed.next = self.listed.q.val();
            self.moves[k].step.next = self.goes.val();
            self.moves[k].keep.next = self.column_valid.q.val();
            self.moves[k].has.next = self.has.q.val();
            self.moves[k].close.next =
                (self.step.q.val() == Step::Close) & self.drove.q.val() & !self.refreshing.q.val();
        }

        // One word. The next is read meanwhile.
        self.levels.write.next = self.step.q.val() == Step::Store;
        self.levels.write_lanes.next = 1.into();
        self.levels.write_data.next = self.word.q.val();
        self.levels.address.next = self.address.q.val();
        if self.step.q.val() == Step::Store {
            self.levels.address.next = self.home.q.val();
        }
        if (self.step.q.val() == Step::Latch) | (self.step.q.val() == Step::Store) {
            self.word.d.next = self.levels.read_data.val();
            self.home.d.next = self.address.q.val();
            self.address.d.next = self.address.q.val() + self.height.val();
        }
        match self.step.q.val() {
            Step::Idle => {
                self.address.d.next = self.work.line.val();
                self.ended.d.next = false;
                self.drove.d.next = false;
                self.behind.d.next = false;
                self.busy.d.next = self.work.start.val();
                if self.work.start.val() {
                    self.step.d.next = Step::Look;
                }
            }
            Step::Look => {
                if self.work.column_ready.val() {
                    self.step.d.next = Step::Judge;
                }
            }
            Step::Judge => {
                self.inked.d.next = false;
                self.busy.d.next = false;
                self.step.d.next = Step::Idle;
                if self.chosen.q.val()
                    | self.has_work.q.val()
                    | self.latched.q.val()
                    | !self.skips.val()
                {
                    self.inked.d.next = true;
                    self.busy.d.next = true;
                    self.step.d.next = Step::Fetch;
                }
            }
            Step::Fetch => self.step.d.next = Step::Latch,
            Step::Latch => self.step.d.next = Step::Dots,
            Step::Dots => {
                if self.goes.val() {
                    self.ended.d.next = self.pixels.last.val();
                    if self.place.last.val() {
                        self.step.d.next = Step::Store;
                    } else if self.pixels.last.val() {
                        self.step.d.next = Step::Pad;
                    }
                }
            }
            Step::Pad => {
                if self.place.last.val() {
                    self.step.d.next = Step::Store;
                }
            }
            Step::Store => {
                self.step.d.next = Step::Dots;
                if self.ended.q.val() {
                    self.step.d.next = Step::Drain;
                }
            }
            Step::Drain => self.step.d.next = Step::Close,
            Step::Close => {
                self.latched.d.next = self.drove.q.val();
                self.busy.d.next = false;
                if self.drove.q.val() & !self.refreshing.q.val() {
                    self.staged.d.next = true;
                }
                self.step.d.next = Step::Idle;
            }
            _ => self.step.d.next = Step::Idle,
        }

        // A pass that drives is followed by one more, which takes the voltage off its dots.
        if self.work.open.val() {
            self.latched.d.next = true;
            self.staged.d.next = false;
            self.found.d.next = false;
            self.unbegun.d.next = self.clearing.val() | self.work.whole.val();
            if self.clearing.val() {
                self.conflict.d.next = false;
            }
        }
        self.work.busy.next = self.busy.q.val();
        self.work.column_valid.next = self.column_valid.q.val();
        self.work.column.next = self.column.q.val();
        self.lightens.next = self.lighter.q.val();
        self.work.inked.next = self.inked.q.val();
        self.work.conflict.next = self.conflict.q.val();
        self.work.staged.next = self.staged.q.val();
        self.work.unbegun.next = self.unbegun.q.val() | self.conflict.q.val();
        self.work.watched_x.next = 0.into();
        self.work.watched_y.next = 0.into();
        self.updated.next = self.found.q.val();

        for k in 0..self.witness.len() {
            self.witness[k].clock.next = self.clock.val();
            self.witness[k].between_rows.next = self.step.q.val() == Step::Idle;
            self.witness[k].line.next = self.work.line.val();
            self.witness[k].level.next = self.aim.q.val().get_bit(0);
            self.witness[k].valid.next = self.column_valid.q.val();
            self.witness[k].driven.next = self.column.q.val();
            self.witness[k].lightens.next = self.lighter.q.val();
            self.witness[k].afresh.next = self.frame.afresh.val();
            self.witness[k].repeats.next = self.frame.repeats.val();
            self.witness[k].writing.next = self.writing.val();
        }
    }
}
