//! The sequencer's instruction set, and an assembler for it.

mod listing;

use std::collections::HashMap;

use crate::hdl::prelude::{bits_for, low_bits};

/// What an instruction does with the accumulator and its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Compare,
    Subtract,
    Add,
    /// To a variable, or with a constant operand to that port.
    Store,
    Load,
    Receive,
    And,
    Or,
}

/// When an instruction jumps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Never,
    Return,
    Always,
    Call,
    Equal,
    Unequal,
    Carry,
    NoCarry,
}

/// A word of the sequencer's RAM.
#[derive(Clone, Copy)]
pub struct Variable(pub u32);

/// A constant or a variable.
#[derive(Clone, Copy)]
pub struct Operand {
    value: u32,
    written: Written,
}

/// How an operand is given in the program, and so in its listing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Written {
    Number,
    Character(char),
    Variable,
    Destination(Destination),
}

impl From<u32> for Operand {
    fn from(value: u32) -> Self {
        Self {
            value,
            written: Written::Number,
        }
    }
}

impl From<char> for Operand {
    fn from(character: char) -> Self {
        Self {
            value: character.into(),
            written: Written::Character(character),
        }
    }
}

impl From<Variable> for Operand {
    fn from(Variable(value): Variable) -> Self {
        Self {
            value,
            written: Written::Variable,
        }
    }
}

/// Where the sequencer can send its accumulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// The row to write, and one end of a rotation.
    Row,
    /// The row to copy from.
    Source,
    /// The first column to write.
    Column,
    Glyph,
    /// The cell's foreground colour.
    Ink,
    /// The cell's background colour.
    Paper,
    /// Writes the cell up to this column.
    Fill,
    /// Copies cells up to this column.
    Copy,
    /// Writes the cell everywhere.
    Erase,
    /// `Row` goes down to this row, and those between move up.
    RotateUp,
    /// `Row` goes up to this row, and those between move down.
    RotateDown,
    CursorRow,
    CursorColumn,
    CursorShown,
    Scroll,
    /// The entry that an operand in the upper half of the RAM stands for.
    Pointer,
    /// The column that a shift reads first.
    ShiftFrom,
    /// Moves cells of the row to `Column` and rightwards, up to this column.
    ShiftLeft,
    /// Moves them to `Column` and leftwards, down to this column.
    ShiftRight,
}

impl Destination {
    /// Its port number, with bit 4 set if it waits for the cell writer and bit 5 for the row map.
    /// The number's fifth bit is bit 6.
    fn address(self) -> u32 {
        let waits = match self {
            Self::Row => 0b11,
            Self::RotateUp | Self::RotateDown => 0b10,
            Self::ShiftFrom | Self::ShiftLeft | Self::ShiftRight => 0b01,
            _ => u32::from(self as u32 <= Self::Erase as u32),
        };
        (self as u32 & 15) | (waits << 4) | ((self as u32 & 16) << 2)
    }
}

struct Instruction {
    operation: Operation,
    operand: Operand,
    jump: Jump,
    target: Option<String>,
}

/// The contents of a sequencer's ROM.
pub struct Microcode {
    /// From bit 0: operation (3 bits), operand is a variable (1), jump (3), operand, target.
    pub words: Vec<u32>,
    /// Each instruction in words, after its labels.
    pub listing: Vec<String>,
    pub data_bits: u32,
    pub address_bits: u32,
    /// Whether it sends to any port beyond the first 16.
    pub has_high_ports: bool,
}

/// Collects instructions. Tests compare without sign, and leave the accumulator alone.
pub struct Assembler {
    data_bits: u32,
    code: Vec<Instruction>,
    labels: HashMap<String, usize>,
    /// Something may jump to the next instruction, so it cannot merge with the last.
    labelled: bool,
    locals: u32,
}

macro_rules! instructions {
    ($($name:ident => $operation:ident,)+ ; $($test:ident => $jump:ident,)+) => {
        $(pub fn $name(&mut self, operand: impl Into<Operand>) -> &mut Self {
            self.push(Operation::$operation, operand.into())
        })+
        $(pub fn $test(&mut self, operand: impl Into<Operand>, target: &str) -> &mut Self {
            self.push(Operation::Compare, operand.into()).jump(Jump::$jump, Some(target))
        })+
    };
}

impl Assembler {
    pub fn new(data_bits: u32) -> Self {
        Self {
            data_bits,
            code: Vec::new(),
            labels: HashMap::new(),
            labelled: true,
            locals: 0,
        }
    }

    instructions! {
        load => Load,
        add => Add,
        subtract => Subtract,
        and => And,
        or => Or,
        ;
        if_equal => Equal,
        unless_equal => Unequal,
        if_at_least => Carry,
        if_below => NoCarry,
    }

    /// The largest value. Adding it subtracts one.
    pub fn most(&self) -> u32 {
        low_bits(self.data_bits)
    }

    /// The entry of the table that [`Destination::Pointer`] selects.
    pub fn entry(&self) -> Variable {
        Variable(1 << (self.data_bits - 1))
    }

    pub fn store(&mut self, variable: Variable) -> &mut Self {
        self.push(Operation::Store, variable.into())
    }

    pub fn send(&mut self, destination: Destination) -> &mut Self {
        let (value, written) = (destination.address(), Written::Destination(destination));
        self.push(Operation::Store, Operand { value, written })
    }

    /// Waits for a byte, and loads it.
    pub fn receive(&mut self) -> &mut Self {
        self.push(Operation::Receive, 0.into())
    }

    pub fn set(&mut self, variable: Variable, to: impl Into<Operand>) -> &mut Self {
        self.load(to).store(variable)
    }

    /// Lowers the accumulator to `limit`, if it is above.
    pub fn at_most(&mut self, limit: impl Into<Operand> + Copy) -> &mut Self {
        let within = self.local();
        self.if_below(limit, &within).load(limit).label(&within)
    }

    /// Raises the accumulator to `limit`, if it is below.
    pub fn at_least(&mut self, limit: impl Into<Operand> + Copy) -> &mut Self {
        let within = self.local();
        self.if_at_least(limit, &within).load(limit).label(&within)
    }

    /// Jumps if the addition just before overflows.
    pub fn on_overflow(&mut self, target: &str) -> &mut Self {
        self.jump(Jump::Carry, Some(target))
    }

    /// Jumps if the subtraction just before goes below zero.
    pub fn on_borrow(&mut self, target: &str) -> &mut Self {
        self.jump(Jump::NoCarry, Some(target))
    }

    pub fn goto(&mut self, target: &str) -> &mut Self {
        self.jump(Jump::Always, Some(target))
    }

    /// Calls do not nest. A subroutine may also be left by a jump.
    pub fn call(&mut self, target: &str) -> &mut Self {
        self.jump(Jump::Call, Some(target))
    }

    pub fn finish_call(&mut self) -> &mut Self {
        self.jump(Jump::Return, None)
    }

    pub fn label(&mut self, name: &str) -> &mut Self {
        let earlier = self.labels.insert(name.into(), self.code.len());
        assert!(earlier.is_none(), "two labels are called `{name}`");
        self.labelled = true;
        self
    }

    /// A name that no other label has.
    pub fn local(&mut self) -> String {
        self.locals += 1;
        self.locals.to_string()
    }

    fn push(&mut self, operation: Operation, operand: Operand) -> &mut Self {
        self.code.push(Instruction {
            operation,
            operand,
            jump: Jump::Never,
            target: None,
        });
        self.labelled = false;
        self
    }

    /// Adds the jump to the last instruction if that has room, and to an idle one if not.
    fn jump(&mut self, jump: Jump, target: Option<&str>) -> &mut Self {
        if self.labelled || self.code.last().is_none_or(|last| last.jump != Jump::Never) {
            self.push(Operation::Compare, 0.into());
        }
        if let Some(last) = self.code.last_mut() {
            (last.jump, last.target) = (jump, target.map(String::from));
        }
        self
    }

    /// `variables` holds their names, by address.
    pub fn assemble(&self, variables: &[&str]) -> Microcode {
        let address_bits = bits_for(self.code.len() as u32 - 1);
        let encode = |instruction: &Instruction| {
            let target = instruction.target.as_ref().map_or(0, |name| {
                *self
                    .labels
                    .get(name)
                    .unwrap_or_else(|| panic!("no label is called `{name}`"))
            });
            instruction.operation as u32
                | (u32::from(instruction.operand.written == Written::Variable) << 3)
                | ((instruction.jump as u32) << 4)
                | ((instruction.operand.value & self.most()) << 7)
                | ((target as u32) << (7 + self.data_bits))
        };
        let mut words: Vec<u32> = self.code.iter().map(encode).collect();
        // A whole power of two maps to block RAMs side by side, with no multiplexer after them.
        words.resize(1 << address_bits, (Jump::Always as u32) << 4);
        let is_high = |instruction: &Instruction| matches!(instruction.operand.written, Written::Destination(port) if port as u32 >= 16);
        Microcode {
            has_high_ports: self.code.iter().any(is_high),
            words,
            listing: self.listing(variables),
            data_bits: self.data_bits,
            address_bits,
        }
    }
}
