//! `NAME.json`: the core described for scripts and test benches.

use serde_json::{Value, json};

use crate::controller::Controller;
use crate::design::Design;
use crate::design::pixels::Palette;

/// The manifest's text.
pub fn manifest(controller: &Controller) -> String {
    let design = controller.design();
    let (width, height) = design.size();
    let mut manifest = json!({
        "name": design.name(),
        "clock_hz": design.clock_hz().round() as u64,
        "design_id": design.identity(),
        "board": design.placement.as_ref().map(|placement| placement.board().name()),
        "panel": {
            "kind": design.panel.kind().name(),
            "model": design.preset.as_ref().map(|preset| &preset.model),
            "width": width,
            "height": height,
        },
        "host": { "bus": design.host.bus.name(), "protocol": design.host.protocol.kind().name() },
        "ports": controller.ports(),
        "memory": memory(design),
        "registers": controller.registers(),
    });
    if let Some(clock) = design.host.clock {
        manifest["host"]["clock_hz"] = json!(clock.0.round() as u64);
    }
    format!("{manifest:#}\n")
}

/// Display memory as the host sees it. A terminal and an HD44780 show none.
fn memory(design: &Design) -> Value {
    let memory = &design.memory;
    let (base, stride, contents) = (memory.offset(), memory.stride(), memory.contents);
    match design.bitmap() {
        None if !design.host.has_registers() => json!({}),
        Some(bitmap) => {
            let mut memory = json!({ "pixels": {
                "base": base,
                "stride": stride,
                "bits_per_pixel": bitmap.format.pitch(),
                "format": bitmap.format.name(),
                "width": bitmap.width,
                "height": bitmap.height,
                "buffers": bitmap.buffers,
            }});
            if let Some(system) = &design.system {
                memory["system"] = json!({
                    "bytes": stride * contents.rows,
                    "longest_stall_clocks": system.stall_clocks(),
                });
            }
            if let Some(palette) = &bitmap.palette {
                let (entries, colours) = (palette.entries, palette.texts().join(" "));
                memory["palette"] =
                    json!({ "base": Palette::BASE, "entries": entries, "colours": colours });
            }
            memory
        }
        None => json!({ "cells": {
            "base": base,
            "stride": stride,
            "bits_per_cell": contents.word_bits,
            "columns": contents.words,
            "rows": contents.rows,
            "glyphs": design.text().map(|text| String::from_iter(text.glyphs.chars())),
        }}),
    }
}
