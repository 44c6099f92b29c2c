//! Design files as people save them, and as they get them wrong.

use crate::cli::assert_mentions;
use crate::{PAGER, desk, sim};

#[test]
fn every_way_of_saving_a_design_gives_the_same_bytes() {
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let shouted = PAGER
        .replace("[panel]", "[PANEL]")
        .replace("bus = \"wishbone\"", "Bus = \"WishBone\"");
    let variants = [
        format!("\u{feff}{PAGER}").into_bytes(),
        PAGER.replace('\n', "\r\n").into_bytes(),
        utf16(&format!("\u{feff}{PAGER}")),
        [b"# 25 \xb0C, 3 \xb5s\n", PAGER.as_bytes()].concat(),
        shouted.replace("LS011B7DH03", "ls011b7dh03").into_bytes(),
        PAGER.replace("12 MHz", "12mhz").into_bytes(),
        PAGER.replace("\"12 MHz\"", "12_000_000").into_bytes(),
        format!("version = 1\n{PAGER}").into_bytes(),
    ];
    let desk = desk();
    desk.ok("generate pager.toml --out plain");
    for (k, variant) in variants.iter().enumerate() {
        desk.write("variant.toml", variant);
        desk.ok("generate variant.toml");
        assert!(desk.files("out") == desk.files("plain"), "variant {k}");
    }
}

#[test]
fn a_mistake_gets_its_line_and_what_would_work() {
    let cases: [(&str, &str, &[&str]); 12] = [
        ("clock =", "clokc =", &[":2:", "`clock`"]),
        ("[host]", "widht = 8\n[host]", &[":7:", "`width`"]),
        ("LS011B7DH03", "LS011B7DH3", &[":5:", "LS011B7DH03"]),
        ("wishbone", "wishbon", &[":8:", "`wishbone`"]),
        ("\"pager\"", "\"module\"", &[":1:", "keyword"]),
        (
            "\"pager\"",
            "\"a */ b\"",
            &[":1:", "Verilog", "front_panel"],
        ),
        ("\"pager\"", "\"SB_IO\"", &[":1:", "own cells"]),
        ("\"pager\"", "\"clk\"", &["clk", "port"]),
        ("12 MHz", "2 kHz", &[":2:", "too slow", "at least"]),
        ("[host]", "height = 300\n[host]", &[":7:", "255"]),
        (
            "[host]",
            "[scan]\nrefresh_lines = 0\npartial_lines = 0\n[host]",
            &[":9:", "nothing would reach"],
        ),
        ("name =", "version = 2\nname =", &[":1:", "update rowscan"]),
    ];
    let desk = desk();
    for (right, wrong, parts) in cases {
        desk.write("wrong.toml", PAGER.replace(right, wrong));
        assert_mentions(&desk.refused("check wrong.toml"), parts);
    }
    assert_mentions(
        &desk.refused("check absent.toml"),
        &["absent.toml", "No such file"],
    );
}

#[test]
fn memory_beyond_the_board_or_the_limit_is_refused() {
    let vga = |top: &str, rest: &str| {
        format!("name = \"big\"\n{top}\npanel.model = \"vga-640x480\"\nhost.bus = \"uart\"\n{rest}")
    };
    let refusal = sim::refusal(&vga("board = \"icebreaker\"", "pixels.format = \"rgb332\""));
    assert_mentions(
        &refusal,
        &[
            "300 KiB",
            "128 KiB of SPRAM",
            "smaller panel or pixel format",
        ],
    );
    let refusal = sim::refusal(&vga(
        "board = \"ulx3s-25f\"",
        "pixels.format = \"mono\"\nmemory.kind = \"spram\"",
    ));
    assert_mentions(&refusal, &["SPRAM", "auto"]);
    assert!(
        sim::design(&vga("board = \"icebreaker\"", "pixels.format = \"grey2\""))
            .memory
            .huge
    );
    assert!(!sim::design(PAGER).memory.huge);
}

#[test]
fn two_cores_can_share_a_project() {
    let modules = |name: &str| {
        let verilog = sim::controller(&PAGER.replace("pager", name)).verilog();
        let names = verilog
            .lines()
            .filter_map(|line| line.strip_prefix("module ")?.split(' ').next());
        names.map(String::from).collect::<Vec<_>>()
    };
    let (left, right) = (modules("left"), modules("right"));
    assert!(
        left.len() > 5
            && left
                .iter()
                .all(|name| name.starts_with("left") && !right.contains(name))
    );
}
