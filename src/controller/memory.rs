//! The display memory, with its address selector and refresh counter.

use super::wiring::Wiring;
use crate::blocks::memory::{AddressSelector, MemoryShape};
use crate::blocks::scan::RefreshCounter;
use crate::design::panel::Order;
use crate::end;
use crate::hdl::Part;

/// The address selector, whose `host`, `scan` and `changes` later stages connect.
pub type Store = Part<AddressSelector>;

pub fn add(wiring: &mut Wiring) -> Store {
    let Wiring {
        design,
        top,
        shared,
        text,
        ..
    } = wiring;
    let contents = design.memory.contents;
    let borrows = design.text().is_some_and(|text| text.borrows_counter());
    let shape = MemoryShape {
        rows: contents.rows,
        column_bits: design.memory.column_bits,
        width: contents.stored_bits,
        paged: contents.pages == 2,
        blank: contents.blank,
        huge: design.memory.huge,
        guarded: design.host.bus.has_address_pins(),
    };
    let selector = AddressSelector::new(shape, borrows, design.traits.order == Order::Addressed);
    let selector = top.add("selector", selector, |b| &mut b.clock);
    let erased = design.memory.erased_words();
    let mut counter = RefreshCounter::new(contents.rows, contents.words, erased, borrows);
    if design.traits.order == Order::Addressed {
        counter = counter.over_lines(design.traits.height);
    }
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
    selector
}
