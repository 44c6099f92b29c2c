//! The Verilog in `rtl/blocks`: current, clean, and with only the ports that each block needs.

use rowscan::blocks::grey::PwmGreyScale;
use rowscan::blocks::memory::AddressSelector;
use rowscan::blocks::panel::storage::{StagedWriter, Staging};
use rowscan::blocks::scan::{FifoPair, LineRatio, LineRatioController, RefreshCounter};
use rowscan::blocks::text::{LineMap, TextShape};
use rowscan::blocks::{Framebuffer, ScanOrder, SizeError};
use rowscan::hdl::{Netlist, prelude::Block};

use crate::kit::assert_current;
use crate::lint::assert_clean;

/// `wide` lists every port of more than one bit, and `absent` parts of names that none may have.
fn check(name: &str, block: Result<impl Block, SizeError>, wide: &str, absent: &[&str]) {
    let netlist = Netlist::lower(name, &block.unwrap()).unwrap();
    let ports = netlist.ports();
    let found = ports.iter().filter(|port| port.width > 1);
    let found: Vec<_> = found.map(|p| format!("{}:{}", p.name, p.width)).collect();
    assert_eq!(found.join(" "), wide);
    for word in absent {
        assert!(ports.iter().all(|port| !port.name.contains(word)), "{word}");
    }
    let verilog = netlist.verilog();
    assert_current(&format!("rtl/blocks/{name}.v"), &verilog);
    assert_clean(&verilog);
}

/// 400 by 240 pixels of one bit.
fn buffer() -> Framebuffer {
    Framebuffer::new(240, 25, 16).scanned(ScanOrder::Addressed { lines: 240 })
}

#[test]
fn address_selector() {
    let wide = "host_row:8 host_column:5 host_lanes:2 host_write_data:16 host_read_data:16 \
        scan_row:8 scan_data:16 sweep_column:5 sweep_erase_row:8 sweep_erase_column:5 changes_row:8";
    let block = AddressSelector::for_framebuffer(&buffer());
    check("address_selector", block, wide, &["page", "again"]);
}

#[test]
fn refresh_counter() {
    let wide = "sweep_column:5 sweep_erase_row:8 sweep_erase_column:5 first_row:8 row:8";
    let block = RefreshCounter::for_framebuffer(&buffer());
    check("refresh_counter", block, wide, &["again"]);
}

#[test]
fn fifo_pair() {
    let wide = "changes_row:8 queue_line:8 queue_oldest:8";
    let absent = ["sent", "nominal", "restarted", "watched"];
    check("fifo_pair", FifoPair::with_lines(240), wide, &absent);
}

#[test]
fn line_ratio_controller() {
    let wide = "driver_line:8 queue_line:8 queue_oldest:8 refresh_row:8";
    let absent = [
        "sent",
        "nominal",
        "restart",
        "spare",
        "upkeep",
        "low_power",
        "_lines",
    ];
    let block = LineRatioController::with_ratio(240, LineRatio::fixed(4, 2));
    check("line_ratio_controller", block, wide, &absent);
}

#[test]
fn pwm_grey_scale() {
    let block = PwmGreyScale::with_palette(8, 4, 4);
    check(
        "pwm_grey_scale",
        block,
        "count:5 level:16 index:16 on:8",
        &[],
    );
}

#[test]
fn line_map() {
    let wide = "line:5 top_row:2 tall_row:2 row:2 glyph_line:3 next_row:2 memory_row:2";
    let block = LineMap::for_screen(&TextShape::new(20, 4, (5, 8)));
    check("line_map", block, wide, &["in_text"]);
}

#[test]
fn staged_writer() {
    let wide = "band_first:6 doses_line:6 slice_line:6 slice_cycles:4";
    let block = StagedWriter::for_panel(240, 64, 8, Staging::new(12, 2, 100_000));
    check("staged_writer", block, wide, &["watched"]);
}
