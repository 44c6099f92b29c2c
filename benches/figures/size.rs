//! Each example's size and top clock on an iCE40UP5K.

use rowscan::flow::{SEEDS, measure, measure_size};

use crate::tools::toolbox;
use crate::{Figures, examples};

/// An example's most LUTs, least MHz and most block RAMs.
fn target(name: &str) -> (u32, f64, u32) {
    match name {
        "sharp_wb" => (371, 54.0, u32::MAX),
        "terminal_basic" => (558, 50.0, 20),
        "wall_native" => (221, 62.2, u32::MAX),
        _ => (u32::MAX, 48.0, u32::MAX),
    }
}

pub fn sizes() -> Figures {
    let mut figures = Figures::new(&["Example", "LUT4", "Flip-flops", "Block RAM", "SPRAM", "MHz"]);
    let only = std::env::args().find_map(|word| word.strip_prefix("--only=").map(String::from));
    let results = examples::map(|controller| {
        let (name, verilog) = (controller.design().name(), controller.verilog());
        if only
            .as_ref()
            .is_some_and(|only| only.split(',').all(|one| one != name))
        {
            return None;
        }
        let placed = measure(&toolbox(), &verilog, name, &SEEDS);
        let size = match &placed {
            Ok(placed) => placed.size,
            Err(_) => measure_size(&toolbox(), &verilog, name).unwrap(),
        };
        eprintln!("measured {name}");
        Some((name.to_owned(), size, placed))
    });
    for (name, size, placed) in results.into_iter().flatten() {
        let (luts, megahertz, block_rams) = target(&name);
        figures.target(size.luts <= luts, format!("{name} in {luts} LUTs"));
        figures.target(
            size.block_rams <= block_rams,
            format!("{name} in {block_rams} block RAMs"),
        );
        let clock = match placed {
            Ok(placed) => {
                let what = format!(
                    "{name} at {megahertz} MHz, held back by\n{}",
                    placed.critical_path
                );
                figures.target(placed.clock.0 >= megahertz * 1e6, what);
                format!("{:.1}", placed.clock.0 / 1e6)
            }
            // Flip-flops and the rig take logic cells too, which only placement can count.
            Err(error) if size.fits_up5k() && !error.to_string().contains("no BELs remaining") => {
                panic!("{error}")
            }
            _ => "does not fit".into(),
        };
        let cells = [size.luts, size.flip_flops, size.block_rams, size.sprams]
            .map(|count| count.to_string());
        figures.row(&[&[format!("`{name}`")][..], &cells, &[clock]].concat());
    }
    figures
}
