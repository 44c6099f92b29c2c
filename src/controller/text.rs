//! The text source, and its registers.

use super::feed::{Feed, Store};
use super::registers::{CONTROL, Slot};
use super::role::Role;
use super::wiring::Wiring;
use crate::blocks::text::{
    ErasePacer, HeightSwitch, TextChanges, TextFrame, TextModes, TextShape, TextSource, TextStyle,
};
use crate::design::Design;
use crate::design::panel::Order;
use crate::design::pixels::Layout;
use crate::design::text::{Attributes, Text};
use crate::end;
use crate::hdl::prelude::bits_for;
use crate::hdl::{Part, Wire};

const CURSOR: Slot = Slot::new("cursor", 0x30, "Where the cursor is on the screen.");
const CURSOR_STYLE: Slot = Slot::new("cursor_style", 0x34, "How the cursor looks. 0 hides it.");
const SCROLL: Slot = Slot::new("scroll", 0x38, "The hardware scroll.");
const TALL: Slot = Slot::new("tall", 0x3c, "The rows that double height takes.");

pub fn add(wiring: &mut Wiring, text: &Text, store: &Store) -> (Feed, Layout) {
    let design = wiring.design;
    if design.host.has_registers() {
        add_registers(wiring, text);
    }
    let shape = TextShape {
        columns: text.columns,
        rows: text.rows,
        cell: text.cell,
        spacing: text.spacing,
        scale: text.scale,
        origin: text.origin,
        panel: (design.traits.width, design.traits.height),
    };
    let modes = add_modes(wiring, text);
    let source = add_source(wiring, text, &shape);
    let (top, controls) = (&mut wiring.top, wiring.text);
    top.join(end!(source.scan), store.scan.clone());
    let mut feed = Feed {
        pixels: end!(source.pixels),
        changes: store.changes.clone(),
    };

    if text.order == Order::Addressed {
        let paints = text.dark_ink != design.traits.paper;
        let changes = TextChanges::new(&shape, paints, design.traits.stores);
        let changes = top.add("changes", changes, |b| &mut b.clock);
        top.feed(end!(changes.erasing), wiring.shared.erasing);
        top.join(feed.changes, end!(changes.cells));
        top.join(end!(modes.view), end!(changes.wanted));
        top.join(end!(changes.view), end!(source.view));
        top.feed(end!(changes.glyph_write), controls.glyph_write);
        top.feed(end!(changes.panel_busy), controls.panel_busy);
        top.drive(controls.busy, end!(changes.busy));
        feed.changes = end!(changes.lines);
    } else {
        top.join(end!(modes.view), end!(source.view));
        top.tie_low(&[controls.busy]);
    }
    if text.borrows_counter() && text.mapped {
        // Between erases the counter's row follows the map, and it counts only the columns.
        let always = top.constant(1);
        top.bind(wiring.shared.refresh_restart, always);
        top.bind(controls.rewind_row, controls.mapped_row);
    } else if text.borrows_counter() {
        top.drive(wiring.shared.refresh_restart, end!(source.rewind));
        top.drive(controls.rewind_row, end!(modes.view.top_row));
    } else {
        top.tie_low(&[controls.rewind_row]);
    }
    if text.scale > 1 || text.columns * text.pitch().0 < shape.panel.0 {
        let frame = TextFrame::new(&shape, text.dark_ink.into());
        let frame = top.add("frame", frame, |b| &mut b.clock);
        top.join(feed.pixels, end!(frame.source));
        feed.pixels = end!(frame.pixels);
    }
    if let Some(pace) = text.pace {
        let clocks = text.pitch().0 * design.traits.pixel_clocks;
        let pacer = ErasePacer::new(text.columns, pace.steps, clocks);
        let pacer = top.add("pacer", pacer, |b| &mut b.clock);
        top.feed(end!(pacer.raster), controls.raster);
        top.feed(end!(pacer.started), wiring.shared.started);
        top.join(end!(source.line_begun), end!(pacer.line_begun));
        top.join(end!(source.refreshing), end!(pacer.refreshing));
        top.join(end!(source.scan.request), end!(pacer.scan_request));
        top.drive(wiring.shared.erase_waits, end!(pacer.waits));
    } else {
        top.tie_low(&[wiring.shared.erase_waits]);
    }
    (feed, text.layout())
}

fn add_registers(wiring: &mut Wiring, text: &Text) {
    let controls = wiring.text;
    let [column, row] = [text.columns, text.rows].map(|count| bits_for(count - 1).max(1));
    let fields = [
        (
            controls.double_height,
            CONTROL.field("double_height", 2, 1, "Show `tall_row` twice as high."),
        ),
        (
            controls.cursor_column,
            CURSOR.field("cursor_column", 0, column, "From 0 at the left."),
        ),
        (
            controls.cursor_row,
            CURSOR.field("cursor_row", 8, row, "From 0 at the top."),
        ),
        (
            controls.cursor_underline,
            CURSOR_STYLE.field("cursor_underline", 0, 1, "Underline the cursor's cell."),
        ),
        (
            controls.cursor_block,
            CURSOR_STYLE.field("cursor_block", 1, 1, "Reverse the cursor's cell."),
        ),
        (
            controls.cursor_blink,
            CURSOR_STYLE.field(
                "cursor_blink",
                2,
                1,
                "Blink the block, or else the underline.",
            ),
        ),
        (
            controls.top_row,
            SCROLL.field("top_row", 0, row, "The row of memory shown at the top."),
        ),
    ];
    for (control, field) in fields {
        let value = wiring.setting(field, 0);
        wiring.top.bind(control, value);
    }
    let field = TALL.field(
        "tall_row",
        0,
        row,
        "A row of the screen. It hides the next.",
    );
    let tall_row = wiring.setting(field, text.switched_row.unwrap_or(0));
    wiring.top.bind(controls.tall_row, tall_row);
}

/// Whether a row is tall, and which: as the host says, or the pin if the design has it.
fn add_height_switch(wiring: &mut Wiring, text: &Text) -> [Wire; 2] {
    let (top, controls) = (&mut wiring.top, wiring.text);
    let Some(row) = text.switched_row else {
        return [controls.double_height, controls.tall_row];
    };
    let switch = top.add("height_switch", HeightSwitch::new(), |b| &mut b.clock);
    let role = Role::CIRCUIT
        .asynchronous()
        .goes_to("the double-height switch");
    let doc = "High shows a row of text at twice its height. Asynchronous.";
    top.input_to(role, "double_height", 1, doc, end!(switch.pin));
    match wiring.design.host.has_registers() {
        true => top.feed(end!(switch.pin_row), controls.tall_row),
        false => top.tie(end!(switch.pin_row), row),
    }
    top.feed(end!(switch.host_asks), controls.double_height);
    top.feed(end!(switch.host_row), controls.tall_row);
    [
        top.wire(end!(switch.double_height)),
        top.wire(end!(switch.tall_row)),
    ]
}

/// The blink's length, and whether that is in frames rather than clocks.
fn blink_ticks(design: &Design, text: &Text) -> (u32, bool) {
    let frames = text.blink.0 / design.traits.frame.0;
    // Whole frames must come within about 6 % of the time, unless they are what keeps DC away.
    let in_rounds = design.panel.spec().dc_round().is_some();
    match in_rounds || (text.order != Order::Addressed && frames >= 8.0) {
        true => (frames.round() as u32, true),
        false => (text.blink.clocks(design.clock) as u32, false),
    }
}

fn add_modes(wiring: &mut Wiring, text: &Text) -> Part<TextModes> {
    let [double_height, tall_row] = add_height_switch(wiring, text);
    let (top, controls) = (&mut wiring.top, wiring.text);
    let (ticks, by_frames) = blink_ticks(wiring.design, text);
    let modes = top.add("modes", TextModes::new(text.rows, ticks), |b| &mut b.clock);
    match by_frames {
        true => top.feed(end!(modes.tick), wiring.shared.frame_done),
        false => top.tie(end!(modes.tick), 1),
    }
    top.feed(end!(modes.cursor_row), controls.cursor_row);
    top.feed(end!(modes.cursor_column), controls.cursor_column);
    top.feed(end!(modes.underline), controls.cursor_underline);
    top.feed(end!(modes.block), controls.cursor_block);
    top.feed(end!(modes.blink), controls.cursor_blink);
    top.feed(end!(modes.top_row), controls.top_row);
    top.feed(end!(modes.double_height), double_height);
    top.feed(end!(modes.tall_row), tall_row);
    modes
}

fn add_source(wiring: &mut Wiring, text: &Text, shape: &TextShape) -> Part<TextSource> {
    let (top, controls) = (&mut wiring.top, wiring.text);
    let style = TextStyle {
        attributes: text.attributes != Attributes::None,
        colour: text.attributes == Attributes::Colour,
        dark_ink: text.dark_ink,
        user_glyphs: text.user_glyphs,
        buffered: text.is_buffered(),
        mapped: text.mapped,
        blank: text.blank(),
    };
    let source = TextSource::new(shape, style, &text.glyphs.patterns(&text.font));
    let source = top.add("source", source, |b| &mut b.clock);
    top.feed(end!(source.glyph_write), controls.glyph_write);
    top.feed(end!(source.glyph_address), controls.glyph_address);
    top.feed(end!(source.glyph_data), controls.glyph_data);
    top.feed(end!(source.mapped_row), controls.mapped_row);
    top.drive(controls.fetch_row, end!(source.fetch_row));
    source
}
