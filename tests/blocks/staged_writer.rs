//! The staged writer, between a dose memory and a driver that never make it wait.

use rowscan::blocks::panel::storage::{StagedWriter, Staging};

use crate::kit::Bench;

/// For bands of two lines, once the erase after reset is over.
fn writer(staging: Staging) -> Bench {
    let mut writer = Bench::new(&StagedWriter::for_panel(8, 8, 2, staging).unwrap());
    writer.set("display_on", true);
    writer.wait_for("slice.drive");
    assert!(writer.is("slice.erase") && writer.is("slice.all"));
    writer.step(6);
    assert!(!writer.is("busy"));
    writer.set("doses.inked", true);
    writer.set("band.first", 4u32);
    writer
}

/// The line and the cycles of the next drive.
fn drive(writer: &mut Bench) -> (u32, u32) {
    writer.wait_for("slice.drive");
    let drive = (writer.get("slice.line"), writer.get("slice.cycles"));
    writer.step(1);
    drive
}

#[test]
fn any_p_passes_in_a_row_have_m_cycles() {
    for (cycles, stages) in [(12, 1), (12, 2), (12, 5), (7, 7), (255, 4)] {
        let mut writer = writer(Staging::new(cycles, stages, 20));
        writer.set("doses.unbegun", true);
        let passes = [(); 16].map(|()| {
            let (upper, lower) = (drive(&mut writer), drive(&mut writer));
            assert_eq!((upper.0, lower), (4, (5, upper.1)));
            assert!(upper.1.abs_diff(cycles / stages) <= 1);
            upper.1
        });
        for run in passes.windows(stages as usize) {
            assert_eq!(run.iter().sum::<u32>(), cycles, "{passes:?}");
        }
    }
}

#[test]
fn an_unfinished_band_waits_for_the_idle_delay() {
    for delay in [2, 50, 300] {
        let mut writer = writer(Staging::new(12, 2, delay));
        writer.set("doses.staged", true);
        let waited = writer.wait_for("doses.open");
        assert!((delay..delay + 3).contains(&waited), "{waited} for {delay}");
    }
}

#[test]
fn a_pixel_that_must_go_dark_has_its_band_erased_and_written_whole() {
    let mut writer = writer(Staging::new(12, 3, 20).one_character_per_pass());
    writer.pulse("band.changed");
    writer.wait_for("doses.start");
    assert!(writer.is("doses.survey"));
    writer.step(1);
    writer.pulse("doses.conflict");
    assert_eq!((drive(&mut writer), writer.get("slice.erase")), ((4, 1), 1));
    assert_eq!([drive(&mut writer), drive(&mut writer)], [(4, 12), (5, 12)]);
}

#[test]
fn the_diagram_is_true() {
    let mut writer = writer(Staging::new(12, 2, 20));
    writer.draw(
        "band.changed doses.open doses.start slice.select slice.line slice.drive slice.cycles \
         slice.busy pass_done",
    );
    writer.pulse("band.changed");
    for _ in 0..2 {
        drive(&mut writer);
        writer.set("slice.busy", true);
        writer.step(3);
        writer.set("slice.busy", false);
    }
    writer.step(3);
    writer.assert_drawn_in("panel/storage/staged_writer");
}
