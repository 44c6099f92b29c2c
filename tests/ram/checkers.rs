//! Each rule of the models fires on a waveform that breaks it, and not on a sound one.

use crate::kit::preset;
use crate::wire::Wire;

type Case = (&'static str, fn(&mut Wire));

fn assert_each_fires(design: &str, cases: &[Case]) {
    for (rule, waveform) in cases {
        let mut wire = Wire::new(design);
        waveform(&mut wire);
        let broken = wire.broken();
        assert!(
            broken.contains(rule) || (rule.is_empty() && broken.is_empty()),
            "`{rule}`: {broken:?}"
        );
    }
}

fn wake(wire: &mut Wire) {
    wire.reset();
    wire.command(&[0x11]);
    wire.wait_us(5000);
}

fn light(wire: &mut Wire) {
    wake(wire);
    for command in [
        &[0x3a, 0x55][..],
        &[0x36, 0x28],
        &[0x2a, 0, 0, 0, 1],
        &[0x2c, 1, 2, 3, 4],
        &[0x29],
    ] {
        wire.command(command);
    }
}

fn light_with(wire: &mut Wire, bit: [u64; 3], select: [u64; 3]) {
    (wire.bit, wire.select) = (bit, select);
    light(wire);
}

#[test]
fn the_dcs_model_objects_to_each_fault() {
    let cases: &[Case] = &[
        ("", light),
        ("", |wire| light_with(wire, [0, 5, 5], [0, 0, 4])),
        ("clock period", |wire| light_with(wire, [0, 5, 4], [20; 3])),
        ("clock pulse", |wire| light_with(wire, [0, 7, 3], [20; 3])),
        ("data setup", |wire| light_with(wire, [3, 2, 5], [20; 3])),
        ("data hold", |wire| light_with(wire, [0, 8, 2], [20; 3])),
        ("CS setup", |wire| light_with(wire, [0, 3, 20], [0, 20, 20])),
        ("CS hold", |wire| light_with(wire, [0, 20, 3], [20, 0, 20])),
        ("CS high", |wire| light_with(wire, [0, 5, 5], [20, 20, 3])),
        ("whole bytes", |wire| {
            wire.reset();
            wire.set("lcd_cs_n", 0, 20);
            wire.clock_in(0, 7);
            wire.set("lcd_cs_n", 1, 20);
        }),
        ("RES low", |wire| {
            wire.set("lcd_rst_n", 0, 999);
            wire.set("lcd_rst_n", 1, 0);
        }),
        ("set-up", |wire| wire.command(&[0x13])),
        ("set-up", |wire| {
            wake(wire);
            wire.command(&[0x2c, 0, 0]);
        }),
        ("reset to sleep out", |wire| {
            wire.set("lcd_rst_n", 0, 1000);
            wire.set("lcd_rst_n", 1, 11_900_000);
            wire.command(&[0x11]);
        }),
        ("wait before a command", |wire| {
            wire.reset();
            wire.command(&[0x11]);
            wire.wait_us(4900);
            wire.command(&[0x13]);
        }),
        ("between sleep in and out", |wire| {
            wake(wire);
            wire.command(&[0x10]);
        }),
        ("window", |wire| {
            wake(wire);
            wire.command(&[0x2a, 0, 0, 0, 240]);
        }),
        ("window", |wire| {
            wake(wire);
            wire.command(&[0x2b, 0, 9, 0, 8]);
        }),
        ("unfilled RAM", |wire| {
            wake(wire);
            wire.command(&[0x29]);
        }),
    ];
    assert_each_fires(
        &preset("ILI9341-320x240", "panel.width = 2\npanel.height = 1"),
        cases,
    );
}

#[test]
fn the_page_model_objects_to_each_fault() {
    fn script(wire: &mut Wire, before: &[u8], count: usize, after: &[u8]) {
        wire.reset();
        wire.send(false, before);
        wire.send(true, &vec![0x55; count]);
        wire.send(false, after);
    }
    let cases: &[Case] = &[
        ("", |wire| script(wire, &[0x2f, 0xa1], 4, &[0xaf])),
        ("set-up", |wire| script(wire, &[0xa1], 4, &[0x2f])),
        ("set-up", |wire| {
            script(wire, &[0x2f, 0xa1], 4, &[0x28, 0xaf])
        }),
        ("unfilled RAM", |wire| {
            script(wire, &[0x2f, 0xa1], 3, &[0xaf])
        }),
        ("window", |wire| script(wire, &[0x2f], 133, &[])),
        ("window", |wire| script(wire, &[0x2f, 0xb9], 1, &[])),
        ("wait before a command", |wire| {
            wire.set("lcd_rst_n", 0, 1000);
            wire.set("lcd_rst_n", 1, 1000);
            wire.send(false, &[0xe3]);
        }),
    ];
    assert_each_fires(
        &preset("ST7565-128x64", "panel.width = 4\npanel.height = 8"),
        cases,
    );
}

#[test]
fn the_i2c_model_objects_to_each_fault() {
    fn twice(wire: &mut Wire, bit: [u64; 3], select: [u64; 3]) {
        wire.reset();
        (wire.bit, wire.select) = (bit, select);
        assert!(wire.transaction(0x3c, &[0x80, 0xe3, 0x00, 0xae, 0xe3]));
        assert!(!wire.transaction(0x3d, &[0x00, 0xaf]));
    }
    let cases: &[Case] = &[
        ("", |wire| twice(wire, [30, 100, 120], [10; 3])),
        ("clock period", |wire| twice(wire, [30, 100, 119], [10; 3])),
        ("SCL low", |wire| twice(wire, [30, 99, 130], [10; 3])),
        ("SCL high", |wire| twice(wire, [100, 100, 59], [10; 3])),
        ("data setup", |wire| twice(wire, [130, 9, 120], [10; 3])),
        ("start and stop", |wire| {
            twice(wire, [30, 100, 120], [9, 10, 10])
        }),
        ("bus free", |wire| twice(wire, [30, 100, 120], [10, 10, 9])),
        ("whole bytes", |wire| {
            wire.reset();
            wire.set("lcd_sda_oe", 1, 100);
            wire.clock_in(0, 4);
            wire.set("lcd_sda_oe", 0, 100);
        }),
    ];
    assert_each_fires(&preset("SSD1306-128x64", "panel.interface = 'i2c'"), cases);
}
