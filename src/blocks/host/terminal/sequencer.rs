//! The machine that runs the terminal's program.

use super::assembler::{Jump, Microcode, Operation};
use crate::blocks::host::ports::ByteReceiver;
use crate::hdl::prelude::*;

/// An accumulator machine that runs microcode from ROM, with its variables in RAM.
///
/// An instruction takes two clocks, and a third if it jumps. From bit 0 it holds:
///
/// ```text
/// operation  0 compare, 1 subtract, 2 add, 3 store, 4 load, 5 receive, 6 and, 7 or
/// variable   one bit: the operand is a variable; without it, a store sends to a port
/// jump       0 never, 1 return, 2 always, 3 call, 4 equal, 5 unequal, 6 carry, 7 no carry
/// operand    as wide as the accumulator
/// target     the address to jump to
/// ```
///
/// After a compare or a subtract, carry means that the accumulator was at least the operand. The
/// program starts at 0 and sets up its own variables.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Sequencer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The input stream. `ready` is high while the program waits for a byte.
    pub bytes: ByteReceiver,
    /// High for one clock: write `data` to `port`.
    pub sending: Output<Bit>,
    /// With `sending`: which port.
    pub port: Output<Word>,
    /// The accumulator.
    pub data: Output<Word>,
    /// Stalls a send whose operand has bit 4 set.
    pub writer_busy: Input<Bit>,
    /// Stalls a send whose operand has bit 5 set.
    pub map_busy: Input<Bit>,
    /// Added to the address of a variable in the upper half of the RAM.
    pub pointer: Input<Word>,
    data_bits: Const<Word>,
    data_mask: Const<Word>,
    upper_half: Const<Word>,
    high_port: Const<Word>,
    op_compare: Const<Word>,
    op_store: Const<Word>,
    op_receive: Const<Word>,
    jump_return: Const<Word>,
    jump_call: Const<Word>,
    operation: Node<Word>,
    jump: Node<Word>,
    /// The instruction's operand, as a constant or an address.
    field: Node<Word>,
    names_variable: Node<Bit>,
    is_send: Node<Bit>,
    /// The operand's value, inverted for a subtraction.
    operand: Node<Word>,
    /// The adder's result. An extra low bit supplies the carry in.
    sum: Node<Word>,
    /// A compare inverts its operand, so the two are equal when every bit differs.
    equal: Node<Bit>,
    /// A jump that does not test the carry is taken.
    taken: Node<Bit>,
    address: Node<Word>,
    /// Decode phase: the RAM reads the instruction's variable. A jump cancels it.
    decoding: Node<Bit>,
    stalled: Node<Bit>,
    /// The ROM reads the jump's target.
    jumping: Node<Bit>,
    /// A jump on carry is taken. The carry is the critical path, so it has its own flip-flop.
    carry_jumped: Reg<Bit>,
    jumped: Reg<Bit>,
    /// The ROM's output is a valid instruction.
    fetched: Reg<Bit>,
    /// The instruction waits for a byte.
    listening: Reg<Bit>,
    /// Execute phase: the ROM also reads the next instruction.
    executing: Reg<Bit>,
    next_address: Reg<Word>,
    target: Reg<Word>,
    return_address: Reg<Word>,
    /// The instruction's operand, or the byte received.
    literal: Reg<Word>,
    /// The operand comes from the RAM.
    from_variable: Reg<Bit>,
    /// The operation is a compare or a subtract.
    subtracts: Reg<Bit>,
    changes_accumulator: Reg<Bit>,
    /// The accumulator is written to a variable.
    stores: Reg<Bit>,
    /// The accumulator is written to a port.
    sends: Reg<Bit>,
    /// The operation being executed. Bit 2 is low if it uses the adder.
    running_operation: Reg<Word>,
    /// The jump being executed. Bit 2 makes it conditional, and bit 0 then inverts the condition.
    running_jump: Reg<Word>,
    /// The jump is conditional on the carry.
    tests_carry: Reg<Bit>,
    accumulator: Reg<Word>,
    /// The terminal's program. Words beyond its end jump to 0.
    microcode: Rom,
    /// The terminal's variables.
    variables: Ram,
    /// The machine is in exactly one of its four phases.
    one_phase_at_a_time: Assertion,
}

impl Sequencer {
    pub(super) fn new(code: &Microcode) -> Self {
        let (data, address) = (code.data_bits, code.address_bits);
        let flag = || Reg::default().no_reset();
        Self {
            data_bits: Const::of(data),
            data_mask: Const::hex(low_bits(data)),
            upper_half: Const::of(1 << (data - 1)),
            high_port: Const::hex(16 * u32::from(code.has_high_ports)),
            op_compare: Const::hex(Operation::Compare as u32),
            op_store: Const::hex(Operation::Store as u32),
            op_receive: Const::hex(Operation::Receive as u32),
            jump_return: Const::hex(Jump::Return as u32),
            jump_call: Const::hex(Jump::Call as u32),
            jumped: Reg::high(),
            tests_carry: flag(),
            next_address: Reg::bits(address).no_reset(),
            target: Reg::bits(address),
            return_address: Reg::bits(address).no_reset(),
            literal: Reg::bits(data).no_reset(),
            from_variable: flag(),
            subtracts: flag(),
            changes_accumulator: flag(),
            stores: flag(),
            sends: flag(),
            running_operation: Reg::bits(3).no_reset(),
            running_jump: Reg::bits(3).no_reset(),
            accumulator: Reg::bits(data).no_reset(),
            microcode: Rom::new(7 + data + address, &code.words).with_notes(&code.listing),
            variables: Ram::new(data, 1 << data),
            ..Self::default()
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, carry_jumped, jumped, tests_carry);
        dff_setup!(self, clock, fetched, listening, executing);
        dff_setup!(self, clock, next_address, target, return_address, literal);
        dff_setup!(self, clock, from_variable, subtracts, changes_accumulator);
        dff_setup!(
            self,
            clock,
            stores,
            sends,
            running_operation,
            running_jump,
            accumulator
        );
        clock!(self, clock, microcode, variables);

        // Fetch.
        self.jumping.next = self.jumped.q.val() | self.carry_jumped.q.val();
        self.address.next = self.next_address.q.val();
        if self.jumping.val() {
            self.address.next = self.target.q.val();
        }
        self.microcode.read.next = self.jumping.val() | self.executing.q.val();
        self.microcode.read_address.next = self.address.val();
        if self.jumping.val() | self.executing.q.val() {
            self.next_address.d.next = self.address.val() + 1;
        }

        // Decode.
        self.decoding.next = self.fetched.q.val() & !self.jumping.val();
        self.operation.next = self.microcode.read_data.val() & 7;
        self.names_variable.next = self.microcode.read_data.val().get_bit(3);
        self.jump.next = (self.microcode.read_data.val() >> 4) & 7;
        self.field.next = (self.microcode.read_data.val() >> 7) & self.data_mask.val();
        if (self.field.val() & self.upper_half.val()).any() & self.names_variable.val() {
            self.field.next = self.field.val() | self.pointer.val();
        }
        self.is_send.next =
            (self.operation.val() == self.op_store.val()) & !self.names_variable.val();
        self.stalled.next = self.is_send.val()
            & ((self.microcode.read_data.val().get_bit(11) & self.writer_busy.val())
                | (self.microcode.read_data.val().get_bit(12) & self.map_busy.val()));
        self.variables.read.next = self.decoding.val();
        self.variables.read_address.next = self.field.val();
        self.literal.d.next = self.field.val();
        if self.listening.q.val() {
            self.literal.d.next = self.bytes.data.val() & 0xff;
        }
        self.bytes.ready.next = self.listening.q.val();
        self.from_variable.d.next = self.names_variable.val();
        self.subtracts.d.next = (self.operation.val() >> 1) == 0;
        self.changes_accumulator.d.next = (self.operation.val() != self.op_compare.val())
            & (self.operation.val() != self.op_store.val());
        self.stores.d.next =
            (self.operation.val() == self.op_store.val()) & self.names_variable.val();
        self.sends.d.next = self.is_send.val();
        self.running_operation.d.next = self.operation.val();
        self.running_jump.d.next = self.jump.val();
        self.tests_carry.d.next = (self.jump.val() >> 1) == 3;
        self.target.d.next = (self.microcode.read_data.val() >> 7) >> self.data_bits.val();
        if self.running_jump.q.val() == self.jump_return.val() {
            self.target.d.next = self.return_address.q.val();
        }

        // Execute.
        self.operand.next = self.literal.q.val();
        if self.from_variable.q.val() {
            self.operand.next = self.variables.read_data.val();
        }
        if self.subtracts.q.val() {
            self.operand.next = self.operand.val() ^ self.data_mask.val();
        }
        self.sum.next = ((self.accumulator.q.val() << 1) | 1)
            + ((self.operand.val() << 1) | bit_cast::<32, 1>(self.subtracts.q.val().into()));
        if self.executing.q.val() & self.changes_accumulator.q.val() {
            if !self.running_operation.q.val().get_bit(2) {
                self.accumulator.d.next = self.sum.val() >> 1;
            } else if !self.running_operation.q.val().get_bit(1) {
                self.accumulator.d.next = self.operand.val();
            } else if !self.running_operation.q.val().get_bit(0) {
                self.accumulator.d.next = self.accumulator.q.val() & self.operand.val();
            } else {
                self.accumulator.d.next = self.accumulator.q.val() | self.operand.val();
            }
        }
        self.variables.write.next = self.executing.q.val() & self.stores.q.val();
        self.variables.write_address.next = self.literal.q.val();
        self.variables.write_data.next = self.accumulator.q.val();
        self.sending.next = self.executing.q.val() & self.sends.q.val();
        self.port.next = self.literal.q.val() & 15;
        if self.high_port.val().any() {
            self.port.next =
                (self.literal.q.val() & 15) | ((self.literal.q.val() >> 2) & self.high_port.val());
        }
        self.data.next = self.accumulator.q.val();

        self.equal.next = (self.accumulator.q.val() ^ self.operand.val()) == self.data_mask.val();
        self.taken.next = self.running_jump.q.val() != 0;
        if self.running_jump.q.val().get_bit(2) {
            self.taken.next = !self.running_jump.q.val().get_bit(1)
                & (self.equal.val() ^ self.running_jump.q.val().get_bit(0));
        }
        if self.executing.q.val() & (self.running_jump.q.val() == self.jump_call.val()) {
            self.return_address.d.next = self.next_address.q.val();
        }

        // The phases.
        self.jumped.d.next = self.executing.q.val() & self.taken.val();
        self.carry_jumped.d.next = self.executing.q.val()
            & self.tests_carry.q.val()
            & ((self.sum.val() >> self.data_bits.val()).get_bit(1)
                ^ self.running_jump.q.val().get_bit(0));
        self.fetched.d.next = self.jumping.val()
            | self.executing.q.val()
            | (self.decoding.val() & self.stalled.val());
        self.listening.d.next = (self.decoding.val()
            & (self.operation.val() == self.op_receive.val()))
            | (self.listening.q.val() & !self.bytes.valid.val());
        self.executing.d.next = (self.decoding.val()
            & !self.stalled.val()
            & (self.operation.val() != self.op_receive.val()))
            | (self.listening.q.val() & self.bytes.valid.val());

        self.one_phase_at_a_time.holds.next = ((self.jumping.val() | self.fetched.q.val())
            ^ (self.listening.q.val() | self.executing.q.val()))
            & !(self.listening.q.val() & self.executing.q.val());
    }
}
