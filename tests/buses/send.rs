//! `rowscan send`, talking to `rowscan sim --serve`.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use image::codecs::gif::GifEncoder;
use image::{Delay, DynamicImage, Frame, Rgb, RgbImage};
use nix::sys::signal::Signal;
use serialport::{SerialPort, TTYPort};

use crate::cli::{Desk, assert_mentions};
use crate::kit::*;
use crate::served::Served;

const SMALL: &str = r#"panel.model = "LS011B7DH03""#;

#[test]
fn send_loads_a_chosen_palette_and_then_the_designs_again() {
    let panel = format!("{SMALL}\npixels.palette = ['#fff', '#000']\npixels.rotate = 90");
    let stripes = RgbImage::from_fn(68, 160, |x, _| Rgb([255 * (x / 3 % 2) as u8; 3]));
    let chosen = "--image stripes.png --choose-palette";
    for runs in [&[chosen][..], &[chosen, "--image stripes.png"]] {
        let mut board = Served::new(&panel, UART);
        stripes.save(board.desk.path("stripes.png")).unwrap();
        for flags in runs {
            let said = board.send(&board.port, flags);
            assert_eq!(
                said.contains(r##"["#000000", "#ffffff"]"##),
                *flags == chosen
            );
        }
        assert!(board.stop(Signal::SIGINT) == image::imageops::rotate90(&stripes));
    }
}

#[test]
fn send_and_sim_set_the_image_type_from_the_content_on_request() {
    let board = Served::new(&format!("{SMALL}\nscan.table = 'rom'"), UART);
    let haze = RgbImage::from_fn(160, 68, |x, y| Rgb([(x + y) as u8; 3]));
    haze.save(board.desk.path("haze.png")).unwrap();
    for (flag, image_type, m) in [
        ("--image haze.png", 0, 4),
        ("--image haze.png --image-type auto", 2, 8),
        ("--image-type photo", 3, 16),
    ] {
        let said = board.send(
            &board.port,
            &format!("{flag} --get image_type --get refresh_lines"),
        );
        assert_mentions(
            &said,
            &[&format!("image_type = {image_type}\nrefresh_lines = {m}")],
        );
    }
    let desk = &board.desk;
    assert_mentions(
        &desk.refused("send core.toml -p none --image-type auto"),
        &["nothing to look at"],
    );

    // Only the natural image's ratio has any refresh.
    let table = "scan.ratios.natural_image = [[9, 0], [9, 0], [9, 0], [9, 0]]
        scan.ratios.text = [[0, 9], [0, 9], [0, 9], [0, 9]]";
    desk.write("quick.toml", file(&format!("{NARROW}\n{table}"), NATIVE));
    let frames = |flag: &str| {
        desk.ok(&format!(
            "sim quick.toml --image haze.png --frames 20 --out quick {flag}"
        ));
        desk.json("quick/summary.json")["frames"].as_u64().unwrap()
    };
    assert!(frames("") < 3 && frames("--image-type auto") > 15);
    desk.write("plain.toml", file(SMALL, NATIVE));
    assert_mentions(
        &desk.refused("sim plain.toml --image-type auto"),
        &["`image_type` register"],
    );
}

fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let end = Instant::now() + Duration::from_secs(60);
    while !holds() {
        assert!(Instant::now() < end, "never: {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

fn speckles(desk: &Desk, seed: u64, (width, height): (u32, u32)) -> RgbImage {
    let mut random = fastrand::Rng::with_seed(seed);
    let pixel = |_, _| Rgb([u8::from(random.bool()) * 255; 3]);
    let picture = RgbImage::from_fn(width, height, pixel);
    picture.save(desk.path("picture.png")).unwrap();
    picture
}

/// Writes `film.gif`, each of whose frames inverts one more line, and gives its last frame.
fn film(desk: &Desk, mut picture: RgbImage, lines: &[u32]) -> RgbImage {
    let mut encoder = GifEncoder::new(std::fs::File::create(desk.path("film.gif")).unwrap());
    for &y in lines {
        for x in 0..picture.width() {
            picture[(x, y)].0 = picture[(x, y)].0.map(|level| !level);
        }
        let pixels = DynamicImage::from(picture.clone()).into_rgba8();
        let frame = Frame::from_parts(pixels, 0, 0, Delay::from_numer_denom_ms(20, 1));
        encoder.encode_frame(frame).unwrap();
    }
    picture
}

#[test]
fn a_picture_and_registers_reach_the_board_and_the_png_follows() {
    let mut board = Served::new(SMALL, UART);
    let picture = speckles(&board.desk, 1, (160, 68));
    assert!(board.picture() != picture);
    board.send(&board.port, "--image picture.png");
    eventually("panel.png shows it", || board.picture() == picture);
    let said = board.send(&board.port, "--set fill=0x0000 --get display_on");
    assert_mentions(&said, &["display_on = 1", "Wrote 4 bytes"]);
    let last = board.stop(Signal::SIGINT);
    assert!(last.pixels().all(|pixel| pixel.0 == [0; 3]));
}

#[test]
fn an_animation_sends_only_its_changed_lines() {
    let mut board = Served::new(SMALL, UART);
    let last = film(
        &board.desk,
        speckles(&board.desk, 2, (160, 68)),
        &[0, 9, 40],
    );
    let said = board.send(&board.port, "--image film.gif");
    let bytes = (67 * 32 + 20) + 2 * 20;
    assert_mentions(&said, &[&format!("Wrote {bytes} bytes")]);
    assert!(board.stop(Signal::SIGTERM) == last);
}

#[test]
fn lost_and_corrupt_bytes_cost_only_retries() {
    let mut board = Served::new(WIDE, UART);
    let first = speckles(&board.desk, 3, (16, 16));
    let last = film(&board.desk, first, &[0, 3, 5, 9, 11]);
    let fault = |to_board: bool, k: usize, byte: u8| match (to_board, k % 1500, k % 47) {
        (true, 400, _) | (false, _, 20) => None,
        (true, 1100, _) | (false, _, 43) => Some(byte ^ 0x10),
        _ => Some(byte),
    };
    let said = board.through(fault, |port| board.send(port, "--image film.gif"));
    assert_mentions(&said, &["retries"]);
    assert!(board.stop(Signal::SIGTERM) == last);
}

#[test]
fn a_sender_killed_in_mid_packet_leaves_the_board_usable() {
    let mut board = Served::new(SMALL, UART);
    speckles(&board.desk, 4, (160, 68));
    let seen = AtomicUsize::new(0);
    let cut = |to_board: bool, k: usize, byte: u8| {
        seen.fetch_max(k, Ordering::Relaxed);
        (!to_board || k < 400).then_some(byte)
    };
    board.through(cut, |port| {
        let command = format!("send core.toml --port {port} --timeout 60s --image picture.png");
        let mut sender = board.desk.command(&command).spawn().unwrap();
        eventually("the cut", || seen.load(Ordering::Relaxed) >= 400);
        sender.kill().unwrap();
        sender.wait().unwrap();
    });
    let picture = speckles(&board.desk, 5, (160, 68));
    board.send(&board.port, "--image picture.png");
    assert!(board.stop(Signal::SIGTERM) == picture);
}

#[test]
fn text_appears_as_in_a_plain_simulation_by_either_protocol() {
    let panel = format!("{SMALL}\ntext.cell = \"5x8\"");
    let terminal = "protocol = \"terminal\"";
    let stream = format!("bus = \"stream\"\n{terminal}");
    let paced = format!("{UART}\n{terminal}\nflow_control = true");
    for host in [UART, &stream, &paced] {
        let mut board = Served::new(&panel, host);
        let blank = board.picture();
        board.desk.write("note.txt", "\u{feff}Hello,\r\n\tworld");
        board.send(&board.port, "--text note.txt");
        let shown = board.stop(Signal::SIGTERM);
        board.desk.ok("sim core.toml --text note.txt --out out");
        assert!(shown != blank && shown == board.picture(), "{host}");
    }
}

#[test]
fn text_comes_from_a_pipe_and_a_pipe_with_no_flag_is_refused() {
    let panel = format!("{SMALL}\ntext.cell = \"5x8\"");
    for host in [UART, &format!("{UART}\nprotocol = \"terminal\"")] {
        let mut board = Served::new(&panel, host);
        let command = format!("send core.toml --port {} --timeout 60s", board.port);
        let ran = board.desk.piped(&command, "lost");
        assert!(
            ran.status == Some(1) && ran.stderr.contains("--text -"),
            "{}",
            ran.stderr
        );
        board
            .desk
            .piped(&format!("{command} --text -"), "Thu 24 Dec\n£5")
            .success();
        let shown = board.stop(Signal::SIGTERM);
        board
            .desk
            .piped("sim core.toml --text -", "Thu 24 Dec\n£5")
            .success();
        assert!(shown == board.picture(), "{host}");
    }
}

#[test]
fn the_manuals_stty_line_gives_no_staircase() {
    let mut board = Served::new(SMALL, &format!("{UART}\nprotocol = \"terminal\""));
    let manual = include_str!("../../docs/terminal.md");
    let recipe = manual
        .lines()
        .find(|line| line.starts_with("stty"))
        .unwrap();
    let script = format!("{recipe} && printf 'one\\ntwo' > /dev/ttyUSB1")
        .replace("/dev/ttyUSB1", &board.port);
    crate::tools::run(std::process::Command::new("sh").args(["-c", &script]));
    let shown = board.stop(Signal::SIGTERM);
    board
        .desk
        .piped("sim core.toml --text -", "one\ntwo")
        .success();
    assert!(shown == board.picture());
}

#[test]
fn nothing_is_written_to_a_board_that_holds_another_design() {
    let mut board = Served::new(SMALL, UART);
    let blank = board.picture();
    for panel in [
        NARROW,
        &format!("{SMALL}\npixels.format = 'grey2'"),
        &format!("{SMALL}\ntext.cell = '5x8'"),
    ] {
        board.desk.write("other.toml", file(panel, UART));
        let command = format!("send other.toml --port {} --timeout 60s", board.port);
        for flags in ["", "--set fill=0"] {
            let said = board.desk.refused(&format!("{command} {flags}"));
            assert_mentions(&said, &["holds another design", "nothing was written"]);
        }
    }
    assert!(board.stop(Signal::SIGTERM) == blank);
}

/// To `send`, a bitstream of release 0.1 differs only in having no register at 0x3fc.
#[test]
fn a_bitstream_that_cannot_name_its_design_is_taken_on_trust() {
    let mut board = Served::new(SMALL, UART);
    let picture = speckles(&board.desk, 6, (160, 68));
    let recent = AtomicU64::new(u64::MAX);
    let [low, high] = crc::Crc::<u16>::new(&crc::CRC_16_KERMIT)
        .checksum(&[0xfc ^ HOLE as u8])
        .to_le_bytes();
    let to_the_hole = |to_board: bool, _, byte: u8| {
        if !to_board {
            return Some(byte);
        }
        let seen = recent.load(Ordering::Relaxed) << 8 | u64::from(byte);
        recent.store(seen, Ordering::Relaxed);
        Some(match seen.to_be_bytes() {
            [.., 0, 0, 3, 0xfc] => HOLE as u8,
            [.., 0, 0, 3, 0xfc, _] => byte ^ low,
            [.., 0, 0, 3, 0xfc, _, _] => byte ^ high,
            _ => byte,
        })
    };
    let said = board.through(to_the_hole, |port| board.send(port, "--image picture.png"));
    assert_mentions(&said, &["too old to say"]);
    assert!(board.stop(Signal::SIGTERM) == picture);
}

#[test]
fn mistakes_are_named() {
    let desk = Desk::new();
    desk.write("core.toml", file(SMALL, UART));
    desk.write("wb.toml", file(SMALL, WISHBONE));
    let (_silent, port) = TTYPort::pair().unwrap();
    let port = port.name().unwrap();
    let silent = format!("send core.toml --port {port} --timeout 100ms");
    let cases = [
        (silent.as_str(), "no reply on"),
        (
            "send core.toml --port absent",
            "cannot open the serial port",
        ),
        ("send core.toml -p absent --set display_no=1", "display_on"),
        ("send core.toml -p absent --set display_on=2", "not fit"),
        ("send core.toml -p absent --set erasing=1", "read-only"),
        ("send core.toml -p absent --text core.toml", "use --image"),
        ("send wb.toml -p absent", "no serial port"),
        ("sim wb.toml --serve", "no serial port"),
    ];
    for (command, cause) in cases {
        assert_mentions(&desk.refused(command), &[cause]);
    }
}
