//! The pixel lines of a row of text.

use super::TextShape;
use crate::hdl::prelude::*;

/// Lists the pixel lines of one text row, or of the whole panel, at one line every two clocks.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineRun {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Begin a run, if `idle`.
    pub start: Input<Bit>,
    /// With `start`: run over every line of the panel.
    pub all: Input<Bit>,
    /// With `start`: the row of the screen.
    pub row: Input<Word>,
    /// With `start`: the row is at double height.
    pub tall: Input<Bit>,
    /// No run is under way.
    pub idle: Output<Bit>,
    /// Back-pressure: output no line in the next clock.
    pub hold: Input<Bit>,
    /// High for one clock with each line.
    pub valid: Output<Bit>,
    /// The line.
    pub line: Output<Word>,
    row_span: Const<Word>,
    tall_span: Const<Word>,
    panel_span: Const<Word>,
    /// The first line of each row.
    first_lines: Rom,
    /// The run's first line is being looked up.
    loading: Reg<Bit>,
    /// The run covers the panel.
    whole: Reg<Bit>,
    /// The run covers two rows.
    doubled: Reg<Bit>,
    running: Reg<Bit>,
    /// `current` is valid.
    giving: Reg<Bit>,
    current: Reg<Word>,
    /// The number of lines remaining after `current`.
    left: Reg<Word>,
    /// `current` is the run's last line.
    at_end: Reg<Bit>,
}

impl LineRun {
    /// For the screen `shape`.
    pub fn new(shape: &TextShape) -> Self {
        let (pitch, last) = (shape.pitch().1, shape.panel.1 - 1);
        let first: Vec<u32> = (0..shape.rows)
            .map(|row| shape.origin.1 + row * pitch)
            .collect();
        Self {
            row_span: Const::of(pitch - 1),
            tall_span: Const::of(2 * pitch - 1),
            panel_span: Const::of(last),
            first_lines: Rom::new(bits_for(last).max(1), &first),
            whole: Reg::default().no_reset(),
            doubled: Reg::default().no_reset(),
            current: Reg::up_to(last).no_reset(),
            left: Reg::up_to(last).no_reset(),
            at_end: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for LineRun {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, loading, whole, doubled, running, giving);
        dff_setup!(self, clock, current, left, at_end);
        clock!(self, clock, first_lines);
        self.idle.next = !self.loading.q.val() & !self.running.q.val();
        self.loading.d.next = self.start.val() & !self.loading.q.val() & !self.running.q.val();
        self.first_lines.read.next = true;
        self.first_lines.read_address.next = self.row.val();
        self.whole.d.next = self.all.val();
        self.doubled.d.next = self.tall.val();

        self.giving.d.next = self.running.q.val() & !self.giving.q.val() & !self.hold.val();
        self.valid.next = self.giving.q.val();
        self.line.next = self.current.q.val();
        self.at_end.d.next = self.left.q.val() == 0;
        if self.giving.q.val() {
            self.current.d.next = self.current.q.val() + 1;
            self.left.d.next = self.left.q.val() - 1;
            self.running.d.next = !self.at_end.q.val();
        }
        if self.loading.q.val() {
            self.running.d.next = true;
            self.current.d.next = self.first_lines.read_data.val();
            self.left.d.next = self.row_span.val();
            if self.doubled.q.val() {
                self.left.d.next = self.tall_span.val();
            }
            if self.whole.q.val() {
                self.current.d.next = 0.into();
                self.left.d.next = self.panel_span.val();
            }
        }
    }
}
