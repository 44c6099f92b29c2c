//! The bus masters that read the host's memory, and their ports.

use crate::blocks::system::ports::{FetchSlave, FillSource};
use crate::blocks::system::{ADDRESS_BITS, AxiReader, WishboneReader};
use crate::controller::role::Role;
use crate::controller::top::Top;
use crate::design::host::Reader;
use crate::end;
use crate::hdl::End;

const BUS: Role = Role::ON_CHIP_BUS;

/// For rows of `words` words.
pub fn add(top: &mut Top, reader: Reader, words: u32) -> (End<FetchSlave>, End<FillSource>) {
    match reader {
        Reader::Wishbone => add_wishbone(top, words),
        Reader::Axi => add_axi(top, words),
    }
}

fn add_wishbone(top: &mut Top, words: u32) -> (End<FetchSlave>, End<FillSource>) {
    let bus = top.add_for_host("reader", WishboneReader::new(words), |b| &mut b.clock);
    top.output_from(BUS, "fb_cyc", 1, "A burst is under way.", end!(bus.strobe));
    top.output_from(BUS, "fb_stb", 1, "A word is wanted.", end!(bus.strobe));
    let doc = "Its byte address divided by four.";
    top.output_from(BUS, "fb_adr", ADDRESS_BITS, doc, end!(bus.adr));
    top.input_to(BUS, "fb_dat_r", 32, "The word.", end!(bus.dat_r));
    top.input_to(BUS, "fb_ack", 1, "The word has come.", end!(bus.ack));
    top.input_to(BUS, "fb_err", 1, "The word cannot be read.", end!(bus.err));
    let doc = "2 within a burst, and 7 with its last word.";
    top.output_from(BUS, "fb_cti", 3, doc, end!(bus.cti));
    (end!(bus.fetch), end!(bus.fill))
}

fn add_axi(top: &mut Top, words: u32) -> (End<FetchSlave>, End<FillSource>) {
    let bus = top.add_for_host("reader", AxiReader::new(words), |b| &mut b.clock);
    let fixed = |top: &mut Top, name, width, value, doc| {
        let wire = top.constant(value);
        top.output(BUS, name, width, doc, wire);
    };
    fixed(top, "m_axi_arid", 1, 0, "Always 0, so data comes in order.");
    top.output_from(
        BUS,
        "m_axi_araddr",
        32,
        "The byte address of a burst.",
        end!(bus.araddr),
    );
    top.output_from(
        BUS,
        "m_axi_arlen",
        8,
        "Its words, less one.",
        end!(bus.arlen),
    );
    fixed(top, "m_axi_arsize", 3, 2, "Always 4 bytes.");
    fixed(top, "m_axi_arburst", 2, 1, "Always incrementing.");
    fixed(top, "m_axi_arlock", 1, 0, "Never exclusive.");
    fixed(top, "m_axi_arcache", 4, 3, "Bufferable and modifiable.");
    fixed(top, "m_axi_arprot", 3, 0, "Unprivileged data.");
    top.output_from(
        BUS,
        "m_axi_arvalid",
        1,
        "It is on offer.",
        end!(bus.arvalid),
    );
    top.input_to(BUS, "m_axi_arready", 1, "It is taken.", end!(bus.arready));

    top.input(BUS, "m_axi_rid", 1, "Ignored.");
    top.input_to(BUS, "m_axi_rdata", 32, "What was read.", end!(bus.rdata));
    top.input_to(
        BUS,
        "m_axi_rresp",
        2,
        "2 and 3 are errors.",
        end!(bus.rresp),
    );
    top.input(BUS, "m_axi_rlast", 1, "Ignored: the core counts the words.");
    top.input_to(BUS, "m_axi_rvalid", 1, "It is on offer.", end!(bus.rvalid));
    fixed(top, "m_axi_rready", 1, 1, "Always high.");
    (end!(bus.fetch), end!(bus.fill))
}
