//! The register map. Each stage declares the fields that it needs, and gets wires for them.

use serde::Serialize;

use super::top::Top;
use crate::blocks::host::ports::RegisterMaster;
use crate::blocks::host::{FieldKind, FieldShape, RegisterFile};
use crate::end;
use crate::hdl::{End, Wire};

/// A register's fixed place. Offsets are shared by all designs, and never reused.
#[derive(Clone, Copy)]
pub struct Slot {
    name: &'static str,
    pub offset: u32,
    /// The words from `offset` on that it answers to.
    span: u32,
    doc: &'static str,
}

// 0x10 to 0x1f and 0x80 to 0x8f: addressed panels. 0x20 to 0x2f: interrupts. 0x30 to 0x3f: text.
// 0x40 to 0x6f: passive matrix. 0x70 to 0x77: HUB75. 0x78 to 0x7f: storage LCD.
// 0x90 to 0x9f: panels with RAM. 0xa0 to 0xaf: the host's memory. 0x400 to 0x7ff: the palette.
pub const CONTROL: Slot = Slot::new("control", 0x00, "Modes.");
pub const STATUS: Slot = Slot::new("status", 0x04, "What the core is doing.");
pub const COMMAND: Slot = Slot::new("command", 0x08, "Write 1 to a bit to act.");
pub const ERASE: Slot = Slot::new("erase", 0x0c, "A write starts the fast erase.");
pub const CHANGED: Slot = Slot::new(
    "changed",
    0xa4,
    "Names rows that the host has changed. Write the whole word.",
);
pub const IDENTITY: Slot = Slot::new("identity", 0x3fc, "Which design this is.");

impl Slot {
    pub const fn new(name: &'static str, offset: u32, doc: &'static str) -> Self {
        Self {
            name,
            offset,
            span: 1,
            doc,
        }
    }

    /// As a table of `words` words, a power of two.
    pub fn spanning(self, words: u32) -> Self {
        Self {
            span: words,
            ..self
        }
    }

    /// A field of this register. Its name must be unique in the design.
    pub fn field(self, name: &str, lsb: u32, width: u32, doc: &str) -> Placed {
        let field = Field {
            name: name.into(),
            lsb,
            width,
            access: Access::ReadWrite,
            reset: 0,
            description: doc.into(),
        };
        Placed { slot: self, field }
    }
}

/// A field and its register.
pub struct Placed {
    slot: Slot,
    field: Field,
}

impl Placed {
    /// The same, with this value after reset.
    pub fn resetting_to(mut self, reset: u32) -> Self {
        self.field.reset = reset;
        self
    }
}

/// What the host may do with a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Access {
    /// Read and write it.
    ReadWrite,
    /// Read it. A write does nothing.
    ReadOnly,
    /// Write it. A read gives zero.
    WriteOnly,
    /// Read it, and clear a bit by writing 1 to it.
    WriteOneToClear,
}

impl Access {
    /// In the words of a datasheet.
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::ReadWrite => "read and write",
            Self::ReadOnly => "read only",
            Self::WriteOnly => "write only",
            Self::WriteOneToClear => "write 1 to clear",
        }
    }
}

/// Some bits of a [`Register`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Field {
    /// Its name, which no other field of the design has.
    pub name: String,
    /// Its lowest bit.
    pub lsb: u32,
    /// Its number of bits.
    pub width: u32,
    /// What the host may do with it.
    pub access: Access,
    /// Its value after reset, if the host can set it.
    pub reset: u32,
    /// What it does.
    pub description: String,
}

impl Field {
    /// Its bits as a datasheet writes them: `3`, or `7:4`.
    pub(crate) fn bits(&self) -> String {
        match self.width {
            1 => self.lsb.to_string(),
            width => format!("{}:{}", self.lsb + width - 1, self.lsb),
        }
    }
}

/// One 32-bit register.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Register {
    /// Its name.
    pub name: String,
    /// Its byte address.
    pub offset: u32,
    /// What it is for.
    pub description: String,
    /// Its fields, lowest first. Other bits read as zero.
    pub fields: Vec<Field>,
}

/// The wires of a field that holds nothing itself.
#[derive(Clone, Copy)]
pub struct Written {
    /// High in the clock of a write.
    pub strobe: Wire,
    /// With `strobe`: what is written.
    pub data: Wire,
    /// `data` with `strobe`, and otherwise zero.
    pub pulse: Wire,
}

struct Entry {
    placed: Placed,
    kind: FieldKind,
    input: Wire,
    value: Wire,
    written: Written,
}

/// The fields declared so far.
#[derive(Default)]
pub(super) struct Map {
    entries: Vec<Entry>,
    pub bus: Option<End<RegisterMaster>>,
    /// The word address on that bus, for a register that is a table.
    pub address: Option<Wire>,
}

impl Map {
    /// Adds a field that reads as `input`, or else as zero. Returns its value and its writes.
    pub fn declare(
        &mut self,
        top: &mut Top,
        mut placed: Placed,
        access: Access,
        kind: FieldKind,
        input: Option<Wire>,
    ) -> (Wire, Written) {
        placed.field.access = access;
        let input = input.unwrap_or_else(|| top.constant(0));
        let name = &placed.field.name;
        let [value, strobe, data, pulse] =
            ["value", "strobe", "data", "pulse"].map(|wire| top.declare(&format!("{name}.{wire}")));
        let written = Written {
            strobe,
            data,
            pulse,
        };
        self.entries.push(Entry {
            placed,
            kind,
            input,
            value,
            written,
        });
        (value, written)
    }

    /// Adds the register file, or with no bus to it, ties each setting to its reset value.
    pub fn build(mut self, top: &mut Top) -> Vec<Register> {
        let Some(bus) = self.bus else {
            for entry in self.entries {
                let reset = top.constant(entry.placed.field.reset);
                top.bind(entry.value, reset);
                let Written {
                    strobe,
                    data,
                    pulse,
                } = entry.written;
                top.tie_low(&[strobe, data, pulse]);
            }
            return Vec::new();
        };
        self.entries
            .sort_by_key(|entry| (entry.placed.slot.offset, entry.placed.field.lsb));
        let shape = |Entry {
                         placed: Placed { slot, field },
                         kind,
                         ..
                     }: &Entry| FieldShape {
            name: field.name.clone(),
            doc: field.description.clone(),
            register: slot.name.into(),
            address: slot.offset / 4,
            span: slot.span,
            lsb: field.lsb,
            width: field.width,
            kind: *kind,
        };
        let shapes: Vec<_> = self.entries.iter().map(shape).collect();
        let file = top.add("registers", RegisterFile::new(&shapes), |b| &mut b.clock);
        top.join(bus, end!(file.bus));

        let mut registers: Vec<Register> = Vec::new();
        for (k, entry) in self.entries.into_iter().enumerate() {
            top.feed(end!(file.input_of[k]), entry.input);
            let outputs = [
                (entry.value, top.wire(end!(file.value[k]))),
                (entry.written.strobe, top.wire(end!(file.written[k]))),
                (entry.written.data, top.wire(end!(file.data[k]))),
                (entry.written.pulse, top.wire(end!(file.pulse[k]))),
            ];
            for (declared, wire) in outputs {
                top.bind(declared, wire);
            }
            let Placed { slot, field } = entry.placed;
            match registers.last_mut() {
                Some(register) if register.offset == slot.offset => register.fields.push(field),
                _ => registers.push(Register {
                    name: slot.name.into(),
                    offset: slot.offset,
                    description: slot.doc.into(),
                    fields: vec![field],
                }),
            }
        }
        registers
    }
}
