//! The `video` protocol: from a stream of pixels to the framebuffer.

use crate::blocks::WrapCounter;
use crate::blocks::host::ports::ByteReceiver;
use crate::blocks::ports::MemoryMaster;
use crate::hdl::prelude::*;

/// The picture that a [`VideoWriter`] stores.
#[derive(Clone, Copy, Debug)]
pub struct VideoShape {
    /// Its width and height.
    pub size: (u32, u32),
    /// The bits of a pixel.
    pub pixel_bits: u32,
    /// The pixels in a word of the framebuffer.
    pub per_word: u32,
    /// The bit of the stream's word that marks a frame's first pixel. The next marks a line's last.
    pub first_bit: u32,
    /// The pixel that completes a short line.
    pub blank: u32,
}

/// Packs a video stream into words, and writes each to its place in the framebuffer.
///
/// A short line is completed with blank pixels. The rest of a long line, and of a long frame, is
/// dropped. A frame's first pixel goes to the top left, whatever came before.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct VideoWriter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixels, each with its two marks.
    pub stream: ByteReceiver,
    /// The framebuffer's arbiter.
    pub memory: MemoryMaster,
    /// High for one clock: a frame's last word has been written.
    pub frame_done: Output<Bit>,
    /// A line or a frame had the wrong length. It falls as a frame begins on time.
    pub misframed: Output<Bit>,
    first_bit: Const<Word>,
    last_bit: Const<Word>,
    packs: Const<Bit>,
    pixel_bits: Const<Word>,
    /// The lowest bit of a word's last pixel.
    top_pixel: Const<Word>,
    blank: Const<Word>,
    /// A pixel from the stream waits, with its marks.
    held: Reg<Bit>,
    pixel: Reg<Word>,
    is_first: Reg<Bit>,
    is_last: Reg<Bit>,
    /// A frame has begun, and lacks lines.
    in_frame: Reg<Bit>,
    /// The line's pixels are over, and blanks complete its words.
    padding: Reg<Bit>,
    /// The line is full, and its last pixel has yet to come.
    dropping: Reg<Bit>,
    faulty: Reg<Bit>,
    /// The pixels taken of this line.
    across: WrapCounter,
    /// The pixels gathered of this word.
    place: WrapCounter,
    columns: WrapCounter,
    rows: WrapCounter,
    gathered: Reg<Word>,
    /// A word waits for the framebuffer, with its address.
    writing: Reg<Bit>,
    word: Reg<Word>,
    column: Reg<Word>,
    row: Reg<Word>,
    ends_frame: Reg<Bit>,
    is_free: Node<Bit>,
    has_room: Node<Bit>,
    restarts: Node<Bit>,
    is_plain: Node<Bit>,
    takes: Node<Bit>,
    drops: Node<Bit>,
    shifts: Node<Bit>,
    word_ends: Node<Bit>,
    line_ends: Node<Bit>,
    incoming: Node<Word>,
    filled: Node<Word>,
    /// A line's words end only with its last pixel, or in the padding after that.
    lines_stay_in_step: Assertion,
}

impl VideoWriter {
    /// Stores `shape`.
    pub fn new(shape: VideoShape) -> Self {
        let ((width, height), bits) = (shape.size, shape.pixel_bits);
        let (words, flag) = (width.div_ceil(shape.per_word), || Reg::default().no_reset());
        Self {
            about: About::with_note(format!("A frame has {height} lines of {width} pixels.")),
            first_bit: Const::of(shape.first_bit),
            last_bit: Const::of(shape.first_bit + 1),
            packs: Const::new(shape.per_word > 1),
            pixel_bits: Const::of(bits),
            top_pixel: Const::of(bits * (shape.per_word - 1)),
            blank: Const::hex(shape.blank),
            pixel: Reg::bits(bits).no_reset(),
            is_first: flag(),
            is_last: flag(),
            across: WrapCounter::new(width),
            place: WrapCounter::new(shape.per_word),
            columns: WrapCounter::new(words),
            rows: WrapCounter::new(height),
            gathered: Reg::bits(bits * (shape.per_word - 1)).no_reset(),
            word: Reg::bits(bits * shape.per_word).no_reset(),
            column: Reg::up_to(words - 1).no_reset(),
            row: Reg::up_to(height - 1).no_reset(),
            ends_frame: flag(),
            faulty: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for VideoWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, pixel, is_first, is_last);
        dff_setup!(self, clock, in_frame, padding, dropping, faulty, gathered);
        dff_setup!(self, clock, writing, word, column, row, ends_frame);
        clock!(self, clock, across, place, columns, rows);

        // What becomes of the waiting pixel. A frame's first takes a clock more, to restart.
        self.is_free.next = !self.writing.q.val() | self.memory.ready.val();
        self.has_room.next = self.is_free.val() | !self.place.last.val();
        self.restarts.next = self.held.q.val() & self.is_first.q.val() & !self.padding.q.val();
        self.is_plain.next = self.held.q.val() & !self.is_first.q.val() & !self.padding.q.val();
        self.drops.next = self.is_plain.val() & (self.dropping.q.val() | !self.in_frame.q.val());
        self.takes.next = self.is_plain.val() & !self.drops.val() & self.has_room.val();
        self.stream.ready.next = !self.held.q.val() | self.takes.val() | self.drops.val();
        if self.restarts.val() {
            self.is_first.d.next = false;
        }
        if self.stream.ready.val() {
            self.held.d.next = self.stream.valid.val();
            self.pixel.d.next = self.stream.data.val();
            self.is_first.d.next = (self.stream.data.val() >> self.first_bit.val()).get_bit(0);
            self.is_last.d.next = (self.stream.data.val() >> self.last_bit.val()).get_bit(0);
        }

        // Its place.
        self.shifts.next = self.takes.val() | (self.padding.q.val() & self.has_room.val());
        self.word_ends.next = self.shifts.val() & self.place.last.val();
        self.line_ends.next = self.word_ends.val() & self.columns.last.val();
        self.across.step.next = self.takes.val();
        self.across.clear.next = self.restarts.val() | self.padding.q.val();
        self.place.step.next = self.shifts.val();
        self.place.clear.next = self.restarts.val();
        self.columns.step.next = self.word_ends.val();
        self.columns.clear.next = self.restarts.val();
        self.rows.step.next = self.line_ends.val();
        self.rows.clear.next = self.restarts.val();
        if self.takes.val() {
            self.padding.d.next = self.is_last.q.val() | self.across.last.val();
            self.dropping.d.next = self.across.last.val() & !self.is_last.q.val();
            if self.is_last.q.val() != self.across.last.val() {
                self.faulty.d.next = true;
            }
        }
        if self.drops.val() {
            self.dropping.d.next = self.dropping.q.val() & !self.is_last.q.val();
            self.faulty.d.next = true;
        }
        if self.line_ends.val() {
            self.padding.d.next = false;
            self.in_frame.d.next = !self.rows.last.val();
        }
        if self.restarts.val() {
            self.in_frame.d.next = true;
            self.dropping.d.next = false;
            self.faulty.d.next = self.in_frame.q.val();
        }

        // The words.
        self.incoming.next = self.pixel.q.val();
        if self.padding.q.val() {
            self.incoming.next = self.blank.val();
        }
        self.filled.next = (self.incoming.val() << self.top_pixel.val()) | self.gathered.q.val();
        if self.shifts.val() & self.packs.val() {
            self.gathered.d.next = self.filled.val() >> self.pixel_bits.val();
        }
        if self.is_free.val() {
            self.writing.d.next = self.word_ends.val();
            self.word.d.next = self.filled.val();
            self.column.d.next = self.columns.value.val();
            self.row.d.next = self.rows.value.val();
            self.ends_frame.d.next = self.columns.last.val() & self.rows.last.val();
        }
        self.memory.valid.next = self.writing.q.val();
        self.memory.write.next = true;
        self.memory.erase.next = false;
        self.memory.row.next = self.row.q.val();
        self.memory.column.next = self.column.q.val();
        self.memory.lanes.next = 0xf.into();
        self.memory.write_data.next = self.word.q.val();
        self.frame_done.next =
            self.writing.q.val() & self.memory.ready.val() & self.ends_frame.q.val();
        self.misframed.next = self.faulty.q.val();

        self.lines_stay_in_step.when.next = self.line_ends.val();
        self.lines_stay_in_step.holds.next = self.padding.q.val() | self.across.last.val();
    }
}
