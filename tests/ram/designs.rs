//! Each link, orientation and setting shows its picture, and wrong settings are refused.

use fastrand::Rng;
use rayon::prelude::*;
use rowscan::Design;

use crate::kit::*;
use crate::{lint, sim};

fn assert_shows_noise(design: &str, degrees: u32, mirrored: bool) {
    let mut sim = sim::simulate(design);
    let sent = scribble(&mut sim, &mut Rng::with_seed(1));
    sim.settle().unwrap();
    assert!(
        sim.picture() == sim::turned(&sent, degrees, mirrored),
        "{design}"
    );
    sim::assert_clean(&mut sim);
}

#[test]
fn every_link_carries_the_picture_at_a_slow_and_a_fast_clock() {
    let links = [
        "",
        "panel.spi_mode = 3",
        "panel.chip_select = false",
        "panel.chip_select = false\npanel.spi_mode = 0",
        "panel.interface = '3-wire'",
        "panel.interface = '8080'",
    ];
    let mut designs = Vec::from_iter(links.iter().flat_map(|link| [tft(link), oled(link)]));
    designs.push(oled(
        "panel.interface = 'i2c'\npanel.i2c_address = 0x3d\npanel.max_scl = '1 MHz'",
    ));
    designs.push(quick(
        "ST7565-128x64",
        "panel.interface = '8080'\npanel.width = 16",
    ));
    designs.par_iter().for_each(|design| {
        lint::assert_lint_free(&sim::controller(design).verilog());
        for clock in ["2 MHz", "100 MHz"] {
            assert_shows_noise(&format!("clock = '{clock}'\n{design}"), 0, false);
        }
    });
}

#[test]
fn every_orientation_uses_the_chips_own_addressing_where_it_has_one() {
    (0..8u32).into_par_iter().for_each(|k| {
        let (degrees, mirrored) = (k / 2 * 90, k % 2 == 1);
        let keys = format!("pixels.rotate = {degrees}\npixels.mirror = {mirrored}\npanel.width = 24\npanel.height = 16");
        for model in ["ST7789-240x135", "ST7735-128x160", "SSD1306-128x32", "ST7565-128x64"] {
            let design = quick(model, &keys);
            assert_shows_noise(&design, degrees, mirrored);
            let is_paged = model.contains("128x32") || model.contains("128x64");
            let turns_itself = sim::controller(&design).verilog().contains("AddressTurner");
            assert_eq!(turns_itself, is_paged && degrees % 180 == 90);
        }
    });
}

#[test]
fn text_turns_too_and_has_double_height() {
    let text = "text = { cell = '5x8', spacing = 1 }";
    for design in [
        tft(&format!("{text}\npixels.rotate = 90")),
        oled(&format!("{text}\npixels.rotate = 180")),
    ] {
        let mut sim = sim::simulate(&design);
        sim.print("Hi!\nabc").unwrap();
        sim.settle().unwrap();
        let lines = sim.screen().lines();
        assert!(
            lines[0].starts_with("Hi!") && lines[1].starts_with("abc"),
            "{lines:?}"
        );
        let plain = sim.upright_picture();
        sim.set("double_height", 1).unwrap();
        await_field(&mut sim, "busy", 0);
        let tall = sim.upright_picture();
        assert!(
            tall.rows()
                .take(16)
                .enumerate()
                .all(|(y, row)| row.eq(plain.rows().nth(y / 2).unwrap()))
        );
        sim::assert_clean(&mut sim);
    }
    let refusal = sim::refusal(&oled(&format!("{text}\npixels.rotate = 90")));
    assert!(refusal.contains("use a bitmap"), "{refusal}");
}

#[test]
fn a_clones_own_bytes_waits_offsets_and_colours_are_sent_in_order() {
    let keys = "panel.init = ['b1 0x01, 2C', '300 us', '11', 'C5 0e']\npanel.x_offset = 3\npanel.y_offset = 290
        panel.invert = false\npanel.colour_order = 'bgr'";
    assert_shows_noise(&tft(keys), 0, false);
    let (mut sim, tap) = tapped(&tft(keys));
    let bytes = record_bytes(&tap);
    sim.settle().unwrap();
    let bytes = bytes.borrow();
    let text = |&(_, is_data, byte): &(u64, bool, u8)| {
        format!("{}{byte:02x}", if is_data { "" } else { " " })
    };
    let sent = String::from_iter(bytes.iter().take(40).map(text));
    let wanted = " b1012c 11 c50e 3a55 3608 20 13 38 34 2a0003001a 28 2b01220135 2c0000";
    assert!(sent.starts_with(wanted), "{sent}");
    assert!(bytes[3].0 - bytes[2].0 >= 300 * 24);
}

#[test]
fn a_wrong_setting_is_refused_with_its_cause() {
    let long = format!("panel.init = ['B1{}']", " 00".repeat(1000));
    for (design, said) in [
        (tft("panel.interface = 'i2c'"), "no such interface"),
        (
            quick("ST7565-128x64", "panel.interface = '3-wire'"),
            "no such interface",
        ),
        (
            tft("panel.x_offset = 217"),
            "take 241 pixels, and `ram_width` is 240",
        ),
        (
            quick("SSD1306-128x64", "panel.height = 20"),
            "use height = 24",
        ),
        (
            tft("panel.init = ['29']"),
            "starts and stops the panel itself",
        ),
        (tft("panel.init = ['36 48']"), "`mirror_x`"),
        (oled("panel.init = ['81 7F']"), "`contrast` sets it"),
        (
            tft("panel.init = ['B1 100']"),
            "neither a command nor a wait",
        ),
        (tft("panel.init = ['2 s']"), "up to a second"),
        (tft("panel.init = ['11', '11']"), "must come once"),
        (tft(&long), "words, and has 1024"),
        (oled("panel.te = true"), "te"),
        (
            tft("scan = { preempt = true, early_end = false }"),
            "early_end = true",
        ),
    ] {
        let refusal = sim::refusal(&design);
        assert!(refusal.contains(said), "{refusal}");
    }
}

#[test]
fn the_longest_program_fits_its_rom() {
    for (clock, step) in [
        (12, "'D5 00'"),
        (12, "'D5 00', '1 s'"),
        (150, "'D5 00', '1 ms'"),
    ] {
        for panel in [tft, oled] {
            let design = |steps: &usize| {
                let init = vec![step; *steps].join(", ");
                panel(&format!(
                    "clock = '{clock} MHz'\npanel.cs_time = '100 ns'\npanel.init = [{init}]"
                ))
            };
            let lengths = Vec::from_iter(1..1024);
            let most = lengths.partition_point(|steps| Design::parse(&design(steps)).is_ok());
            let error = Design::parse(&design(&(most + 1))).unwrap_err().to_string();
            assert!(
                most >= 10 && error.contains("words, and has 1024"),
                "{most}: {error}"
            );
            lint::assert_lint_free(&sim::controller(&design(&most)).verilog());
        }
    }
}

#[test]
fn the_boards_sockets_get_their_pins() {
    for (board, keys, pins) in [
        (
            "tang-nano-9k",
            "",
            "lcd_sck=76 lcd_mosi=77 lcd_dc=49 lcd_cs_n=48 lcd_rst_n=47",
        ),
        (
            "ulx3s-25f",
            "",
            "lcd_sck=P4 lcd_mosi=P3 lcd_dc=P1 lcd_cs_n=N2 lcd_rst_n=P2",
        ),
        (
            "ulx3s-85f",
            "panel.chip_select = false",
            "lcd_sck=P4 lcd_mosi=P3 lcd_dc=P1 lcd_rst_n=P2 lcd_bl=N2",
        ),
    ] {
        let design = format!("board = '{board}'\n{}", tft(keys).replace("native", "uart"));
        let map = sim::controller(&design).pin_map().unwrap().unwrap();
        let pads = map
            .pads()
            .into_iter()
            .filter(|pad| pad.name.starts_with("lcd_"));
        assert_eq!(
            Vec::from_iter(pads.map(|pad| format!("{}={}", pad.name, pad.pin.site))).join(" "),
            pins
        );
        assert!(matches!(&map.socket_notes()[..], [note] if note.starts_with("The panel goes in")));
    }
}

#[test]
fn a_paged_chips_command_must_be_whole_and_alone() {
    for init in ["'8D 14 AF 20 00'", "'8D 14', 'D5'", "'A4 AF'"] {
        let said = sim::refusal(&oled(&format!("panel.init = [{init}]")));
        assert!(said.contains("a string of its own"), "{said}");
    }
}
