//! The framebuffer, with its address selector and refresh counter.

use super::feed::Store;
use super::wiring::Wiring;
use crate::blocks::memory::AddressSelector;
use crate::blocks::ports::MemorySlave;
use crate::blocks::scan::RefreshCounter;
use crate::blocks::{Framebuffer, ScanOrder};
use crate::design::Design;
use crate::design::panel::Order;
use crate::end;
use crate::hdl::End;

/// Returns it as the host sees it, and as the pixel source does.
pub fn add(wiring: &mut Wiring) -> (End<MemorySlave>, Store) {
    let Wiring {
        design,
        top,
        shared,
        text,
        ..
    } = wiring;
    let buffer = framebuffer(design);
    let (selector, counter) = AddressSelector::for_framebuffer(&buffer)
        .and_then(|selector| Ok((selector, RefreshCounter::for_framebuffer(&buffer)?)))
        .expect("a checked design has sizes that the block takes");
    let selector = top.add("selector", selector, |b| &mut b.clock);
    let counter = top.add("refresh", counter, |b| &mut b.clock);

    top.join(end!(counter.sweep), end!(selector.sweep));
    top.feed(end!(selector.erase_waits), shared.erase_waits);
    top.feed(end!(selector.scan_page), shared.scan_page);
    top.feed(end!(selector.host_page), shared.host_page);
    top.feed(end!(counter.next_row), shared.refresh_next);
    top.feed(end!(counter.restart), shared.refresh_restart);
    top.feed(end!(counter.first_row), text.rewind_row);
    top.drive(shared.started, end!(selector.started));
    top.drive(shared.erasing, end!(counter.erasing));
    top.drive(shared.refresh_row, end!(counter.row));
    top.drive(shared.refresh_row_last, end!(counter.row_last));
    let store = Store {
        scan: end!(selector.scan),
        changes: end!(selector.changes),
        written: top.wire(end!(selector.host_wrote)),
        host_waits: Some(end!(selector.host_waits)),
        gate: None,
        edition: None,
    };
    (end!(selector.host), store)
}

fn framebuffer(design: &Design) -> Framebuffer {
    let (memory, array) = (&design.memory, design.memory.array);
    let order = if design.traits.order == Order::Addressed {
        let lines = design.traits.height / design.panel.spec().slot_lines();
        ScanOrder::Addressed { lines }
    } else if design.borrows_counter() {
        ScanOrder::Sequential
    } else {
        ScanOrder::Random
    };
    let mut buffer = Framebuffer::new(array.rows, array.words, array.width)
        .padded_to(array.padded_words)
        .packed_to(array.pitch)
        .cleared_to(array.blank)
        .scanned(order);
    if design.bitmap().is_some() {
        buffer = buffer.without_row_buffer();
    }
    if memory.contents.pages == 2 {
        buffer = buffer.double_buffered();
    }
    if memory.huge {
        buffer = buffer.in_spram();
    }
    if memory.split {
        buffer = buffer.in_lanes();
    }
    if design.host.bus.has_address_pins() {
        buffer = buffer.range_checked();
    }
    buffer
}
