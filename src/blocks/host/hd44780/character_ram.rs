//! The HD44780's DDRAM and CGRAM.

use super::CodeStore;
use crate::hdl::prelude::*;

/// Holds DDRAM at 0x00 to 0x7f and CGRAM at 0x80 to 0xbf, and forwards CGRAM writes to the font.
///
/// A clear fills DDRAM with spaces in 128 clocks. Reset also zeroes CGRAM, and takes 192.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct CharacterRam {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The address counter.
    pub address: Input<Word>,
    /// The address counter points into CGRAM.
    pub in_glyphs: Input<Bit>,
    /// Write `value` at the address.
    pub store: Input<Bit>,
    /// Write data.
    pub value: Input<Word>,
    /// Read at the address. Ignored in the clock after `store` or `wiping`.
    pub prefetch: Input<Bit>,
    /// From two clocks after `prefetch`: read data.
    pub addressed: Output<Word>,
    /// Begin to fill DDRAM with spaces.
    pub clear: Input<Bit>,
    /// The RAM is being cleared, by instruction or after reset.
    pub wiping: Output<Bit>,
    /// The painter's reads.
    pub codes: CodeStore,
    /// High for one clock: a row of a user glyph has been written.
    pub glyph_write: Output<Bit>,
    /// With `glyph_write`: the glyph times 8, plus the row.
    pub glyph_address: Output<Word>,
    /// With `glyph_write`: its five dots, with the leftmost in bit 4.
    pub glyph_dots: Output<Word>,
    host_address: Node<Word>,
    /// DDRAM is being cleared.
    wipe_runs: Reg<Bit>,
    /// The address being cleared, which counts down to zero.
    wipe_address: Reg<Word>,
    write: Reg<Bit>,
    write_address: Reg<Word>,
    write_data: Reg<Word>,
    /// The RAM's output is the byte for the host's next read.
    fetched: Reg<Bit>,
    held: Reg<Word>,
    /// The character RAM: DDRAM from 0x00, and CGRAM from 0x80.
    memory: Ram,
    /// The painter never reads while the host's side uses the memory.
    painter_keeps_out: Assertion,
}

impl CharacterRam {
    /// A RAM that wipes itself after reset.
    pub fn new() -> Self {
        Self {
            wipe_runs: Reg::high(),
            wipe_address: Reg::bits(8).reset_to(0xbf),
            write_address: Reg::bits(8).no_reset(),
            write_data: Reg::bits(8).no_reset(),
            held: Reg::bits(8).no_reset(),
            memory: Ram::new(8, 0xc0),
            ..Self::default()
        }
    }
}

impl Logic for CharacterRam {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, wipe_runs, wipe_address, fetched, held);
        dff_setup!(self, clock, write, write_address, write_data);
        clock!(self, clock, memory);

        self.host_address.next =
            self.address.val() | (bit_cast::<32, 1>(self.in_glyphs.val().into()) << 7);
        self.write.d.next = self.store.val() | self.wipe_runs.q.val();
        self.write_address.d.next = self.host_address.val();
        self.write_data.d.next = self.value.val();
        if self.wipe_runs.q.val() {
            self.write_address.d.next = self.wipe_address.q.val();
            self.write_data.d.next = (!self.wipe_address.q.val() >> 2) & 0x20;
            self.wipe_address.d.next = self.wipe_address.q.val() - 1;
            self.wipe_runs.d.next = self.wipe_address.q.val() != 0;
        }
        if self.clear.val() {
            self.wipe_runs.d.next = true;
            self.wipe_address.d.next = 0x7f.into();
        }
        self.wiping.next = self.wipe_runs.q.val();
        self.memory.write.next = self.write.q.val();
        self.memory.write_address.next = self.write_address.q.val();
        self.memory.write_data.next = self.write_data.q.val();

        self.memory.read.next =
            self.codes.request.val() | (self.prefetch.val() & !self.write.q.val());
        self.memory.read_address.next = self.codes.address.val();
        if self.prefetch.val() {
            self.memory.read_address.next = self.host_address.val();
        }
        self.fetched.d.next = self.prefetch.val() & !self.write.q.val();
        if self.fetched.q.val() {
            self.held.d.next = self.memory.read_data.val();
        }
        self.addressed.next = self.held.q.val();
        self.codes.code.next = self.memory.read_data.val();

        self.glyph_write.next = self.write.q.val() & self.write_address.q.val().get_bit(7);
        self.glyph_address.next = self.write_address.q.val() & 0x3f;
        self.glyph_dots.next = self.write_data.q.val() & 31;

        self.painter_keeps_out.when.next = self.codes.request.val();
        self.painter_keeps_out.holds.next = !self.write.q.val() & !self.prefetch.val();
    }
}
