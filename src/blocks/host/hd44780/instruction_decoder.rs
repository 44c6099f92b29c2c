//! The HD44780's instructions and the modes that they set.

use super::TransferReceiver;
use crate::hdl::prelude::*;

/// Executes one transfer in four clocks, and holds the display modes.
///
/// The first clock writes the modes, the address and the RAM. The second steps the address counter
/// and the display shift. The third and fourth prefetch the byte for a read. A clear also waits for
/// the RAM to be filled. Reset sets the modes as an HD44780's power-on reset does.
///
/// `instruction_table` selects the extended instructions, of which bias, power, contrast and icons
/// are accepted and ignored.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct InstructionDecoder {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The bus.
    pub transfer: TransferReceiver,
    /// The RAM is being cleared.
    pub wiping: Input<Bit>,
    /// The address counter points into CGRAM.
    pub in_glyphs: Input<Bit>,
    /// The instruction or data that the strobes below refer to.
    pub value: Output<Word>,
    /// Strobe: fill DDRAM with spaces.
    pub clear: Output<Bit>,
    /// Strobe: go to DDRAM address 0, and undo the display shift.
    pub home: Output<Bit>,
    /// Strobe: `value` sets a DDRAM or CGRAM address.
    pub set_address: Output<Bit>,
    /// Strobe: write `value` to the RAM.
    pub store: Output<Bit>,
    /// Strobe: move the address counter by one.
    pub step: Output<Bit>,
    /// Strobe: shift the display by one cell.
    pub scroll: Output<Bit>,
    /// The direction of a step or shift: high to increment.
    pub upward: Output<Bit>,
    /// Strobe: read the RAM at the address counter.
    pub prefetch: Output<Bit>,
    /// The host is using the RAM, so the display's contents may be changing.
    pub busy: Output<Bit>,
    /// D: the display is on.
    pub display: Output<Bit>,
    /// C: the cursor is an underline.
    pub underline: Output<Bit>,
    /// B: the cursor's cell blinks.
    pub blink: Output<Bit>,
    /// N: every row is shown.
    pub two_lines: Output<Bit>,
    /// DDRAM is two lines, at 0x00 and 0x40.
    pub split: Output<Bit>,
    /// A line of DDRAM has 40 cells, not 80.
    pub short_lines: Output<Bit>,
    /// Two rows show the upper one at double height.
    pub tall: Output<Bit>,
    /// The upper of the two rows that show at double height.
    pub tall_row: Output<Word>,
    table_mask: Const<Word>,
    can_be_tall: Const<Bit>,
    three_rows: Const<Bit>,
    take: Node<Bit>,
    instruction: Node<Bit>,
    /// One bit for each of a transfer's first three clocks.
    clocks: Reg<Word>,
    /// A transfer or a clear is under way.
    working: Reg<Bit>,
    /// The transfer is an instruction, in its first clock.
    executing: Reg<Bit>,
    /// The transfer is a data access, in its first clock.
    accessing: Reg<Bit>,
    /// The transfer writes DDRAM or CGRAM.
    storing: Reg<Bit>,
    clearing: Reg<Bit>,
    homing: Reg<Bit>,
    /// The transfer sets the address.
    addressing: Reg<Bit>,
    is_entry_mode: Reg<Bit>,
    is_control: Reg<Bit>,
    is_shift: Reg<Bit>,
    is_function: Reg<Bit>,
    is_icon_address: Reg<Bit>,
    /// The address counter steps.
    stepping: Reg<Bit>,
    /// The display shifts.
    scrolling: Reg<Bit>,
    /// The direction of a step or shift: high to increment.
    going_up: Reg<Bit>,
    /// I/D: the address increments.
    increment: Reg<Bit>,
    /// S: each write shifts the display.
    shift_on_write: Reg<Bit>,
    /// D, C and B: display, cursor and blink.
    control: Reg<Word>,
    /// DL is 0: the bus is in 4-bit mode.
    four_bit: Reg<Bit>,
    /// N: two-line mode.
    lines: Reg<Bit>,
    /// DH: double height, where N allows it.
    double_height: Reg<Bit>,
    /// IS2 and IS1: the extended instruction table.
    instruction_table: Reg<Word>,
    /// UD is 0: the lower rows are the tall ones.
    lower_is_tall: Reg<Bit>,
    /// An icon address is set, so data is discarded until another address is.
    in_icons: Reg<Bit>,
    /// The busy flag covers every clock in which a transfer changes something.
    busy_covers_the_work: Assertion,
}

impl InstructionDecoder {
    /// For a display of `rows` rows. Function set has `table_bits` bits that choose an instruction
    /// table: 2 on an ST7036, 1 on an ST7032, and 0 on an HD44780, which has no double height.
    pub fn new(rows: u32, table_bits: u32) -> Self {
        let flag = || Reg::default().no_reset();
        Self {
            table_mask: Const::of(low_bits(table_bits)),
            can_be_tall: Const::new(table_bits > 0 && rows > 1),
            three_rows: Const::new(rows == 3),
            clocks: Reg::bits(3),
            working: Reg::high(),
            is_entry_mode: flag(),
            is_control: flag(),
            is_shift: flag(),
            is_function: flag(),
            is_icon_address: flag(),
            going_up: flag(),
            increment: Reg::high(),
            control: Reg::bits(3),
            instruction_table: Reg::bits(2),
            ..Self::default()
        }
    }
}

impl Logic for InstructionDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, clocks, working, executing, accessing, storing);
        dff_setup!(self, clock, clearing, homing, addressing, is_entry_mode);
        dff_setup!(
            self,
            clock,
            is_control,
            is_shift,
            is_function,
            is_icon_address
        );
        dff_setup!(self, clock, stepping, scrolling, going_up, increment);
        dff_setup!(self, clock, shift_on_write, control, four_bit, lines);
        dff_setup!(
            self,
            clock,
            double_height,
            instruction_table,
            lower_is_tall,
            in_icons
        );

        // The sequence. A wipe holds it at the second clock.
        self.take.next = self.transfer.valid.val() & !self.working.q.val();
        self.clocks.d.next = (self.clocks.q.val() << 1)
            | bit_cast::<32, 1>(self.take.val().into())
            | (bit_cast::<32, 1>(self.wiping.val().into()) << 1);
        self.working.d.next = self.take.val() | self.wiping.val() | (self.clocks.q.val() != 0);

        // Decoding: an instruction is named by its highest 1.
        self.instruction.next = self.take.val() & !self.transfer.is_data.val();
        self.executing.d.next = self.instruction.val();
        self.accessing.d.next =
            self.take.val() & self.transfer.is_data.val() & !self.in_icons.q.val();
        self.storing.d.next = self.take.val()
            & self.transfer.is_data.val()
            & !self.transfer.is_read.val()
            & !self.in_icons.q.val();
        self.clearing.d.next = self.instruction.val() & (self.transfer.value.val() == 1);
        self.homing.d.next = self.instruction.val()
            & ((self.transfer.value.val() >> 2) == 0)
            & ((self.transfer.value.val() & 3) != 0);
        self.addressing.d.next = self.instruction.val()
            & (self.transfer.value.val().get_bit(7)
                | (self.transfer.value.val().get_bit(6) & (self.instruction_table.q.val() == 0)));
        self.is_entry_mode.d.next = (self.transfer.value.val() >> 2) == 1;
        self.is_control.d.next = (self.transfer.value.val() >> 3) == 1;
        self.is_shift.d.next = (self.transfer.value.val() >> 4) == 1;
        self.is_function.d.next = (self.transfer.value.val() >> 5) == 1;
        self.is_icon_address.d.next =
            ((self.transfer.value.val() >> 4) == 4) & (self.instruction_table.q.val() == 1);

        // The first clock.
        self.stepping.d.next = self.accessing.q.val();
        self.scrolling.d.next =
            self.storing.q.val() & self.shift_on_write.q.val() & !self.in_glyphs.val();
        self.going_up.d.next = self.increment.q.val();
        if self.executing.q.val() {
            self.going_up.d.next =
                self.transfer.value.val().get_bit(2) ^ self.transfer.value.val().get_bit(3);
            if self.is_entry_mode.q.val() {
                self.increment.d.next = self.transfer.value.val().get_bit(1);
                self.shift_on_write.d.next = self.transfer.value.val().get_bit(0);
            }
            if self.is_control.q.val() {
                self.control.d.next = self.transfer.value.val();
            }
            if self.is_shift.q.val() & (self.instruction_table.q.val() == 0) {
                self.stepping.d.next = !self.transfer.value.val().get_bit(3);
                self.scrolling.d.next = self.transfer.value.val().get_bit(3);
            }
            if self.is_shift.q.val() & (self.instruction_table.q.val() == 2) {
                self.lower_is_tall.d.next =
                    self.three_rows.val() & !self.transfer.value.val().get_bit(3);
            }
            if self.is_function.q.val() {
                self.four_bit.d.next = !self.transfer.value.val().get_bit(4);
                self.lines.d.next = self.transfer.value.val().get_bit(3);
                self.double_height.d.next = self.can_be_tall.val()
                    & self.transfer.value.val().get_bit(2)
                    & (self.three_rows.val() | !self.transfer.value.val().get_bit(3));
                self.instruction_table.d.next = self.transfer.value.val() & self.table_mask.val();
            }
            if self.is_icon_address.q.val() {
                self.in_icons.d.next = true;
            }
        }
        if self.clearing.q.val() {
            self.increment.d.next = true;
        }
        if self.homing.q.val() | self.addressing.q.val() {
            self.in_icons.d.next = false;
        }

        self.transfer.busy.next = self.working.q.val();
        self.transfer.four_bit.next = self.four_bit.q.val();
        self.value.next = self.transfer.value.val();
        self.clear.next = self.clearing.q.val();
        self.home.next = self.homing.q.val();
        self.set_address.next = self.addressing.q.val();
        self.store.next = self.storing.q.val();
        self.step.next = self.stepping.q.val();
        self.scroll.next = self.scrolling.q.val();
        self.upward.next = self.going_up.q.val();
        self.prefetch.next = self.clocks.q.val().get_bit(2);
        self.busy.next = self.working.q.val();
        self.display.next = self.control.q.val().get_bit(2);
        self.underline.next = self.control.q.val().get_bit(1);
        self.blink.next = self.control.q.val().get_bit(0);
        self.two_lines.next = self.lines.q.val();
        self.split.next = self.lines.q.val() & !self.three_rows.val();
        self.short_lines.next =
            (self.lines.q.val() | self.double_height.q.val()) & !self.three_rows.val();
        self.tall.next = self.double_height.q.val();
        self.tall_row.next =
            bit_cast::<32, 1>((self.lower_is_tall.q.val() & self.lines.q.val()).into());

        self.busy_covers_the_work.when.next = self.executing.q.val()
            | self.accessing.q.val()
            | self.storing.q.val()
            | self.clearing.q.val()
            | self.stepping.q.val()
            | self.scrolling.q.val()
            | self.wiping.val();
        self.busy_covers_the_work.holds.next = self.working.q.val();
    }
}
