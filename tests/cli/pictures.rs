//! Pictures that another program has saved, from files and from pipes.

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;

use crate::cli::{Desk, Ran, assert_mentions};
use crate::tools::{python, run};

const LEDS: &str = "name = 'leds'\nclock = '12 MHz'\nhost.bus = 'native'\ngrey.bits = 1
    panel = { model = 'HUB75-32x16', frame_rate = 500 }";

/// A desk with `leds.toml`, and the files of `make_pictures.py`. Their names do not tell their formats.
fn desk() -> Desk {
    let (desk, script) = (
        Desk::new(),
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/make_pictures.py"),
    );
    desk.write("leds.toml", LEDS);
    run(python().arg(script).current_dir(desk.path("")));
    desk
}

fn named(desk: &Desk, start: &str, count: usize) -> Vec<String> {
    let names = Vec::from_iter(
        desk.files("")
            .into_keys()
            .filter(|name| name.starts_with(start)),
    );
    assert_eq!(names.len(), count);
    names
}

#[test]
fn every_format_shows_as_the_same_png_does_from_a_file_or_a_pipe() {
    let desk = desk();
    for name in named(&desk, "still", 8) {
        assert_eq!(desk.warnings(&format!("sim leds.toml --image {name}")), "");
        desk.piped(
            "sim leds.toml --image - --out piped",
            &desk.files("")[&name],
        )
        .success();
        for shown in ["out/panel.png", "piped/panel.png"] {
            assert!(desk.picture(shown) == desk.picture("bars.png"), "{name}");
        }
    }
    desk.ok("sim leds.toml --image lossy");
    assert_eq!(desk.picture("out/panel.png")[(3, 6)].0, [255, 0, 0]);
}

#[test]
fn transparent_is_off_on_a_panel_that_emits_light_and_white_on_paper() {
    let desk = desk();
    desk.write("paper.toml", crate::PAGER);
    for name in named(&desk, "icon", 5) {
        for (design, white) in [("leds", 64), ("paper", 160 * 68)] {
            desk.ok(&format!("sim {design}.toml --image {name}"));
            let shown = desk.picture("out/panel.png");
            assert_eq!(
                shown.pixels().filter(|pixel| pixel.0 != [0; 3]).count(),
                white,
                "{name}"
            );
        }
    }
}

#[test]
fn an_animation_plays_or_its_other_frames_are_warned_of() {
    let desk = desk();
    for kind in ["PNG", "WEBP", "GIF"] {
        let command = format!("sim leds.toml --image film-{kind}");
        assert_mentions(
            &desk.warnings(&command),
            &["only its first frame", "--animation"],
        );
        assert_eq!(desk.warnings(&format!("{command} --animation")), "");
        let film = std::io::Cursor::new(desk.files("out")["panel.gif"].clone());
        let frames = GifDecoder::new(film).unwrap().into_frames();
        let mut colours = Vec::from_iter(frames.map(|frame| frame.unwrap().buffer()[(9, 9)].0));
        colours.retain(|colour| colour[..3].iter().filter(|&&level| level > 200).count() == 1);
        let mut lit = Vec::from_iter(
            colours
                .iter()
                .filter_map(|c| c.iter().position(|&level| level > 200)),
        );
        lit.dedup();
        assert_eq!(lit, [0, 1, 2], "{kind}");
    }
    let said = desk.warnings("sim leds.toml --image film-TIFF --animation");
    assert_mentions(&said, &["more pages"]);
    let stream = desk.files("")["still-ppm"].repeat(2);
    assert_mentions(
        &desk.piped("sim leds.toml --image -", stream).stderr,
        &["only the first"],
    );
}

#[test]
fn a_tiff_that_cannot_be_read_is_refused_with_advice() {
    let desk = desk();
    for name in named(&desk, "unread", 2) {
        let said = desk.refused(&format!("sim leds.toml --image {name}"));
        assert_mentions(&said, &["not supported", "save it as PNG"]);
    }
}

#[test]
fn a_picture_past_a_limit_is_refused_and_earlier_output_stays() {
    let desk = desk();
    desk.ok("sim leds.toml --image film-GIF --animation");
    let before = desk.files("out");
    for name in named(&desk, "endless", 2) {
        let said = desk.refused(&format!("sim leds.toml --animation --image {name}"));
        assert_mentions(&said, &["cannot read the picture", &name, "2000 frames"]);
    }
    let piped = |input: &[u8]| desk.piped("sim leds.toml --image -", input);
    assert_mentions(&piped(b"").stderr, &["on standard input", "empty"]);
    assert_mentions(&piped(b"P5 40000 1 255 ").stderr, &["40000x1"]);
    let endless = std::fs::File::open("/dev/zero").unwrap();
    let ran = Ran::of(desk.command("sim leds.toml --image -").stdin(endless));
    assert_mentions(&ran.stderr, &["128 MiB"]);
    assert!(ran.status == Some(1) && desk.files("out") == before);
}
