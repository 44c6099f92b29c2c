//! `rowscan sim`: its inputs and its outputs.

use std::fs::File;
use std::io::BufReader;

use image::codecs::gif::{GifDecoder, GifEncoder};
use image::{AnimationDecoder, Delay, DynamicImage, Frame, GrayImage, Luma};

use crate::cli::{Desk, Ran, assert_mentions};
use crate::{PAGER, SPECK, desk};

fn noise(seed: u64) -> GrayImage {
    let mut random = fastrand::Rng::with_seed(seed);
    GrayImage::from_fn(160, 68, |_, _| Luma([if random.bool() { 255 } else { 0 }]))
}

fn glass(desk: &Desk) -> GrayImage {
    image::open(desk.path("out/panel.png")).unwrap().to_luma8()
}

#[test]
fn a_picture_that_matches_the_panel_passes_through_exactly() {
    let desk = desk();
    for (seed, name) in (0..).zip(["in.png", "in.bmp", "in.gif"]) {
        DynamicImage::from(noise(seed))
            .to_rgba8()
            .save(desk.path(name))
            .unwrap();
        desk.ok(&format!("sim pager.toml --image {name}"));
        assert!(glass(&desk) == noise(seed), "{name}");
    }
}

#[test]
fn a_photo_is_fitted_and_dithered() {
    let desk = desk();
    let ramp = GrayImage::from_fn(640, 272, |x, _| Luma([(x * 255 / 639) as u8]));
    ramp.save(desk.path("ramp.jpg")).unwrap();
    desk.ok("sim pager.toml --image ramp.jpg");
    let glass = glass(&desk);
    let white = |quarter| {
        glass
            .enumerate_pixels()
            .filter(|(x, _, pixel)| x / 40 == quarter && pixel[0] == 255)
            .count()
    };
    let quarters = [0, 1, 2, 3].map(white);
    assert!(quarters.is_sorted_by(|a, b| a + 200 < *b), "{quarters:?}");
}

#[test]
fn the_summary_counts_the_clocks_and_frames_asked_for() {
    let desk = desk();
    let run = |frames: u32| {
        desk.ok(&format!("sim pager.toml --frames {frames}"));
        desk.json("out/summary.json")
    };
    let (short, long) = (run(10), run(20));
    let number = |summary: &serde_json::Value, key: &str| summary[key].as_f64().unwrap();
    assert!((9.0..=11.0).contains(&(number(&long, "frames") - number(&short, "frames"))));
    assert!((1.8..2.1).contains(&(number(&long, "cycles") / number(&short, "cycles"))));
    assert_eq!(long["violation_count"], 0);
    assert!(long["limits"].as_array().unwrap().len() > 3);
}

#[test]
fn the_waveform_holds_the_pins_for_the_whole_run() {
    let desk = desk();
    desk.write("speck.toml", SPECK);
    desk.ok("sim speck.toml --waveform");
    let mut parser = vcd::Parser::new(BufReader::new(
        File::open(desk.path("out/waves.vcd")).unwrap(),
    ));
    let header = parser.parse_header().unwrap();
    let codes = ["clk", "lcd_sclk"].map(|name| header.find_var(&["speck", name]).unwrap().code);
    let (mut edges, mut half_clocks) = ([0, 0], 0..);
    for command in parser {
        match command.unwrap() {
            vcd::Command::ChangeScalar(code, vcd::Value::V1) => {
                (0..2).for_each(|k| edges[k] += u64::from(code == codes[k]));
            }
            vcd::Command::Timestamp(time) => {
                assert_eq!(time, half_clocks.next().unwrap() * 1_000_000 / 24);
            }
            _ => {}
        }
    }
    assert_eq!(desk.json("out/summary.json")["cycles"], edges[0]);
    assert!(edges[1] > 16 * 4, "{edges:?}");
    assert_eq!(desk.files("out").len(), 3, "nothing is left staged");
}

#[test]
fn an_animation_plays_each_frame_of_a_gif() {
    let desk = desk();
    let frame = |seed| {
        Frame::from_parts(
            DynamicImage::from(noise(seed)).to_rgba8(),
            0,
            0,
            Delay::from_numer_denom_ms(50, 1),
        )
    };
    GifEncoder::new(File::create(desk.path("in.gif")).unwrap())
        .encode_frames([1, 2].map(frame))
        .unwrap();
    desk.ok("sim pager.toml --image in.gif --animation");
    let decoder = GifDecoder::new(BufReader::new(
        File::open(desk.path("out/panel.gif")).unwrap(),
    ))
    .unwrap();
    let frames: Vec<_> = decoder
        .into_frames()
        .map(|frame| DynamicImage::from(frame.unwrap().into_buffer()).to_luma8())
        .collect();
    assert!(frames.len() > 4 && frames.contains(&noise(1)));
    assert!(frames.last() == Some(&noise(2)) && glass(&desk) == noise(2));
}

#[test]
fn text_is_the_same_however_it_was_saved() {
    let desk = Desk::new();
    desk.write(
        "text.toml",
        PAGER.replace(
            "\"wishbone\"",
            "\"stream\"\nprotocol = \"terminal\"\n[text]\ncell = \"5x8\"",
        ),
    );
    let shown = |bytes: &[u8], flag: &str| {
        desk.write("in.txt", bytes);
        desk.ok(&format!("sim text.toml --text in.txt {flag}"));
        glass(&desk)
    };
    let plain = shown(b"one\ntwo\n", "");
    let utf16: Vec<_> = "\u{feff}one\r\ntwo\r\n"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    assert!(shown(b"\xef\xbb\xbfone\r\ntwo", "") == plain);
    assert!(shown(&utf16, "") == plain);
    let padded = format!("one{}\ntwo\t\n{}", " ".repeat(40), " \n".repeat(20));
    assert!(shown(padded.as_bytes(), "") == plain);
    assert!(shown(b"xne\0\ro\r\ntwo", "--raw") == plain);
    assert!(shown(b"one\ntwo", "--raw") != plain);
    desk.write(
        "in.txt",
        b"xne\0\ro\r\ntwo and more text, so that it is not UTF-16",
    );
    assert_mentions(
        &desk.refused("sim text.toml --text in.txt"),
        &["in.txt", "--raw"],
    );
    assert_mentions(
        &desk.refused("sim text.toml --image in.txt"),
        &["shows text", "--text"],
    );
    desk.write("pager.toml", PAGER);
    assert_mentions(
        &desk.refused("sim pager.toml --text in.txt"),
        &["bitmap", "[text]"],
    );
}

#[test]
fn characters_that_the_font_lacks_get_a_warning() {
    let desk = Desk::new();
    desk.write(
        "text.toml",
        format!("{SPECK}\ntext.cell = '5x8'").replace("= 4,", "= 8,"),
    );
    let warning = |text: &str| {
        desk.write("in.txt", text);
        let ran = Ran::of(&mut desk.command("sim text.toml --text in.txt"));
        assert_eq!(ran.status, Some(0), "{}", ran.stderr);
        ran.stderr
            .lines()
            .find(|line| line.starts_with("warning"))
            .map(String::from)
    };
    assert_eq!(warning("a\t\u{2500} b\n"), None);
    let said = warning("a\u{4e2d}\u{5d0}\u{4e2d}").unwrap();
    assert!(
        said.ends_with("'\u{5d0}' (U+05D0), '\u{4e2d}' (U+4E2D)"),
        "{said}"
    );
}
