//! Register fields by name, over any bus.

use super::error::{Error, Result};
use crate::controller::{Access, Field, Register};
use crate::design::pixels::Palette;
use crate::hdl::prelude::low_bits;

/// A core whose bytes can be reached: a simulation, or a board on a serial port.
pub trait Addressed {
    /// Reads bytes from a byte address.
    fn read_bytes(&mut self, address: u32, count: usize) -> Result<Vec<u8>>;
    /// Writes bytes from a byte address.
    fn write_bytes(&mut self, address: u32, bytes: &[u8]) -> Result<()>;
}

/// A field, and its place.
pub struct Located {
    field: Field,
    address: u32,
    /// The bits of its register that hold other settings.
    kept: u32,
}

impl Located {
    /// The field called `name`.
    pub fn find(registers: &[Register], name: &str) -> Result<Self> {
        let found = registers.iter().find_map(|register| {
            let field = register.fields.iter().find(|field| field.name == name)?;
            let others = register.fields.iter().filter(|other| other.name != name);
            let kept = others.filter(|other| other.access == Access::ReadWrite);
            Some(Self {
                field: field.clone(),
                address: register.offset,
                kept: kept.fold(0, |mask, other| mask | (low_bits(other.width) << other.lsb)),
            })
        });
        found
            .ok_or_else(|| Error::Unsupported(format!("the design has no register field `{name}`")))
    }

    /// The byte address of its register.
    pub fn address(&self) -> u32 {
        self.address
    }

    /// What the host may do with it.
    pub fn access(&self) -> Access {
        self.field.access
    }

    /// Refuses a value that is too large for it.
    pub fn check(&self, value: u32) -> Result<()> {
        let Field { name, width, .. } = &self.field;
        let message = || format!("{value} does not fit the {width} bits of `{name}`");
        match value > low_bits(*width) {
            true => Err(Error::Unsupported(message())),
            false => Ok(()),
        }
    }

    fn word(&self, core: &mut dyn Addressed) -> Result<u32> {
        let bytes = core.read_bytes(self.address, 4)?.into_iter().rev();
        Ok(bytes.fold(0, |word, byte| (word << 8) | u32::from(byte)))
    }

    /// Reads it.
    pub fn get(&self, core: &mut dyn Addressed) -> Result<u32> {
        Ok((self.word(core)? >> self.field.lsb) & low_bits(self.field.width))
    }

    /// Writes it, and leaves its register's other fields as they are.
    pub fn set(&self, core: &mut dyn Addressed, value: u32) -> Result<()> {
        self.check(value)?;
        let others = match self.kept {
            0 => 0,
            kept => self.word(core)? & kept,
        };
        let word = others | (value << self.field.lsb);
        core.write_bytes(self.address, &word.to_le_bytes())
    }
}

/// Writes the hidden page of the palette, and flips it. No earlier flip may be pending.
pub fn write_palette(
    core: &mut dyn Addressed,
    registers: &[Register],
    palette: &Palette,
) -> Result<()> {
    let bytes = palette.words().into_iter().flat_map(u32::to_le_bytes);
    core.write_bytes(Palette::BASE, &Vec::from_iter(bytes))?;
    Located::find(registers, "palette_flip")?.set(core, 1)
}
