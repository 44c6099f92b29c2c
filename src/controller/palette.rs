//! The palette of an indexed format, and its registers.

use super::feed::Feed;
use super::registers::{COMMAND, STATUS, Slot};
use super::wiring::Wiring;
use crate::blocks::scan::ColourTable;
use crate::design::panel::Order;
use crate::design::pixels::Palette;
use crate::end;
use crate::hdl::Wire;

const ENTRIES: Slot = Slot::new(
    "palette",
    Palette::BASE,
    "Entry 0 of the palette's hidden page. The others follow, a word each.",
);

/// Turns the indices of `feed` into colours. Returns the page that is wanted.
pub fn add(wiring: &mut Wiring, palette: &Palette, feed: &mut Feed) -> Wire {
    let traits = &wiring.design.traits;
    let (kept, framed) = (
        Palette::kept(traits.layout),
        traits.order != Order::Addressed,
    );
    let doc = "Red, green and blue, from the top byte. Write the whole word.";
    let entry = ENTRIES.spanning(palette.entries);
    let entry = wiring.command(entry.field("colour", 0, 24, doc));
    let doc = "Shows the hidden palette from the next frame, and hides the other.";
    let flip = wiring.command(COMMAND.field("palette_flip", 4, 1, doc));
    let address = (wiring.map.address).unwrap_or_else(|| wiring.top.constant(0));

    let top = &mut wiring.top;
    let table = ColourTable::new(&palette.words(), kept, framed);
    let table = top.add("colours", table, |b| &mut b.clock);
    top.feed(end!(table.write), entry.strobe);
    top.feed(end!(table.entry), address);
    top.feed(end!(table.colour), entry.data);
    top.feed(end!(table.flip), flip.pulse);
    top.feed(end!(table.frame_done), wiring.shared.frame_done);
    let indices = std::mem::replace(&mut feed.pixels, end!(table.pixels));
    top.join(indices, end!(table.source));
    let (pending, page) = (top.wire(end!(table.pending)), top.wire(end!(table.page)));
    let doc = "A flip of the palette has yet to take effect. Another is ignored meanwhile.";
    wiring.status(STATUS.field("palette_pending", 9, 1, doc), pending);
    page
}
