//! The driver for Sharp Memory-in-Pixel LCDs (Sharp specifications LD-29Y03 and LD-2023X13).

use crate::blocks::ports::PixelSink;
use crate::blocks::scan::LineTaker;
use crate::blocks::{PeriodTimer, WrapCounter};
use crate::hdl::prelude::*;

/// The framing and the times of a memory LCD's link.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MemoryLcdTiming {
    /// The bits of a line's address: 8 to 10.
    pub address_bits: u32,
    /// Whether its highest bit goes first, as JDI's panels take it.
    pub msb_first: bool,
    /// The dummy bits after a line's pixels, which are sent as zeros.
    pub padding: u32,
    /// The clocks for which SCLK is low: at least 2.
    pub low: u32,
    /// The clocks for which SCLK is high: at least 2.
    pub high: u32,
    /// The clocks between inversions of VCOM: even, and longer than a line.
    pub vcom_period: u32,
    /// Whether EXTCOMIN inverts VCOM, rather than the M1 bit.
    pub vcom_by_pin: bool,
    /// Each of the two waits at power-up, in steps of 16 SCLK periods: 1 to 15.
    pub power_up_steps: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Link {
    Rest,
    Setup,
    Header,
    Pixels,
    Finish,
}

/// Sends lines to a Sharp Memory-in-Pixel LCD, and keeps its VCOM alternating.
///
/// Every state but PIXELS lasts 16 periods of SCLK. The HEADER state sends every 16-bit word that
/// is not pixels: a first line's mode and address, a later line's gap and address, the trailer, and
/// the clear and hold commands. A transaction continues until no line is left or a VCOM inversion
/// is due. After reset the driver clears the panel, raises DISP, waits, starts VCOM, and waits
/// again.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct MemoryLcdDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The line-ratio controller.
    pub lines: LineTaker,
    /// The pixel source. SCLK pauses for a late pixel.
    pub pixels: PixelSink,
    /// The framebuffer is initialised.
    pub started: Input<Bit>,
    /// Drives DISP, once power-up is over. Lines and VCOM continue while it is low.
    pub display_on: Input<Bit>,
    /// Chip select, active high.
    pub scs: Output<Bit>,
    /// The serial clock.
    pub sclk: Output<Bit>,
    /// Data, which changes as SCLK falls.
    pub si: Output<Bit>,
    /// Each rising edge inverts VCOM. It stays low if VCOM is set by command.
    pub extcomin: Output<Bit>,
    /// High shows the panel's memory.
    pub disp: Output<Bit>,
    /// Power-up is not over, so the panel may hold an old picture.
    pub starting: Output<Bit>,
    address_shift: Const<Word>,
    before_address: Const<Word>,
    vcom_step: Const<Word>,
    final_step: Const<Word>,
    by_pin: Const<Bit>,
    msb_first: Const<Bit>,
    /// The bit of the address that each of the last slots sends, if its highest goes first.
    weight: Vec<Const<Word>>,
    slot_of: Vec<Const<Word>>,
    /// The line's address, which starts at 1.
    address: Reg<Word>,
    address_bit: Node<Bit>,
    bit_timer: PeriodTimer,
    vcom_timer: PeriodTimer,
    /// The dummy bits that end a line.
    dummies: Vec<WrapCounter>,
    has_dummies: Const<Bit>,
    /// The line's pixels have gone, and its dummy bits follow.
    padding: Reg<Bit>,
    /// The line's last pixel is taken.
    pixels_end: Node<Bit>,
    /// So is its last bit.
    line_ends: Node<Bit>,
    state: Reg<Link>,
    /// One-hot: the current slot, of the 16 SCLK periods in a state.
    slot: Reg<Word>,
    /// A period of SCLK ends.
    fall: Reg<Bit>,
    /// A slot ends.
    slot_ends: Reg<Bit>,
    /// The state's last slot ends.
    state_ends: Reg<Bit>,
    /// An SCLK period ends in the PIXELS state.
    take: Reg<Bit>,
    /// The power-up timer: after the clear command, a one is shifted in as each state ends.
    power_up: Reg<Word>,
    vcom_runs: Node<Bit>,
    powered: Node<Bit>,
    header_begins: Node<Bit>,
    /// A line follows this header.
    more: Reg<Bit>,
    goes_on: Node<Bit>,
    /// Requests the next line's number.
    request: Reg<Bit>,
    /// This header opens its transaction.
    first: Reg<Bit>,
    mode_bit: Reg<Bit>,
    line_bit: Reg<Bit>,
    /// The carry of a serial increment, as the panel's line addresses start at 1.
    carry: Reg<Bit>,
    /// SI holds a bit, so SCLK pulses in this period.
    pulsing: Reg<Bit>,
    /// SI holds a header's last bit, so the panel displays the previous line in this period.
    latching: Reg<Bit>,
    /// The polarity of VCOM.
    vcom: Reg<Bit>,
    inverts: Node<Bit>,
    /// A VCOM inversion is due. The panel accepts one only between transactions.
    vcom_due: Reg<Bit>,
    scs_pin: Reg<Bit>,
    sclk_pin: Reg<Bit>,
    si_pin: Reg<Bit>,
    extcomin_pin: Reg<Bit>,
    disp_pin: Reg<Bit>,
    /// A line has been requested, and not yet chosen.
    awaited: Reg<Bit>,
    /// The line is known before its address begins.
    line_is_in_time: Assertion,
    /// SCLK and SI are low while SCS is.
    idle_link_is_low: Assertion,
    /// Exactly one slot is current.
    slot_is_one_hot: Assertion,
}

impl MemoryLcdDriver {
    /// Keeps to `timing`.
    pub fn new(timing: MemoryLcdTiming) -> Self {
        let pin = || Reg::default().pin();
        let (shift, steps) = (16 - timing.address_bits, timing.power_up_steps);
        Self {
            address_shift: Const::of(shift),
            before_address: Const::of(1 << (shift - 1)),
            vcom_step: Const::of(2 << steps),
            final_step: Const::of(2 << (2 * steps)),
            by_pin: Const::new(timing.vcom_by_pin),
            msb_first: Const::new(timing.msb_first),
            weight: (0..timing.address_bits)
                .map(|bit| Const::of(1 << bit))
                .collect(),
            slot_of: (0..timing.address_bits)
                .map(|bit| Const::of(0x8000 >> bit))
                .collect(),
            address: Reg::bits(timing.address_bits).no_reset(),
            // `fall` is a clock behind the tick.
            bit_timer: PeriodTimer::marked(timing.low + timing.high, timing.low + 1),
            vcom_timer: PeriodTimer::new(timing.vcom_period >> u32::from(timing.vcom_by_pin)),
            dummies: Vec::from_iter((timing.padding > 0).then(|| WrapCounter::new(timing.padding))),
            has_dummies: Const::new(timing.padding > 0),
            slot: Reg::bits(16).reset_to(1),
            power_up: Reg::bits(2 * steps + 2),
            scs_pin: pin(),
            sclk_pin: pin(),
            si_pin: pin(),
            extcomin_pin: pin(),
            disp_pin: pin(),
            ..Self::default()
        }
    }
}

impl Logic for MemoryLcdDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, slot, fall, slot_ends, state_ends, take);
        dff_setup!(self, clock, power_up, more, request, first, mode_bit);
        dff_setup!(self, clock, line_bit, carry, pulsing, vcom, vcom_due);
        dff_setup!(self, clock, scs_pin, sclk_pin, si_pin, extcomin_pin);
        dff_setup!(self, clock, disp_pin, latching, awaited, padding, address);
        clock!(self, clock, bit_timer, vcom_timer);

        // Time.
        self.bit_timer.run.next = true;
        self.fall.d.next = self.bit_timer.tick.val();
        self.take.d.next = self.bit_timer.tick.val() & (self.state.q.val() == Link::Pixels);
        self.slot_ends.d.next = self.bit_timer.tick.val() & (self.state.q.val() != Link::Pixels);
        self.state_ends.d.next = self.bit_timer.tick.val() & self.slot.q.val().get_bit(15);
        if self.slot_ends.q.val() {
            self.slot.d.next = (self.slot.q.val() << 1) | (self.slot.q.val() >> 15);
        }

        // Power-up.
        if self.state_ends.q.val() {
            self.power_up.d.next = self.power_up.q.val() << 1;
            if self.power_up.q.val().get_bit(0) | (self.state.q.val() == Link::Finish) {
                self.power_up.d.next = (self.power_up.q.val() << 1) | 1;
            }
        }
        self.vcom_runs.next = (self.power_up.q.val() & self.vcom_step.val()).any();
        self.powered.next = (self.power_up.q.val() & self.final_step.val()).any();
        self.disp_pin.d.next =
            self.power_up.q.val().get_bit(1) & (self.display_on.val() | !self.powered.val());

        // VCOM. By pin the timer runs twice as fast, for a square wave.
        self.vcom_timer.run.next = self.vcom_runs.val();
        self.vcom.d.next = self.vcom.q.val() ^ self.vcom_timer.tick.val();
        self.inverts.next = self.vcom_timer.tick.val() & (self.vcom.q.val() | !self.by_pin.val());
        if self.state_ends.q.val() & (self.state.q.val() == Link::Rest) {
            self.vcom_due.d.next = false;
        }
        if self.inverts.val() {
            self.vcom_due.d.next = true;
        }
        self.extcomin_pin.d.next = self.by_pin.val() & self.vcom_runs.val() & !self.vcom.q.val();

        // The end of a line.
        self.pixels_end.next = self.take.q.val() & self.pixels.valid.val() & self.pixels.last.val();
        self.line_ends.next = self.pixels_end.val();
        for k in 0..self.dummies.len() {
            self.dummies[k].clock.next = self.clock.val();
            self.dummies[k].step.next = self.take.q.val() & self.padding.q.val();
            self.dummies[k].clear.next = false;
            self.line_ends.next =
                self.take.q.val() & self.padding.q.val() & self.dummies[k].last.val();
        }
        self.padding.d.next = self.has_dummies.val()
            & (self.pixels_end.val() | self.padding.q.val())
            & !self.line_ends.val();

        // The transaction.
        self.header_begins.next = false;
        match self.state.q.val() {
            Link::Rest => {
                if self.state_ends.q.val()
                    & ((self.started.val() & !self.power_up.q.val().get_bit(0))
                        | (self.powered.val()
                            & (self.lines.available.val()
                                | (self.vcom_due.q.val() & !self.by_pin.val()))))
                {
                    self.state.d.next = Link::Setup;
                }
            }
            Link::Setup => {
                if self.state_ends.q.val() {
                    self.header_begins.next = true;
                    self.state.d.next = Link::Header;
                }
            }
            Link::Header => {
                if self.state_ends.q.val() {
                    self.state.d.next = Link::Finish;
                    if self.more.q.val() {
                        self.state.d.next = Link::Pixels;
                    }
                }
            }
            Link::Pixels => {
                if self.line_ends.val() {
                    self.header_begins.next = true;
                    self.state.d.next = Link::Header;
                }
            }
            Link::Finish => {
                if self.state_ends.q.val() {
                    self.state.d.next = Link::Rest;
                }
            }
            _ => {
                self.state.d.next = Link::Rest;
            }
        }
        self.goes_on.next =
            self.lines.available.val() & self.powered.val() & !self.vcom_due.q.val();
        self.request.d.next = self.header_begins.val() & self.goes_on.val();
        self.more.d.next =
            self.request.q.val() | (self.more.q.val() & (self.state.q.val() == Link::Header));
        self.first.d.next = (self.state.q.val() == Link::Setup)
            | (self.first.q.val() & (self.state.q.val() == Link::Header));

        // The bits.
        self.mode_bit.d.next = self.first.q.val()
            & (self.state.q.val() == Link::Header)
            & ((self.slot.q.val().get_bit(0) & self.more.q.val())
                | (self.slot.q.val().get_bit(1) & self.vcom.q.val() & !self.by_pin.val())
                | (self.slot.q.val().get_bit(2) & !self.powered.val()));
        self.line_bit.d.next =
            ((self.lines.line.val() << self.address_shift.val()) & self.slot.q.val()).any();
        self.address.d.next = self.lines.line.val() + 1;
        self.address_bit.next = false;
        for k in 0..self.weight.len() {
            self.address_bit.next = self.address_bit.val()
                | ((self.address.q.val() & self.weight[k].val()).any()
                    & (self.slot.q.val() & self.slot_of[k].val()).any());
        }
        if self.msb_first.val() {
            self.line_bit.d.next = self.address_bit.val();
        }
        if self.fall.q.val() {
            self.latching.d.next = self.state_ends.q.val() & (self.state.q.val() == Link::Header);
            self.carry.d.next = !self.msb_first.val()
                & ((self.slot.q.val() & self.before_address.val()).any()
                    | (self.carry.q.val() & self.line_bit.q.val()));
            self.pulsing.d.next = (self.state.q.val() == Link::Header)
                | (self.take.q.val() & (self.pixels.valid.val() | self.padding.q.val()));
            self.si_pin.d.next = self.mode_bit.q.val()
                | (self.more.q.val() & (self.line_bit.q.val() ^ self.carry.q.val()))
                | (self.take.q.val() & self.pixels.pixel.val().get_bit(0) & !self.padding.q.val());
        }
        self.sclk_pin.d.next = (self.bit_timer.mark.val() & self.pulsing.q.val())
            | (self.sclk_pin.q.val() & !self.fall.q.val());
        self.scs_pin.d.next = self.state.q.val() != Link::Rest;

        self.lines.request.next = self.request.q.val();
        self.lines.progress.next = self.fall.q.val() & self.latching.q.val();
        self.lines.upkeep.next = self.inverts.val();
        self.lines.restart.next = false;
        self.pixels.start.next = self.lines.start.val();
        self.pixels.line.next = self.lines.line.val();
        self.pixels.ready.next = self.take.q.val();
        self.scs.next = self.scs_pin.q.val();
        self.sclk.next = self.sclk_pin.q.val();
        self.si.next = self.si_pin.q.val();
        self.extcomin.next = self.extcomin_pin.q.val();
        self.starting.next = !self.powered.val();
        self.disp.next = self.disp_pin.q.val();

        self.awaited.d.next =
            self.request.q.val() | (self.awaited.q.val() & !self.lines.start.val());
        self.line_is_in_time.when.next = self.awaited.q.val();
        self.line_is_in_time.holds.next =
            (self.state.q.val() == Link::Header) & (self.slot.q.val() < self.before_address.val());
        self.idle_link_is_low.when.next = !self.scs_pin.q.val();
        self.idle_link_is_low.holds.next = !self.sclk_pin.q.val() & !self.si_pin.q.val();
        self.slot_is_one_hot.holds.next =
            self.slot.q.val().any() & !(self.slot.q.val() & (self.slot.q.val() - 1)).any();
    }
}
