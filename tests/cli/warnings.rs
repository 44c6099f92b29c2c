//! `check` tells of all that may not work on the bench, and its advice is true.

use crate::cli::{Desk, assert_mentions};

fn desk(keys: &str) -> Desk {
    let desk = Desk::new();
    desk.write(
        "a.toml",
        format!("name = 'a'\n{}", keys.replace("; ", "\n")),
    );
    desk
}

#[test]
fn each_doubt_gets_a_warning_and_its_cure_ends_it() {
    let vga = "panel.model = 'vga-640x480'; host.bus = 'spi'";
    let sharp = "panel.model = 'LS011B7DH03'";
    for (keys, fault, cure, words) in [
        (
            format!("{vga}; board = 'icebreaker'"),
            "panel.colour_bits = 5",
            "panel.colour_bits = 4",
            &["5 bits and 4 pins", "colour_bits = 4"][..],
        ),
        (
            vga.into(),
            "panel.width = 320; panel.height = 240",
            "pixels.scale = 2",
            &["no monitor takes this mode", "184.0 Hz", "pixels.scale = 2"],
        ),
        (
            format!("{sharp}; host.bus = 'spi'"),
            "pixels.format = 'grey4'",
            "pixels.format = 'mono'",
            &["only black and white", "format = \"mono\""],
        ),
        (
            format!("{sharp}; host.bus = 'spi'; board = 'icebreaker'"),
            "pins.lcd_si = 40",
            "pins.lcd_si = 43",
            &["`lcd_si`", "open drain"],
        ),
        (
            format!("{sharp}; host.bus = 'uart'; board = 'ulx3s-25f'; clock = '50 MHz'"),
            "host.baud = 5000000",
            "host.baud = 2000000",
            &["FT231X", "9600", "host.baud = 2000000"],
        ),
        (
            format!("{sharp}; host.bus = 'uart'; board = 'icebreaker'; clock = '36 MHz'"),
            "host.baud = 9000000",
            "host.baud = 3000000",
            &["FT2232H", "the nearest is 8000000"],
        ),
        (
            format!("{sharp}; host.bus = 'spi'; board = 'ulx3s-25f'"),
            "clock = '25.175 MHz'",
            "clock = '48 MHz'",
            &["phase detector runs at 4.1", "at least 10 MHz"],
        ),
        (
            format!("{sharp}; host.bus = 'spi'; board = 'icebreaker'"),
            "clock = '72 MHz'",
            "clock = '48 MHz'",
            &["may miss timing"],
        ),
        (
            "panel.kind = 'memory-lcd'; panel.width = 64; panel.height = 300; clock = '4 MHz'; host.bus = 'native'".into(),
            "",
            "panel.address_bits = 9",
            &["may take 9-bit addresses"],
        ),
        (
            format!("{sharp}; clock = '24 MHz'; text.columns = 16; text.rows = 1; host.bus = '6800'; host.protocol = 'hd44780'"),
            "",
            "host.addresses = 'split'",
            &["16x1", "0x40"],
        ),
    ] {
        let doubtful = desk(&format!("{keys}; {fault}"));
        for command in ["check a.toml", "generate a.toml"] {
            assert_mentions(&doubtful.warnings(command), words);
        }
        assert_eq!(desk(&format!("{keys}; {cure}")).warnings("check a.toml"), "");
    }
}

#[test]
fn a_changed_mode_is_not_described_as_its_model() {
    let said =
        desk("panel.model = 'vga-640x480'; panel.width = 320; host.bus = 'spi'").ok("check a.toml");
    assert!(
        said.contains("with its own width") && !said.contains("60 Hz"),
        "{said}"
    );
}

#[test]
fn a_design_too_large_for_its_board_is_told_what_takes_the_room() {
    let keys =
        "board = 'icebreaker'; panel.model = 'LS011B7DH03'; host.bus = 'spi'; text.cell = '32x32'";
    let said = desk(&format!("{keys}; text.glyphs = 256")).refused("check a.toml");
    assert_mentions(
        &said,
        &["icebreaker has 30", "The font ROM", "with text.cell = "],
    );
    assert!(!said.contains("text.rows"), "{said}");

    // Only its line buffers tip this one over. It can still be generated, as it always could.
    let wall =
        "board = 'tang-nano-9k'; panel.model = 'HUB75-64x64'; panel.chain = 3; host.bus = 'uart'";
    let desk = desk(&format!("{wall}; pixels.format = 'rgb888'"));
    for command in ["check a.toml", "build a.toml"] {
        assert_mentions(
            &desk.refused(command),
            &["block RAMs", "The line buffers", "it fits with"],
        );
    }
}

#[test]
fn other_hardware_is_never_offered_as_a_spelling() {
    let said = |keys: &str| desk(&format!("host.bus = 'spi'; {keys}")).refused("check a.toml");
    for model in [
        "LS010B7DH04",
        "LS013B7DH07",
        "LS027B7DH01A",
        "HUB75-64x48",
        "vga-800x480",
    ] {
        assert!(
            !said(&format!("panel.model = '{model}'")).contains("did you mean"),
            "{model}"
        );
    }
    for board in [
        "tang-nano-4k",
        "ulx3s-45f",
        "colorlight-5a-75e",
        "icebreaker-bitsy",
    ] {
        let said = said(&format!("panel.model = 'LS011B7DH03'; board = '{board}'"));
        assert!(!said.contains("did you mean"), "{board}");
    }
    for model in ["LSO27B7DH01", "LS027B7DH1"] {
        assert_mentions(
            &said(&format!("panel.model = '{model}'")),
            &["did you mean `LS027B7DH01`"],
        );
    }
}

#[test]
fn a_design_can_be_run_against_another_led_panel() {
    let keys = "host.bus = 'native'; panel.model = 'HUB75-32x16'; pixels.test_pattern = true";
    let desk = desk(keys);
    desk.write(
        "b.toml",
        desk.read("a.toml") + "\npanel.multiplexing = 'ZStripe'",
    );
    desk.write(
        "c.toml",
        "name = 'c'\nhost.bus = 'native'\npanel.model = 'LS013B7DH03'",
    );
    assert_mentions(&desk.ok("sim b.toml --panel b.toml"), &["no violation"]);
    assert_mentions(
        &desk.ok("sim a.toml --panel b.toml"),
        &["With that panel", "row length"],
    );
    assert_mentions(
        &desk.refused("sim a.toml --panel c.toml"),
        &["a HUB75 panel in both"],
    );
    desk.ok("report b.toml --no-tools");
    assert_mentions(&desk.read("out/index.html"), &["The wall and its cables"]);
}
