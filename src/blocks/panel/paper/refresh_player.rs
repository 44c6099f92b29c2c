//! The waveforms that erase and rewrite e-paper.

use crate::hdl::prelude::*;

interface! {
    /// The frame of a refresh, from the player's side.
    RefreshSource =>
    /// The frame of a refresh, from the side of the glass's memory.
    RefreshFrame,
    forward {
        /// Two bits for each level from black: 01 darkens, 10 lightens, and 00 rests.
        codes: Word,
        /// The further frames with those codes. Between refreshes: the frames of a move, less one.
        repeats: Word,
        /// It is the first of an erase or of a rewrite.
        first: Bit,
        /// The picture is copied in it.
        copies: Bit,
        /// It is the first of the clear of unknown glass.
        afresh: Bit,
    }
    backward {}
}

/// Frames that are all alike.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub codes: u32,
    /// From 1 to 256.
    pub frames: u32,
    /// The clocks for which a row is driven.
    pub clocks: u32,
}

const NAMES: [&str; 4] = ["clear", "flash", "erase", "rewrite"];

/// Plays four waveforms for each range of temperature: the clear of unknown glass, the flash and the
/// erase, which take dots to white, and the rewrite, which takes them from it.
///
/// It takes up a new range only while every dot is white, so each dot goes back to white by the
/// waveform that brought it.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RefreshPlayer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A pass begins.
    pub open: Input<Bit>,
    /// A pass ends.
    pub pass_done: Input<Bit>,
    /// The pass erases.
    pub clearing: Input<Bit>,
    /// The pass rewrites.
    pub rewriting: Input<Bit>,
    /// The refresh is of every row.
    pub wiping: Input<Bit>,
    /// The supply has failed, so the glass is unknown.
    pub lost: Input<Bit>,
    /// The range that the temperature is in.
    pub range: Input<Word>,
    /// The frame.
    pub frame: RefreshSource,
    /// The clocks for which it drives a row, less two.
    pub row_clocks: Output<Word>,
    /// Another frame follows.
    pub more: Output<Bit>,
    /// The glass was written for another range.
    pub stale: Output<Bit>,
    usual_clocks: Const<Word>,
    /// The waveforms' codes.
    codes: Rom,
    /// The waveforms' lengths. Above its repeats, a run has the next one's address, or 0 if it is the last.
    links: Rom,
    /// The waveforms' times.
    times: Vec<Rom>,
    address: Reg<Word>,
    played: Reg<Word>,
    run_ends: Reg<Bit>,
    continues: Reg<Bit>,
    playing: Reg<Bit>,
    first: Reg<Bit>,
    known: Reg<Bit>,
    unknown_glass: Reg<Bit>,
    refreshes: Node<Bit>,
    adopts: Node<Bit>,
    held_range: Reg<Word>,
    chosen_range: Node<Word>,
    waveform: Node<Word>,
}

impl RefreshPlayer {
    /// `ranges` holds each range's waveforms, none of them empty, for dots of `bits` bits.
    pub fn new(ranges: &[[Vec<Run>; 4]], bits: u32) -> Self {
        // The first run of each is at four times its range, plus its number.
        let (mut runs, mut rest) = (Vec::new(), Vec::new());
        for (number, waveform) in ranges.iter().flatten().enumerate() {
            for (k, run) in waveform.iter().enumerate() {
                let after = 4 * ranges.len() + rest.len() + usize::from(k > 0);
                let next = if k + 1 < waveform.len() { after } else { 0 };
                let note = format!(
                    "range {}, {}: {} frames",
                    number / 4,
                    NAMES[number % 4],
                    run.frames
                );
                (if k == 0 { &mut runs } else { &mut rest }).push((*run, next as u32, note));
            }
        }
        runs.append(&mut rest);
        let last = runs.len() as u32 - 1;
        let column =
            |of: &dyn Fn(Run, u32) -> u32| Vec::from_iter(runs.iter().map(|run| of(run.0, run.1)));
        let notes = Vec::from_iter(runs.iter().map(|run| run.2.clone()));
        let times = column(&|run, _| run.clocks - 2);
        let longest = times.iter().copied().max().unwrap_or(0);
        let repeats = runs.iter().map(|run| run.0.frames - 1).max().unwrap_or(0);
        Self {
            usual_clocks: Const::of(longest),
            codes: Rom::new(2 << bits, &column(&|run, _| run.codes)).with_notes(&notes),
            links: Rom::new(
                8 + bits_for(last),
                &column(&|run, next| next << 8 | (run.frames - 1)),
            ),
            times: Vec::from_iter(
                times
                    .iter()
                    .any(|&time| time != longest)
                    .then(|| Rom::new(bits_for(longest), &times)),
            ),
            address: Reg::up_to(last),
            played: Reg::up_to(repeats),
            run_ends: Reg::default().no_reset(),
            continues: Reg::default().no_reset(),
            held_range: Reg::up_to(ranges.len() as u32 - 1),
            ..Self::default()
        }
    }
}

impl Logic for RefreshPlayer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, played, run_ends, continues, playing);
        dff_setup!(self, clock, first, known, unknown_glass, held_range);
        clock!(self, clock, codes, links);
        self.codes.read.next = true;
        self.codes.read_address.next = self.address.q.val();
        self.links.read.next = true;
        self.links.read_address.next = self.address.q.val();
        self.row_clocks.next = self.usual_clocks.val();
        for k in 0..self.times.len() {
            self.times[k].clock.next = self.clock.val();
            self.times[k].read.next = true;
            self.times[k].read_address.next = self.address.q.val();
            self.row_clocks.next = self.times[k].read_data.val();
        }

        self.refreshes.next = self.clearing.val() | self.rewriting.val();
        self.run_ends.d.next = self.played.q.val() == (self.links.read_data.val() & 0xff);
        self.continues.d.next = self.refreshes.val()
            & (!self.run_ends.q.val() | (self.links.read_data.val() >> 8).any());
        if self.pass_done.val() {
            self.playing.d.next = self.continues.q.val();
        }
        self.waveform.next = 2.into();
        if self.rewriting.val() {
            self.waveform.next = 3.into();
        } else if self.wiping.val() {
            self.waveform.next = bit_cast::<32, 1>(self.known.q.val().into());
        }
        self.adopts.next = self.wiping.val() & (self.rewriting.val() | !self.known.q.val());
        self.chosen_range.next = self.held_range.q.val();
        if self.adopts.val() {
            self.chosen_range.next = self.range.val();
        }
        if self.open.val() {
            self.first.d.next = self.refreshes.val() & !self.playing.q.val();
            self.played.d.next = 0.into();
            if self.playing.q.val() & !self.run_ends.q.val() {
                self.played.d.next = self.played.q.val() + 1;
            } else if self.playing.q.val() {
                self.address.d.next = self.links.read_data.val() >> 8;
            } else if self.refreshes.val() {
                self.address.d.next = (self.chosen_range.val() << 2) | self.waveform.val();
                self.held_range.d.next = self.chosen_range.val();
                self.unknown_glass.d.next = self.waveform.val() == 0;
                if self.waveform.val() == 0 {
                    self.known.d.next = true;
                }
            }
        }
        if self.lost.val() {
            self.known.d.next = false;
        }
        self.frame.codes.next = self.codes.read_data.val();
        self.frame.repeats.next = self.links.read_data.val() & 0xff;
        self.frame.first.next = self.first.q.val();
        self.frame.copies.next =
            self.first.q.val() & (self.rewriting.val() | self.unknown_glass.q.val());
        self.frame.afresh.next =
            self.first.q.val() & self.unknown_glass.q.val() & self.known.q.val();
        self.more.next = self.continues.q.val();
        self.stale.next = self.range.val() != self.held_range.q.val();
    }
}
