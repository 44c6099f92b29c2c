//! The terminal on the whole of an ED060SC4.

use image::RgbImage;
use rowscan::Simulation;

use crate::kit::*;
use crate::sim;

/// What a memory LCD of the same size shows after `text`.
fn screen(text: &[u8]) -> RgbImage {
    let mut sim = sim::simulate(
        "name = 't'\nclock = '20 MHz'\nhost = { bus = 'stream', protocol = 'terminal' }
         [panel]\nkind = 'memory-lcd'\nwidth = 800\nheight = 600\nmax_sclk = '5 MHz'
         sclk_width = '80 ns'\nsi_setup = '80 ns'\nsi_hold = '80 ns'",
    );
    sim.send(text).unwrap();
    sim.settle().unwrap();
    sim.picture()
}

fn send(sim: &mut Simulation, sent: &mut Vec<u8>, text: &[u8]) {
    sim.send(text).unwrap();
    sim.host.flush(&mut sim.bench).unwrap();
    sent.extend(text);
}

#[test]
fn a_typist_and_a_flood_both_end_as_the_terminals_screen() {
    let (mut sim, mut sent) = (sim::simulate(&sim::example("paper")), Vec::new());
    sim.settle().unwrap();
    let text = sim.design().text().unwrap().clone();
    let (frame, mut worst) = (frame(&sim), 0);
    for (column, key) in (0..).zip(b"Hello, ink") {
        let (from, left) = (sim.clocks(), text.origin.0 + column * text.pitch().0);
        send(&mut sim, &mut sent, &[*key]);
        // Above the cursor's line.
        let dots = (0..8 * 12).map(|at| (left + at % 8, text.origin.1 + at / 8));
        if *key != b' ' {
            worst = worst.max(until(&mut sim, |glass| {
                dots.clone().any(|(x, y)| glass.net(x, y) > 0.0)
            }));
        }
        sim.run(from + 3_600_000 - sim.clocks());
    }
    println!(
        "from key to first drive: at most {:.1} ms",
        worst as f64 / 36e3
    );
    assert!(worst <= 2 * frame);
    assert_ends_as(&mut sim, &screen(&sent), 10);

    let flood = (0..90).map(|line| {
        format!(
            "{line} {}\r\n",
            &"The quick brown fox jumps. ".repeat(4)[line % 9..][..line]
        )
    });
    send(&mut sim, &mut sent, String::from_iter(flood).as_bytes());
    assert_ends_as(&mut sim, &screen(&sent), 10);
    assert_eq!(sim.bench.get(sim.bench.pin("overrun")), 0);
}
