//! What `check` accepts, refuses and advises, and the Verilog that results.

use fastrand::Rng;
use rowscan::design::preset::Preset;

use crate::lint;
use crate::module::{Module, glass};
use crate::screen::Screen;
use crate::sim::{controller, design, example, refusal, simulate};

#[track_caller]
fn refused(text: &str, words: &[&str]) {
    let message = refusal(text);
    for word in words {
        assert!(message.contains(word), "no {word:?} in\n{message}");
    }
}

fn panel(clock: &str, keys: &str) -> String {
    format!(
        "name = 'lcd'\nclock = '{clock}'\nhost.bus = 'native'\npanel = {{ kind = 'character', {keys} }}"
    )
}

#[test]
fn a_clock_too_slow_for_the_bus_is_refused() {
    let at = |clock: &str| example("retrofit").replace("24 MHz", clock);
    refused(
        &at("12 MHz"),
        &["too slow", "5 V", "21.429 MHz", "host.timing"],
    );
    design(&at("21.429 MHz"));
    design(&(at("12 MHz") + "timing = '3V'"));
    refused(
        &(at("8 MHz") + "timing = '3V'"),
        &["too slow", "3 V", "8.8236 MHz"],
    );
}

#[test]
fn sizes_with_no_address_map_are_refused() {
    for (columns, rows) in [(41, 2), (21, 4), (20, 3), (8, 5)] {
        refused(&glass(columns, rows, ""), &["no address map", "20x4"]);
    }
}

#[test]
fn impossible_glass_is_refused() {
    refused(
        &panel("4 MHz", "columns = 8, rows = 3, folded = true"),
        &["folded in half"],
    );
    refused(
        &panel("4 MHz", "columns = 8, rows = 1, frame_rate = '1 Hz'"),
        &["20 Hz"],
    );
    refused(&panel("4 MHz", "columns = 0, rows = 1"), &["columns"]);
    refused(
        &panel("4 MHz", "columns = 800, rows = 8, segments = 'serial'"),
        &["fewer columns"],
    );
    let serial = panel("4 MHz", "columns = 8, rows = 1, segments = 'serial'");
    refused(
        &(serial + "\ntiming.clock_pulse = '1 s'"),
        &["at most 1 ms"],
    );
}

#[test]
fn the_advice_for_a_slow_clock_works_and_so_does_the_glass_at_its_limit() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..8 {
        let (columns, rows) = (rng.u32(4..14), 2 * rng.u32(1..3));
        let segments = rng.choice(["direct", "serial"]).unwrap();
        let keys = format!(
            "columns = {columns}, rows = {rows}, folded = {}, segments = '{segments}'",
            rng.bool()
        );
        let message = refusal(&panel("100 kHz", &keys));
        let advice = |before: &str, after: &str| {
            Some(
                message
                    .split_once(before)?
                    .1
                    .split(after)
                    .next()?
                    .to_owned(),
            )
        };
        if let Some(rate) = advice("of up to ", " works") {
            design(&panel("100 kHz", &format!("{keys}, frame_rate = '{rate}'")));
        }
        let mut sim = simulate(&panel(&advice("to at least ", "\n").unwrap(), &keys));
        sim.write(sim.row_address(rows - 1), b"O\x07K\x07").unwrap();
        Screen::of(&["", "", "", "OK"][4 - rows as usize..]).assert_on(&mut sim);
    }
}

#[test]
fn every_preset_works_as_a_module() {
    let presets = Preset::all().unwrap();
    let models: Vec<_> = presets
        .iter()
        .filter(|(preset, _)| preset.kind == "character")
        .collect();
    assert_eq!(models.len(), 7);
    for (preset, _) in models {
        let text = example("glass")
            .replace("glass-16x2", &preset.model)
            .replace("24 MHz", "9 MHz");
        Module::ready(&(text + "timing = '3V'"))
            .instruct(&[0xc1])
            .write("preset")
            .shows(&["", " preset"]);
    }
}

#[test]
fn the_ports_are_those_of_a_module_and_of_its_glass() {
    let ports = |name: &str| {
        let ports = controller(&example(name)).ports().into_iter();
        let mut ports: Vec<_> = ports
            .map(|port| format!("{}:{}", port.name, port.width))
            .collect();
        ports.sort();
        ports.join(" ")
    };
    assert_eq!(
        ports("glass"),
        "bus_d_i:8 bus_d_o:8 bus_d_oe:1 bus_e:1 bus_rs:1 bus_rw:1 clk:1 \
         lcd_com:16 lcd_disp:1 lcd_m:1 lcd_seg:80 rst:1"
    );
    assert_eq!(
        ports("glass_serial"),
        "bus_d_i:4 bus_d_o:4 bus_d_oe:1 bus_e:1 bus_rs:1 bus_rw:1 clk:1 \
         lcd_cl1:1 lcd_cl2:1 lcd_com:16 lcd_d:1 lcd_disp:1 lcd_m:1 rst:1"
    );
}

#[test]
fn the_verilog_is_clean() {
    let examples = ["glass", "glass_serial", "retrofit"].map(example);
    let odd = [glass(1, 1, "host.chip = 'hd44780'"), glass(16, 3, "")];
    for text in examples.iter().chain(&odd) {
        lint::assert_lint_free(&controller(text).verilog());
    }
}
