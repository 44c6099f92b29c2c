//! The output-enable pin of a HUB75 panel.

use crate::hdl::prelude::*;

/// Times each pass, and drives the output-enable pin.
///
/// A counter falls from all ones, and the pass ends when it wraps. The LEDs are lit while its top
/// bits are within `row_brightness`. So `brightness` scales every pass by the same fraction, and
/// changes neither the ratios of the greys nor the frame rate.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LightTimer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A pass has been latched. Never while `busy`.
    pub latched: Input<Bit>,
    /// With `latched`: the pass is its row's first, so the settings are sampled for the row.
    pub first: Input<Bit>,
    /// Begin the latched pass. Never while `busy`.
    pub start: Input<Bit>,
    /// From 0 for dark to 255.
    pub brightness: Input<Word>,
    /// Low keeps the LEDs dark.
    pub display_on: Input<Bit>,
    /// The pass is running. The pin follows two clocks behind.
    pub busy: Output<Bit>,
    /// The LEDs are lit from the next clock.
    pub lighting: Output<Bit>,
    /// The output-enable pin, low for lit.
    pub oe_n: Output<Bit>,
    bits: Const<Word>,
    ones: Const<Word>,
    fixed_stride: Const<Word>,
    halved: Const<Word>,
    step_shift: Const<Word>,
    step_scale: Const<Word>,
    within_step: Const<Word>,
    limit: Const<Word>,
    is_limited: Const<Bit>,
    /// The low bits of the counter's negative step. They fill with ones from the top, which halves
    /// the step, so each bit plane lasts twice as long as the one before.
    stride: Reg<Word>,
    count: Reg<Word>,
    sum: Node<Word>,
    /// How much of the pass remains, from 255 down, in whole steps of brightness.
    remaining: Node<Word>,
    within_limit: Node<Bit>,
    row_brightness: Reg<Word>,
    running: Reg<Bit>,
    /// The LEDs are lit from the next clock.
    lit: Reg<Bit>,
    dark_pin: Reg<Bit>,
    /// A pass is neither latched nor begun while one is running.
    passes_do_not_overlap: Assertion,
}

impl LightTimer {
    /// The first of `planes` passes lasts 2^`unit_bits` clocks; with one plane, all do. Brightness
    /// has 2^`step_bits` steps, at most 128 and one a clock, and counts as no more than `limit`.
    pub fn new(planes: u32, unit_bits: u32, step_bits: u32, limit: u32) -> Self {
        let bits = unit_bits + planes - 1;
        Self {
            bits: Const::of(bits),
            ones: Const::of(low_bits(bits)),
            fixed_stride: Const::of(low_bits(unit_bits) << (planes - 1)),
            halved: Const::of((1 << (planes - 1)) >> 1),
            step_shift: Const::of(bits - step_bits),
            step_scale: Const::of(8 - step_bits),
            within_step: Const::of(low_bits(8 - step_bits)),
            limit: Const::of(limit),
            is_limited: Const::new(limit < 255),
            stride: Reg::bits(planes - 1).no_reset(),
            count: Reg::bits(bits).no_reset(),
            row_brightness: Reg::bits(8).no_reset(),
            dark_pin: Reg::high().pin(),
            ..Self::default()
        }
    }
}

impl Logic for LightTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stride, count, row_brightness);
        dff_setup!(self, clock, running, lit, dark_pin);

        if self.latched.val() {
            self.stride.d.next = (self.stride.q.val() >> 1) | self.halved.val();
            if self.first.val() {
                self.stride.d.next = 0.into();
            }
        }
        if self.latched.val() & self.first.val() {
            self.row_brightness.d.next = self.brightness.val();
            if !self.display_on.val() {
                self.row_brightness.d.next = 0.into();
            }
        }

        self.sum.next = self.count.q.val() + (self.fixed_stride.val() | self.stride.q.val());
        self.count.d.next = self.ones.val();
        if self.running.q.val() {
            self.count.d.next = self.sum.val();
        }
        self.running.d.next =
            self.start.val() | (self.running.q.val() & (self.sum.val() >> self.bits.val()).any());
        self.busy.next = self.running.q.val();

        self.remaining.next = ((self.count.q.val() >> self.step_shift.val())
            << self.step_scale.val())
            | self.within_step.val();
        self.within_limit.next = (self.remaining.val() + self.limit.val()).get_bit(8);
        self.lit.d.next = self.running.q.val()
            & (self.remaining.val() + self.row_brightness.q.val()).get_bit(8)
            & (!self.is_limited.val() | self.within_limit.val());
        self.lighting.next = self.lit.q.val();
        self.dark_pin.d.next = !self.lit.q.val();
        self.oe_n.next = self.dark_pin.q.val();

        self.passes_do_not_overlap.when.next = self.latched.val() | self.start.val();
        self.passes_do_not_overlap.holds.next = !self.running.q.val();
    }
}
