//! `[host]`: what is refused, and whether the advice works.

use rowscan::Design;
use rowscan::design::host::{self, Bus, BusTiming, ProtocolKind};

use crate::cli::assert_mentions;
use crate::kit::*;
use crate::sim::{design, refusal};

const TEXT: &str =
    "panel.model = \"LS027B7DH01\"\ntext = { columns = 16, rows = 2, cell = \"5x8\" }";

#[test]
fn every_combination_is_accepted_or_refused_as_the_rules_say() {
    for (bus_name, bus) in Bus::ALL {
        for (name, protocol) in ProtocolKind::ALL {
            let host = format!("bus = \"{bus_name}\"\nprotocol = \"{name}\"");
            let text = file(TEXT, &host).replace("12 MHz", "24 MHz");
            match host::refusal(bus, protocol, true) {
                None => drop(design(&text)),
                Some(reason) if bus.carries(protocol) => {
                    assert_mentions(&refusal(&text), &[reason, "remove [text]"]);
                }
                Some(reason) => assert_mentions(&refusal(&text), &[reason, "help: use "]),
            }
        }
    }
    let stream = refusal(&file(LARGE, "bus = \"stream\""));
    assert_mentions(&stream, &["no way back", "protocol = \"terminal\""]);
}

/// The text between `before` and `after`.
fn between<'a>(text: &'a str, before: &str, after: char) -> &'a str {
    let (_, rest) = text.split_once(before).expect(text);
    rest.split(after).next().unwrap()
}

#[test]
fn a_rate_that_the_clock_cannot_make_is_refused_with_one_that_it_can() {
    for baud in [1_843_200, 2_700_000, 4_000_000, 50_000_000] {
        let text = file(NARROW, &format!("bus = \"uart\"\nbaud = {baud}"));
        let error = refusal(&text);
        assert_mentions(&error, &["cannot be made from 12 MHz"]);
        let rate = between(&error, "use baud = ", '\n');
        design(&file(NARROW, &format!("bus = \"uart\"\nbaud = {rate}")));
        design(&text.replace("12 MHz", between(&error, "or set clock = \"", '"')));
    }
    let default = design(&file(NARROW, "bus = \"uart\"")).host.uart.unwrap();
    assert_eq!((default.baud, default.bit_clocks), (115_200, 104));
}

#[test]
fn a_link_too_fast_for_the_clock_is_refused_with_its_limit() {
    for (host, key, fast) in [(SPI, "sck", "2 MHz"), (M6800, "cycle", "500 ns")] {
        let with = |value: &str| file(NARROW, &format!("{host}\n{key} = \"{value}\""));
        let error = refusal(&with(fast));
        design(&with(between(&error, &format!("use {key} = \""), '"')));
        design(&with(fast).replace("12 MHz", between(&error, "or set clock = \"", '"')));
    }
    assert!(Design::parse(&file(NARROW, &format!("{M6800}\ncycle = 0"))).is_err());
}

#[test]
fn a_key_for_another_bus_is_refused_with_where_it_belongs() {
    let cases = [
        (WISHBONE, "baud = 9600", "`uart` bus"),
        (UART, "flow_control = true", "a `terminal`"),
        (UART, "buffer = 512", "`spi`"),
        (M6800, "sck = 1000", "`spi` bus"),
        (SPI, "cycle = \"1 ms\"", "`6800`"),
        (SPI, "buffer = 100", "use 128"),
    ];
    for (host, key, help) in cases {
        assert_mentions(&refusal(&file(NARROW, &format!("{host}\n{key}"))), &[help]);
    }
}

#[test]
fn the_buffer_covers_an_erase_or_check_says_that_it_does_not() {
    let buffer = |host: &str| {
        let facts = design(&file(LARGE, host)).facts();
        facts
            .into_iter()
            .find(|f| f.name == "buffer")
            .unwrap()
            .value
    };
    let covered = "1024 bytes; 811 can arrive in the longest stall";
    assert_eq!(buffer(M6800), covered);
    assert!(buffer(&format!("{M6800}\ncycle = \"4 us\"")).starts_with("512 bytes"));
    assert_mentions(&buffer(&format!("{M6800}\nbuffer = 512")), &["overrun"]);
}

#[test]
fn a_buffer_beyond_the_board_is_refused_with_one_that_fits() {
    let on_board = format!("board = \"icebreaker\"\n{LARGE}");
    let with = |depth: &str| file(&on_board, &format!("{SPI}\nbuffer = {depth}"));
    let obstacle = |depth| crate::sim::controller(&with(depth)).obstacle();
    let error = obstacle("16384").unwrap().to_string();
    assert_mentions(&error, &["The receive FIFO"]);
    assert_eq!(obstacle(between(&error, "with host.buffer = ", '\n')), None);
}

#[test]
fn the_hd44780s_read_delay_sets_the_least_clock() {
    let megahertz = |timing: BusTiming| (timing.least_clock().0 / 1e5).ceil() / 10.0;
    assert_eq!(megahertz(BusTiming::HD44780_5V), 21.5);
    assert_eq!(megahertz(BusTiming::HD44780_3V), 8.9);
}
