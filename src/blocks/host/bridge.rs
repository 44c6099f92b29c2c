//! The `memory` protocol: from the native port to the registers and the framebuffer.

use crate::blocks::host::ports::{NativeSlave, RegisterMaster};
use crate::blocks::ports::MemoryMaster;
use crate::hdl::prelude::*;

/// Where things are, in 32-bit words of the native port.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AddressMap {
    /// The top address bit, which is high for the framebuffer and low for registers.
    pub memory_bit: u32,
    /// A row starts every 2 to this power words.
    pub stride_bits: u32,
    /// The number of rows.
    pub rows: u32,
    /// Whether the memory's words have 16 bits, so that an access takes two.
    pub halves: bool,
    /// The register whose write starts an erase.
    pub erase: u32,
}

/// Decodes each access on the native port, and routes it to a register or the framebuffer.
///
/// An address with no register, or past the last row, gets an error. A write to the erase register
/// becomes a request to fill the framebuffer.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Bridge {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The bus adapter.
    pub host: NativeSlave,
    /// The register file.
    pub registers: RegisterMaster,
    /// The framebuffer's arbiter.
    pub memory: MemoryMaster,
    memory_bit: Const<Word>,
    offset_mask: Const<Word>,
    stride_bits: Const<Word>,
    stride_mask: Const<Word>,
    last_row: Const<Word>,
    halves: Const<Bit>,
    erase_address: Const<Word>,
    row: Node<Word>,
    /// A new access is being decoded.
    begins: Node<Bit>,
    /// The framebuffer completes the access's last word.
    memory_ends: Node<Bit>,
    /// An access is in progress, until the clock of its response.
    busy: Reg<Bit>,
    /// The access is waiting for the framebuffer.
    to_memory: Reg<Bit>,
    /// The register file responds in this clock.
    to_registers: Reg<Bit>,
    /// The access is a write to the erase register.
    to_erase: Reg<Bit>,
    /// An access covers two 16-bit framebuffer words, and has reached the upper one.
    upper: Reg<Bit>,
    /// A read, or an access to a register, is answered in this clock.
    answered: Reg<Bit>,
    /// The address is unmapped.
    unmapped: Reg<Bit>,
    read_low: Reg<Word>,
    read_high: Reg<Word>,
    is_memory: Node<Bit>,
    is_erase: Node<Bit>,
    /// The clocks that this access has lasted, not counting framebuffer stalls.
    age: Reg<Word>,
    /// Every access is answered within 3 clocks, not counting framebuffer stalls.
    every_access_is_answered: Assertion,
}

impl Bridge {
    /// Decodes by `map`.
    pub fn new(map: AddressMap) -> Self {
        Self {
            memory_bit: Const::of(map.memory_bit),
            offset_mask: Const::of(low_bits(map.memory_bit)),
            stride_bits: Const::of(map.stride_bits),
            stride_mask: Const::of(low_bits(map.stride_bits)),
            last_row: Const::of(map.rows - 1),
            halves: Const::new(map.halves),
            erase_address: Const::of(map.erase),
            to_erase: Reg::default().no_reset(),
            unmapped: Reg::default().no_reset(),
            read_low: Reg::bits(16).no_reset(),
            read_high: Reg::bits(16).no_reset(),
            age: Reg::bits(3),
            ..Self::default()
        }
    }
}

impl Logic for Bridge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, to_memory, to_registers, to_erase, upper);
        dff_setup!(self, clock, answered, unmapped, read_low, read_high, age);

        self.row.next =
            (self.host.address.val() & self.offset_mask.val()) >> self.stride_bits.val();
        self.is_erase.next =
            (self.host.address.val() == self.erase_address.val()) & self.host.write.val();
        self.is_memory.next = (self.host.address.val() >> self.memory_bit.val()).any()
            & (self.row.val() <= self.last_row.val());
        self.begins.next = self.host.valid.val() & !self.busy.q.val();
        self.memory_ends.next = self.to_memory.q.val()
            & self.memory.ready.val()
            & (self.upper.q.val() | self.to_erase.q.val() | !self.halves.val());

        // A write is answered at once. What is read is registered first.
        self.host.ready.next =
            self.answered.q.val() | (self.memory_ends.val() & self.host.write.val());
        self.host.error.next = self.unmapped.q.val();
        self.host.read_data.next = (self.read_high.q.val() << 16) | self.read_low.q.val();
        self.answered.d.next = self.host.valid.val()
            & (self.to_registers.q.val() | (self.memory_ends.val() & !self.host.write.val()));
        self.unmapped.d.next = self.to_registers.q.val() & !self.registers.mapped.val();
        self.busy.d.next = self.host.valid.val() & !self.host.ready.val();

        self.to_erase.d.next = self.is_erase.val();
        self.to_registers.d.next = self.begins.val() & !self.is_memory.val() & !self.is_erase.val();
        if self.begins.val() {
            self.to_memory.d.next = self.is_memory.val() | self.is_erase.val();
        }
        if self.memory.ready.val() & self.to_memory.q.val() {
            self.upper.d.next = self.halves.val();
        }
        if self.memory_ends.val() | !self.host.valid.val() {
            self.to_memory.d.next = false;
            self.upper.d.next = false;
        }

        self.registers.select.next = self.begins.val();
        self.registers.address.next = self.host.address.val();
        self.registers.write.next = self.host.write.val() & self.host.valid.val();
        self.registers.lanes.next = self.host.lanes.val();
        self.registers.write_data.next = self.host.write_data.val();

        self.memory.valid.next = self.to_memory.q.val() & self.host.valid.val();
        self.memory.write.next = self.host.write.val();
        self.memory.erase.next = self.to_erase.q.val();
        self.memory.row.next = self.row.val();
        self.memory.column.next = self.host.address.val() & self.stride_mask.val();
        self.memory.lanes.next = self.host.lanes.val();
        self.memory.write_data.next = self.host.write_data.val();
        if self.halves.val() {
            self.memory.column.next = ((self.host.address.val() & self.stride_mask.val()) << 1)
                | bit_cast::<32, 1>(self.upper.q.val().into());
            if self.upper.q.val() {
                self.memory.lanes.next = self.host.lanes.val() >> 2;
                self.memory.write_data.next = self.host.write_data.val() >> 16;
            }
        }

        if !self.upper.q.val() {
            self.read_low.d.next = self.registers.read_data.val();
            if self.to_memory.q.val() {
                self.read_low.d.next = self.memory.read_data.val();
            }
        }
        self.read_high.d.next = self.registers.read_data.val() >> 16;
        if self.to_memory.q.val() {
            self.read_high.d.next = self.memory.read_data.val() >> 16;
            if self.halves.val() {
                self.read_high.d.next = self.memory.read_data.val();
            }
        }

        if !self.memory.valid.val() | self.memory.ready.val() {
            self.age.d.next = self.age.q.val() + 1;
        }
        if !self.host.valid.val() | self.host.ready.val() {
            self.age.d.next = 0.into();
        }
        self.every_access_is_answered.when.next = self.age.q.val().any();
        self.every_access_is_answered.holds.next = self.age.q.val() <= 3;
    }
}
