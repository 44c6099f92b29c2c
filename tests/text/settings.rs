//! What `[text]` and a VGA `[panel]` accept, and what they say of the rest.

use crate::oracle::State;
use crate::sim::{design, refusal, simulate};
use crate::{Dice, preset, tiny};

#[test]
fn the_screen_is_scaled_to_fit_and_centred() {
    let cases = [
        ("vga-640x480", "", (80, 30, 1, (0, 0))),
        ("vga-800x600", "", (100, 37, 1, (0, 4))),
        ("vga-640x480", "columns = 40", (40, 15, 2, (0, 0))),
        ("vga-640x480", "scale = 3", (26, 10, 3, (8, 0))),
        (
            "LS027B7DH01",
            "cell = '5x8'\ncolumns = 20\nrows = 4",
            (20, 4, 3, (20, 72)),
        ),
    ];
    for (model, keys, wanted) in cases {
        let design = design(&preset(model, &format!("[text]\n{keys}")));
        let text = design.text().unwrap();
        assert_eq!((text.columns, text.rows, text.scale, text.origin), wanted);
    }
}

#[test]
fn refusals_name_the_cause_and_what_would_work() {
    let cases = [
        ("text.columns = 81", ["81 columns", "at most 80"]),
        ("text = { rows = 20, scale = 2 }", ["20 rows", "at most 15"]),
        ("text.scale = 99", ["does not fit", "smaller `scale`"]),
        ("text.cell = 'big'", ["not a cell size", "8x16"]),
        ("text.cell = '4x6'", ["no built-in font", "BDF"]),
        ("text.glyphs = 200", ["200", "256"]),
        (
            "text.ink = 'dark'",
            ["colours of its own", "colour = false"],
        ),
        ("text.blink = '1000 s'", ["out of range", "4 s"]),
        ("pixels.format = 'mono'\n[text]", ["shows text", "remove"]),
        ("clock = '30 MHz'", ["0.5 %", "50.35 MHz"]),
    ];
    for (keys, words) in cases {
        let said = refusal(&preset("vga-640x480", keys));
        assert!(words.iter().all(|word| said.contains(word)), "{said}");
    }
    let said = refusal(&preset("LS027B7DH01", "text.erase = 'paced'"));
    assert!(said.contains("only a VGA panel"), "{said}");
    let said = refusal(&tiny(8, 8, "").replace("= 12", "= 11"));
    assert!(said.contains("at least 24"), "{said}");
}

const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 4 3 0 0\nCHARS 2\n\
    STARTCHAR space\nENCODING 32\nDWIDTH 4 0\nBBX 4 3 0 0\nBITMAP\n00\n00\n00\nENDCHAR\n\
    STARTCHAR L\nENCODING 76\nDWIDTH 4 0\nBBX 4 3 0 0\nBITMAP\n80\n80\nE0\nENDCHAR\nENDFONT\n";

#[test]
fn a_users_font_is_shown_and_a_broken_one_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.bdf");
    let design = tiny(16, 9, &format!("text.font = '{}'", path.display()));
    assert!(refusal(&design).contains("mine.bdf"));
    std::fs::write(&path, BDF.replace("E0", "ZZ")).unwrap();
    let said = refusal(&design);
    assert!(said.contains("mine.bdf") && said.contains("ZZ"), "{said}");

    // Cells four pixels wide, at a pixel a clock, are the most that the source can do.
    std::fs::write(&path, BDF).unwrap();
    let mut sim = simulate(&design);
    let mut state = State::random(sim.design().text().unwrap(), &mut Dice(6));
    state.cells[1][2] = 0x074c;
    state.write_cells(&mut sim);
    state.assert_shown(&mut sim);
    assert_eq!(sim.screen().cells[1][2].character, Some('L'));
}
