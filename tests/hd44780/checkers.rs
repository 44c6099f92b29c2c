//! The glass model objects to each kind of broken waveform, and not to the sound one.

use rowscan::bench::panel::model;

use crate::sim::design;

const DISP: usize = 0;
const M: usize = 1;
const COM: usize = 2;
/// The segments, or the serial data.
const D: usize = 3;
const CL2: usize = 4;
const CL1: usize = 5;
/// The clocks of 100 ns in a line.
const LINE: u64 = 2500;

/// Changes of pins, as (clock, pin, value).
type Wave = Vec<(u64, usize, u32)>;

/// Four frames on four commons and two segments, with one dark dot in each line.
fn sound(serial: bool) -> Wave {
    let mut wave = vec![(LINE, DISP, 1)];
    for line in 0..16 {
        let (end, common) = ((line + 1) * LINE, line as u32 % 4);
        wave.extend([(end, COM, 1 << common), (end, M, line as u32 / 4 % 2)]);
        if !serial {
            wave.push((end, D, 1 << (common % 2)));
            continue;
        }
        for (dot, rise) in [(0, end - 200), (1, end - 170)] {
            wave.extend([
                (rise, D, u32::from(dot == common % 2)),
                (rise, CL2, 1),
                (rise + 15, CL2, 0),
            ]);
        }
        wave.extend([(end - 20, CL1, 1), (end, CL1, 0)]);
    }
    wave
}

/// The rules that `wave` breaks, and the picture's dark dots. `reset` is when that rises.
fn judge(serial: bool, mut wave: Wave, reset: Option<u64>) -> (Vec<&'static str>, Vec<bool>) {
    let segments = if serial { "serial" } else { "direct" };
    let mut glass = model(&design(&format!(
        "name = 'tiny'\nclock = '10 MHz'\nhost.bus = 'native'\npixels.format = 'mono'
        [panel]\nkind = 'character'\ncolumns = 1\nrows = 1\ncell_width = 2\ncell_height = 4
        frame_rate = '1 kHz'\nsegments = '{segments}'"
    )));
    wave.sort_by_key(|change| change.0);
    let mut pins = vec![0; glass.ports().len()];
    for changes in wave.chunk_by(|a, b| a.0 == b.0) {
        changes
            .iter()
            .for_each(|&(_, pin, value)| pins[pin] = value);
        if reset == Some(changes[0].0) {
            glass.reset(changes[0].0, true);
        }
        glass.observe(changes[0].0, &pins);
    }
    glass.advance(17 * LINE);
    let mut rules: Vec<_> = glass
        .log()
        .violations()
        .iter()
        .map(|violation| violation.rule)
        .collect();
    rules.sort();
    rules.dedup();
    (
        rules,
        glass
            .picture()
            .pixels()
            .map(|pixel| pixel[0] == 0)
            .collect(),
    )
}

#[track_caller]
fn objects(serial: bool, rule: &str, spoil: impl FnOnce(&mut Wave)) {
    let mut wave = sound(serial);
    spoil(&mut wave);
    let rules = judge(serial, wave, None).0;
    assert!(rules.contains(&rule), "{rule}: only {rules:?}");
}

/// Moves the changes of `pin` at `from` to `to`.
fn moved(pin: usize, from: u64, to: u64) -> impl FnOnce(&mut Wave) {
    move |wave| {
        let changes = wave
            .iter_mut()
            .filter(|change| (change.0, change.1) == (from, pin));
        changes.for_each(|change| change.0 = to);
    }
}

/// The end of a line, at which M changes too.
const AT: u64 = 5 * LINE;

#[test]
fn a_sound_waveform_passes_and_gives_its_picture() {
    for serial in [false, true] {
        assert_eq!(
            judge(serial, sound(serial), None),
            (vec![], [true, false, false, true].repeat(2))
        );
    }
}

#[test]
fn faults_of_the_commons_are_caught() {
    for serial in [false, true] {
        for (pin, value) in [(COM, 3), (COM, 0), (DISP, 0)] {
            objects(serial, "one common at a time", |wave| {
                wave.push((AT + 9, pin, value))
            });
        }
        objects(serial, "common selected, shortest", moved(COM, AT, AT - 50));
        objects(serial, "common selected, longest", moved(COM, AT, AT + 50));
        objects(serial, "commons in order", |wave| wave.push((AT, COM, 2)));
        objects(serial, "steady while selected", moved(M, AT, AT + 500));
        let rules = judge(serial, sound(serial), Some(AT)).0;
        assert_eq!(rules, ["off in reset"]);
    }
    objects(false, "steady while selected", |wave| {
        wave.push((AT + 9, D, 3))
    });
}

#[test]
fn dc_is_caught() {
    for serial in [false, true] {
        objects(serial, "DC balance", |wave| {
            wave.retain(|change| change.1 != M)
        });
        objects(serial, "DC balance", |wave| {
            wave.retain(|change| change.0 <= AT)
        });
        // M spends equally long at each level, but each common always gets the same one.
        objects(serial, "DC balance", |wave| {
            let polarity = wave.iter_mut().filter(|change| change.1 == M);
            polarity.for_each(|change| change.2 = (change.0 / LINE % 2) as u32);
        });
    }
}

#[test]
fn faults_of_the_serial_link_are_caught() {
    objects(true, "CL2 high", moved(CL2, AT - 185, AT - 195));
    objects(true, "CL2 low", moved(CL2, AT - 170, AT - 180));
    objects(true, "CL2 cycle", moved(CL2, AT - 155, AT - 162));
    objects(true, "CL1 high", moved(CL1, AT - 20, AT - 5));
    objects(true, "CL2 to CL1", moved(CL1, AT - 20, AT - 153));
    objects(true, "CL1 apart from CL2", moved(CL1, AT - 20, AT - 160));
    objects(true, "data setup", moved(D, AT - 170, AT - 157));
    objects(true, "data hold", moved(D, AT - 170, AT - 184));
    objects(true, "CL1 to M and commons", moved(COM, AT, AT + 11));
    objects(true, "dots in a line", |wave| {
        wave.extend([(AT - 100, CL2, 1), (AT - 85, CL2, 0)])
    });
}
