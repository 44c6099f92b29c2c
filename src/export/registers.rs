//! The register map for host software: a C header, a Rust module and a page to read.

use super::{layout_page, link_page, text};
use crate::controller::{Access, Controller};
use crate::hdl::prelude::low_bits;

const BASE: &str = "The address of the first row.";
const STRIDE: &str = "The bytes from one row to the next.";

/// Constants that belong together, under one comment.
struct Group {
    doc: String,
    constants: Vec<Constant>,
}

struct Constant {
    name: String,
    value: String,
    /// What it alone is, for a language that documents each item.
    doc: String,
}

impl Group {
    fn new<const N: usize>(doc: &str, prefix: &str, constants: [(&str, String, &str); N]) -> Self {
        let name = |suffix| format!("{prefix}{suffix}").to_uppercase();
        Self {
            doc: doc.into(),
            constants: constants
                .map(|(suffix, value, doc)| Constant {
                    name: name(suffix),
                    value,
                    doc: doc.into(),
                })
                .into(),
        }
    }
}

fn hex(value: u32) -> String {
    format!("{value:#04x}")
}

/// Everything that the header and the module define. Both are written from this one list.
fn groups(controller: &Controller) -> Vec<Group> {
    let design = controller.design();
    let (memory, (width, height)) = (&design.memory, design.size());
    let (base, stride) = (hex(memory.offset()), memory.stride().to_string());
    let mut groups = vec![Group::new(
        "The core's clock, the panel's size in pixels, and the bytes of address space that the core takes.",
        "",
        [
            (
                "clock_hz",
                design.clock_hz().round().to_string(),
                "The clock, in hertz.",
            ),
            ("width", width.to_string(), "The pixels across."),
            ("height", height.to_string(), "The pixels down."),
            (
                "address_space",
                hex(1 << memory.address_bits()),
                "The bytes of address space.",
            ),
        ],
    )];
    groups.push(match design.bitmap() {
        Some(bitmap) => {
            let meaning = match bitmap.palette {
                Some(_) => "each names an entry of the palette",
                None => "larger is brighter",
            };
            let name = bitmap.format.name();
            let doc = format!("Pixels are {name}. The leftmost is in the lowest bits, and {meaning}.");
            let [bits, width, height] =
                [bitmap.format.pitch(), bitmap.width, bitmap.height].map(|count| count.to_string());
            let constants = [
                ("pixels_base", base, BASE),
                ("pixels_stride", stride, STRIDE),
                ("bits_per_pixel", bits, "The bits that a pixel takes."),
                ("pixels_width", width, "The stored pixels across."),
                ("pixels_height", height, "The stored pixels down."),
            ];
            Group::new(&doc, "", constants)
        }
        None => Group::new(
            "A cell is 16 bits: the glyph in bits 7 to 0, then four bits each of foreground and background.",
            "",
            [
                ("cells_base", base, BASE),
                ("cells_stride", stride, STRIDE),
                ("columns", memory.contents.words.to_string(), "The cells across."),
                ("rows", memory.contents.rows.to_string(), "The cells down."),
            ],
        ),
    });
    if let Some(palette) = design.bitmap().and_then(|bitmap| bitmap.palette.as_ref()) {
        let entries = (
            "entries",
            palette.entries.to_string(),
            "The palette's entries.",
        );
        groups.push(Group::new("The palette's size.", "palette_", [entries]));
    }
    for register in controller.registers() {
        groups.push(Group::new(
            &register.description,
            &register.name,
            [(
                "_offset",
                hex(register.offset),
                &format!("The address of `{}`.", register.name),
            )],
        ));
        for field in &register.fields {
            let doc = format!("{} ({})", field.description, field.access.describe());
            let name = format!("`{}.{}`", register.name, field.name);
            let [shift, mask, reset] =
                ["lowest bit", "bits", "reset value"].map(|what| format!("The {what} of {name}."));
            let constants = [
                ("_shift", field.lsb.to_string(), shift.as_str()),
                ("_mask", hex(low_bits(field.width) << field.lsb), &mask),
                ("_reset", field.reset.to_string(), &reset),
            ];
            let mut group = Group::new(
                &doc,
                &format!("{}_{}", register.name, field.name),
                constants,
            );
            group
                .constants
                .truncate(if field.access == Access::ReadWrite {
                    3
                } else {
                    2
                });
            groups.push(group);
        }
    }
    groups
}

fn memory_name(controller: &Controller) -> &'static str {
    controller.design().bitmap().map_or("CELLS", |_| "PIXELS")
}

/// `NAME.h`, for C99 and C++.
pub fn c_header(controller: &Controller) -> String {
    let name = controller.design().name();
    let (upper, memory) = (name.to_uppercase(), memory_name(controller));
    let mut lines = vec![format!(
        "/* Addresses of the display controller `{name}`, in bytes from its base. Words are little-endian.
 * Generated by rowscan: edit the design file, not this. */
#ifndef ROWSCAN_{upper}_H
#define ROWSCAN_{upper}_H

#include <stdint.h>"
    )];
    for group in groups(controller) {
        lines.push(format!("\n/* {} */", group.doc.replace("*/", "* /")));
        let define = |Constant { name, value, .. }: &Constant| {
            format!("#define {upper}_{name} UINT32_C({value})")
        };
        lines.extend(group.constants.iter().map(define));
    }
    lines.push(format!(
        "
/* The address of a row of display memory. */
#define {upper}_ROW_ADDRESS(row) ({upper}_{memory}_BASE + (uint32_t)(row) * {upper}_{memory}_STRIDE)

/* For a core that is mapped into memory at `base`. */
static inline uint32_t {name}_read(uintptr_t base, uint32_t address) {{
    return *(volatile uint32_t *)(base + address);
}}

static inline void {name}_write(uintptr_t base, uint32_t address, uint32_t value) {{
    *(volatile uint32_t *)(base + address) = value;
}}

#endif"
    ));
    text(lines)
}

/// `NAME.rs`, which needs only `core` and works with `mod` and with `include!`.
pub fn rust_module(controller: &Controller) -> String {
    let (name, memory) = (controller.design().name(), memory_name(controller));
    let mut lines = vec![format!(
        "// Addresses of the display controller `{name}`, in bytes from its base. Words are little-endian.
// Generated by rowscan: edit the design file, not this."
    )];
    for group in groups(controller) {
        lines.push(format!("\n// {}", group.doc));
        for Constant { name, value, doc } in &group.constants {
            lines.push(format!("/// {doc}\npub const {name}: u32 = {value};"));
        }
    }
    lines.push(format!(
        "
/// The address of a row of display memory.
pub const fn row_address(row: u32) -> u32 {{
    {memory}_BASE + row * {memory}_STRIDE
}}"
    ));
    text(lines)
}

/// `NAME_registers.md`.
pub fn register_page(controller: &Controller) -> String {
    let design = controller.design();
    let mut lines = vec![format!(
        "# Registers of `{}`\n\nRegisters are 32 bits wide.",
        design.name()
    )];
    lines.push(format!(
        "\n## Display memory\n\n{}",
        layout_page(design).trim_end()
    ));
    lines.extend(link_page(design).map(|page| format!("\n## Link\n\n{}", page.trim_end())));
    for register in controller.registers() {
        lines.push(format!(
            "\n## `{}` at `{}`\n\n{}\n",
            register.name,
            hex(register.offset),
            register.description
        ));
        lines.push("| Bits | Field | Access | Reset | Meaning |\n|---|---|---|---|---|".into());
        for field in &register.fields {
            let reset = match field.access {
                Access::ReadWrite => field.reset.to_string(),
                _ => String::new(),
            };
            let meaning = field.description.replace('|', "\\|").replace('<', "&lt;");
            let (bits, access) = (field.bits(), field.access.describe());
            lines.push(format!(
                "| {bits} | `{}` | {access} | {reset} | {meaning} |",
                field.name
            ));
        }
    }
    text(lines)
}
