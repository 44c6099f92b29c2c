//! `rowscan report`.

use base64::Engine;

use crate::cli::{Desk, Ran, assert_mentions};
use crate::{desk, sim, tools};

/// The page's embedded pictures of one type.
fn pictures(page: &str, media_type: &str) -> Vec<Vec<u8>> {
    let opening = format!("src=\"data:{media_type};base64,");
    let encoded = page
        .split(&opening)
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap());
    encoded
        .map(|data| {
            base64::engine::general_purpose::STANDARD
                .decode(data)
                .unwrap()
        })
        .collect()
}

#[test]
fn the_page_is_self_contained_and_drawn_from_the_design() {
    let desk = Desk::new();
    desk.write(
        "badge.toml",
        sim::example("badge").replace("LS027B7DH01", "LS011B7DH03"),
    );
    desk.ok("report badge.toml");
    desk.ok("sim badge.toml --out simulated");
    assert_eq!(
        Vec::from_iter(desk.files("out").into_keys()),
        ["index.html"]
    );
    let page = desk.read("out/index.html");
    assert_eq!(
        page.matches("src=\"").count(),
        page.matches("src=\"data:").count()
    );
    assert_eq!(
        page.matches("href=\"").count(),
        page.matches("href=\"#").count()
    );
    assert!(pictures(&page, "image/png") == [desk.files("simulated").remove("panel.png").unwrap()]);

    let drawings: Vec<_> = pictures(&page, "image/svg+xml")
        .into_iter()
        .map(|svg| String::from_utf8(svg).unwrap())
        .collect();
    assert_mentions(
        &drawings[0],
        &["FifoPair", "LineRatioController", "UartReceiver"],
    );
    assert_mentions(&drawings[1], &["lcd_scs", "lcd_sclk"]);
    assert_mentions(
        drawings.last().unwrap(),
        &["refresh", "host write", "partial rewrite"],
    );
    assert_mentions(
        &page,
        &[
            "uart_rx",
            "refresh_lines",
            "PMOD1A",
            "at least 6 us",
            "no violation",
        ],
    );
    // With no tool on PATH, it says so and claims nothing.
    assert_mentions(&page, &["not measured", "yosys", "not run"]);
    assert!(!page.contains("LUTs") && !page.contains("induction"));
}

#[test]
fn size_clock_and_proofs_come_from_the_tools() {
    let desk = desk();
    Ran::of(
        desk.command("report pager.toml")
            .env("PATH", tools::search_path()),
    )
    .success();
    assert_mentions(
        &desk.read("out/index.html"),
        &[
            "LUTs",
            "MHz on an iCE40UP5K",
            "one_side_at_a_time",
            "induction",
        ],
    );
}
