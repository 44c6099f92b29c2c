//! The host's registers, built from a table of fields.

use crate::blocks::host::ports::RegisterSlave;
use crate::hdl::prelude::*;

/// How a field behaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldKind {
    /// Holds what the host writes, starting from this value.
    Setting(u32),
    /// Holds nothing: a read gives `input`, and a write is announced on `written`.
    Live,
    /// A bit of `input` sets it, and the host clears that bit by writing 1.
    Event,
}

/// One field of a [`RegisterFile`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldShape {
    /// Its name in Verilog.
    pub name: String,
    /// Its comment in Verilog.
    pub doc: String,
    /// The name of its register.
    pub register: String,
    /// The byte address of its register, divided by four.
    pub address: u32,
    /// The addresses that its register answers to: a power of two.
    pub span: u32,
    /// Its lowest bit.
    pub lsb: u32,
    /// Its number of bits.
    pub width: u32,
    /// How it behaves.
    pub kind: FieldKind,
}

/// The host's registers. An address is decoded in one clock, and read or written in the next.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RegisterFile {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The bridge.
    pub bus: RegisterSlave,
    /// For each live field what a read gives, and for each event the bits to set.
    pub input_of: Vec<Input<Word>>,
    /// The value of each setting and event.
    pub value: Vec<Output<Word>>,
    /// The host writes the field in this clock.
    pub written: Vec<Output<Bit>>,
    /// With `written`: what it writes.
    pub data: Vec<Output<Word>>,
    /// What it writes in this clock, and otherwise zero.
    pub pulse: Vec<Output<Word>>,
    titles: Titles,
    address: Vec<Const<Word>>,
    lsb: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    lanes: Vec<Const<Word>>,
    is_setting: Vec<Const<Bit>>,
    is_event: Vec<Const<Bit>>,
    spans_bytes: Vec<Const<Bit>>,
    byte: Vec<Const<Word>>,
    /// The bits of the bytes that a write changes.
    byte_mask: Vec<Node<Word>>,
    chosen: Vec<Node<Word>>,
    stored: Vec<Reg<Word>>,
    /// The address of each register.
    register: Vec<Const<Word>>,
    span_bits: Vec<Const<Word>>,
    selected: Vec<Reg<Bit>>,
    /// The field's register is selected.
    addressed: Vec<Node<Bit>>,
    shown: Vec<Node<Word>>,
    /// A register's value while it is selected, and otherwise zero.
    read: Vec<Node<Word>>,
    answer: Node<Word>,
    found: Node<Bit>,
}

impl RegisterFile {
    /// Holds `fields`, which are in order of address, and whose positions index the ports.
    pub fn new(fields: &[FieldShape]) -> Self {
        let number = |of: fn(&FieldShape) -> u32| fields.iter().map(|f| Const::of(of(f))).collect();
        let flag = |of: fn(&FieldShape) -> bool| fields.iter().map(|f| Const::new(of(f))).collect();
        let stored = |field: &FieldShape| match field.kind {
            FieldKind::Setting(value) => Reg::bits(field.width).reset_to(value),
            _ => Reg::bits(field.width),
        };
        let mut titles = Titles::default();
        for (k, FieldShape { name, doc, .. }) in fields.iter().enumerate() {
            // Numbered fields, such as a palette's, make a vector.
            let (name, member, doc) = match name.rsplit_once('_') {
                Some((stem, index)) if index.parse::<u32>().is_ok() => (
                    stem,
                    format!("[{index}]"),
                    format!("{doc} The others follow."),
                ),
                _ => (name.as_str(), String::new(), doc.clone()),
            };
            titles.give("value", k, &format!("{name}{member}"), &doc);
            titles.give("input_of", k, &format!("{name}_in{member}"), &doc);
            for part in ["written", "data", "pulse", "chosen", "stored"] {
                titles.give(part, k, &format!("{name}_{part}{member}"), "");
            }
        }
        let registers: Vec<_> = fields.chunk_by(|a, b| a.address == b.address).collect();
        for (k, own) in registers.iter().enumerate() {
            let name = &own[0].register;
            titles.give("register", k, &format!("{name}_address"), "");
            titles.give("selected", k, &format!("{name}_selected"), "");
            titles.give("read", k, &format!("{name}_read"), "");
        }
        let count = fields.len();
        Self {
            about: About::with_note(table(fields)),
            input_of: signals(count),
            value: signals(count),
            written: signals(count),
            data: signals(count),
            pulse: signals(count),
            titles,
            address: number(|f| f.address),
            lsb: number(|f| f.lsb),
            mask: number(|f| low_bits(f.width)),
            lanes: number(|f| low_bits((f.lsb + f.width).div_ceil(8)) & !low_bits(f.lsb / 8)),
            is_setting: flag(|f| matches!(f.kind, FieldKind::Setting(_))),
            is_event: flag(|f| f.kind == FieldKind::Event),
            spans_bytes: flag(|f| f.lsb % 8 + f.width > 8),
            byte: (0..4).map(|k| Const::of(0xff << (8 * k))).collect(),
            byte_mask: signals(4),
            chosen: signals(count),
            stored: fields.iter().map(stored).collect(),
            register: (registers.iter().map(|own| Const::hex(own[0].address))).collect(),
            span_bits: (registers.iter().map(|own| Const::of(own[0].span.ilog2()))).collect(),
            selected: signals(registers.len()),
            addressed: signals(count),
            shown: signals(count),
            read: signals(registers.len()),
            ..Self::default()
        }
    }
}

/// The fields, as a table for the module's comment.
fn table(fields: &[FieldShape]) -> String {
    let width = fields.iter().map(|f| f.name.len()).fold(4, usize::max);
    let row = |address: &str, bits: &str, name: &str, kind: &str, reset: &str| {
        format!("    {address:<7}  {bits:<5}  {name:<width$}  {kind:<7}  {reset}\n")
    };
    let mut text = row("address", "bits", "name", "kind", "reset");
    for field in fields {
        let bits = match field.width {
            1 => field.lsb.to_string(),
            width => format!("{}:{}", field.lsb + width - 1, field.lsb),
        };
        let (kind, reset) = match field.kind {
            FieldKind::Setting(value) => ("setting", value.to_string()),
            FieldKind::Live => ("live", "-".into()),
            FieldKind::Event => ("event", "0".into()),
        };
        let address = format!("{:#04x}", field.address * 4);
        text += &row(&address, &bits, &field.name, kind, &reset);
    }
    text += "\nAddresses are in bytes. A setting holds what the host writes. A live field is held \
        elsewhere, or is a command.";
    if fields.iter().any(|field| field.kind == FieldKind::Event) {
        text += " An event stays set until the host writes 1 to it.";
    }
    text
}

impl Logic for RegisterFile {
    #[hdl_gen]
    fn update(&mut self) {
        for k in 0..self.byte.len() {
            self.byte_mask[k].next = 0.into();
            if self.bus.lanes.val().get_bit(k) {
                self.byte_mask[k].next = self.byte[k].val();
            }
        }
        for r in 0..self.selected.len() {
            self.selected[r].clock.next = self.clock.val();
            self.selected[r].d.next =
                self.bus.select.val() & (self.bus.address.val() == self.register[r].val());
            if self.span_bits[r].val().any() {
                self.selected[r].d.next = self.bus.select.val()
                    & ((self.bus.address.val() >> self.span_bits[r].val())
                        == (self.register[r].val() >> self.span_bits[r].val()));
            }
        }
        for k in 0..self.stored.len() {
            for r in 0..self.selected.len() {
                if self.address[k].val() == self.register[r].val() {
                    self.addressed[k].next = self.selected[r].q.val();
                }
            }
            self.written[k].next = self.addressed[k].val()
                & self.bus.write.val()
                & (self.bus.lanes.val() & self.lanes[k].val()).any();
            self.data[k].next =
                (self.bus.write_data.val() >> self.lsb[k].val()) & self.mask[k].val();
            self.pulse[k].next = 0.into();
            if self.written[k].val() {
                self.pulse[k].next = self.data[k].val();
            }

            self.chosen[k].next = ((self.byte_mask[0].val()
                | self.byte_mask[1].val()
                | self.byte_mask[2].val()
                | self.byte_mask[3].val())
                >> self.lsb[k].val())
                & self.mask[k].val();
            self.stored[k].clock.next = self.clock.val();
            self.stored[k].d.next = self.stored[k].q.val();
            if self.is_setting[k].val()
                & self.addressed[k].val()
                & self.bus.write.val()
                & (self.bus.lanes.val() & self.lanes[k].val()).any()
            {
                self.stored[k].d.next = self.bus.write_data.val() >> self.lsb[k].val();
                if self.spans_bytes[k].val() {
                    self.stored[k].d.next = (self.data[k].val() & self.chosen[k].val())
                        | (self.stored[k].q.val() & !self.chosen[k].val());
                }
            }
            if self.is_event[k].val() {
                self.stored[k].d.next =
                    (self.stored[k].q.val() & !self.pulse[k].val()) | self.input_of[k].val();
            }
            self.value[k].next = self.stored[k].q.val();
            self.shown[k].next = self.input_of[k].val() & self.mask[k].val();
            if self.is_setting[k].val() | self.is_event[k].val() {
                self.shown[k].next = self.stored[k].q.val();
            }
        }

        self.answer.next = 0.into();
        self.found.next = false;
        for r in 0..self.selected.len() {
            self.read[r].next = 0.into();
            if self.selected[r].q.val() {
                for k in 0..self.stored.len() {
                    if self.address[k].val() == self.register[r].val() {
                        self.read[r].next = self.read[r].val()
                            | ((self.shown[k].val() & self.mask[k].val()) << self.lsb[k].val());
                    }
                }
            }
            self.answer.next = self.answer.val() | self.read[r].val();
            self.found.next = self.found.val() | self.selected[r].q.val();
        }
        self.bus.read_data.next = self.answer.val();
        self.bus.mapped.next = self.found.val();
    }
}
