//! `pixels.rotate` and `pixels.mirror`. The framebuffer keeps its words in the panel's order.

use super::feed::{Feed, Store};
use super::wiring::Wiring;
use crate::blocks::memory::{AddressTurner, Turn};
use crate::blocks::ports::MemorySlave;
use crate::blocks::scan::{BitmapSource, StripChanges, StripPicker, Strips};
use crate::design::panel::Order;
use crate::design::pixels::Bitmap;
use crate::end;
use crate::hdl::End;

/// The framebuffer as the host sees it.
pub fn add_host_side(wiring: &mut Wiring, memory: End<MemorySlave>) -> End<MemorySlave> {
    let design = wiring.design;
    let Some(bitmap) = design.bitmap().filter(|own| !own.orientation.is_upright()) else {
        return memory;
    };
    let turner = AddressTurner::new(Turn {
        rows: design.memory.contents.rows,
        words: design.memory.contents.words,
        reverses_rows: bitmap.orientation.reverses_rows(),
        reverses_words: bitmap.orientation.reverses_columns(),
        transposes: bitmap.orientation.transposes(),
        pairs: bitmap.paired,
    });
    let turner = wiring.top.add("turner", turner, |b| &mut b.clock);
    wiring.top.join(end!(turner.memory), memory);
    end!(turner.host)
}

/// The stored pixels and their changes, by lines of the picture as it lies on the panel.
pub fn add_source(wiring: &mut Wiring, bitmap: &Bitmap, store: &Store) -> Feed {
    let (design, top) = (wiring.design, &mut wiring.top);
    let ((width, lines), orientation) = (bitmap.turned_size(), bitmap.orientation);
    let per_read = match orientation.transposes() {
        true => 1 + u32::from(bitmap.paired),
        false => bitmap.per_word(),
    };
    let source = BitmapSource::new(width, lines, bitmap.format.bits(), per_read, bitmap.queue)
        .counting_words(design.borrows_counter())
        .mirroring(orientation.reverses_columns() && !orientation.transposes());
    let source = top.add("source", source, |b| &mut b.clock);
    let mut feed = Feed {
        pixels: end!(source.pixels),
        changes: store.changes.clone(),
    };
    if bitmap.strip() == 1 {
        top.join(end!(source.scan), store.scan.clone());
        return feed;
    }
    let strips = Strips {
        lines,
        height: bitmap.strip(),
        reversed: orientation.reverses_columns(),
    };
    let picker = StripPicker::new(strips, bitmap.paired);
    let picker = top.add("picker", picker, |b| &mut b.clock);
    top.join(end!(source.scan), end!(picker.source));
    top.join(end!(picker.memory), store.scan.clone());
    if design.traits.order == Order::Addressed {
        let changes = top.add("strips", StripChanges::new(strips), |b| &mut b.clock);
        top.join(feed.changes, end!(changes.strips));
        feed.changes = end!(changes.lines);
        let busy = top.wire(end!(changes.busy));
        wiring.count_as_busy("marking", "Written strips are being marked dirty.", busy);
    }
    feed
}
