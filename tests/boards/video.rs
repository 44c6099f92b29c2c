//! Wrappers with video outputs, simulated to their pins and built.

use image::RgbImage;
use rowscan::export::{PinMap, wiring_table, wrapper};
use rowscan::flow::{Scratch, build};
use rowscan::{Controller, Design, Simulation};

use crate::cores::assert_says;
use crate::tools::{python, run, toolbox};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards");
/// A test pattern of 48x12 pixels, with the least blanking.
const SMALL: &str = "pixels.test_pattern = true\n[panel]\npixel_clock = '25.175 MHz'\nwidth = 48\nheight = 12
    h_front_porch = 8\nh_sync = 8\nh_back_porch = 8\nv_front_porch = 1\nv_sync = 1\nv_back_porch = 1\n";

/// Neighbouring pins of the Basys 3's JB, which has no HDMI socket.
pub const PMOD_PAIRS: &str = "[pins]\ndvi_clk = 'JB.1 JB.2'\ndvi_d0 = 'JB.3 JB.4'\ndvi_d1 = 'JB.7 JB.8'\ndvi_d2 = 'JB.9 JB.10'";

pub fn on(board: &str, keys: &str) -> (Controller, PinMap) {
    let design = Design::parse(&format!(
        "name = 'unit'\nboard = '{board}'\nhost.bus = 'uart'\n{keys}"
    ));
    let controller = Controller::new(&design.unwrap_or_else(|error| panic!("{error}"))).unwrap();
    let map = controller
        .pin_map()
        .unwrap_or_else(|error| panic!("{error}"));
    (controller, map.unwrap())
}

/// Runs the wrapper `top` for some frames, beside a `probe` that writes to the file `log`.
fn simulate(controller: &Controller, top: &str, probe: &str) -> Scratch {
    let (tools, scratch) = (toolbox(), Scratch::new().unwrap());
    let button = if top.contains("button_n") {
        ".button_n(1'b1)"
    } else {
        ".button(1'b0)"
    };
    let bench = format!(
        "module bench; integer log; unit_top top (.uart_rx(1'b1), {button});\n{probe}
         initial begin log = $fopen(\"log\"); repeat (4500) @(posedge top.clk); $finish; end endmodule"
    );
    scratch
        .write("all.v", [&controller.verilog(), top, &bench].join("\n"))
        .unwrap();
    let vendor = if top.contains("MMCM") {
        "-DXILINX"
    } else {
        "-DOTHER"
    };
    let primitives = format!("{HERE}/primitives.v");
    scratch
        .run(
            &tools.find("iverilog").unwrap(),
            &["-g2005", vendor, "-s", "bench", "all.v", &primitives],
        )
        .unwrap();
    scratch
        .run(&tools.find("vvp").unwrap(), &["a.out"])
        .unwrap();
    scratch
}

/// The last whole frame, from lines of DE, HSYNC, VSYNC, red, green and blue, with negative syncs.
fn last_frame(lines: &str, white: u32) -> Option<RgbImage> {
    let numbers = |line: &str| {
        Vec::from_iter(
            line.split_whitespace()
                .map(|word| word.parse::<u32>().unwrap()),
        )
    };
    let pixels = Vec::from_iter(lines.lines().map(numbers));
    let is_vsync = |pixel: &Vec<u32>| pixel[0] == 0 && pixel[2] == 0;
    let frame = pixels
        .split(is_vsync)
        .rev()
        .skip(1)
        .find(|frame| !frame.is_empty())?;
    let lit = frame.iter().filter(|pixel| pixel[0] == 1);
    let levels = Vec::from_iter(
        lit.flat_map(|pixel| &pixel[3..])
            .map(|level| (level * 255 / white) as u8),
    );
    RgbImage::from_vec(48, 12, levels).filter(|picture| picture.as_raw().len() == 48 * 12 * 3)
}

fn core_picture(controller: &Controller) -> Option<RgbImage> {
    let mut sim = Simulation::new(controller).unwrap();
    sim.settle().unwrap();
    Some(sim.picture())
}

/// What a receiver shows. It takes ten bits from each rise of the clock pair, and sees only pins.
fn received(controller: &Controller, top: &str) -> Option<RgbImage> {
    let level = |lane| match top.contains("dvi_clk_n") {
        true => format!("top.dvi_{lane}_p > top.dvi_{lane}_n"),
        false => format!("top.dvi_{lane}_p"),
    };
    let [clock, d0, d1, d2] = ["clk", "d0", "d1", "d2"].map(level);
    let probe = format!(
        "wire clock = {clock}; time rose = 0, period; reg [9:0] c, d0, d1, d2; integer k;
         always @(posedge clock) begin period = $time - rose; rose = $time; end
         always @(rose) if (period < 2000) begin
             for (k = 0; k < 10; k = k + 1) begin
                 #(k ? period / 10 : period / 20) {{c[k], d0[k], d1[k], d2[k]}} = {{clock, {d0}, {d1}, {d2}}};
             end
             if (c === 10'b0000011111 && ^{{d0, d1, d2}} !== 1'bx) $fdisplay(log, \"%h %h %h\", d0, d1, d2);
         end"
    );
    let scratch = simulate(controller, top, &probe);
    last_frame(
        &run(python()
            .arg(format!("{HERE}/decode_dvi.py"))
            .arg(scratch.path().join("log"))),
        255,
    )
}

#[test]
fn the_pairs_carry_the_picture_to_an_outside_decoder() {
    for (board, pins) in [
        ("ulx3s-25f", ""),
        ("tang-nano-9k", ""),
        ("tang-nano-20k", ""),
        ("basys-3", PMOD_PAIRS),
    ] {
        let (controller, map) = on(board, &format!("{SMALL}kind = 'dvi'\n{pins}"));
        assert!(
            received(&controller, &wrapper("unit", &map)) == core_picture(&controller),
            "{board}"
        );
    }
}

#[test]
fn a_wrong_bit_order_lane_order_or_clock_pair_is_seen() {
    let (controller, map) = on("ulx3s-25f", &format!("{SMALL}kind = 'dvi'"));
    let top = wrapper("unit", &map);
    let swapped = |a: &str, b: &str| top.replace(a, "\0").replace(b, a).replace('\0', b);
    for broken in [
        swapped("(dvi_d1_bits[0])", "(dvi_d1_bits[1])"),
        swapped("(dvi_d1_p)", "(dvi_d2_p)"),
        top.replace("0000011111", "0000111110"),
    ] {
        assert!(broken != top && received(&controller, &broken) != core_picture(&controller));
    }
}

#[test]
fn parallel_pixels_are_steady_at_the_chosen_edge_of_their_clock() {
    let tft = "kind = 'vga'\ninterface = 'tft'";
    for (board, keys, edge) in [
        ("icebreaker", "kind = 'dvi'".into(), "posedge"),
        ("de10-lite", "kind = 'dvi'".into(), "posedge"),
        (
            "basys-3",
            format!("{tft}\nclock_phase = 'falling'"),
            "negedge",
        ),
        (
            "ulx3s-25f",
            format!("{tft}\nclock_phase = 'rising'"),
            "posedge",
        ),
        (
            "tang-nano-9k",
            format!("{tft}\nclock_phase = 'falling'"),
            "negedge",
        ),
    ] {
        let (controller, map) = on(board, &format!("{SMALL}{keys}"));
        let top_four = |colour| {
            format!(
                "top.vga_{colour}[{} -: 4]",
                map.pads()
                    .iter()
                    .filter(|pad| pad.port == format!("vga_{colour}"))
                    .count()
                    - 1
            )
        };
        let [r, g, b] = ['r', 'g', 'b'].map(top_four);
        let probe = format!(
            "wire [14:0] now = {{top.vga_de, top.vga_hs, top.vga_vs, {r}, {g}, {b}}}; wire [14:0] #5 old = now;
             always @({edge} top.vga_clk) #2 if (now === old && ^now !== 1'bx)
                 $fdisplay(log, \"%d %d %d %d %d %d\", now[14], now[13], now[12], now[11:8], now[7:4], now[3:0]);"
        );
        let shown = |probe: &str| {
            let log = simulate(&controller, &wrapper("unit", &map), probe)
                .read("log")
                .unwrap();
            last_frame(&String::from_utf8(log).unwrap(), 15)
        };
        assert!(shown(&probe) == core_picture(&controller), "{board}");
        let other = if edge == "posedge" {
            "negedge"
        } else {
            "posedge"
        };
        assert!(
            shown(&probe.replace(edge, other)) != core_picture(&controller),
            "{board}"
        );
    }
}

#[test]
fn a_tft_in_de_or_sync_mode_has_its_other_pins_held() {
    let top = |framing: &str| {
        wrapper(
            "unit",
            &on(
                "tang-nano-9k",
                &format!("panel = {{ model = 'AT043TN24', framing = '{framing}' }}"),
            )
            .1,
        )
    };
    assert_says(
        top("de"),
        &[
            "assign vga_hs = {1'b1};",
            "assign vga_vs = {1'b1};",
            "(vga_de)",
        ],
    );
    assert_says(top("sync"), &["assign vga_de = {1'b0};", "(vga_hs)"]);
    let (controller, map) = on(
        "tang-nano-20k",
        "panel.model = 'AT043TN24'\npixels = { format = 'rgb565', scale = 2 }",
    );
    assert_eq!(controller.warnings(), []);
    assert_says(
        wiring_table("unit", &map),
        &["Leave the HDMI socket empty", "| 77 | `vga_clk`"],
    );
}

#[test]
fn sockets_that_share_pins_exclude_each_other() {
    let notes = |keys| on("tang-nano-9k", keys).1.socket_notes().join("\n");
    assert_says(
        notes("panel.model = 'dvi-640x480'"),
        &[
            "goes in the HDMI socket",
            "Leave the 40-pin LCD socket empty",
            "71 70 73 72 75 74 69 68",
        ],
    );
    assert_says(
        notes("panel.model = 'AT043TN24'"),
        &[
            "goes in the 40-pin LCD socket",
            "Leave the HDMI socket empty",
        ],
    );
    assert_eq!(notes("panel.model = 'LS013B7DH03'"), "");
    let keys = "name = 'unit'\nboard = 'tang-nano-9k'\nhost.bus = 'uart'\npanel.model = 'dvi-640x480'\npins.uart_rx = 70";
    let refusal = Controller::new(&Design::parse(keys).unwrap())
        .unwrap()
        .pin_map();
    assert_says(
        refusal.unwrap_err(),
        &["wired to the HDMI socket", "give `uart_rx` another pin"],
    );
}

#[test]
fn a_board_with_no_socket_is_not_given_pairs_at_random() {
    let keys = "name = 'unit'\nboard = 'colorlight-5a-75b'\nhost.bus = 'uart'\npanel.model = 'dvi-640x480'";
    let refusal = Controller::new(&Design::parse(keys).unwrap())
        .unwrap()
        .pin_map()
        .unwrap_err();
    assert_says(refusal, &["needs a differential pair", "[pins]"]);
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn each_socket_meets_timing_at_its_largest_mode() {
    for (board, model) in [
        ("ulx3s-25f", "dvi-1280x720"),
        ("ulx3s-85f", "AT070TN92"),
        ("tang-nano-20k", "dvi-800x600"),
        ("tang-nano-9k", "AT043TN24"),
        ("icebreaker", "dvi-640x480"),
        ("upduino-3", "dvi-640x480"),
    ] {
        let (controller, map) = on(
            board,
            &format!("panel.model = '{model}'\ntext.cell = '8x16'"),
        );
        let built = build(&toolbox(), "unit", &controller.verilog(), &map, |_| ());
        println!(
            "{board}, {model}: {}",
            built
                .unwrap_or_else(|error| panic!("{board}: {error}"))
                .timing
                .achieved
        );
    }
}
