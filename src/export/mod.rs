//! Files for other tools.

pub mod adapter;
#[cfg(feature = "cli")]
pub mod report;

mod constraints;
mod core;
mod files;
mod manifest;
mod pin_map;
mod signal;
mod sockets;
mod software;
mod wiring;
mod wrapper;

pub use constraints::{core_sdc, core_xdc, pin_constraints};
pub use files::write_files;
pub use pin_map::PinMap;
pub use signal::{IoBuffer, Pad, Pull};
pub use wiring::wiring_table;
pub use wrapper::{top_name, wrapper};

/// Everything that puts the core `name` on its board, as (file name, content).
pub fn board_files(name: &str, map: &PinMap) -> Vec<(String, String)> {
    let (extension, pins) = pin_constraints(name, map);
    vec![
        (format!("{}.v", top_name(name)), wrapper(name, map)),
        (format!("{name}.{extension}"), pins),
        (format!("{name}.sdc"), constraints::board_sdc(name, map)),
        (
            format!("{name}.xdc"),
            core_xdc(name, map.ports(), map.placement().clock()),
        ),
        (format!("{name}_wiring.md"), wiring_table(name, map)),
    ]
}

/// Lines of text, each ended.
fn text(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| line + "\n").collect()
}

/// A number with at most six decimals.
fn decimal(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

fn volts(millivolts: u32) -> String {
    format!("{} V", f64::from(millivolts) / 1e3)
}
