//! Impossible sizes are refused with their cause, and the extremes lower.

use rowscan::blocks::grey::PwmGreyScale;
use rowscan::blocks::memory::AddressSelector;
use rowscan::blocks::panel::storage::{StagedWriter, Staging};
use rowscan::blocks::scan::{FifoPair, LineRatio, LineRatioController, RefreshCounter};
use rowscan::blocks::text::{LineMap, TextShape};
use rowscan::blocks::{Framebuffer, ScanOrder, SizeError};
use rowscan::hdl::{Netlist, prelude::Block};

#[track_caller]
fn refused<B>(block: Result<B, SizeError>, cause: &str) {
    let message = block.err().expect("it should be refused").to_string();
    assert!(message.contains(cause), "{message}");
}

#[track_caller]
fn lowers(block: Result<impl Block, SizeError>) {
    Netlist::lower("top", &block.unwrap()).unwrap();
}

#[test]
fn impossible_sizes_are_refused() {
    const MAX: u32 = u32::MAX;
    refused(
        FifoPair::with_lines(0),
        "the number of lines must be from 1 to 16384, not 0",
    );
    refused(FifoPair::with_lines(MAX), "lines");

    let ratio = LineRatioController::with_ratio;
    refused(ratio(0, LineRatio::fixed(1, 1)), "lines");
    refused(ratio(8, LineRatio::fixed(0, 0)), "0:0");
    refused(ratio(8, LineRatio::fixed(MAX, 1)), "M must");
    refused(ratio(8, LineRatio::fixed(1, 256)), "N must");
    refused(ratio(8, LineRatio::adjustable(0)), "largest");

    let good = Framebuffer::new(4, 4, 8);
    for (buffer, cause) in [
        (Framebuffer::new(0, 4, 8), "rows"),
        (Framebuffer::new(4, MAX, 8), "words in a row"),
        (Framebuffer::new(4, 4, 12), "not 12"),
        (good.padded_to(3), "padded row must be from 4"),
        (good.cleared_to(256), "after reset"),
        (good.scanned(ScanOrder::Addressed { lines: 0 }), "lines"),
        (
            good.scanned(ScanOrder::Sequential).double_buffered(),
            "double buffer",
        ),
    ] {
        refused(AddressSelector::for_framebuffer(&buffer), cause);
        refused(RefreshCounter::for_framebuffer(&buffer), cause);
    }

    refused(PwmGreyScale::with_palette(0, 4, 4), "columns");
    refused(PwmGreyScale::with_palette(4, 33, 4), "entries");
    refused(PwmGreyScale::with_palette(4, 4, 0), "bits");

    let mut shape = TextShape::new(MAX, MAX, (8, 8));
    refused(LineMap::for_screen(&shape), "rows");
    refused(LineMap::for_screen(&TextShape::new(4, 4, (8, 0))), "glyph");
    (shape.rows, shape.panel.1, shape.origin.1) = (4, 32, MAX);
    refused(LineMap::for_screen(&shape), "top margin");
    shape.scale = 0;
    refused(LineMap::for_screen(&shape), "scale");

    let (writer, staging) = (StagedWriter::for_panel, Staging::new(12, 2, 100));
    refused(writer(0, 8, 8, staging), "width");
    refused(writer(8, 0, 8, staging), "height");
    refused(writer(8, 8, 9, staging), "band");
    refused(writer(8, 8, 8, Staging::new(0, 0, 100)), "cycles");
    refused(
        writer(8, 8, 8, Staging::new(3, 4, 100)),
        "stages must be from 1 to 3, not 4",
    );
    refused(writer(8, 8, 8, Staging::new(3, 1, 1)), "idle delay");
}

#[test]
fn the_smallest_and_the_largest_lower() {
    for (side, byte, delay) in [(1, 1, 2), (16384, 255, u32::MAX)] {
        lowers(FifoPair::with_lines(side));
        lowers(LineRatioController::with_ratio(
            side,
            LineRatio::fixed(0, byte),
        ));
        for order in [
            ScanOrder::Random,
            ScanOrder::Sequential,
            ScanOrder::Addressed { lines: side },
        ] {
            let buffer = Framebuffer::new(side, side, 32).scanned(order);
            lowers(AddressSelector::for_framebuffer(&buffer));
            lowers(RefreshCounter::for_framebuffer(&buffer));
        }
        lowers(PwmGreyScale::with_palette(byte, byte.min(32), byte.min(16)));
        lowers(LineMap::for_screen(&TextShape::new(1, side, (1, 1))));
        lowers(StagedWriter::for_panel(
            side,
            side,
            side,
            Staging::new(byte, byte, delay),
        ));
    }
}
