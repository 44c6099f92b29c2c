//! The table of line ratios (JP2931363B2).

use crate::hdl::prelude::*;

/// Entries for eight image types at four temperatures.
const ENTRIES: usize = 32;

/// Looks up the line ratio by image type and temperature, with two clocks of latency.
///
/// The ratio is M refresh lines to N dirty lines.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RatioTable {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The image type, from 0 to 7.
    pub image_type: Input<Word>,
    /// The temperature band, from 0 for the coldest to 3.
    pub flag: Input<Word>,
    /// The second condition holds, which adds 32 to the entry.
    pub condition: Input<Bit>,
    /// The entry to write: four times the image type, plus the flag.
    pub index: Input<Word>,
    /// Write strobes for the entry's M and N.
    pub write: Vec<Input<Bit>>,
    /// With `write`: the new M and N.
    pub write_data: Vec<Input<Word>>,
    /// The entry's M and N.
    pub lines: Vec<Output<Word>>,
    titles: Titles,
    entry: Node<Word>,
    /// The ratio table, in ROM.
    fixed: Vec<Rom>,
    /// The ratio table, in RAM. The host can write it. It is initialised at configuration, not by reset.
    writable: Vec<Ram>,
    found: Vec<Reg<Word>>,
}

impl RatioTable {
    /// Each of `pages` has M and N, of `bits` each, for the four flags of each image type in turn.
    /// Image types beyond those repeat the last. A second page is for `condition`. A table in ROM
    /// ignores writes.
    pub fn new(pages: &[Vec<(u32, u32)>], bits: u32, writable: bool) -> Self {
        let entries = pages
            .iter()
            .flat_map(|page| (0..ENTRIES).map(|k| page[k.min(page.len() - 4 + k % 4)]));
        let (m, n): (Vec<u32>, Vec<u32>) = entries.unzip();
        let mut table = Self {
            write: signals(2),
            write_data: signals(2),
            lines: signals(2),
            ..Self::default()
        };
        for (k, (name, contents)) in [("m", m), ("n", n)].into_iter().enumerate() {
            let memory = if writable {
                let ram = Ram::new(bits, contents.len() as u32);
                table.writable.push(ram.holding(&contents));
                "writable"
            } else {
                table.fixed.push(Rom::new(bits, &contents));
                "fixed"
            };
            table.found.push(Reg::bits(bits).no_reset());
            for field in ["write", "write_data", "lines", "found", memory] {
                table.titles.give(field, k, &format!("{name}_{field}"), "");
            }
        }
        table
    }
}

impl Logic for RatioTable {
    #[hdl_gen]
    fn update(&mut self) {
        self.entry.next = (bit_cast::<32, 1>(self.condition.val().into()) << 5)
            | (self.image_type.val() << 2)
            | (self.flag.val() & 3);
        for k in 0..self.found.len() {
            dff_setup!(self, clock, found[k]);
            self.lines[k].next = self.found[k].q.val();
        }
        for k in 0..self.fixed.len() {
            self.fixed[k].clock.next = self.clock.val();
            self.fixed[k].read.next = true;
            self.fixed[k].read_address.next = self.entry.val();
            self.found[k].d.next = self.fixed[k].read_data.val();
        }
        for k in 0..self.writable.len() {
            self.writable[k].clock.next = self.clock.val();
            self.writable[k].read.next = !self.write[k].val();
            self.writable[k].read_address.next = self.entry.val();
            self.writable[k].write.next = self.write[k].val();
            self.writable[k].write_address.next = self.index.val();
            self.writable[k].write_data.next = self.write_data[k].val();
            self.found[k].d.next = self.writable[k].read_data.val();
        }
    }
}
