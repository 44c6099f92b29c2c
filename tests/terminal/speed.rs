//! The time that bytes take, and what the serial port does when they come faster.

use rowscan::design::host::Protocol;
use rowscan::design::terminal::TerminalSettings;

use crate::rig::{Rig, small};
use crate::sim;

pub fn settings(rig: &Rig) -> TerminalSettings {
    match &rig.sim.design().host.protocol {
        Protocol::Terminal(terminal) => terminal.clone(),
        _ => unreachable!(),
    }
}

/// The clocks that each of a long run of `bytes` takes on a stream, after `before`.
pub fn clocks_for(rig: &mut Rig, before: &str, bytes: &str) -> u64 {
    const TIMES: u64 = 80;
    rig.send("\x1bc");
    let erase = settings(rig).longest_stall();
    rig.sim.run(erase);
    rig.send(format!("{before}{bytes}{bytes}"));
    let start = rig.sim.clocks();
    rig.send(bytes.repeat(TIMES as usize));
    (rig.sim.clocks() - start).div_ceil(TIMES)
}

fn example(name: &str, host: &str) -> String {
    sim::example(name).replace("bus = \"stream\"", &format!("cursor = \"block\"\n{host}"))
}

#[test]
fn bytes_take_no_longer_than_check_says() {
    for name in ["terminal_basic", "terminal"] {
        let mut rig = Rig::new(&example(name, "bus = \"stream\""));
        let terminal = settings(&rig);
        let (feed, stall) = (terminal.line_feed_clocks(), terminal.longest_stall());
        let cases = [
            ("\x1b[30H", "x", feed),
            ("\x1b[30H", "\n", feed),
            (
                "\x1b[2;29r\x1b[30H\x1b[A\n",
                "\n",
                terminal.region_feed_clocks(),
            ),
            ("", "┼", 2 * TerminalSettings::BYTE_CLOCKS),
            ("", "\x1b[2J", stall),
            ("\x1b[1;2H", "\x1b[J", stall),
            ("", "\x1b[30L", stall),
            ("", "\x1bc", stall),
            ("\x1b[3g", "\r\t", terminal.tab_clocks()),
        ];
        for (before, bytes, most) in cases {
            let clocks = clocks_for(&mut rig, before, bytes);
            println!("{name}: {bytes:?} after {before:?} takes {clocks} clocks, of {most}");
            assert!(
                clocks <= most,
                "{name}: {bytes:?} takes {clocks} clocks, not {most}"
            );
        }
        // Clearing from the corner, as terminfo does it, is the fast erase.
        let clear = clocks_for(&mut rig, "", "\x1b[H\x1b[J");
        println!("{name}: a clear takes {clear} clocks");
        assert!(clear <= 2640);
    }
}

#[test]
fn the_longest_stall_covers_a_paced_erase() {
    for name in ["terminal_basic", "terminal"] {
        let design = example(name, "bus = \"stream\"");
        let mut rig = Rig::new(&design.replace("[text]", "[text]\nerase = \"paced\""));
        let clocks = clocks_for(&mut rig, "", "\x1b[2J");
        assert!(
            (20_000..=settings(&rig).longest_stall()).contains(&clocks),
            "{clocks}"
        );
        rig.send("gone\x1b[2J\x1b[2;2Hkept");
        rig.check(name);
    }
}

#[test]
fn nothing_is_lost_at_one_megabaud() {
    for name in ["terminal_basic", "terminal"] {
        let design = example(name, "bus = \"uart\"\nbaud = 1000000");
        assert!(facts(&design).contains("keeps up with unbroken scrolling at 1000000 baud"));
        let mut rig = Rig::new(&design);
        // Each run is several times the buffer, and an overrun fails the send.
        rig.send("\n".repeat(3000));
        for page in 0..60 {
            rig.send(format!(
                "\x1b[H\x1b[Jpage {page}\r\n\x1b[32mof sixty pages\x1b[m\x1b[J, each cleared twice"
            ));
        }
        if name == "terminal" {
            rig.send(format!("\x1b[2;29r\x1b[29H{}", "\n".repeat(3000)));
            rig.send(format!("\x1b[2H{}\x1b[20H", "\x1bM".repeat(1000)));
        }
        for line in 0..200 {
            rig.send(format!("\x1b[{}m{line}\r\n", 31 + line % 7));
        }
        rig.check(name);
    }
}

fn facts(design: &str) -> String {
    let facts = sim::design(design).facts();
    facts
        .iter()
        .map(|fact| format!("{}\n", fact.value))
        .collect()
}

/// A line feed takes longer than a byte here.
fn hurried(more: &str) -> String {
    small(
        80,
        4,
        &format!("bus = \"uart\"\nbaud = 2500000\nbuffer = 64\n{more}"),
    )
}

#[test]
fn flow_control_covers_a_link_that_is_too_fast() {
    let design = hurried("flow_control = true");
    assert!(facts(&design).contains("too slow for unbroken line feeds, so flow control pauses"));
    let mut rig = Rig::new(&design);
    rig.send(format!("{}one\r\ntwo\r\nthree", "\n".repeat(1000)));
    rig.check("line feeds");
}

#[test]
fn without_flow_control_an_overrun_is_foretold_and_reported() {
    let design = hurried("");
    let facts = facts(&design);
    assert!(
        facts.contains("can overrun the buffer:\nset host.flow_control = true"),
        "{facts}"
    );
    let mut rig = Rig::new(&design);
    let overrun = rig.sim.bench.pin("overrun");
    rig.send("\n".repeat(40));
    assert_eq!(rig.sim.bench.get(overrun), 0);
    assert!(rig.sim.send(&[b'\n'; 1000]).is_err());
    rig.sim.run(100_000);
    assert_eq!(rig.sim.bench.get(overrun), 1);

    // The terminal works on, and the rate that was advised is safe.
    assert!(rig.sim.send(b"\x1bcstill here").is_err());
    rig.reference.feed(b"\x1bcstill here");
    rig.check("an overrun");
    let advised = facts
        .split("send at most ")
        .nth(1)
        .and_then(|rest| rest.split(' ').next());
    let mut rig = Rig::new(&design.replace("2500000", advised.unwrap()));
    rig.send("\n".repeat(2000));
}
