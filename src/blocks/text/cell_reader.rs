//! The cells of a line, and the one-row buffer of JPS585434B2.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Fetches a line's cells one at a time.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct CellReader {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Fetch the next cell. Never sooner than the clock after `valid`.
    pub fetch: Input<Bit>,
    /// This line refills the row buffer with the next row.
    pub refreshing: Input<Bit>,
    /// The next row is hidden, so the row buffer keeps its contents.
    pub hidden: Input<Bit>,
    /// Read the next word of the framebuffer.
    pub request: Output<Bit>,
    /// The word read, two clocks after `request`.
    pub word: Input<Word>,
    /// High for one clock, three after `fetch`.
    pub valid: Output<Bit>,
    /// With `valid`: the cell.
    pub data: Output<Word>,
    /// The cell's column, from the clock of its fetch until it arrives.
    pub column: Output<Word>,
    /// The cell is its row's last.
    pub last: Output<Bit>,
    buffered: Const<Bit>,
    columns: WrapCounter,
    /// One clock after `fetch`.
    reading: Reg<Bit>,
    /// One clock after `fetch`, if the framebuffer is to be read.
    requesting: Reg<Bit>,
    /// Two clocks after `fetch`.
    waiting: Reg<Bit>,
    /// Three clocks after `fetch`.
    arrived: Reg<Bit>,
    /// Write the word read into the row buffer. This is delayed a clock to shorten the path.
    filling: Reg<Bit>,
    below: Reg<Word>,
    below_column: Reg<Word>,
    /// The row buffer: one row of cells. In a row's last raster, each cell read out is replaced by the one below
    /// it. So scan-out reads the framebuffer once a row, and leaves it to the host otherwise.
    row_buffer: Vec<Ram>,
}

impl CellReader {
    /// For rows of `columns` cells of `width` bits. A buffer starts full of `blank`.
    pub fn new(columns: u32, width: u32, buffered: bool, blank: u32) -> Self {
        let buffer = || Ram::new(width, columns).holding(&vec![blank; columns as usize]);
        Self {
            about: About::with_note(match buffered {
                true => format!("A row's {columns} cells come from the row buffer."),
                false => {
                    format!("A row's {columns} cells come from display memory, for every line.")
                }
            }),
            buffered: Const::new(buffered),
            columns: WrapCounter::new(columns),
            below: Reg::bits(width).no_reset(),
            below_column: Reg::up_to(columns - 1).no_reset(),
            row_buffer: buffered.then(buffer).into_iter().collect(),
            ..Self::default()
        }
    }
}

impl Logic for CellReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reading, requesting, waiting, arrived);
        dff_setup!(self, clock, filling, below, below_column);
        clock!(self, clock, columns);
        self.reading.d.next = self.fetch.val();
        self.requesting.d.next = self.fetch.val() & (self.refreshing.val() | !self.buffered.val());
        self.waiting.d.next = self.reading.q.val();
        self.arrived.d.next = self.waiting.q.val();
        self.columns.step.next = self.arrived.q.val();
        self.columns.clear.next = false;

        self.request.next = self.requesting.q.val();
        self.valid.next = self.arrived.q.val();
        self.column.next = self.columns.value.val();
        self.last.next = self.columns.last.val();
        self.data.next = self.word.val();

        self.filling.d.next = self.arrived.q.val() & self.refreshing.val() & !self.hidden.val();
        self.below.d.next = self.word.val();
        self.below_column.d.next = self.columns.value.val();
        for k in 0..self.row_buffer.len() {
            self.row_buffer[k].clock.next = self.clock.val();
            self.row_buffer[k].read.next = self.reading.q.val();
            self.row_buffer[k].read_address.next = self.columns.value.val();
            self.row_buffer[k].write.next = self.filling.q.val();
            self.row_buffer[k].write_address.next = self.below_column.q.val();
            self.row_buffer[k].write_data.next = self.below.q.val();
            self.data.next = self.row_buffer[k].read_data.val();
        }
    }
}
