//! Grey, from waveform files.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use rowscan::Design;

use crate::kit::*;
use crate::{files, sim};

fn design(file: &Path, more: &str) -> String {
    small(&format!(
        "write.waveform = '{}'\nwrite.frame_rate = '700 Hz'\nwrite.idle_delay = '1 ms'\n{more}",
        file.display()
    ))
}

fn fact(design: &str, name: &str) -> String {
    let facts = sim::design(design).facts();
    facts
        .into_iter()
        .find(|fact| fact.name == name)
        .unwrap()
        .value
}

#[test]
fn each_format_gives_every_level_with_its_own_net_drive() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("16.wbf"), files::wbf(16, 0)).unwrap();
    fs::write(path("32.WBF"), files::wbf(32, 0)).unwrap();
    fs::write(path("w.json"), files::json(None)).unwrap();
    fs::create_dir(path("first")).unwrap();
    files::iwf(&path("first"), 1);
    files::iwf(folder.path(), 2);
    for (name, format) in [
        ("16.wbf", "grey2"),
        ("32.WBF", "grey4"),
        ("w.json", "grey4"),
        ("w.iwf", "grey4"),
        ("first/w.iwf", "grey2"),
    ] {
        let design = design(&path(name), &format!("pixels.format = '{format}'"));
        let said = fact(&design, "waveform");
        assert!(
            said.contains("ranges from 0, 20") && said.contains("\nbalanced"),
            "{said}"
        );
        let (mut sim, mut random) = (sim::simulate(&design), Rng::with_seed(1));
        sim.settle().unwrap();
        for _ in 0..5 {
            scribble(&mut sim, &mut random);
            sim.run(random.u64(..60 * frame(&sim)));
        }
        let picture = scribble(&mut sim, &mut random);
        assert_ends_as(&mut sim, &picture, 15);

        sim.set("temperature", 3).unwrap();
        sim.settle().unwrap();
        let (x, y, _) = picture
            .enumerate_pixels()
            .find(|pixel| pixel.2[0] == 0)
            .unwrap();
        assert_eq!(glass(&mut sim).net(x, y), 30.0);
        sim::assert_clean(&mut sim);
    }
    assert!(fact(&design(&path("16.wbf"), ""), "waveform").starts_with("modes INIT, DU, GC16;"));
}

#[test]
fn a_files_own_times_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("w.json");
    fs::write(&path, files::json(Some(4.0))).unwrap();
    let mut sim = sim::simulate(&design(&path, ""));
    let picture = scribble(&mut sim, &mut Rng::with_seed(2));
    // Fifteen frames of 4 us are three of the panel's 20.
    assert_ends_as(&mut sim, &picture, 3);
}

#[test]
fn check_gives_the_imbalance_and_holds_to_the_files_rate() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("w.wbf");
    fs::write(&path, files::wbf(16, 2)).unwrap();
    let warnings = sim::design(&design(&path, "")).warnings;
    assert!(
        warnings[0].message().contains("up to 4.00 frames"),
        "{}",
        warnings[0]
    );
    let real = |clock| {
        format!(
            "name = 't'\nclock = '{clock} MHz'\nhost.bus = 'native'\npanel.model = 'ED060SC4'\nwrite.waveform = '{}'",
            path.display()
        )
    };
    assert!(fact(&real(60), "frame rate").starts_with("85.0 Hz"));
    assert!(sim::refusal(&real(36)).contains("a faster `clock`"));
}

#[test]
fn a_damaged_or_multi_voltage_file_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |name: &str, bytes: &[u8]| {
        fs::write(folder.path().join(name), bytes).unwrap();
        let said = sim::refusal(&design(&folder.path().join(name), ""));
        assert!(
            said.contains("cannot use the waveform") && said.contains(name),
            "{said}"
        );
        said
    };
    let sound = files::wbf(16, 0);
    let with = |at: usize, byte: u8, sealed: bool| {
        let mut file = sound.clone();
        file[at] = byte;
        if sealed {
            files::seal(&mut file);
        }
        file
    };
    files::iwf(folder.path(), 2);
    let ini = fs::read_to_string(folder.path().join("w.iwf")).unwrap();
    for (name, bytes, says) in [
        ("a.wbf", with(90, 0x77, false), "checksum"),
        ("a.wbf", sound[..200].to_vec(), "length"),
        ("a.wbf", with(36, 0x15, true), "multi-voltage"),
        ("a.wbf", with(16, 0x43, true), "version, 0x43"),
        ("a.wbf", with(55, 0, true), "pointer"),
        (
            "a.iwf",
            ini.replace("= 60", "= 59").into(),
            "line 1 is damaged",
        ),
        ("a.iwf", ini.replace("GC16", "DU").into(), "no GC16"),
        ("a.iwf", ini.replace("= w", "= v").into(), "v_TB0.csv"),
        (
            "a.json",
            files::json(None).replacen("[[[0,", "[[[5,", 1).into(),
            "multi-voltage",
        ),
        ("a.json", files::json(None)[..999].into(), "damaged"),
        ("a.bin", sound.clone(), ".wbf, .iwf or .json"),
    ] {
        let said = refusal(name, &bytes);
        assert!(said.contains(says), "{said}");
    }

    let (mut random, path) = (Rng::with_seed(3), folder.path().join("b.wbf"));
    let opens = |_: &u32| {
        fs::write(&path, with(random.usize(8..120), random.u8(..), true)).unwrap();
        Design::parse(&design(&path, "")).is_ok()
    };
    assert!((30..270).contains(&(0..300).filter(opens).count()));
}
