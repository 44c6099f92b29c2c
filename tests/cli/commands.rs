//! Each command's files, messages and exit status.

use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use rowscan::design::board::Board;
use rowscan::design::preset::Preset;

use crate::cli::{Desk, Ran, assert_mentions};
use crate::{PAGER, SPECK, desk, sim, tools};

#[test]
fn demo_needs_no_input_and_no_tool() {
    let desk = Desk::new();
    assert_mentions(&desk.ok("demo"), &["panel.png", "no violation"]);
    let picture = image::open(desk.path("out/panel.png")).unwrap().to_luma8();
    assert_eq!(picture.dimensions(), (400, 240));
    let dark = picture.pixels().filter(|pixel| pixel[0] < 128).count();
    assert!((20_000..76_000).contains(&dark), "{dark} dark pixels");
    assert!(desk.read("out/badge.v").contains("module badge ("));
    desk.ok("check out/badge.toml");
}

#[test]
fn wrong_usage_is_status_2() {
    let desk = desk();
    for arguments in [
        "",
        "frobnicate",
        "check",
        "sim pager.toml --frames 0",
        "sim pager.toml --raw",
        "build pager.toml --flash",
    ] {
        assert_eq!(
            Ran::of(&mut desk.command(arguments)).status,
            Some(2),
            "`{arguments}`"
        );
    }
}

#[test]
fn every_listed_model_has_a_starter_that_is_accepted() {
    let desk = Desk::new();
    let list = desk.ok("list");
    assert_mentions(
        &list,
        &[
            "LS027B7DH01",
            "icebreaker",
            "ulx3s-25f",
            "tang-nano-9k",
            "colorlight-5a-75b",
        ],
    );
    for (preset, _) in Preset::all().unwrap() {
        assert_mentions(&list, &[&preset.model]);
        let starter = desk.ok(&format!("new {}", preset.model.to_lowercase()));
        let verilog = sim::controller(&starter).verilog();
        // Uncommenting the model's own figures changes nothing.
        let settings = preset.settings();
        let spelt_out = settings.iter().fold(starter, |text, line| {
            text.replace(&format!("# {line}\n"), &format!("{line}\n"))
        });
        assert!(
            !settings.is_empty() && sim::controller(&spelt_out).verilog() == verilog,
            "{spelt_out}"
        );
    }
    assert_mentions(
        &desk.refused("new LS027B7DH0"),
        &["unknown model", "LS027B7DH01"],
    );
}

#[test]
fn every_board_has_a_test_pattern_that_needs_no_host_table() {
    let desk = Desk::new();
    for board in Board::built_in() {
        let starter = desk.ok(&format!("new {}", board.name()));
        assert!(!starter.contains("host"), "{starter}");
        desk.write("a.toml", &starter);
        assert_eq!(desk.warnings("check a.toml"), "");
        let has_socket = board.wiring().iter().any(|group| group.socket.is_some());
        assert_eq!(
            desk.ok("check a.toml").contains("The panel goes in the"),
            has_socket
        );
        desk.ok("sim a.toml");
        let picture = desk.picture("out/panel.png");
        assert_eq!(
            [0, 2].map(|at| picture.get_pixel(at, at).0),
            [[255; 3], [255, 0, 0]],
            "{starter}"
        );
    }
    let plain = desk.ok("new icebreaker").replace("= true", "= false");
    assert_mentions(&sim::refusal(&plain), &["missing key `bus`"]);
}

#[test]
fn build_finds_what_setup_installed_without_a_change_to_the_path() {
    let desk = Desk::new();
    desk.write(
        "a.toml",
        desk.ok("new colorlight-5a-75b").replace("64x32", "32x16"),
    );
    let mut command = desk.command("build a.toml");
    Ran::of(
        command
            .env("PATH", "/usr/bin:/bin")
            .env_remove("ROWSCAN_TOOLS"),
    )
    .success();
    assert!(desk.files("out").contains_key("display.bit"));
}

#[test]
fn check_prints_rate_latency_memory_and_pins() {
    let desk = Desk::new();
    desk.write("badge.toml", sim::example("badge"));
    let report = desk.ok("check badge.toml");
    assert_mentions(
        &report,
        &[
            "frame rate",
            "latency",
            "memory",
            "pins",
            "lcd_scs=PMOD",
            "uart_rx=6",
        ],
    );
}

#[test]
fn the_manifest_holds_the_contract() {
    let desk = desk();
    desk.ok("generate pager.toml --out made");
    let manifest = desk.json("made/pager.json");
    assert_eq!(manifest["name"], "pager");
    assert_eq!(manifest["clock_hz"], 12_000_000);
    let port = serde_json::json!({ "name": "lcd_scs", "direction": "output", "width": 1 });
    assert!(manifest["ports"].as_array().unwrap().contains(&port));
    let pixels = &manifest["memory"]["pixels"];
    assert_eq!(
        [
            &pixels["base"],
            &pixels["stride"],
            &pixels["bits_per_pixel"]
        ],
        [4096, 32, 1]
    );
    let control = &manifest["registers"][0];
    assert_eq!(control["name"], "control");
    assert_eq!(control["offset"], 0);
    assert_eq!(control["fields"][0]["name"], "display_on");
}

#[test]
fn a_failed_run_leaves_earlier_output_untouched() {
    let desk = desk();
    desk.write("speck.toml", SPECK);
    desk.ok("generate pager.toml");
    desk.ok("sim speck.toml --waveform");
    let before = desk.files("out");
    desk.write("broken.png", b"\x89PNG\r\n\x1a\n and no more");
    desk.write("bad.toml", PAGER.replace("12 MHz", "12 Hz"));
    for arguments in [
        "generate bad.toml",
        "sim bad.toml",
        "sim pager.toml --image broken.png --waveform",
        "build pager.toml",
        "adapter pager.toml",
    ] {
        desk.refused(arguments);
        assert!(
            desk.files("out") == before,
            "`{arguments}` changed the output"
        );
    }
}

#[test]
fn a_missing_tool_or_board_is_named_with_its_remedy() {
    let desk = desk();
    assert_mentions(
        &desk.refused("build pager.toml"),
        &["needs a board", "icebreaker"],
    );
    desk.write("badge.toml", sim::example("badge"));
    assert_mentions(&desk.refused("build badge.toml"), &["yosys", "apt install"]);
}

#[test]
fn build_makes_a_bitstream_and_hands_it_to_the_programmer() {
    let desk = Desk::new();
    desk.write("speck.toml", SPECK);
    let stand_in = tempfile::tempdir().unwrap();
    let loader = stand_in.path().join("openFPGALoader");
    std::fs::write(
        &loader,
        "#!/bin/sh\necho loading \"$1\" \"$(wc -c <\"$2\")\"\n",
    )
    .unwrap();
    std::fs::set_permissions(&loader, PermissionsExt::from_mode(0o755)).unwrap();
    let folders = [stand_in.path().into()]
        .into_iter()
        .chain(std::env::split_paths(&tools::search_path()).collect::<Vec<_>>());
    let mut command = desk.command("build speck.toml --program");
    let printed = Ran::of(command.env("PATH", std::env::join_paths(folders).unwrap())).success();
    let bitstream = &desk.files("out")["speck.bin"];
    assert!(
        bitstream
            .windows(4)
            .any(|word| word == [0x7e, 0xaa, 0x99, 0x7e])
    );
    assert_mentions(
        &printed,
        &[
            "LUTs",
            "met",
            &format!("loading --board=ice40_generic {}", bitstream.len()),
        ],
    );
}

#[test]
fn adapter_writes_kicad_files_and_says_they_are_untried() {
    let desk = Desk::new();
    desk.write("badge.toml", sim::example("badge"));
    assert_mentions(&desk.ok("adapter badge.toml"), &["No board has been made"]);
    assert_mentions(&desk.read("out/badge_adapter.net"), &["lcd_scs"]);
    assert!(
        desk.read("out/badge_adapter.kicad_sch")
            .starts_with("(kicad_sch")
    );
}

#[test]
fn completions_work_in_bash() {
    let desk = Desk::new();
    desk.write("completions", desk.ok("completions bash"));
    let script = "source ./completions; COMP_WORDS=(rowscan gen); COMP_CWORD=1; _rowscan rowscan gen rowscan; echo $COMPREPLY";
    let offered = tools::run(
        tools::tool("bash")
            .args(["-c", script])
            .current_dir(desk.path("")),
    );
    assert_eq!(offered, "generate\n");
}

#[test]
fn a_closed_pipe_is_no_crash() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = Desk::new()
        .command("list")
        .stdout(writer)
        .stderr(Stdio::null())
        .status();
    assert_eq!(status.unwrap().code(), Some(0));
}
