//! The data, clock and latch pins of a HUB75 panel.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Shifts one pass of a pair of rows into the panel, leftmost column first.
///
/// It runs in ticks of half a shift clock, and reads a column's upper and lower pixel on alternate
/// ticks. Data changes half a shift clock before the panel samples it.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ColumnShifter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Begin a pass. Allowed after reset, and after `finished`.
    pub start: Input<Bit>,
    /// The pass's last shift clock ends with this clock.
    pub finished: Output<Bit>,
    /// Clock enable for the pipeline that fetches `bits`.
    pub tick: Output<Bit>,
    /// The column to read.
    pub column: Output<Word>,
    /// Read the lower row.
    pub lower: Output<Bit>,
    /// For each port, the three data bits of the pixel requested two ticks ago.
    pub bits: Vec<Input<Word>>,
    /// The scan test is shown.
    pub testing: Input<Bit>,
    /// With `testing`: the bits for every port.
    pub test_bits: Input<Word>,
    /// The pass is shifted, or has only the columns left that wait for the latch.
    pub awaits_latch: Output<Bit>,
    /// Those columns have yet to be shifted, so the latch must stay high.
    pub trailing: Output<Bit>,
    /// Raise the latch pin. Never during a pass.
    pub latch: Input<Bit>,
    /// This pass writes a register of the panel's driver chips, in place of pixels.
    pub setting_up: Input<Bit>,
    /// With `setting_up`: the next bit, for all six data lines.
    pub setup_bit: Input<Bit>,
    /// With `setting_up`: the latch pin is high for the next bit.
    pub setup_latch: Input<Bit>,
    /// A column goes to the pins at the next clock.
    pub loading: Output<Bit>,
    /// The upper row's data pins.
    pub rgb0: Output<Word>,
    /// The lower row's data pins.
    pub rgb1: Output<Word>,
    /// The shift clock pin.
    pub shift_clock: Output<Bit>,
    /// The latch pin.
    pub lat: Output<Bit>,
    idles_high: Const<Bit>,
    all_pins: Const<Word>,
    /// The chips take the latch during a row's last shift clocks.
    trails: Const<Bit>,
    /// The column that is being read as the first of those goes to the pins.
    pause_column: Const<Word>,
    port_shift: Vec<Const<Word>>,
    lamps: Node<Word>,
    pauses: Node<Bit>,
    paused: Reg<Bit>,
    unfinished: Reg<Bit>,
    divider: WrapCounter,
    columns: WrapCounter,
    reading: Reg<Bit>,
    reading_lower: Reg<Bit>,
    /// A delay line, clocked by ticks, that follows each request for a lower pixel.
    column_age: Reg<Word>,
    /// A delay line, clocked by ticks, that follows the request for the row's last pixel.
    end_age: Reg<Word>,
    upper_bits: Reg<Word>,
    rgb0_pin: Reg<Word>,
    rgb1_pin: Reg<Word>,
    clock_pin: Reg<Bit>,
    latch_pin: Reg<Bit>,
    idle: Node<Bit>,
    /// A pass is never begun or latched while one is being shifted.
    passes_do_not_overlap: Assertion,
    /// Between passes, the next pixel to read is the first.
    rests_at_first_column: Assertion,
}

impl ColumnShifter {
    /// For rows of `width` pixels, with `half_period` clocks to each level of the shift clock.
    /// The panel takes data on the rising edge, or with `falling`, on the falling one.
    /// The last `trail` shift clocks of a pass come under the latch.
    pub fn new((width, ports): (u32, u32), half_period: u32, falling: bool, trail: u32) -> Self {
        let clock_pin = if falling { Reg::high() } else { Reg::default() };
        Self {
            idles_high: Const::new(falling),
            bits: signals(ports as usize),
            all_pins: Const::hex(low_bits(3 * ports)),
            trails: Const::new(trail > 0),
            pause_column: Const::of(width + 1 - trail),
            port_shift: (0..ports).map(|port| Const::of(3 * port)).collect(),
            divider: WrapCounter::new(half_period),
            columns: WrapCounter::new(width),
            column_age: Reg::bits(3),
            end_age: Reg::bits(4),
            upper_bits: Reg::bits(3 * ports).no_reset(),
            rgb0_pin: Reg::bits(3 * ports).no_reset(),
            rgb1_pin: Reg::bits(3 * ports).no_reset(),
            clock_pin: clock_pin.pin(),
            latch_pin: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for ColumnShifter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reading, reading_lower, column_age, end_age);
        dff_setup!(self, clock, upper_bits, rgb0_pin, rgb1_pin);
        dff_setup!(self, clock, clock_pin, latch_pin, paused, unfinished);
        clock!(self, clock, divider, columns);

        self.divider.step.next = true;
        self.divider.clear.next = self.start.val() | (self.trails.val() & self.paused.q.val());
        self.tick.next = self.divider.last.val() & !(self.trails.val() & self.paused.q.val());
        self.columns.step.next = self.tick.val() & self.reading_lower.q.val();
        self.columns.clear.next = false;
        self.column.next = self.columns.value.val();
        self.lower.next = self.reading_lower.q.val();
        self.loading.next = self.tick.val() & self.column_age.q.val().get_bit(1);
        self.finished.next = self.tick.val() & self.end_age.q.val().get_bit(3);

        self.pauses.next = self.loading.val()
            & !self.setting_up.val()
            & (self.columns.value.val() == self.pause_column.val());
        self.paused.d.next = self.pauses.val() | (self.paused.q.val() & !self.latch_pin.q.val());
        self.unfinished.d.next =
            self.pauses.val() | (self.unfinished.q.val() & !self.finished.val());
        self.trailing.next = self.trails.val() & self.unfinished.q.val();
        self.awaits_latch.next = self.finished.val();
        if self.trails.val() & !self.setting_up.val() {
            self.awaits_latch.next = self.pauses.val();
        }
        self.lamps.next = 0.into();
        for k in 0..self.bits.len() {
            if self.testing.val() {
                self.lamps.next =
                    self.lamps.val() | (self.test_bits.val() << self.port_shift[k].val());
            } else {
                self.lamps.next =
                    self.lamps.val() | (self.bits[k].val() << self.port_shift[k].val());
            }
        }

        self.reading.d.next = self.start.val()
            | (self.reading.q.val()
                & !(self.tick.val() & self.reading_lower.q.val() & self.columns.last.val()));
        if self.tick.val() {
            self.reading_lower.d.next = self.reading.q.val() & !self.reading_lower.q.val();
            self.column_age.d.next = (self.column_age.q.val() << 1)
                | bit_cast::<32, 1>(self.reading_lower.q.val().into());
            self.end_age.d.next = (self.end_age.q.val() << 1)
                | bit_cast::<32, 1>((self.reading_lower.q.val() & self.columns.last.val()).into());
            self.upper_bits.d.next = self.lamps.val();
            self.clock_pin.d.next = self.column_age.q.val().get_bit(2) ^ self.idles_high.val();
        }
        if self.loading.val() {
            self.rgb0_pin.d.next = self.upper_bits.q.val();
            self.rgb1_pin.d.next = self.lamps.val();
        }
        if !self.setting_up.val() {
            self.latch_pin.d.next = self.latch.val();
        } else if self.loading.val() {
            self.latch_pin.d.next = self.setup_latch.val();
            self.rgb0_pin.d.next = 0.into();
            self.rgb1_pin.d.next = 0.into();
            if self.setup_bit.val() {
                self.rgb0_pin.d.next = self.all_pins.val();
                self.rgb1_pin.d.next = self.all_pins.val();
            }
        } else if self.finished.val() {
            self.latch_pin.d.next = false;
        }
        self.rgb0.next = self.rgb0_pin.q.val();
        self.rgb1.next = self.rgb1_pin.q.val();
        self.shift_clock.next = self.clock_pin.q.val();
        self.lat.next = self.latch_pin.q.val();

        self.idle.next = !self.reading.q.val()
            & (self.column_age.q.val() == 0)
            & (self.end_age.q.val() == 0)
            & (self.clock_pin.q.val() == self.idles_high.val());
        self.passes_do_not_overlap.when.next =
            self.start.val() | (self.latch.val() & !self.trailing.val());
        self.passes_do_not_overlap.holds.next = self.idle.val();
        self.rests_at_first_column.when.next = !self.reading.q.val();
        self.rests_at_first_column.holds.next =
            !self.reading_lower.q.val() & (self.columns.value.val() == 0);
    }
}
