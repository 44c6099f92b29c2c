//! Each example's size and top clock on an iCE40UP5K.

use rowscan::blocks::panel::TmdsEncoder;
use rowscan::flow::{Error, SEEDS, measure};
use rowscan::hdl::Netlist;

use crate::tools::toolbox;
use crate::{Figures, examples, is_chosen};

/// A lone `TmdsEncoder`, which is measured beside the examples.
const LANE: &str = "tmds_lane";

/// An example's most LUTs, least MHz and most block RAMs.
fn target(name: &str) -> (u32, f64, u32) {
    match name {
        "sharp_wb" => (371, 54.0, u32::MAX),
        "terminal_basic" => (558, 50.0, 20),
        "wall_native" => (221, 62.2, u32::MAX),
        "dvi_bitmap" => (u32::MAX, 50.0, u32::MAX),
        "tft" => (400, 60.0, u32::MAX),
        "paper" => (1200, 48.0, u32::MAX),
        LANE => (90, 50.0, u32::MAX),
        _ => (u32::MAX, 48.0, u32::MAX),
    }
}

pub fn sizes() -> Figures {
    let mut figures = Figures::new(&[
        "Example",
        "LUT4",
        "Flip-flops",
        "Block RAM",
        "SPRAM",
        "Logic cells",
        "MHz",
    ]);
    let place = |name: &str, verilog: String| {
        if !is_chosen(name) {
            return None;
        }
        let (size, placed) = match measure(&toolbox(), &verilog, name, &SEEDS) {
            Ok(placed) => (placed.size, Some(placed)),
            Err(Error::TooLarge(size)) => (size, None),
            Err(error) => panic!("{error}"),
        };
        eprintln!("measured {name}");
        Some((name.to_owned(), size, placed))
    };
    let mut results =
        examples::map(|controller| place(controller.design().name(), controller.verilog()));
    results.push(place(
        LANE,
        Netlist::lower(LANE, &TmdsEncoder::new()).unwrap().verilog(),
    ));
    for (name, size, placed) in results.into_iter().flatten() {
        let (luts, megahertz, block_rams) = target(&name);
        figures.target(size.luts <= luts, format!("{name} in {luts} LUTs"));
        figures.target(
            size.block_rams <= block_rams,
            format!("{name} in {block_rams} block RAMs"),
        );
        let packed = match placed {
            Some(placed) => {
                let what = format!(
                    "{name} at {megahertz} MHz, held back by\n{}",
                    placed.critical_path
                );
                figures.target(placed.clock.0 >= megahertz * 1e6, what);
                [
                    placed.logic_cells.to_string(),
                    format!("{:.1}", placed.clock.0 / 1e6),
                ]
            }
            None => [String::new(), "does not fit".into()],
        };
        let cells = [size.luts, size.flip_flops, size.block_rams, size.sprams]
            .map(|count| count.to_string());
        figures.row(&[&[format!("`{name}`")][..], &cells, &packed].concat());
    }
    figures
}
