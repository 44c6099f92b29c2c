//! The instruction set of the Hitachi HD44780U, with the double height of the Sitronix ST7036.
//!
//! ```text
//! 6800 bus -> ByteAssembler -> InstructionDecoder -> AddressCounter -> CharacterRam
//!                                      |                                    |
//!                                      +-----------> DisplayShift ----> CellPainter -> display memory
//! ```
//!
//! The host sees only the character RAM. The painter copies the part of it that is in view to the
//! text source's memory, so the panel may be of any kind.

mod address_counter;
mod byte_assembler;
mod cell_painter;
mod character_ram;
mod display_shift;
mod instruction_decoder;

pub use address_counter::AddressCounter;
pub use byte_assembler::ByteAssembler;
pub use cell_painter::CellPainter;
pub use character_ram::CharacterRam;
pub use display_shift::DisplayShift;
pub use instruction_decoder::InstructionDecoder;

use crate::hdl::prelude::*;

interface! {
    /// Whole instructions and data accesses, from the bus's side. Status reads are not among them.
    TransferSender =>
    /// Whole instructions and data accesses, from the decoder's side.
    TransferReceiver,
    forward {
        /// A transfer is waiting. It is accepted in the first clock in which `busy` is low.
        valid: Bit,
        /// RS: high for data, low for an instruction.
        is_data: Bit,
        /// R/W: high for a read, whose byte the host already has.
        is_read: Bit,
        /// Write data, held until the next transfer.
        value: Word,
    }
    backward {
        /// The last transfer is still executing.
        busy: Bit,
        /// Each transfer takes two strobes.
        four_bit: Bit,
    }
}

interface! {
    /// Reads of DDRAM, from the painter's side.
    CodeReader =>
    /// Reads of DDRAM, from the RAM's side.
    CodeStore,
    forward {
        /// Read in this clock. Never while the decoder is busy.
        request: Bit,
        /// The DDRAM address.
        address: Word,
    }
    backward {
        /// In the clock after `request`: the character code.
        code: Word,
    }
}
