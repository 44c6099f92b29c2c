//! Where each pixel of a wall's picture goes in the shift registers.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// A band's place in a block.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// The bands that are shifted before it.
    pub place: u32,
    pub reversed: bool,
}

/// A wall, as the driver sees it.
#[derive(Clone, Debug)]
pub struct WallShape {
    pub scan: u32,
    /// The pixels of a block, and the blocks of a line of the picture.
    pub block: u32,
    pub blocks: u32,
    /// The bands of half a panel, from the top: at most 8.
    pub bands: Vec<Slot>,
    /// Whether odd blocks have them in the opposite order.
    pub alternates: bool,
    /// For each row of a chain from the top, whether it is upside down. There are at most 32.
    pub turned: Vec<bool>,
    /// Whether the top row is the first on the cable, and so is shifted last.
    pub from_top: bool,
    pub ports: u32,
}

impl WallShape {
    /// The fields of a place in the line buffer, from the lowest. Each is padded to a power of two.
    fn fields(&self) -> [u32; 4] {
        [
            self.block,
            self.bands.len() as u32,
            self.blocks,
            self.turned.len() as u32,
        ]
    }

    fn shifts(&self) -> [u32; 4] {
        let bits = self.fields().map(|length| bits_for(length - 1));
        std::array::from_fn(|k| bits[..k].iter().sum())
    }

    /// The places that a row address takes in the buffer, for each half.
    pub(super) fn places(&self) -> u32 {
        let lasts = self.fields().into_iter().zip(self.shifts());
        lasts
            .map(|(length, shift)| (length - 1) << shift)
            .sum::<u32>()
            + 1
    }

    /// Whether each line goes into the buffer as it is.
    pub(super) fn is_plain(&self) -> bool {
        let is_row = self.bands.len() == 1 && !self.bands[0].reversed;
        is_row && self.turned == [false] && self.ports == 1 && self.scan.is_power_of_two()
    }
}

/// Names the picture's lines that share a row address, and gives each pixel its place in the order of
/// shifting.
///
/// A place is four fields side by side: the chain's row, the block, the band's slot and the pixel in
/// the block. So where their sizes are powers of two, the map is only wires and inverters.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct WallMap {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The row address that is being fetched.
    pub row: Input<Word>,
    /// A pixel arrives.
    pub valid: Input<Bit>,
    /// It is its line's last.
    pub line_ends: Input<Bit>,
    /// The picture's line. Like the next two, it follows `row` and `line_ends` by two clocks.
    pub line: Output<Word>,
    /// It is in the lower half of its panels.
    pub lower: Output<Bit>,
    /// The place of its next pixel.
    pub place: Output<Word>,
    /// Its port.
    pub port: Output<Word>,
    /// It is the address's last.
    pub last_line: Output<Bit>,
    /// The shift position that is being read.
    pub read_column: Input<Word>,
    /// It goes on to the next.
    pub read_step: Input<Bit>,
    /// That position's place.
    pub read_place: Output<Word>,
    scan: Const<Word>,
    aligned: Const<Bit>,
    /// To count a field backwards, invert it with its mask and take away its padding.
    row_mask: Const<Word>,
    row_padding: Const<Word>,
    pixel_mask: Const<Word>,
    pixel_padding: Const<Word>,
    slot_mask: Const<Word>,
    slot_padding: Const<Word>,
    block_mask: Const<Word>,
    block_padding: Const<Word>,
    fold_mask: Const<Word>,
    fold_padding: Const<Word>,
    slot_shift: Const<Word>,
    block_shift: Const<Word>,
    fold_shift: Const<Word>,
    alternates: Const<Bit>,
    /// A bit for each row of the chain.
    turned_rows: Const<Word>,
    /// A bit for each band of an upright panel, and from bit 16, of one that is upside down.
    lower_bands: Const<Word>,
    reversed_bands: Const<Word>,
    slot_bits: Vec<Const<Word>>,
    bands: WrapCounter,
    folds: WrapCounter,
    ports: WrapCounter,
    pixels: WrapCounter,
    blocks: WrapCounter,
    /// The first line of the band.
    top: Reg<Word>,
    is_turned: Node<Bit>,
    band: Node<Word>,
    band_row: Node<Word>,
    picture_line: Reg<Word>,
    turned: Reg<Bit>,
    in_lower: Reg<Bit>,
    reversed: Reg<Bit>,
    slot: Reg<Word>,
    slot_value: Node<Word>,
    pixel_field: Node<Word>,
    slot_field: Node<Word>,
    block_field: Node<Word>,
    /// The fields of the place that is read, where padding parts them.
    read_fields: Vec<WrapCounter>,
    read_shifts: Vec<Const<Word>>,
    padded: Const<Bit>,
    carry: Vec<Node<Bit>>,
    gathered: Node<Word>,
}

impl WallMap {
    pub fn new(shape: &WallShape) -> Self {
        let ([block, bands, blocks, rows], shifts) = (shape.fields(), shape.shifts());
        let backwards = |length: u32| {
            let mask = low_bits(bits_for(length - 1));
            (Const::hex(mask), Const::of(mask + 1 - length))
        };
        let table = |of: &dyn Fn(bool, Slot, bool) -> bool| {
            let bit = |(band, turned): (u32, bool)| {
                let own = if turned { 2 * bands - 1 - band } else { band };
                u32::from(of(
                    own >= bands,
                    shape.bands[(own % bands) as usize],
                    turned,
                )) << (16 * u32::from(turned) + band)
            };
            Const::hex(
                (0..2 * bands)
                    .flat_map(|band| [(band, false), (band, true)])
                    .map(bit)
                    .sum(),
            )
        };
        let mut read_fields: Vec<(u32, u32)> = Vec::new();
        for (length, shift) in shape
            .fields()
            .into_iter()
            .zip(shifts)
            .filter(|field| field.0 > 1)
        {
            match read_fields.last_mut() {
                Some(below) if below.0.is_power_of_two() => below.0 *= length,
                _ => read_fields.push((length, shift)),
            }
        }
        if read_fields.len() == 1 {
            read_fields.clear();
        }
        let (row_mask, row_padding) = backwards(shape.scan);
        let (pixel_mask, pixel_padding) = backwards(block);
        let (slot_mask, slot_padding) = backwards(bands);
        let (block_mask, block_padding) = backwards(blocks);
        let (fold_mask, fold_padding) = backwards(if shape.from_top { rows } else { 1 });
        let (height, flag) = (2 * bands * rows * shape.ports * shape.scan, || {
            Reg::default().no_reset()
        });
        Self {
            scan: Const::of(shape.scan),
            aligned: Const::new(shape.scan.is_power_of_two()),
            row_mask,
            row_padding,
            pixel_mask,
            pixel_padding,
            slot_mask,
            slot_padding,
            block_mask,
            block_padding,
            fold_mask,
            fold_padding,
            slot_shift: Const::of(shifts[1]),
            block_shift: Const::of(shifts[2]),
            fold_shift: Const::of(shifts[3]),
            alternates: Const::new(shape.alternates),
            turned_rows: Const::hex(
                shape
                    .turned
                    .iter()
                    .rev()
                    .fold(0, |mask, &turned| mask << 1 | u32::from(turned)),
            ),
            lower_bands: table(&|lower, _, _| lower),
            reversed_bands: table(&|_, slot, turned| slot.reversed != turned),
            slot_bits: (0..bits_for(bands - 1))
                .rev()
                .map(|bit| table(&|_, slot, _| slot.place >> bit & 1 == 1))
                .collect(),
            bands: WrapCounter::new(2 * bands),
            folds: WrapCounter::new(rows),
            ports: WrapCounter::new(shape.ports),
            pixels: WrapCounter::new(block),
            blocks: WrapCounter::new(blocks),
            top: Reg::up_to(height - 1),
            picture_line: Reg::up_to(height - 1).no_reset(),
            turned: flag(),
            in_lower: flag(),
            reversed: flag(),
            slot: Reg::up_to(bands - 1).no_reset(),
            padded: Const::new(!read_fields.is_empty()),
            carry: signals(read_fields.len() + 1),
            read_shifts: read_fields.iter().map(|field| Const::of(field.1)).collect(),
            read_fields: read_fields
                .iter()
                .map(|field| WrapCounter::new(field.0))
                .collect(),
            ..Self::default()
        }
    }
}

impl Logic for WallMap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            top,
            picture_line,
            turned,
            in_lower,
            reversed,
            slot
        );
        clock!(self, clock, bands, folds, ports, pixels, blocks);

        // Down the picture, a band at a time.
        self.bands.step.next = self.line_ends.val();
        self.bands.clear.next = false;
        self.folds.step.next = self.line_ends.val() & self.bands.last.val();
        self.folds.clear.next = false;
        self.ports.step.next = self.line_ends.val() & self.bands.last.val() & self.folds.last.val();
        self.ports.clear.next = false;
        self.last_line.next = self.bands.last.val() & self.folds.last.val() & self.ports.last.val();
        if self.line_ends.val() {
            self.top.d.next = self.top.q.val() + self.scan.val();
            if self.last_line.val() {
                self.top.d.next = 0.into();
            }
        }
        self.is_turned.next = (self.turned_rows.val() >> self.folds.value.val()).get_bit(0);
        self.band.next =
            (bit_cast::<32, 1>(self.is_turned.val().into()) << 4) | self.bands.value.val();
        self.band_row.next = self.row.val();
        if self.is_turned.val() {
            self.band_row.next = (self.row.val() ^ self.row_mask.val()) - self.row_padding.val();
        }
        self.picture_line.d.next = self.top.q.val() + self.band_row.val();
        if self.aligned.val() {
            self.picture_line.d.next =
                (self.top.q.val() & !self.row_mask.val()) | self.band_row.val();
        }
        self.turned.d.next = self.is_turned.val();
        self.in_lower.d.next = (self.lower_bands.val() >> self.band.val()).get_bit(0);
        self.reversed.d.next = (self.reversed_bands.val() >> self.band.val()).get_bit(0);
        self.slot_value.next = 0.into();
        for k in 0..self.slot_bits.len() {
            self.slot_value.next =
                (self.slot_value.val() << 1) | ((self.slot_bits[k].val() >> self.band.val()) & 1);
        }
        self.slot.d.next = self.slot_value.val();
        self.line.next = self.picture_line.q.val();
        self.lower.next = self.in_lower.q.val();
        self.port.next = self.ports.value.val();

        // Along a line.
        self.pixels.step.next = self.valid.val();
        self.pixels.clear.next = false;
        self.blocks.step.next = self.valid.val() & self.pixels.last.val();
        self.blocks.clear.next = false;
        self.pixel_field.next = self.pixels.value.val();
        if self.reversed.q.val() {
            self.pixel_field.next =
                (self.pixels.value.val() ^ self.pixel_mask.val()) - self.pixel_padding.val();
        }
        self.block_field.next = self.blocks.value.val();
        if self.turned.q.val() {
            self.block_field.next =
                (self.blocks.value.val() ^ self.block_mask.val()) - self.block_padding.val();
        }
        self.slot_field.next = self.slot.q.val();
        if self.alternates.val() & self.block_field.val().get_bit(0) {
            self.slot_field.next =
                (self.slot.q.val() ^ self.slot_mask.val()) - self.slot_padding.val();
        }
        self.place.next = (((self.folds.value.val() ^ self.fold_mask.val())
            - self.fold_padding.val())
            << self.fold_shift.val())
            | ((self.block_field.val() & self.block_mask.val()) << self.block_shift.val())
            | ((self.slot_field.val() & self.slot_mask.val()) << self.slot_shift.val())
            | (self.pixel_field.val() & self.pixel_mask.val());

        // In the order of shifting.
        self.carry[0].next = self.read_step.val();
        self.gathered.next = 0.into();
        for k in 0..self.read_fields.len() {
            self.read_fields[k].clock.next = self.clock.val();
            self.read_fields[k].step.next = self.carry[k].val();
            self.read_fields[k].clear.next = false;
            self.carry[k + 1].next = self.carry[k].val() & self.read_fields[k].last.val();
            self.gathered.next = self.gathered.val()
                | (self.read_fields[k].value.val() << self.read_shifts[k].val());
        }
        self.read_place.next = self.read_column.val();
        if self.padded.val() {
            self.read_place.next = self.gathered.val();
        }
    }
}
