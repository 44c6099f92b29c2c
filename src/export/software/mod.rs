//! Libraries that draw, and the module for LiteX. Each is a fixed text after the design's figures.

mod c;
mod litex;
mod python;
mod rust;
mod template;

use crate::controller::Controller;

/// The files for a core that has registers, as (file name, content).
pub fn files(controller: &Controller) -> Vec<(String, String)> {
    let bitmap = controller.design().bitmap();
    let files = [
        ("draw.h", bitmap.map(|bitmap| c::header(controller, bitmap))),
        (
            "draw.rs",
            bitmap.map(|bitmap| rust::module(controller, bitmap)),
        ),
        (
            "draw.py",
            bitmap.and_then(|bitmap| python::module(controller, bitmap)),
        ),
        ("litex.py", litex::module(controller)),
    ];
    let name = controller.design().name();
    let named = |(end, content): (&str, Option<String>)| Some((format!("{name}_{end}"), content?));
    files.into_iter().filter_map(named).collect()
}
