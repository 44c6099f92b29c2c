//! Real fonts, and text in people's languages.

use std::process::Command;

use image::RgbImage;
use rowscan::design::font::Font;
use tempfile::NamedTempFile;

use crate::tools::tool;
use crate::{sim, tiny};

const CONSOLE: &str = "/usr/share/consolefonts";
const DEJAVU: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf";

/// The BDF font that `converter` prints. otf2bdf ends with a status even when it works.
fn converted(converter: &mut Command) -> NamedTempFile {
    let (file, font) = (
        NamedTempFile::new().unwrap(),
        converter.output().unwrap().stdout,
    );
    assert!(font.starts_with(b"STARTFONT"));
    std::fs::write(&file, font).unwrap();
    file
}

fn design(font: impl std::fmt::Debug, keys: &str) -> String {
    tiny(
        400,
        32,
        &format!("text = {{ font = {font:?}, rows = 1, scale = 1, colour = false, {keys} }}"),
    )
}

/// The rows of each cell on the glass, after `line` is printed.
fn cells(design: &str, line: &str) -> Vec<Vec<u32>> {
    let mut sim = sim::simulate(design);
    sim.print(line).unwrap();
    sim.settle().unwrap();
    sim::assert_clean(&mut sim);
    let (picture, text): (RgbImage, _) = (sim.picture(), sim.design().text().unwrap());
    let (left, top) = text.origin;
    let row = |column: u32, y: u32| {
        let dot =
            |x| u32::from(picture[(left + column * text.pitch().0 + x, top + y)][1] > 127) << x;
        (0..text.cell.0).map(dot).sum()
    };
    Vec::from_iter(
        (0..text.columns).map(|column| Vec::from_iter((0..text.cell.1).map(|y| row(column, y)))),
    )
}

fn ink(rows: &[u32]) -> u32 {
    rows.iter().map(|row| row.count_ones()).sum()
}

/// The bitmap of a character, read straight from a BDF file's text.
fn bitmap(bdf: &str, character: char) -> Vec<&str> {
    let glyph = bdf
        .split(&format!("\nENCODING {}\n", u32::from(character)))
        .nth(1)
        .unwrap();
    Vec::from_iter(
        glyph
            .split("BITMAP")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .take_while(|&row| row != "ENDCHAR"),
    )
}

#[test]
fn named_sets_come_from_the_linux_consoles_fonts() {
    for (file, set, line) in [
        ("CyrSlav-Terminus16", "cyrillic", "Съешь же ещё булок, Їжак"),
        (
            "Lat2-Terminus16",
            "Latin-2",
            "Příliš žluťoučký kůň, Łódź, Győr",
        ),
        ("Greek-Terminus16", "greek", "Ξεσκεπάζω την ψυχοφθόρα"),
    ] {
        let path = format!("{CONSOLE}/{file}.psf.gz");
        let font = Font::open(path.as_ref()).unwrap();
        let shown = cells(&design(&path, &format!("characters = '{set}'")), line);
        for (character, cell) in line.chars().zip(shown) {
            assert_eq!(Some(cell), font.glyph(character), "{character}");
        }
    }
}

#[test]
fn the_built_in_fonts_have_each_set() {
    for cell in ["5x8", "8x16", "9x12"] {
        for (set, line) in [
            ("'cyrillic'", "ЖжЩщЯя"),
            ("'greek'", "ΔδΞξΩω"),
            ("['latin-2', 'Ж']", "ŁłŐÖŠSŻZЖ"),
        ] {
            let design = tiny(
                100,
                16,
                &format!("text = {{ cell = '{cell}', rows = 1, scale = 1, characters = {set} }}"),
            );
            assert!(
                sim::design(&design)
                    .warnings
                    .iter()
                    .all(|said| !said.message().contains("glyph"))
            );
            let mut shown = cells(&design, &format!("{line}\u{fffd}"));
            shown.truncate(line.chars().count() + 1);
            assert_eq!(
                std::collections::BTreeSet::from_iter(&shown).len(),
                shown.len(),
                "{line} at {cell}"
            );
        }
    }
}

#[test]
fn a_rendered_truetype_font_loses_no_ink() {
    for size in ["11", "12", "15", "16"] {
        let file =
            converted(tool("otf2bdf").args(["-r", "72", "-p", size, "-l", "32_126", DEJAVU]));
        let bdf = std::fs::read_to_string(&file).unwrap();
        for line in Vec::from_iter('!'..='~').chunks(32) {
            let shown = cells(
                &design(file.path(), "glyphs = 128"),
                &String::from_iter(line),
            );
            for (&character, cell) in line.iter().zip(shown) {
                let rows = bitmap(&bdf, character)
                    .into_iter()
                    .map(|row| u32::from_str_radix(row, 16).unwrap());
                assert_eq!(
                    ink(&cell),
                    ink(&Vec::from_iter(rows)),
                    "{character} at {size}"
                );
            }
        }
    }
}

#[test]
fn box_lines_are_drawn_for_a_font_that_lacks_them_or_whose_own_do_not_join() {
    assert_lines_join("32_126", DEJAVU);
    assert_lines_join("32_126 9472_9631", &DEJAVU.replace("Mono", ""));
}

fn assert_lines_join(codes: &str, font: &str) {
    let file = converted(tool("otf2bdf").args(["-r", "72", "-p", "14", "-l", codes, font]));
    let design = design(file.path(), "characters = '═║'");
    let width = sim::design(&design).text().unwrap().cell.0;
    let [level, upright, cross, double] = cells(&design, "─│┼═").first_chunk().cloned().unwrap();
    let full = |rows: &[u32]| rows.iter().filter(|row| row.count_ones() == width).count();
    assert_eq!(
        [full(&level), full(&double), ink(&level) as usize],
        [1, 2, width as usize]
    );
    assert!(upright.iter().all(|&row| row == upright[0] && row != 0));
    assert_eq!(
        cross,
        Vec::from_iter(level.iter().zip(upright).map(|(a, b)| a | b))
    );
}

#[test]
fn a_wide_character_of_unifont_takes_two_cells() {
    let file = converted(tool("pcf2bdf").arg("/usr/share/fonts/X11/misc/unifont.pcf.gz"));
    let shown = cells(&design(file.path(), "characters = '漢字'"), "a字b");
    let bdf = std::fs::read_to_string(&file).unwrap();
    let rows = |character| {
        bitmap(&bdf, character)
            .into_iter()
            .map(|row| u32::from_str_radix(row, 16).unwrap())
    };
    let joined = shown[1]
        .iter()
        .zip(&shown[2])
        .map(|(left, right)| (left | right << 8).reverse_bits() >> 16);
    assert!(joined.eq(rows('字')));
    assert_eq!(ink(&shown[3]), ink(&Vec::from_iter(rows('b'))));
}

#[test]
fn characters_that_cannot_be_shown_are_named() {
    let said = |keys: &str| {
        let design = sim::design(&design(format!("{CONSOLE}/Lat2-Terminus16.psf.gz"), keys));
        String::from_iter(design.warnings.iter().map(ToString::to_string))
    };
    assert!(said("characters = 'Жž'").contains("the font has no glyph for 'Ж' (U+0416)\n"));
    assert!(said("characters = 'cyrilic'").contains("did you mean `cyrillic`"));
    let refusal = |keys: &str| sim::refusal(&tiny(80, 16, keys));
    assert!(refusal("text.characters = ['greek', 'cyrillic']").contains("codes short"));
    assert!(refusal("text = { characters = 'Ж', glyphs = 128 }").contains("use glyphs = 256"));
}
