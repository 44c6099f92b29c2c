//! No example outgrows its published size, or misses its board's clock.

use rowscan::design::board::Family;
use rowscan::flow::{build, measure_size};

use crate::examples::{map, root};
use crate::tools::toolbox;

/// An example's LUTs, flip-flops, block RAMs and SPRAMs in `docs/performance.md`.
fn published(page: &str, name: &str) -> Option<Vec<u32>> {
    let table = page.split_once("<!-- size -->")?.1;
    let row = table
        .lines()
        .find_map(|line| line.strip_prefix(&format!("| `{name}` |")))?;
    row.split('|')
        .take(4)
        .map(|cell| cell.trim().parse().ok())
        .collect()
}

#[test]
fn no_example_has_grown_by_more_than_five_percent() {
    let page = std::fs::read_to_string(root().join("docs/performance.md")).unwrap();
    let grown = map(|controller| {
        let name = controller.design().name();
        let size = measure_size(&toolbox(), &controller.verilog(), name).unwrap();
        let counted = controller.ram_use(Family::Ice40);
        assert_eq!(
            (counted.block_rams, counted.sprams),
            (size.block_rams, size.sprams),
            "{name}"
        );
        let now = [size.luts, size.flip_flops, size.block_rams, size.sprams];
        let was = published(&page, name);
        let within = was
            .as_ref()
            .is_some_and(|was| now.iter().zip(was).all(|(now, was)| now * 100 <= was * 105));
        (!within).then(|| format!("{name}: {now:?}, published as {was:?}"))
    });
    let grown: Vec<_> = grown.into_iter().flatten().collect();
    assert!(
        grown.is_empty(),
        "if this is meant, run `cargo bench -- size --write`: {grown:#?}"
    );
}

/// Builds those examples that have a board and are `chosen`, by name.
fn assert_builds(chosen: impl Fn(&str) -> bool + Sync) {
    let built = map(|controller| {
        let (name, pins) = (controller.design().name(), controller.pin_map().unwrap()?);
        assert!(
            controller.warnings().is_empty(),
            "{name}: {:?}",
            controller.warnings()
        );
        if !chosen(name) {
            return None;
        }
        let built = build(&toolbox(), name, &controller.verilog(), &pins, |_| {});
        let built = built.unwrap_or_else(|error| panic!("{name}: {error}"));
        let counted = controller.ram_use(pins.placement().board().family());
        assert_eq!(counted.block_rams, built.size.block_rams, "{name}");
        Some(built.file_name)
    });
    for extension in [".bin", ".bit", ".fs"] {
        assert!(
            built.iter().flatten().any(|name| name.ends_with(extension)),
            "no {extension}"
        );
    }
}

/// Examples for each FPGA family, and for the panels that come closest to their board's clock.
const QUICK: [&str; 4] = ["monitor", "oled", "paper", "sign"];

#[test]
fn examples_of_each_family_build_and_meet_their_clocks() {
    assert_builds(|name| QUICK.contains(&name));
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn every_other_example_with_a_board_builds_and_meets_its_clock() {
    assert_builds(|name| !QUICK.contains(&name));
}
