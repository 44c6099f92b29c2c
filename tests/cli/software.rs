//! The files for host software, in the tools that read them.

use crate::cli::assert_mentions;
use crate::tools::{run, tool};
use crate::{PAGER, desk, sim};

/// Prints accesses as "write ADDRESS VALUE" or "read ADDRESS MASK EXPECTED".
const PROGRAM: &str = r#"
#include <inttypes.h>
#include <stdio.h>
#include "pager.h"

static void put(uint32_t address, uint32_t value) { printf("write %" PRIu32 " %" PRIu32 "\n", address, value); }

int main(void) {
    static uint32_t space[PAGER_ADDRESS_SPACE / 4];
    uint32_t x = PAGER_WIDTH - 1, y = PAGER_HEIGHT - 1;
    printf("read %" PRIu32 " %" PRIu32 " %" PRIu32 "\n", PAGER_CONTROL_OFFSET, PAGER_CONTROL_DISPLAY_ON_MASK,
           PAGER_CONTROL_DISPLAY_ON_RESET << PAGER_CONTROL_DISPLAY_ON_SHIFT);
    put(PAGER_ERASE_OFFSET, 0);
    pager_write((uintptr_t)space, PAGER_ROW_ADDRESS(y), UINT32_C(1) << x * PAGER_BITS_PER_PIXEL % 32);
    put(PAGER_ROW_ADDRESS(y) + x * PAGER_BITS_PER_PIXEL / 32 * 4, pager_read((uintptr_t)space, PAGER_ROW_ADDRESS(y)));
    return 0;
}
"#;

#[test]
fn a_c_program_drives_the_core_with_the_header() {
    let desk = desk();
    desk.ok("generate pager.toml --out .");
    desk.write("main.c", PROGRAM);
    for language in [["-xc++", "-std=c++11"], ["-xc", "-std=c99"]] {
        let strict = [
            "-Wall",
            "-Wextra",
            "-Wpedantic",
            "-Werror",
            "main.c",
            "-o",
            "main",
        ];
        run(tool("gcc")
            .args(language)
            .args(strict)
            .current_dir(desk.path("")));
    }
    let mut sim = sim::simulate(PAGER);
    for line in run(&mut std::process::Command::new(desk.path("main"))).lines() {
        let numbers: Vec<u32> = line
            .split(' ')
            .skip(1)
            .map(|word| word.parse().unwrap())
            .collect();
        match numbers[..] {
            [address, value] => sim.write(address, &value.to_le_bytes()).unwrap(),
            [address, mask, expected] => {
                let word = u32::from_le_bytes(sim.read(address, 4).unwrap().try_into().unwrap());
                assert_eq!((word & mask, expected), (1, 1));
            }
            _ => panic!("{line}"),
        }
    }
    sim.settle().unwrap();
    let picture = sim.picture();
    let white: Vec<_> = picture
        .enumerate_pixels()
        .filter(|pixel| pixel.2[0] > 0)
        .map(|(x, y, _)| (x, y))
        .collect();
    assert_eq!(white, [(159, 67)]);
}

#[test]
fn the_rust_module_compiles_without_std() {
    let desk = desk();
    desk.ok("generate pager.toml --out .");
    let pixels = &desk.json("pager.json")["memory"]["pixels"];
    let second_row = pixels["base"].as_u64().unwrap() + pixels["stride"].as_u64().unwrap();
    let library = format!(
        "//! A driver.\n#![no_std]\n#![deny(warnings, missing_docs)]\n/// The core.\npub mod pager;\n\
         const _: () = assert!(pager::row_address(1) == {second_row} && pager::WIDTH == 160);\n"
    );
    desk.write("lib.rs", library);
    run(tool("rustc")
        .args([
            "--edition=2021",
            "--crate-type=lib",
            "--emit=metadata",
            "lib.rs",
        ])
        .current_dir(desk.path("")));
}

#[test]
fn each_rust_constant_has_a_comment_of_its_own() {
    let desk = desk();
    desk.ok("generate pager.toml --out .");
    let module = std::fs::read_to_string(desk.path("pager.rs")).unwrap();
    let mut seen = std::collections::HashSet::new();
    for comment in module.lines().filter(|line| line.starts_with("///")) {
        assert!(seen.insert(comment), "repeated: {comment}");
    }
    assert_eq!(seen.len(), module.matches("pub const").count());
}

#[test]
fn the_register_page_has_every_field() {
    let desk = desk();
    desk.ok("generate pager.toml");
    let page = desk.read("out/pager_registers.md");
    let controller = sim::controller(PAGER);
    assert!(controller.registers().len() > 3);
    for register in controller.registers() {
        assert_mentions(
            &page,
            &[&format!(
                "## `{}` at `{:#04x}`",
                register.name, register.offset
            )],
        );
        register
            .fields
            .iter()
            .for_each(|field| assert_mentions(&page, &[&format!("| `{}` |", field.name)]));
    }
}

#[test]
fn fusesoc_lints_the_core() {
    // FuseSoC's makefiles cannot take the desk's name.
    let folder = tempfile::tempdir().unwrap();
    rowscan::export::write_files(folder.path(), &sim::controller(PAGER).files().unwrap()).unwrap();
    let lint = || {
        let mut command = tool("fusesoc");
        command.args([
            "--cores-root=.",
            "run",
            "--target=lint",
            "rowscan:display:pager",
        ]);
        command
            .current_dir(&folder)
            .env("XDG_CACHE_HOME", folder.path())
            .env("XDG_DATA_HOME", folder.path());
        command
    };
    run(&mut lint());
    let core = folder.path().join("pager.v");
    let verilog = std::fs::read_to_string(&core).unwrap();
    std::fs::write(
        &core,
        verilog.replace("endmodule", "wire stray;\nendmodule"),
    )
    .unwrap();
    assert!(!lint().output().unwrap().status.success());
}
