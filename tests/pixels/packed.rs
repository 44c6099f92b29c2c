//! Rows are packed in the chip, and the host's addresses do not show it.

use fastrand::Rng;
use rowscan::design::board::Family;

use rowscan::engine::{Compiled, Model, Named, Watch, lockstep};

use crate::cli::{Desk, assert_mentions};
use crate::tools::tool;
use crate::{lint, monitor, noise, sim};

#[test]
fn a_picture_costs_its_own_size_and_keeps_its_addresses() {
    let with = |keys| {
        sim::controller(&monitor(
            320,
            240,
            &format!("pixels.format = 'grey4'\nmemory.kind = 'block'\n{keys}"),
        ))
    };
    let (packed, spread) = (with("memory.packed = true"), with(""));
    let bits = |words: usize| {
        packed
            .verilog()
            .contains(&format!("memory [0:{}]", words - 1))
    };
    assert!(bits(320 * 240 / 4));
    assert_eq!(
        [&packed, &spread].map(|core| core.ram_use(Family::Ecp5).block_rams),
        [19, 30]
    );
    assert_eq!(packed.files().unwrap()[1], spread.files().unwrap()[1]);
}

#[test]
fn a_write_to_the_padding_reaches_no_pixel() {
    for keys in [
        "",
        "pixels.buffers = 2",
        "pixels.rotate = 180",
        "pixels.rotate = 90",
    ] {
        let design = monitor(
            44,
            35,
            &format!("pixels.format = 'rgb332'\nmemory.packed = true\n{keys}"),
        );
        let mut sim = sim::simulate(&design);
        assert!(sim.design().memory.array.is_packed());
        lint::assert_lint_free(&sim.controller.verilog());
        let stored = noise(&sim, &mut Rng::with_seed(3));
        sim.show(&stored).unwrap();
        let padding = vec![0x5a; (sim.design().memory.stride() - stored.width()) as usize];
        for row in 0..stored.height() {
            sim.write(sim.row_address(row) + stored.width(), &padding)
                .unwrap();
        }
        sim.settle().unwrap();
        let degrees = sim.design().bitmap().unwrap().orientation.degrees;
        assert!(
            sim.picture() == sim::turned(&stored, degrees, false),
            "{keys}"
        );
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn lanes_that_are_apart_behave_as_one_array() {
    let design = monitor(
        5,
        3,
        "pixels.format = 'rgb888'\npixels.scale = 1\nmemory.lanes_apart = true",
    );
    let controller = sim::controller(&design.replace("[panel]", "[panel]\npixel_clock = '5 MHz'"));
    let (netlist, verilog) = (controller.netlist(), controller.verilog());
    assert_mentions(&verilog, &["memory_lane2"]);
    lint::assert_lint_free(&verilog);
    let (model, watch) = (
        Model::build(netlist, &verilog, tool("verilator"), 0).unwrap(),
        Watch::all(netlist),
    );
    let engines: Vec<Named> = vec![
        (
            "netlist",
            Box::new(Compiled::new(netlist, &watch, false).unwrap()),
        ),
        ("text", Box::new(model.engine(&watch))),
    ];
    lockstep(netlist, engines, 1, 50_000).unwrap_or_else(|difference| panic!("{difference}"));
}

#[test]
fn only_a_design_that_the_first_release_could_build_keeps_its_padding() {
    let mut sim = sim::simulate(&monitor(44, 35, "pixels.format = 'rgb332'"));
    sim.write(sim.row_address(3) + 60, b"mine").unwrap();
    assert_eq!(sim.read(sim.row_address(3) + 60, 4).unwrap(), b"mine");
    assert_mentions(
        &format!("{:?}", sim.design().facts()),
        &["2.2 KiB in block RAM on an iCE40, or 1.6 KiB with `packed = true`"],
    );
    for keys in [
        "panel.model = 'dvi-640x480'\npixels.format = 'rgb332'",
        "panel.model = 'vga-640x480'\npixels.scale = 2",
        "panel.model = 'vga-640x480'\npixels.format = 'index2'",
        "panel.model = 'vga-640x480'\nboard = 'tang-nano-9k'",
    ] {
        let design = sim::design(&format!("name = 'a'\nhost.bus = 'uart'\n{keys}"));
        assert!(design.memory.array.is_packed(), "{keys}");
    }
}

#[test]
fn a_picture_that_does_not_fit_is_told_the_scale_or_format_that_would() {
    let desk = Desk::new();
    let design =
        "name = 'a'\nboard = 'tang-nano-9k'\nhost.bus = 'uart'\npanel.model = 'dvi-640x480'";
    desk.write(
        "a.toml",
        format!("{design}\npixels = {{ format = 'rgb565', scale = 2 }}"),
    );
    let cures = [
        "pixels.format = \"grey4\"",
        "pixels.format = \"index4\"",
        "pixels.scale = 4",
    ];
    assert_mentions(&desk.refused("check a.toml"), &cures);
    let large = design.replace("640x480", "1280x720");
    desk.write(
        "a.toml",
        format!("{large}\npixels = {{ format = 'rgb565', buffers = 2 }}"),
    );
    assert_mentions(&desk.refused("check a.toml"), &["pixels.scale = 9"]);
}
