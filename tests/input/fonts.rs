use std::collections::HashSet;
use std::io::Write;

use rowscan::design::font::Font;

use crate::{assert_says, damaged, saved_forms};

const BDF: &str = "STARTFONT 2.1\nCOMMENT © nobody\nFONTBOUNDINGBOX 10 4 0 -1\n\
    STARTPROPERTIES 2\nCHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS 2\n\
    STARTCHAR A\nENCODING 65\nDWIDTH 10 0\nBBX 10 2 0 1\nBITMAP\nC040\n0100\nENDCHAR\n\
    STARTCHAR tail\nENCODING 164\nDWIDTH 10 0\nBBX 2 2 3 -1\nBITMAP\n40\n80\nENDCHAR\nENDFONT\n";

fn parse(bytes: impl AsRef<[u8]>) -> rowscan::design::reader::Result<Font> {
    Font::parse("my.font", bytes.as_ref())
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Two glyphs of 10x2: one for `A` and `Å`, one for `€` and a combining sequence.
fn psf2() -> Vec<u8> {
    let header = [0x864a_b572u32, 0, 32, 1, 2, 4, 2, 10].map(u32::to_le_bytes);
    let glyphs = [0xc0, 0x40, 0x01, 0x3f, 0x80, 0, 0, 0];
    [
        header.as_flattened(),
        &glyphs,
        b"A\xc3\x85\xff\xe2\x82\xac\xfeB\xcc\x81\xff",
    ]
    .concat()
}

/// 256 glyphs of 8x1, each showing its own code.
fn psf1(mode: u8) -> Vec<u8> {
    [0x36, 0x04, mode, 1]
        .into_iter()
        .chain((0..=255u8).map(u8::reverse_bits))
        .collect()
}

fn built_in() -> [Font; 3] {
    Font::BUILT_IN_CELLS.map(|(width, height)| Font::built_in(width, height).unwrap())
}

#[test]
fn built_in_fonts_cover_latin_1_and_the_vt100() {
    for font in built_in() {
        let (width, height) = font.cell();
        let symbols = "◆▒␉␌␍␊␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠█←→\u{fffd}";
        for character in ('!'..='~').chain('¡'..='ÿ').chain(symbols.chars()) {
            let rows = font.glyph(character).unwrap();
            assert_eq!(rows.len(), height as usize);
            assert!(rows.iter().all(|row| row >> width == 0), "{character}");
            assert!(rows.iter().any(|&row| row != 0), "{character}");
        }
        let shapes: HashSet<_> = (' '..='~').map(|c| font.glyph(c)).collect();
        assert_eq!(shapes.len(), 95, "{font:?}");
        assert_eq!(font.glyph('漢'), None);
    }
    assert_eq!(Font::built_in(6, 8), None);
}

#[test]
fn no_letter_of_a_built_in_font_loses_its_accent() {
    let accented = "ĂĄĆČĎĐĘĚĹĽŁŃŇŐŔŘŚŞŠŢŤŮŰŹŻŽЁЃЇЌЎЙΆΈΉΊΌΎΏΪΫ";
    let plain = "AACCDDEELLLNNORRSSSTTUUZZZЕГІКУИΑΕΗΙΟΥΩΙΥ";
    for font in built_in() {
        for case in [str::to_uppercase, str::to_lowercase] {
            let (accented, plain) = (case(accented), case(plain));
            let same = accented
                .chars()
                .zip(plain.chars())
                .filter(|&(a, b)| font.glyph(a).unwrap() == font.glyph(b).unwrap());
            assert_eq!(Vec::from_iter(same), [], "{font:?}");
        }
    }
}

#[test]
fn small_capitals_are_5x7_and_face_the_right_way() {
    let font = Font::built_in(5, 8).unwrap();
    assert_eq!(font.glyph('L').unwrap(), [1, 1, 1, 1, 1, 1, 31, 0]);
    for character in ('A'..='Z').chain('0'..='9') {
        let rows = font.glyph(character).unwrap();
        assert!(rows[0] != 0 && rows[6] != 0 && rows[7] == 0, "{character}");
    }
}

#[test]
fn box_lines_meet_at_the_edges_of_any_cell() {
    let fitted = built_in().map(|font| font.fitted(12, 19).unwrap());
    for font in built_in().into_iter().chain(fitted) {
        let edges = |character| {
            let rows = font.glyph(character).unwrap();
            let column = |x: u32| rows.iter().fold(0, |word, row| word << 1 | row >> x & 1);
            [
                rows[0],
                rows[rows.len() - 1],
                column(0),
                column(font.cell().0 - 1),
            ]
        };
        let (upright, level) = (edges('│')[0], edges('─')[2]);
        assert!(upright != 0 && level != 0);
        assert_eq!(edges('┼'), [upright, upright, level, level]);
        assert_eq!(edges('┌'), [0, upright, 0, level]);
        assert_eq!(edges('┘'), [upright, 0, level, 0]);
        assert_eq!(edges('█')[0].count_ones(), font.cell().0);
    }
}

#[test]
fn a_small_font_is_centred_and_a_large_one_refused() {
    let font = Font::built_in(5, 8).unwrap();
    let rows = font.fitted(7, 10).unwrap().glyph('L').unwrap();
    assert_eq!(rows, [0, 2, 2, 2, 2, 2, 2, 62, 0, 0]);
    assert_eq!(font.fitted(5, 8).unwrap(), font);
    assert_eq!(
        font.fitted(32, 32).unwrap().glyph('█').unwrap(),
        [u32::MAX; 32]
    );
    assert_says(font.fitted(5, 7).unwrap_err(), &["5x8", "5x7"]);
    assert_says(font.fitted(33, 8).unwrap_err(), &["32x32"]);
}

#[test]
fn bdf_glyphs_stand_on_the_baseline_in_every_saved_form() {
    for bytes in saved_forms(BDF).into_iter().chain([gzip(BDF.as_bytes())]) {
        let font = parse(bytes).unwrap();
        assert_eq!(font.cell(), (10, 4));
        assert_eq!(
            font.glyph('A').unwrap(),
            [0b10_0000_0011, 0b1000_0000, 0, 0]
        );
        assert_eq!(font.glyph('¤').unwrap(), [0, 0, 0b1_0000, 0b1000]);
        assert!(font.replacement().iter().any(|&row| row != 0));
    }
}

#[test]
fn the_cell_comes_from_the_glyphs_whatever_the_header_says() {
    let whole = parse(BDF).unwrap();
    let ink = |font: &Font| {
        String::from("A¤")
            .chars()
            .map(|c| {
                font.glyph(c)
                    .unwrap()
                    .iter()
                    .map(|row| row.count_ones())
                    .sum()
            })
            .collect::<Vec<u32>>()
    };
    for (old, new) in [
        ("CHARS 2\n", ""),
        ("FONTBOUNDINGBOX 10 4 0 -1\n", ""),
        ("FONTBOUNDINGBOX 10 4 0 -1", "FONTBOUNDINGBOX 0 0 0 0"),
        (
            "FONTBOUNDINGBOX 10 4 0 -1",
            "FONTBOUNDINGBOX 200 99 -50 -30",
        ),
        (
            "ENDPROPERTIES",
            "FONT_ASCENT 1\nFONT_DESCENT 0\nENDPROPERTIES",
        ),
        ("DWIDTH 10", "DWIDTH 6"),
    ] {
        assert_eq!(
            ink(&parse(BDF.replace(old, new)).unwrap()),
            ink(&whole),
            "{new}"
        );
    }
}

#[test]
fn bdf_codes_follow_the_character_set() {
    for (registry, encoding, expected) in [("ISO8859", "\"15\"", "A€"), ("IBM", "\"CP437\"", "Añ")]
    {
        let font = parse(BDF.replace("ISO10646", registry).replace("\"1\"", encoding)).unwrap();
        assert_eq!(font.chars().collect::<String>(), expected);
    }
}

#[test]
fn psf_fonts_follow_their_unicode_tables() {
    for bytes in [psf2(), gzip(&psf2())] {
        let font = parse(bytes).unwrap();
        assert_eq!(font.chars().collect::<String>(), "AÅ€");
        assert_eq!(font.glyph('Å').unwrap(), [0b10_0000_0011, 0b1000_0000]);
    }
    let table = (0..256u16).flat_map(|code| [0x400 + code, 0xfffe, 65, 0x301, 0xffff]);
    let font = parse([psf1(2), table.flat_map(u16::to_le_bytes).collect()].concat()).unwrap();
    assert_eq!((font.glyph('Ж'), font.glyph('A')), (Some(vec![0x16]), None));
}

#[test]
fn a_psf_font_with_no_table_is_code_page_437() {
    let font = parse(psf1(0)).unwrap();
    let codes = ['▼', 'A', 'é', '─', '█', '■'].map(|c| font.glyph(c).unwrap()[0]);
    assert_eq!(codes, [0x1f, 0x41, 0x82, 0xc4, 0xdb, 0xfe]);
}

#[test]
fn a_broken_bdf_font_gets_its_line_and_fault() {
    for (old, new, line, fault) in [
        ("C040", "C0G0", 14, "not hexadecimal"),
        ("C040", "C0", 14, "too short for 10 pixels"),
        ("C040\n", "", 15, "1 bitmap rows, but its BBX says 2"),
        ("C040", "C040\n0000", 16, "more bitmap rows"),
        ("BBX 10 2 0 1", "BBX 10 2", 12, "BBX needs 4 whole numbers"),
        ("BBX 10 2 0 1", "BBX 9999 9999 0 0", 12, "32x32"),
        ("ENCODING 65\n", "", 12, "glyph `A` has no ENCODING"),
        ("CHARS 2", "CHARS 2000000000", 8, "65536"),
        ("ENDFONT\n", "", 24, "cut short"),
    ] {
        let error = parse(BDF.replace(old, new)).unwrap_err();
        assert_eq!(error.line(), Some(line), "{error}");
        assert_says(error, &["my.font", fault]);
    }
}

#[test]
fn other_broken_fonts_get_their_fault() {
    let with_word = |index: usize, value: u32| {
        let mut bytes = psf2();
        bytes[4 * index..][..4].copy_from_slice(&value.to_le_bytes());
        bytes
    };
    for (bytes, fault) in [
        (Vec::new(), "empty"),
        (b"hello".to_vec(), "not a BDF or PSF font"),
        (b"\x01fcp".to_vec(), "pcf2bdf"),
        (psf2()[..20].to_vec(), "cut short in its header"),
        (psf2()[..37].to_vec(), "after 1 of 2"),
        (psf1(2), "Unicode table"),
        (with_word(4, u32::MAX), "65536"),
        (with_word(5, 9), "9 bytes a glyph"),
        (with_word(7, u32::MAX), "32x32"),
        (gzip(&psf2())[..30].to_vec(), "gzip"),
        (gzip(&[0; 1 << 20]).repeat(2000), "16 MiB"),
    ] {
        assert_says(parse(bytes).unwrap_err(), &["my.font", fault]);
    }
}

#[test]
fn a_damaged_font_is_refused_or_keeps_to_its_cell() {
    for original in [BDF.as_bytes(), &psf2(), &psf1(0)[..]] {
        for font in damaged(original, 1000).filter_map(|bytes| parse(bytes).ok()) {
            let (width, height) = font.cell();
            for rows in font
                .chars()
                .filter_map(|c| font.glyph(c))
                .chain([font.replacement()])
            {
                assert_eq!(rows.len(), height as usize);
                assert!(rows.iter().all(|row| row.unbounded_shr(width) == 0));
            }
        }
    }
}
