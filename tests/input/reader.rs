use rowscan::design::reader::{
    Document, Error, Hertz, Result, Seconds, decode, nearest, read_limited,
};

use crate::{assert_says, damaged, saved_forms};

const DESIGN: &str = "# Café – 5 µs\nname = \"badge\"\nclock = \"12 MHz\"\n\n\
    [panel]\nkind = \"sharp\"\nwidth = 400\nset_up = \"6 µs\"\n";

type Design = (String, Hertz, Option<u8>, u32, Option<Seconds>);

fn read(bytes: impl AsRef<[u8]>) -> Result<Design> {
    let document = Document::parse("badge.toml", bytes.as_ref())?;
    let root = document.root();
    let panel = root.table("panel")?;
    let design = (
        root.need("name")?,
        root.need("clock")?,
        panel.choice("kind", &[("vga", 0), ("sharp", 1)])?,
        panel.need_int("width", 1..=1024)?,
        panel.get("set_up")?,
    );
    document.finish()?;
    Ok(design)
}

fn fault(old: &str, new: &str) -> Error {
    read(DESIGN.replace(old, new)).unwrap_err()
}

fn document(text: &str) -> Document {
    Document::parse("test.toml", text.as_bytes()).unwrap()
}

#[test]
fn every_saved_form_reads_the_same() {
    let expected = (
        "badge".into(),
        Hertz(12e6),
        Some(1),
        400,
        Some(Seconds(6e-6)),
    );
    for bytes in saved_forms(DESIGN) {
        assert_eq!(decode(&bytes).unwrap(), DESIGN);
        assert_eq!(read(&bytes).unwrap(), expected);
    }
    let shouted = "NAME='badge'\nClock=12e6\n[PANEL]\nKind='SHARP'\nWidth=0x190\nSet-Up='6US'";
    assert_eq!(read(shouted).unwrap(), expected);
}

#[test]
fn a_legacy_comment_leaves_utf8_lines_alone() {
    assert_eq!(decode(b"# \xe9\n\xc2\xb5").unwrap(), "# é\nµ");
}

#[test]
fn binary_and_damaged_text_are_refused() {
    assert_says(
        decode(b"\xff\xfea\0b").unwrap_err(),
        &["UTF-16LE", "cut short"],
    );
    assert_says(
        decode(b"\x89PNG\r\n\x1a\n\0\0\0\r").unwrap_err(),
        &["not a text file"],
    );
}

#[test]
fn an_error_shows_its_line_and_help() {
    let expected = "\
`kind`: unknown value `shrap`
 --> badge.toml:6:8
  |
6 | kind = \"shrap\"
  |        ^^^^^^^
  = help: did you mean `sharp`? The choices are: vga, sharp";
    assert_eq!(fault("sharp", "shrap").to_string(), expected);
}

#[test]
fn each_mistake_gets_its_line_and_cause() {
    let cases: [(&str, &str, usize, &[&str]); 22] = [
        ("# Caf", "```toml\n# Caf", 1, &["Markdown"]),
        (
            "set_up",
            "setup",
            8,
            &[
                "unknown key `setup` in [panel]",
                "mean `set_up`",
                "kind, width",
            ],
        ),
        ("width", "widht", 7, &["missing key `width`", "`widht`"]),
        ("[panel]", "[pannel]", 5, &["did you mean `panel`"]),
        ("width = 400", "", 5, &["missing key `width` in [panel]"]),
        (
            "400",
            "400\nclock = 1",
            8,
            &["`clock` belongs at the top of the file"],
        ),
        ("set_up", "[extra]\nx", 8, &["unknown table `extra`"]),
        (
            "set_up",
            "[extra]\nwidth",
            8,
            &["`width` belongs in [panel]"],
        ),
        (
            "400",
            "400\nWIDTH = 3",
            8,
            &["`WIDTH` repeats `width` of line 7"],
        ),
        ("400", "400\nwidth = 3", 8, &["only once"]),
        ("400", "-4", 7, &["-4 is out of range: use 1 to 1024"]),
        ("400", "400.5", 7, &["expected a whole number"]),
        ("400", "99999999999999999999", 7, &["64 bits"]),
        ("\"badge\"", "“badge”", 2, &["curly quote"]),
        ("width =", "width\u{a0}=", 7, &["no-break space"]),
        ("\"12 MHz\"", "12 MHz", 3, &["clock = \"12 MHz\""]),
        ("\"12 MHz\"", "12,5", 3, &["point for decimals"]),
        ("12 MHz", "12,5 MHz", 3, &["comma"]),
        ("12 MHz", "12 ms", 3, &["not a frequency", "kHz"]),
        ("12 MHz", "0 Hz", 3, &["above zero"]),
        ("6 µs", "-6 µs", 8, &["negative"]),
        ("\"badge\"", "\"C:\\Users\"", 2, &["single quotes"]),
    ];
    for (old, new, line, parts) in cases {
        let error = fault(old, new);
        assert_eq!(error.line(), Some(line), "{error}");
        assert_says(error, parts);
    }
}

#[test]
fn errors_are_safe_to_print() {
    let long = "é".repeat(50_000);
    for new in [
        format!("\"\\u001b[2J{long}\" # {long}"),
        format!("'{long}\x1b'"),
    ] {
        let text = fault("\"sharp\"", &new).to_string();
        assert!(text.len() < 1000 && !text.contains('\x1b'), "{text}");
    }
}

#[test]
fn spellings_of_a_quantity_agree_to_the_bit() {
    for clock in [
        "'25.175 MHz'",
        "'25.175mhz'",
        "25_175_000",
        "'25_175_000'",
        "25.175e6",
        "'0.025175 GHz'",
    ] {
        let read = document(&format!("f = {clock}")).root().need("f");
        assert_eq!(read, Ok(Hertz(25_175_000.0)), "{clock}");
    }
    for kilohertz in 1..3000 {
        let text = format!("{}.{:03} MHz", kilohertz / 1000, kilohertz % 1000);
        assert_eq!(text.parse(), Ok(Hertz(f64::from(kilohertz * 1000))));
    }
    for time in [
        "1.5 ms", "1500us", "1500 µs", "1500 μS", "1.5e6 ns", "0.0015",
    ] {
        assert_eq!(time.parse(), Ok(Seconds(0.0015)), "{time}");
    }
    for text in [
        "",
        "MHz",
        "inf",
        "nan",
        "infe0",
        "1e999",
        "1e-320",
        "1 2",
        "1e99999 Hz",
    ] {
        assert!(text.parse::<Hertz>().is_err(), "{text}");
    }
}

#[test]
fn quantities_show_in_their_natural_unit() {
    let shown = [25_175_000.0, 999_999.99, 0.5].map(|value| Hertz(value).to_string());
    assert_eq!(shown, ["25.175 MHz", "1 MHz", "0.5 Hz"]);
    let shown = [0.0015, 0.0, 1.0 / 12e6].map(|value| Seconds(value).to_string());
    assert_eq!(shown, ["1.5 ms", "0 s", "83.3333 ns"]);
}

#[test]
fn clocks_round_up_exactly() {
    for megahertz in [1u64, 12, 25, 48, 100] {
        for nanoseconds in (0..20_000).step_by(10) {
            let time: Seconds = format!("{nanoseconds} ns").parse().unwrap();
            let clocks = time.clocks(Hertz(megahertz as f64 * 1e6));
            assert_eq!(clocks, (nanoseconds * megahertz).div_ceil(1000));
        }
    }
}

#[test]
fn a_table_overrides_its_preset() {
    let preset = document("width = 1\nheight = 2\n[timing]\na = 3\nb = 4");
    let design = document("[panel]\nWidth = 10\n[panel.timing]\nb = 40");
    let panel = design.root().table("panel").unwrap().over(preset.root());
    let timing = panel.table("timing").unwrap();
    assert_eq!(panel.keys(), ["Width", "timing", "height"]);
    assert!(design.finish().is_err());
    let values = [
        panel.need("width"),
        panel.need("height"),
        timing.need("a"),
        timing.need("b"),
    ];
    assert_eq!(values, [10u32, 2, 3, 40].map(Ok));
    assert_eq!((design.finish(), preset.finish()), (Ok(()), Ok(())));
    assert_eq!(panel.error("width", "no").line(), Some(2));
    assert_eq!(panel.error("height", "no").line(), Some(1));
}

#[test]
fn arrays_of_tables_are_checked_row_by_row() {
    let design = document("[[row]]\nm = [1, 2]\n[[row]]\nm = [3]\nmm = 4");
    let rows = design.root().tables("row").unwrap();
    let values: Vec<Vec<u32>> = rows.iter().map(|row| row.need("m").unwrap()).collect();
    assert_eq!(values, [vec![1, 2], vec![3]]);
    assert_eq!(design.finish().unwrap_err().line(), Some(5));
}

#[test]
fn only_a_near_name_is_suggested() {
    let models = ["LS013B7DH03", "LS027B7DH01", "LS032B7DD02"];
    assert_eq!(nearest("ls027b7dh01a", models), Some("LS027B7DH01"));
    assert_eq!(nearest("ls032", models), Some("LS032B7DD02"));
    assert_eq!(nearest("banana", models), None);
}

#[test]
fn files_beyond_the_limits_are_refused() {
    assert_says(read("#".repeat((1 << 20) + 1)).unwrap_err(), &["1 MiB"]);
    assert_says(
        read("a.b.c = 1\n".repeat(30_000)).unwrap_err(),
        &["50000 dots"],
    );
    let dotted = format!("{{{}a=", "a.".repeat(70));
    for deep in [
        format!("a = {}{}", "[".repeat(20), "]".repeat(20)),
        format!("a = {}", "[".repeat(40_000)),
        format!("{}a = 1", "a.".repeat(40_000)),
        format!("a = {}1{}", dotted.repeat(70), "}".repeat(70)),
    ] {
        assert_says(read(deep).unwrap_err(), &["nested deeper"]);
    }
}

#[test]
fn only_regular_files_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("five");
    assert_says(
        read_limited(&file, 5, "the text").unwrap_err(),
        &["the text", "five"],
    );
    std::fs::write(&file, "12345").unwrap();
    assert_eq!(read_limited(&file, 5, "the text").unwrap(), b"12345");
    assert_says(
        read_limited(&file, 4, "the text").unwrap_err(),
        &["4 bytes"],
    );
    assert_says(Document::open(folder.path()).unwrap_err(), &["directory"]);
    #[cfg(unix)]
    {
        let pipe = folder.path().join("pipe");
        let made = std::process::Command::new("mkfifo").arg(&pipe).status();
        assert!(made.unwrap().success());
        assert_says(Document::open(&pipe).unwrap_err(), &["not a regular file"]);
    }
}

#[test]
fn damaged_designs_name_their_file() {
    let errors: Vec<_> = damaged(DESIGN.as_bytes(), 3000)
        .filter_map(|bytes| read(bytes).err())
        .collect();
    assert!(errors.len() > 1000);
    for error in errors {
        assert_says(error, &["badge.toml"]);
    }
}
