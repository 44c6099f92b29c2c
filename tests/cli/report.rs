//! `rowscan report`.

use std::os::unix::fs::PermissionsExt;

use base64::Engine;
use rowscan::hdl::expr::Expr;

use crate::cli::{Desk, Ran, assert_mentions};
use crate::{sim, tools};

/// Few of its assertions need more than induction.
const TINY: &str = "name = 'tiny'\nclock = '12 MHz'\nhost.bus = 'native'\npixels.format = 'mono'
    [panel]\nmodel = 'vga-640x480'\nwidth = 16\nheight = 2\npixel_clock = '6 MHz'
    v_front_porch = 1\nv_back_porch = 1";

/// The page's embedded pictures of one type.
fn pictures(page: &str, media_type: &str) -> Vec<Vec<u8>> {
    let opening = format!("src=\"data:{media_type};base64,");
    let encoded = page
        .split(&opening)
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap());
    encoded
        .map(|data| {
            base64::engine::general_purpose::STANDARD
                .decode(data)
                .unwrap()
        })
        .collect()
}

#[test]
fn the_page_is_self_contained_and_drawn_from_the_design() {
    let desk = Desk::new();
    let small = "model = 'LS011B7DH03'\nwidth = 32\nheight = 32\nmax_frame_rate = 400";
    let badge = sim::example("badge");
    desk.write(
        "badge.toml",
        badge.replace("model = \"LS027B7DH01\"", small),
    );
    desk.ok("report badge.toml");
    desk.ok("sim badge.toml --out simulated");
    assert_eq!(
        Vec::from_iter(desk.files("out").into_keys()),
        ["index.html"]
    );
    let page = desk.read("out/index.html");
    assert_eq!(
        page.matches("src=\"").count(),
        page.matches("src=\"data:").count()
    );
    assert_eq!(
        page.matches("href=\"").count(),
        page.matches("href=\"#").count()
    );
    assert!(pictures(&page, "image/png") == [desk.files("simulated").remove("panel.png").unwrap()]);

    let drawings: Vec<_> = pictures(&page, "image/svg+xml")
        .into_iter()
        .map(|svg| String::from_utf8(svg).unwrap())
        .collect();
    assert_mentions(
        &drawings[0],
        &["FifoPair", "LineRatioController", "UartReceiver"],
    );
    assert_mentions(&drawings[1], &["lcd_scs", "lcd_sclk"]);
    assert_mentions(
        drawings.last().unwrap(),
        &["refresh", "host write", "partial rewrite"],
    );
    assert_mentions(
        &page,
        &[
            "uart_rx",
            "refresh_lines",
            "PMOD1A",
            "at least 6 us",
            "no violation",
        ],
    );
    // With no tool on PATH, it says so and promises nothing.
    assert_mentions(
        &page,
        &["NOT RUN", "yosys", "no assertion or panel rule broken"],
    );
    assert!(!page.contains("LUTs") && !page.contains("induction"));
}

#[test]
fn size_clock_and_proofs_come_from_the_tools() {
    let desk = Desk::new();
    desk.write("tiny.toml", TINY);
    let mut command = desk.command("report tiny.toml --proof-time 1");
    Ran::of(command.env("PATH", tools::search_path())).success();
    assert_mentions(
        &desk.read("out/index.html"),
        &[
            "LUTs",
            "MHz on an iCE40UP5K",
            "one_side_at_a_time",
            "induction",
        ],
    );
}

#[test]
fn an_assertion_that_simulation_shows_false_is_on_the_page_and_fails_the_command() {
    let (desk, mut controller) = (Desk::new(), sim::controller(TINY));
    let netlist = controller.netlist_mut();
    let mut assertions = netlist.properties.iter_mut();
    let assertion = assertions.find(|assertion| assertion.name == "one_side_at_a_time");
    assertion.unwrap().holds = Expr::bit(false);
    netlist.settle().unwrap();
    let written =
        rowscan::cli::write_report(&controller, &Default::default(), None, &desk.path(""));
    let said = written.unwrap_err().to_string();
    assert_mentions(&said, &["simulation", "one_side_at_a_time"]);
    assert_mentions(
        &desk.read("index.html"),
        &["FAILED: simulation", "one_side_at_a_time</code> is false"],
    );
}

#[test]
fn a_tool_that_fails_is_a_failure() {
    let desk = Desk::new();
    desk.write("tiny.toml", TINY);
    for name in ["yosys", "yosys-smtbmc", "yices-smt2", "nextpnr-ice40"] {
        desk.write(name, "#!/bin/sh\necho 'ERROR: out of order'\nexit 1\n");
        std::fs::set_permissions(desk.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    let ran = Ran::of(desk.command("report tiny.toml").env("PATH", desk.path("")));
    assert_eq!(ran.status, Some(1));
    assert_mentions(&ran.stderr, &["proofs: yosys failed", "out of order"]);
    let page = desk.read("out/index.html");
    assert_mentions(&page, &["FAILED: proofs, core size", "out of order"]);
    assert!(!page.contains("NOT RUN"));
}

#[test]
fn a_host_without_addresses_has_its_writes_in_the_plot() {
    for host in [
        "'stream', protocol = 'terminal'",
        "'6800', protocol = 'hd44780'",
    ] {
        let desk = Desk::new();
        let design = format!(
            "name = 'a'\nclock = '24 MHz'\nhost = {{ bus = {host} }}\ntext.cell = '5x8'
            panel = {{ model = 'LS011B7DH03', width = 32, height = 16, max_frame_rate = 600 }}"
        );
        desk.write("a.toml", design);
        desk.ok("report a.toml --no-tools");
        let plot = pictures(&desk.read("out/index.html"), "image/svg+xml").pop();
        let plot = String::from_utf8(plot.unwrap()).unwrap();
        assert_mentions(&plot, &["host write", "partial rewrite"]);
    }
}
