//! The VGA driver, for timings as in VESA's Display Monitor Timing standard.

use super::SyncCounter;
use crate::blocks::WrapCounter;
use crate::blocks::ports::PixelSink;
use crate::hdl::prelude::*;

/// A video mode. Each axis is its active part, front porch, sync pulse and back porch.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct VideoMode {
    /// A line, in pixels.
    pub horizontal: [u32; 4],
    /// A frame, in lines.
    pub vertical: [u32; 4],
    /// Whether the horizontal and the vertical sync pulse are high.
    pub positive: [bool; 2],
    /// The clocks to a pixel.
    pub divider: u32,
    /// The bits of each colour.
    pub colour_bits: u32,
}

/// Drives syncs and colours. Nothing but reset disturbs the syncs.
///
/// Each line is asked for as the one before it ends, so the source has the whole of horizontal
/// blanking to get ready. Vertical sync changes as horizontal sync begins.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct VgaDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source, which must keep up.
    pub source: PixelSink,
    /// The host wants a picture. Otherwise it is black.
    pub display_on: Input<Bit>,
    /// Display memory is fit to show.
    pub started: Input<Bit>,
    /// High for one clock as each line's blanking begins, in vertical blanking too.
    pub raster: Output<Bit>,
    /// High for one clock after a frame's last pixel.
    pub frame_done: Output<Bit>,
    /// Horizontal sync.
    pub hs: Output<Bit>,
    /// Vertical sync.
    pub vs: Output<Bit>,
    /// High with each pixel of the picture.
    pub de: Output<Bit>,
    /// Red, green and blue, from the top bits. Zero in blanking.
    pub rgb: Output<Word>,
    h_positive: Const<Bit>,
    v_positive: Const<Bit>,
    line_mask: Const<Word>,
    divider: WrapCounter,
    /// Front porch, sync, back porch, pixels.
    across: SyncCounter,
    /// Lines, front porch, sync, back porch.
    down: SyncCounter,
    /// The pins take their next values.
    tick: Node<Bit>,
    in_sync: Node<Bit>,
    active: Node<Bit>,
    /// High for one clock after each line.
    line_ended: Reg<Bit>,
    was_in_picture: Reg<Bit>,
    /// Pixels reach the pins.
    lit: Reg<Bit>,
    hs_pin: Reg<Bit>,
    vs_pin: Reg<Bit>,
    de_pin: Reg<Bit>,
    rgb_pin: Reg<Word>,
    /// The source has each pixel in time, and its line ends with the monitor's.
    source_keeps_up: Assertion,
    /// The colours are black in blanking.
    blanking_is_black: Assertion,
}

impl VgaDriver {
    /// Drives `mode`.
    pub fn new(mode: VideoMode) -> Self {
        let [active, front, sync, back] = mode.horizontal;
        let resting = |positive: bool| {
            if positive {
                Reg::default()
            } else {
                Reg::high()
            }
        };
        Self {
            h_positive: Const::new(mode.positive[0]),
            v_positive: Const::new(mode.positive[1]),
            line_mask: Const::of(low_bits(bits_for(mode.vertical[0] - 1))),
            divider: WrapCounter::new(mode.divider),
            across: SyncCounter::new([front, sync, back, active]),
            down: SyncCounter::new(mode.vertical),
            line_ended: Reg::high(),
            hs_pin: resting(mode.positive[0]).pin(),
            vs_pin: resting(mode.positive[1]).pin(),
            de_pin: Reg::default().pin(),
            rgb_pin: Reg::bits(3 * mode.colour_bits).pin(),
            ..Self::default()
        }
    }
}

impl Logic for VgaDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line_ended, was_in_picture, lit);
        dff_setup!(self, clock, hs_pin, vs_pin, de_pin, rgb_pin);
        clock!(self, clock, divider, across, down);
        self.divider.step.next = true;
        self.divider.clear.next = false;
        self.tick.next = self.divider.last.val();
        self.across.step.next = self.tick.val();
        self.down.step.next = self.tick.val() & self.across.last.val();
        self.line_ended.d.next = self.tick.val() & self.across.last.val();
        self.was_in_picture.d.next = !self.down.past[0].val();
        self.in_sync.next = self.across.past[0].val() & !self.across.past[1].val();
        self.active.next = self.across.past[2].val() & !self.down.past[0].val();

        self.raster.next = self.line_ended.q.val();
        self.frame_done.next = self.was_in_picture.q.val() & self.down.past[0].val();
        self.source.start.next = self.line_ended.q.val() & !self.down.past[0].val();
        self.source.line.next = self.down.value.val() & self.line_mask.val();
        self.source.ready.next = self.tick.val() & self.active.val();

        self.lit.d.next = self.display_on.val() & self.started.val();
        if self.tick.val() {
            self.hs_pin.d.next = self.in_sync.val() == self.h_positive.val();
            if self.in_sync.val() {
                self.vs_pin.d.next =
                    (self.down.past[1].val() & !self.down.past[2].val()) == self.v_positive.val();
            }
            self.de_pin.d.next = self.active.val();
            self.rgb_pin.d.next = 0.into();
            if self.active.val() & self.lit.q.val() {
                self.rgb_pin.d.next = self.source.pixel.val();
            }
        }
        self.hs.next = self.hs_pin.q.val();
        self.vs.next = self.vs_pin.q.val();
        self.de.next = self.de_pin.q.val();
        self.rgb.next = self.rgb_pin.q.val();

        self.source_keeps_up.when.next = self.tick.val() & self.active.val();
        self.source_keeps_up.holds.next =
            self.source.valid.val() & (self.source.last.val() == self.across.last.val());
        self.blanking_is_black.when.next = !self.de_pin.q.val();
        self.blanking_is_black.holds.next = self.rgb_pin.q.val() == 0;
    }
}
