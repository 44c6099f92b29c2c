//! The time and memory of whole commands, and how they grow with the job.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::{Figures, examples};

/// Seconds, and megabytes at the peak.
#[derive(Clone, Copy)]
pub struct Cost(pub f64, pub f64);

/// The quickest of three runs of `rowscan VERB [DESIGN] FLAGS`.
pub fn cost(verb: &str, design: Option<&Path>, flags: &[&str]) -> Cost {
    let run = |_| {
        let out = tempfile::tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_rowscan"));
        command
            .arg(verb)
            .args(design)
            .args(flags)
            .arg("--out")
            .arg(out.path());
        let start = Instant::now();
        #[allow(clippy::zombie_processes, reason = "wait4 waits")]
        let ended = command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
            .wait4()
            .unwrap();
        assert!(ended.status.success(), "{command:?}");
        Cost(
            start.elapsed().as_secs_f64(),
            ended.rusage.maxrss as f64 / 1e6,
        )
    };
    (0..3).map(run).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

impl Cost {
    fn cells(self) -> [String; 2] {
        [
            format!("{:.0} ms", self.0 * 1e3),
            format!("{:.0} MB", self.1),
        ]
    }
}

pub fn commands() -> Figures {
    let mut figures = Figures::new(&["Command", "Time", "Peak memory", "Target"]);
    let demo = cost("demo", None, &[]);
    let [time, memory] = demo.cells();
    figures.row(&["`demo`".into(), time, memory, "2 s, 200 MB".into()]);
    figures.target(
        demo.0 < 2.0 && demo.1 < 200.0,
        "demo in 2 s and 200 MB".into(),
    );

    let costs = examples::paths()
        .into_iter()
        .map(|path| (cost("generate", Some(&path), &[]), path));
    let (slowest, path) = costs.max_by(|a, b| a.0.0.total_cmp(&b.0.0)).unwrap();
    let ([time, memory], name) = (slowest.cells(), path.file_stem().unwrap().display());
    figures.row(&[
        format!("`generate`, at its slowest (`{name}`)"),
        time,
        memory,
        "100 ms".into(),
    ]);
    figures.target(slowest.0 < 0.1, format!("generate {name} in 100 ms"));
    figures
}

pub fn growth() -> Figures {
    let mut figures = Figures::new(&[
        "`sim` job",
        "Time",
        "Memory",
        "Time at 10x",
        "Memory at 10x",
    ]);
    let folder = tempfile::tempdir().unwrap();
    let design = |width: u32, height: u32| {
        let path = folder.path().join(format!("{width}x{height}.toml"));
        let panel =
            format!("panel = {{ model = \"LS032B7DD02\", width = {width}, height = {height} }}");
        std::fs::write(
            &path,
            format!("name = \"grown\"\nclock = \"12 MHz\"\nhost.bus = \"wishbone\"\n{panel}"),
        )
        .unwrap();
        path
    };
    let (small, large) = (design(320, 200), design(800, 800));
    let sim = |design: &Path, flags: &[&str]| cost("sim", Some(design), flags);
    let jobs = [
        (
            "64,000 pixels, then 640,000",
            sim(&small, &[]),
            sim(&large, &[]),
        ),
        (
            "20 frames, then 200",
            sim(&small, &["--frames=20"]),
            sim(&small, &["--frames=200"]),
        ),
        (
            "3 frames with a waveform, then 30",
            sim(&small, &["--frames=3", "--waveform"]),
            sim(&small, &["--frames=30", "--waveform"]),
        ),
    ];
    for (job, once, tenfold) in jobs {
        figures.row(&[&[job.into()][..], &once.cells(), &tenfold.cells()].concat());
        // A tenth is allowed for noise.
        figures.target(
            tenfold.0 <= 11.0 * once.0 && tenfold.1 <= 10.0 * once.1,
            format!("linear growth: {job}"),
        );
    }
    figures
}
