//! The driver for the line-addressed ferroelectric panel of JP2931363B2.

use crate::blocks::ports::PixelSink;
use crate::blocks::scan::LineTaker;
use crate::blocks::{PeriodTimer, Synchroniser, WrapCounter};
use crate::hdl::prelude::*;

/// Sends one line, with its address, for each HSYNC that a ferroelectric panel gives.
///
/// Sync inputs are deglitched: they must be high for three clocks. An HSYNC that comes while a line
/// is being sent is ignored.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FerroelectricDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The line-ratio controller.
    pub lines: LineTaker,
    /// The pixel source. The data clock pauses for a late pixel.
    pub pixels: PixelSink,
    /// The framebuffer is initialised.
    pub started: Input<Bit>,
    /// Drives `disp`. Lines continue while it is low.
    pub display_on: Input<Bit>,
    /// Asynchronous. It rises when the panel has accepted a line and is ready for another.
    pub hsync: Input<Bit>,
    /// Asynchronous. It rises, no later than HSYNC, when the panel's frame is over.
    pub vsync: Input<Bit>,
    /// High around a line's data.
    pub enable: Output<Bit>,
    /// With `enable`: the line, from 0 at the top.
    pub address: Output<Word>,
    /// The panel samples `data` on its rising edge.
    pub data_clock: Output<Bit>,
    /// The next pixels, the leftmost in bit 0. 1 is white.
    pub data: Output<Word>,
    /// High shows the panel. Low in reset.
    pub disp: Output<Bit>,
    newest: Const<Word>,
    before_middle: Const<Word>,
    hsync_in: Synchroniser,
    vsync_in: Synchroniser,
    /// The latest samples of a sync input, with the newest in bit 0.
    hsync_seen: Reg<Word>,
    vsync_seen: Reg<Word>,
    /// HSYNC has requested a line.
    line_due: Reg<Bit>,
    /// VSYNC is active.
    frame_over: Reg<Bit>,
    /// Requests the next line's number.
    request: Reg<Bit>,
    /// High from the request until the line has been sent.
    engaged: Reg<Bit>,
    /// The line's last pixel has been taken.
    drained: Reg<Bit>,
    /// The last word is on the pins.
    closing: Reg<Bit>,
    /// A word is on the pins.
    loaded: Reg<Bit>,
    /// Divides the clock down to the pixel rate.
    pace: Vec<PeriodTimer>,
    beat: Node<Bit>,
    /// One pixel time has passed, with a pixel or after the line's last.
    shift: Reg<Bit>,
    pixel: Reg<Bit>,
    pixel_last: Reg<Bit>,
    place: WrapCounter,
    /// Paces the low-power refresh.
    upkeep: WrapCounter,
    gathered: Reg<Word>,
    word: Node<Word>,
    disp_pin: Reg<Bit>,
    enable_pin: Reg<Bit>,
    address_pin: Reg<Word>,
    clock_pin: Reg<Bit>,
    data_pin: Reg<Word>,
    /// The data clock pulses only inside `enable`.
    clock_is_framed: Assertion,
}

impl FerroelectricDriver {
    /// For `lines` lines, sent `data_bits` pixels at a time: an even number that divides the width.
    /// A pixel takes `pixel_clocks`. The low-power setting refreshes one line in `upkeep` HSYNCs.
    pub fn new(lines: u32, data_bits: u32, pixel_clocks: u32, upkeep: u32) -> Self {
        let paced = (pixel_clocks > 1).then(|| PeriodTimer::new(pixel_clocks));
        Self {
            newest: Const::of(1 << (data_bits - 1)),
            before_middle: Const::of(data_bits / 2 - 1),
            hsync_in: Synchroniser::new(1, 1),
            vsync_in: Synchroniser::new(1, 1),
            hsync_seen: Reg::bits(5).reset_to(0x1f),
            vsync_seen: Reg::bits(3).reset_to(7),
            pace: paced.into_iter().collect(),
            upkeep: WrapCounter::new(upkeep),
            place: WrapCounter::new(data_bits),
            gathered: Reg::bits(data_bits).no_reset(),
            disp_pin: Reg::default().pin(),
            enable_pin: Reg::default().pin(),
            address_pin: Reg::up_to(lines - 1).pin(),
            clock_pin: Reg::default().pin(),
            data_pin: Reg::bits(data_bits).pin(),
            ..Self::default()
        }
    }
}

impl Logic for FerroelectricDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, hsync_seen, vsync_seen, line_due, frame_over);
        dff_setup!(self, clock, request, engaged, drained, closing);
        dff_setup!(self, clock, loaded, shift, pixel, pixel_last, gathered);
        dff_setup!(self, clock, disp_pin, enable_pin, address_pin);
        dff_setup!(self, clock, clock_pin, data_pin);
        clock!(self, clock, hsync_in, vsync_in, place, upkeep);

        // The panel's pace. HSYNC is held back, so that a VSYNC beside it acts first.
        self.hsync_in.raw.next = bit_cast::<32, 1>(self.hsync.val().into());
        self.vsync_in.raw.next = bit_cast::<32, 1>(self.vsync.val().into());
        self.hsync_seen.d.next = (self.hsync_seen.q.val() << 1) | self.hsync_in.settled.val();
        self.vsync_seen.d.next = (self.vsync_seen.q.val() << 1) | self.vsync_in.settled.val();
        self.line_due.d.next = (self.hsync_seen.q.val() >> 1) == 7;
        self.frame_over.d.next = (self.vsync_seen.q.val() == 3) & self.vsync_in.settled.val().any();
        self.request.d.next = self.line_due.q.val()
            & !self.engaged.q.val()
            & self.started.val()
            & self.lines.available.val();
        if self.request.q.val() {
            self.engaged.d.next = true;
        }
        if self.lines.start.val() {
            self.enable_pin.d.next = !self.lines.spare.val();
            self.address_pin.d.next = self.lines.line.val();
        }

        // The pixels.
        self.beat.next = true;
        for k in 0..self.pace.len() {
            self.pace[k].clock.next = self.clock.val();
            self.pace[k].run.next = self.engaged.q.val();
            self.beat.next = self.pace[k].tick.val();
        }
        self.pixels.ready.next = self.beat.val();
        self.shift.d.next = self.beat.val() & (self.pixels.valid.val() | self.drained.q.val());
        self.pixel.d.next = self.pixels.pixel.val().get_bit(0);
        self.pixel_last.d.next = self.pixels.last.val();
        if self.beat.val() & self.pixels.valid.val() & self.pixels.last.val() {
            self.drained.d.next = true;
        }

        self.word.next = self.gathered.q.val() >> 1;
        if self.pixel.q.val() {
            self.word.next = (self.gathered.q.val() >> 1) | self.newest.val();
        }
        self.place.step.next = self.shift.q.val();
        self.place.clear.next = !self.engaged.q.val();
        if self.shift.q.val() {
            self.gathered.d.next = self.word.val();
            if self.place.value.val() == self.before_middle.val() {
                self.clock_pin.d.next = self.loaded.q.val() & self.enable_pin.q.val();
            }
            if self.place.last.val() {
                self.clock_pin.d.next = false;
                self.data_pin.d.next = self.word.val();
                self.loaded.d.next = !self.closing.q.val();
                self.closing.d.next = self.pixel_last.q.val() & !self.closing.q.val();
                if self.closing.q.val() {
                    self.data_pin.d.next = 0.into();
                    self.drained.d.next = false;
                    self.engaged.d.next = false;
                    self.enable_pin.d.next = false;
                }
            }
        }
        self.disp_pin.d.next = self.display_on.val() & self.started.val();

        self.lines.request.next = self.request.q.val();
        // A line is sent after one HSYNC, driven from the next, and on the glass at the third.
        self.lines.progress.next = self.line_due.q.val();
        self.lines.upkeep.next = self.upkeep.last.val() & self.line_due.q.val();
        self.lines.restart.next = self.frame_over.q.val();
        self.upkeep.step.next = self.line_due.q.val();
        self.upkeep.clear.next = false;
        self.pixels.start.next = self.lines.start.val();
        self.pixels.line.next = self.lines.line.val();
        self.disp.next = self.disp_pin.q.val();
        self.enable.next = self.enable_pin.q.val();
        self.address.next = self.address_pin.q.val();
        self.data_clock.next = self.clock_pin.q.val();
        self.data.next = self.data_pin.q.val();

        self.clock_is_framed.when.next = self.clock_pin.q.val();
        self.clock_is_framed.holds.next = self.enable_pin.q.val();
    }
}
