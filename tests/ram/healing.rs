//! The glass comes back to the memory within the printed bounds.

use fastrand::Rng;
use rayon::prelude::*;

use crate::kit::*;
use crate::sim;

#[test]
fn after_random_writes_at_full_speed_the_glass_equals_the_memory() {
    for design in [
        tft(""),
        tft("scan.refresh_lines = 0"),
        tft("panel.interface = '8080'"),
        oled(""),
        oled("panel.interface = 'i2c'"),
    ] {
        let (mut sim, mut random) = (sim::simulate(&design), Rng::with_seed(1));
        sim.settle().unwrap();
        for _ in 0..3 {
            (0..10).for_each(|_| drop(scribble(&mut sim, &mut random)));
            let sent = scribble(&mut sim, &mut random);
            sim.run(printed(&sim, "latency")[1]);
            assert!(sim.picture() == sent, "{design}");
        }
        sim::assert_clean(&mut sim);
    }
}

/// Replaces the next command byte on four-wire SPI, once a transfer has ended.
fn corrupt(tap: &Tap, mut byte: u8) {
    let (mut is_armed, mut was_high, mut left) = (false, true, 8);
    *tap.borrow_mut() = Box::new(move |_, pins| {
        let rises = !std::mem::replace(&mut was_high, pins[1] == 1) && was_high;
        is_armed |= pins[4] == 1;
        if is_armed && left > 0 && pins[3] == 0 && rises {
            (pins[2], byte, left) = (u32::from(byte >> 7), byte << 1, left - 1);
        }
    });
}

#[test]
fn any_corrupted_command_is_healed() {
    let small = "panel.width = 6\npanel.height = 16";
    let tft = quick(
        "ST7789-240x240",
        &format!("{small}\npanel.wake_period = '1 ms'"),
    )
    .replace("= '1 ms'", "= '200 us'");
    let designs = [
        tft,
        quick("SSD1306-128x64", small),
        quick("SH1106-128x64", small),
        quick("ST7565-128x64", small),
    ];
    designs.par_iter().for_each(|design| {
        let ((mut sim, tap), mut random) = (tapped(design), Rng::with_seed(2));
        let sent = scribble(&mut sim, &mut random);
        sim.settle().unwrap();
        let (bounds, frame) = (
            printed(&sim, "healing"),
            sim.design().traits.frame.clocks(sim.design().clock),
        );
        let mut harmful = 0;
        for byte in 0..=255 {
            corrupt(&tap, byte);
            // A line out of order makes a window, whose command is then the next.
            let row = sim.read(sim.row_address(9), 2).unwrap();
            sim.write(sim.row_address(9), &row).unwrap();
            let mut is_harmed = false;
            for _ in 0..4 {
                sim.run(frame / 4);
                is_harmed |= sim.picture() != sent;
            }
            harmful += u32::from(is_harmed);
            let powers_down = bounds.len() == 2 && [0x01, 0x10].contains(&byte);
            sim.run(bounds[usize::from(powers_down)]);
            assert!(sim.picture() == sent, "{byte:#04x} in\n{design}");
        }
        assert!(harmful > 10, "{harmful}: {design}");
    });
}

#[test]
fn a_burst_of_noise_is_healed_on_every_link() {
    let links = ["", "panel.interface = '3-wire'", "panel.interface = '8080'"];
    let mut designs = Vec::from_iter(links.iter().flat_map(|link| {
        [
            tft(&format!("{link}\npanel.wake_period = '1 ms'")),
            oled(link),
        ]
    }));
    designs.push(oled("clock = '3 MHz'\npanel.interface = 'i2c'"));
    designs.par_iter().for_each(|design| {
        let ((mut sim, tap), mut random) = (tapped(design), Rng::with_seed(3));
        let sent = scribble(&mut sim, &mut random);
        sim.settle().unwrap();
        let (mut harmful, frame) = (0, sim.design().traits.frame.clocks(sim.design().clock));
        for seed in 0..6 {
            // I2C's clock comes back to the core through the tap, so it is left alone.
            let (mut noise, first) = (
                Rng::with_seed(seed),
                1 + usize::from(design.contains("i2c")),
            );
            let mut left = 1500;
            *tap.borrow_mut() = Box::new(move |_, pins| {
                left -= i32::from(left > 0);
                for pin in pins[first..].iter_mut().filter(|_| left > 0) {
                    *pin ^= u32::from(noise.u8(..40) == 0);
                }
            });
            sim.run(frame / 2);
            harmful += u32::from(sim.picture() != sent);
            *tap.borrow_mut() = Box::new(|_, _| {});
            sim.run(*printed(&sim, "healing").last().unwrap());
            assert!(sim.picture() == sent, "{seed} in\n{design}");
        }
        assert!(harmful > 0, "{design}");
    });
}
