//! `generate --split`.

use crate::tools::{run, tool};

const CONSOLE: &str = "name = 'tty'\nclock = '25.175 MHz'\npanel.model = 'vga-640x480'
    host = { bus = 'stream', protocol = 'terminal', escapes = 'basic' }";

#[test]
fn the_list_names_sources_that_lint_from_anywhere() {
    let desk = crate::desk();
    desk.write("tty.toml", CONSOLE);
    desk.ok("generate tty.toml");
    assert!(!desk.path("out/tty").exists());
    desk.ok("generate --split tty.toml");
    assert!(
        desk.path("out/tty.v").exists() && desk.path("out/tty/tty_FontRom_glyphs.hex").exists()
    );
    run(tool("verilator")
        .args(["--lint-only", "-Wall", "-F"])
        .arg("out/tty/tty.f")
        .current_dir(desk.path("")));
}

#[test]
fn modules_that_a_design_has_lost_are_removed_and_other_files_stay() {
    let desk = crate::desk();
    desk.ok("generate --split pager.toml");
    let (lost, own) = ("out/pager/pager_WishboneSlave.v", "out/pager/pager_bench.v");
    assert!(desk.path(lost).exists());
    desk.write(own, "// Mine.");
    desk.write("pager.toml", crate::PAGER.replace("wishbone", "native"));
    desk.ok("generate --split pager.toml");
    assert!(!desk.path(lost).exists() && desk.path(own).exists());
}
