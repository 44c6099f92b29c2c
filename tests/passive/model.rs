//! Each of the model's reports fires on a waveform that deserves it.

use rowscan::bench::panel;

use crate::probe::*;
use crate::sim;

struct Recording {
    text: String,
    wave: Wave,
}

impl Recording {
    fn of(text: String) -> Self {
        let mut probe = Probe::showing(&text, |x, y| noise(x, y) & 3);
        run_frames(&mut probe.sim, 160);
        let recording = Self {
            wave: probe.take(),
            text,
        };
        assert_eq!(recording.rules(|_| {}), [""; 0]);
        recording
    }

    /// The rules that the waveform breaks once it has been spoilt.
    fn rules(&self, spoil: impl FnOnce(&mut Wave)) -> Vec<&'static str> {
        let mut wave = self.wave.clone();
        spoil(&mut wave);
        let mut model = panel::model(&sim::design(&self.text));
        for (clock, pins) in &wave {
            model.observe(*clock, pins);
        }
        model.advance(wave.last().unwrap().0);
        let mut rules: Vec<_> = model.log().violations().iter().map(|v| v.rule).collect();
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    #[track_caller]
    fn breaks(&self, rule: &str, spoil: impl FnOnce(&mut Wave)) {
        let rules = self.rules(spoil);
        assert!(rules.contains(&rule), "{rule} is not in {rules:?}");
    }
}

fn each(edit: impl Fn(&mut Vec<u32>)) -> impl FnOnce(&mut Wave) {
    move |wave| wave.iter_mut().for_each(|(_, pins)| edit(pins))
}

fn module(timing: &str) -> String {
    let timing = format!("frame_rate = '20 kHz'\n{timing}");
    design("24 MHz", &glass("stn-4bit", 16, 4), &timing, "grey2", "")
}

#[test]
fn faults_in_a_modules_drive_are_reported() {
    let good = Recording::of(module(""));
    good.breaks("net DC", each(|pins| pins[M] = 0));
    good.breaks("two rows selected", each(|pins| pins[FLM] = 1));
    good.breaks("power-up order", each(|pins| pins[DISP] = 1));
    // With no frame of pulses first, the row register still holds what it woke up with.
    good.breaks("two rows selected", |wave| {
        let lit = wave.iter().position(|(_, pins)| pins[DISP] == 1).unwrap();
        wave.drain(..lit - 1);
    });
    good.breaks("line length", |wave| {
        let last = wave.iter().rposition(|(_, pins)| pins[CL1] == 1).unwrap();
        let pulse = wave[..last - 3]
            .iter()
            .rposition(|(_, pins)| pins[CL2] == 1)
            .unwrap();
        wave[pulse].1[CL2] = 0;
    });
    good.breaks("display on with no scanning", |wave| {
        let (clock, pins) = wave.last().unwrap().clone();
        wave.push((clock + 24_000_000, pins));
    });
}

#[test]
fn a_correct_drive_is_reported_once_it_is_too_slow() {
    let good = Recording::of(module(""));
    // A frame takes 50 us, and has four lines and one polarity.
    let slowed = |times: u64| good.rules(|wave| wave.iter_mut().for_each(|at| at.0 *= times));
    let (frame, polarity) = ("display on in one frame", "display on at one polarity");
    assert_eq!(slowed(2400), [""; 0]);
    assert_eq!(slowed(2600), [frame]);
    assert_eq!(
        slowed(10_400),
        [polarity, frame, "display on with no scanning"]
    );
}

#[test]
fn each_timing_limit_is_reported() {
    let wave = Recording::of(module("")).wave;
    for (key, rule) in [
        ("cl2_high", "CL2 high"),
        ("cl2_low", "CL2 low"),
        ("data_setup", "data setup"),
        ("data_hold", "data hold"),
        ("cl1_high", "latch pulse high"),
        ("flm_setup", "FLM setup"),
        ("cl_gap", "latch pulse to CL2"),
        ("cl_gap", "CL2 to latch pulse"),
        ("flm_hold", "FLM hold"),
    ] {
        // The same waveform, on a slower panel.
        let text = module(&format!("{key} = '20 us'")).replace("20 kHz", "100 Hz");
        Recording {
            text,
            wave: wave.clone(),
        }
        .breaks(rule, |_| {});
    }
}

#[test]
fn faults_at_the_electrodes_are_reported() {
    let good = Recording::of(electrodes(8, 4, "grey2", ""));
    good.breaks(
        "two rows selected",
        each(|pins| pins[COM] |= pins[COM] << 1 & 15),
    );
    // M turns over as it should, but one column follows it.
    good.breaks(
        "net DC",
        each(|pins| pins[COM + 1] = pins[COM + 1] & !4 | pins[M] << 2),
    );
    // So does one row.
    good.breaks("net DC", each(|pins| pins[COM] &= !(pins[M] << 1)));
}

#[test]
fn the_picture_comes_from_the_mean_square_voltage() {
    let text = electrodes(8, 4, "grey2", "");
    let mut probe = Probe::showing(&text, |_, _| 3);
    run_frames(&mut probe.sim, 2);
    let mut model = panel::model(&sim::design(&text));
    // Row 1 is never selected, and column 2 never driven.
    for (clock, mut pins) in probe.take() {
        pins[COM] &= !2;
        pins[COM + 1] &= !4;
        model.observe(clock, &pins);
    }
    for (x, y, pixel) in model.picture().enumerate_pixels() {
        assert_eq!(pixel[0], if x == 2 || y == 1 { 0 } else { 255 });
    }
}
