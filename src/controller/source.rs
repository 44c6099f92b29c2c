//! The pixel source: from display memory to the pixels that a panel driver takes.

use super::feed::{Feed, Store};
use super::registers::{COMMAND, CONTROL, STATUS};
use super::wiring::Wiring;
use super::{orientation, palette, repaint, scale, text};
use crate::blocks::scan::{PageFlip, PixelConverter, TestPattern};
use crate::design::Source;
use crate::design::panel::Order;
use crate::design::pixels::{Bitmap, Layout, Palette};
use crate::end;

pub fn add(wiring: &mut Wiring, store: &Store) -> Feed {
    let design = wiring.design;
    let (mut feed, layout) = match &design.source {
        Source::Bitmap(bitmap) => add_bitmap(wiring, bitmap, store),
        Source::Text(settings) => text::add(wiring, settings, store),
    };
    let top = &mut wiring.top;
    if layout != design.traits.layout {
        let converter = PixelConverter::new(layout.channels(), design.traits.layout.channels());
        let converter = top.add("converter", converter, |b| &mut b.clock);
        top.join(feed.pixels, end!(converter.source));
        feed.pixels = end!(converter.pixels);
    }
    if design.traits.order != Order::Addressed {
        top.tie_off(store.changes.clone());
        if !design.text().is_some_and(|text| text.borrows_counter()) {
            top.tie_low(&[wiring.shared.refresh_restart]);
        }
    }
    add_page_flip(wiring, store);
    if design.test_pattern {
        feed = add_test_pattern(wiring, store, feed);
    }
    feed
}

fn add_page_flip(wiring: &mut Wiring, store: &Store) {
    let (design, shared) = (wiring.design, wiring.shared);
    if design.memory.contents.pages == 1 {
        wiring.top.tie_low(&[shared.host_page, shared.scan_page]);
        return (store.host_waits.iter()).for_each(|end| wiring.top.tie(end.clone(), 0));
    }
    // The other links would overrun in the frame that a flip can take.
    let stalls = design.host.bus.can_wait();
    let doc = "Shows the host's page from the next frame, and gives the host the other.";
    let flip = wiring.command(COMMAND.field("flip", 0, 1, doc));
    let top = &mut wiring.top;
    let pages = top.add("pages", PageFlip::new(stalls), |b| &mut b.clock);
    top.feed(end!(pages.flip), shared.flip.unwrap_or(flip.pulse));
    top.feed(end!(pages.frame_done), shared.frame_done);
    top.feed(end!(pages.erasing), shared.erasing);
    let waits = store.host_waits.clone();
    top.join(
        end!(pages.host_waits),
        waits.expect("two pages are in the core's own memory"),
    );
    top.drive(shared.host_page, end!(pages.host_page));
    top.drive(shared.scan_page, end!(pages.scan_page));
    let (pending, page) = (top.wire(end!(pages.pending)), top.wire(end!(pages.page)));
    let doc = "A flip waits for the frame's end. Another is ignored meanwhile.";
    wiring.status(STATUS.field("flip_pending", 3, 1, doc), pending);
    let doc = "The page that the host reads and writes.";
    wiring.status(STATUS.field("page", 7, 1, doc), page);
}

fn add_test_pattern(wiring: &mut Wiring, store: &Store, mut feed: Feed) -> Feed {
    let (traits, shared) = (&wiring.design.traits, wiring.shared);
    let framed = traits.order != Order::Addressed;
    let channels = traits.layout.channels();
    let pattern = TestPattern::new(traits.width, traits.height, channels, traits.paper, framed);
    let pattern = wiring.top.add("pattern", pattern, |b| &mut b.clock);
    let on = wiring.top.wire(end!(pattern.on));
    let doc = "1 shows the test pattern. A write to display memory clears it.";
    let switch = wiring.live(CONTROL.field("test_pattern", 3, 1, doc), 1, on);
    let top = &mut wiring.top;
    top.feed(end!(pattern.set), switch.strobe);
    top.feed(end!(pattern.set_to), switch.data);
    top.feed(end!(pattern.erasing), shared.erasing);
    top.feed(end!(pattern.frame_done), shared.frame_done);
    top.feed(end!(pattern.written), store.written);
    top.join(feed.pixels, end!(pattern.source));
    feed.pixels = end!(pattern.pixels);
    repaint::add(wiring, ["repaint", "repainting"], on, feed)
}

fn add_bitmap(wiring: &mut Wiring, bitmap: &Bitmap, store: &Store) -> (Feed, Layout) {
    let (top, text) = (&mut wiring.top, wiring.text);
    top.tie_low(&text.cursor());
    top.tie_low(&[text.top_row, text.double_height, text.tall_row]);
    top.tie_low(&[text.fetch_row, text.rewind_row]);
    top.tie_low(&[wiring.shared.erase_waits]);
    let mut feed = orientation::add_source(wiring, bitmap, store);
    if let Some((source, pixels)) = store.gate.clone() {
        wiring
            .top
            .join(std::mem::replace(&mut feed.pixels, pixels), source);
    }
    let page = (bitmap.palette.as_ref()).map(|own| palette::add(wiring, own, &mut feed));
    let layout = match page {
        Some(_) => Layout::Colour(Palette::kept(wiring.design.traits.layout)),
        None => bitmap.format.layout(),
    };
    match bitmap.scale {
        1 => wiring.top.tie_low(&[text.busy]),
        _ => feed = scale::add(wiring, bitmap, layout, feed),
    }
    if let Some(page) = page {
        feed = repaint::add(wiring, ["recolour", "recolouring"], page, feed);
    }
    if let Some(edition) = store.edition {
        feed = repaint::add(wiring, ["reread", "rereading"], edition, feed);
    }
    (feed, layout)
}
