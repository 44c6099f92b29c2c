//! The boards that need Vivado or Quartus. Yosys and a stand-in take their place.

use rowscan::flow::{Error, Programming, Scratch, Toolbox, build, program};

use crate::cores::assert_says;
use crate::flow::{fake, tools_after};
use crate::tools::toolbox;
use crate::video::{PMOD_PAIRS, on};

const PICTURE: &str = "pixels = { format = 'index2', scale = 16, test_pattern = true }";

#[test]
fn yosys_synthesises_the_wrappers() {
    let dvi = format!("panel.model = 'dvi-1280x720'\n{PMOD_PAIRS}");
    for (board, keys, pass, cells) in [
        (
            "basys-3",
            "panel.model = 'vga-640x480'",
            "synth_xilinx -flatten",
            &[("MMCME2_", 1), ("OBUF", 15)][..],
        ),
        (
            "basys-3",
            &dvi,
            "synth_xilinx -flatten",
            &[("OSERDESE2", 8), ("OBUFDS", 4), ("BUFG", 2)],
        ),
        (
            "de10-lite",
            "panel.model = 'vga-640x480'",
            "synth_intel -family max10",
            &[("altpll", 1)],
        ),
    ] {
        let (controller, _) = on(board, &format!("{PICTURE}\n{keys}"));
        let scratch = Scratch::new().unwrap();
        for (name, content) in controller.files().unwrap() {
            scratch.write(&name, content).unwrap();
        }
        let counts = cells
            .iter()
            .map(|(cell, count)| format!("; select -assert-min {count} t:{cell}*"));
        let script = format!(
            "read_verilog unit.v unit_top.v; {pass} -top unit_top{}",
            String::from_iter(counts)
        );
        let ran = scratch.run(&toolbox().find("yosys").unwrap(), &["-q", "-p", &script]);
        ran.unwrap_or_else(|error| panic!("{board}: {error}"));
    }
}

#[test]
fn build_runs_the_script_in_the_vendors_tool_and_fails_with_its_timing() {
    for (board, tool, flags, file) in [
        ("basys-3", "vivado", "-mode batch -source", "unit.bit"),
        ("de10-lite", "quartus_sh", "-t", "unit.svf"),
    ] {
        let (controller, map) = on(board, &format!("{PICTURE}\npanel.model = 'vga-800x600'"));
        let attempt = |tools: &Toolbox| build(tools, "unit", &controller.verilog(), &map, |_| ());
        assert_says(
            attempt(&Toolbox::on_path("")).unwrap_err(),
            &[tool, "installer"],
        );
        let with_slack = |slack: &str| {
            let folder = tempfile::tempdir().unwrap();
            let stand_in = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards/stand_in.tcl");
            let script =
                format!("[ \"$*\" = '{flags} unit.tcl' ] && tclsh '{stand_in}' {slack} unit.tcl");
            fake(folder.path(), tool, &script);
            attempt(&tools_after(folder.path()))
        };
        let built = with_slack("5.0").unwrap_or_else(|error| panic!("{board}: {error}"));
        assert_eq!(
            (built.file_name.as_str(), &built.bitstream[..]),
            (file, &b"bits"[..])
        );
        assert_eq!(built.size.to_string(), "5 LUTs, 7 flip-flops, 3 block RAMs");
        assert_eq!(built.timing.achieved.0.round(), 50e6);
        let late = with_slack("-25.0").unwrap_err();
        assert!(
            matches!(late, Error::Timing { achieved, .. } if achieved.0.round() == 20e6),
            "{late}"
        );
    }
}

#[test]
fn each_tools_own_way_with_memories_is_allowed_for() {
    let keys = "panel.model = 'vga-640x480'\npixels.format = 'index4'";
    let (quartus, vivado) = (on("de10-lite", keys).0, on("basys-3", keys).0);
    assert_says(quartus.verilog(), &["reg [7:0] memory_lane1 [0:76799];"]);
    assert_says(
        vivado.obstacle().unwrap(),
        &["needs 128 block RAMs", "pixels.format = \"index2\""],
    );
    let flash = Programming {
        cable: None,
        flash: true,
    };
    let board = on("de10-lite", keys).1.placement().board().clone();
    assert_says(
        program(&Toolbox::on_path(""), &board, b"", &flash).unwrap_err(),
        &[".pof"],
    );
}

#[test]
fn a_pair_on_two_connectors_is_doubted() {
    let warnings = |pins: &str| {
        on("basys-3", &format!("panel.model = 'dvi-640x480'\n{pins}"))
            .0
            .warnings()
    };
    assert_eq!(warnings(PMOD_PAIRS), []);
    assert_says(
        &warnings(&PMOD_PAIRS.replace("JB.2", "JA.2"))[0],
        &["can hardly be a pair"],
    );
}

#[test]
fn the_constraints_give_each_pin_its_place_standard_and_pull() {
    let file = |board, keys: &str, name: &str| {
        let files = on(board, &format!("{PICTURE}\n{keys}")).0.files().unwrap();
        files.into_iter().find(|file| file.0 == name).unwrap().1
    };
    let vga = "panel.model = 'vga-640x480'";
    assert_says(
        file("basys-3", vga, "unit.xdc"),
        &[
            "{PACKAGE_PIN N19 IOSTANDARD LVCMOS33} [get_ports {vga_r[3]}]",
            "{PACKAGE_PIN B18 IOSTANDARD LVCMOS33 PULLTYPE PULLUP} [get_ports {uart_rx}]",
            "-period 10.000 [get_ports {clk_osc}]",
        ],
    );
    let dvi = format!("panel.model = 'dvi-640x480'\n{PMOD_PAIRS}");
    assert_says(
        file("basys-3", &dvi, "unit.xdc"),
        &["{PACKAGE_PIN A16 IOSTANDARD TMDS_33} [get_ports {dvi_clk_n}]"],
    );
    assert_says(
        file("de10-lite", vga, "unit.qsf"),
        &[
            "PIN_AA1 -to vga_r[0]",
            "WEAK_PULL_UP_RESISTOR ON -to uart_rx",
            "DEVICE 10M50DAF484C7G",
            "WITH ERAM",
        ],
    );
    assert_says(
        file("de10-lite", vga, "unit.sdc"),
        &["-period 20.000", "derive_pll_clocks"],
    );
}
