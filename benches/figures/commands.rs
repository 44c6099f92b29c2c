//! The time and memory of whole commands, and how they grow with the job.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::{Figures, examples, refusals};

/// What a time may exceed its target by, as a factor.
const NOISE: f64 = 1.1;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Processor time outside the kernel.
    user_seconds: f64,
    /// At the peak.
    megabytes: f64,
}

/// The quickest of three runs of `rowscan VERB [DESIGN] FLAGS`.
pub fn cost(verb: &str, design: Option<&Path>, flags: &[&str]) -> Cost {
    cost_of(verb, design, flags, None)
}

/// As [`cost`], for a command that must be refused with `reason` in its message.
pub fn refusal_cost(verb: &str, design: &Path, flags: &[&str], reason: &str) -> Cost {
    cost_of(verb, Some(design), flags, Some(reason))
}

fn cost_of(verb: &str, design: Option<&Path>, flags: &[&str], refusal: Option<&str>) -> Cost {
    let run = |_| {
        let out = tempfile::tempdir().unwrap();
        let log = tempfile::NamedTempFile::new().unwrap();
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
            .stderr(log.reopen().unwrap())
            .spawn()
            .unwrap()
            .wait4()
            .unwrap();
        let seconds = start.elapsed().as_secs_f64();
        let said = std::fs::read_to_string(&log).unwrap();
        let is_due = ended.status.code() == Some(refusal.is_some().into());
        assert!(
            is_due && said.contains(refusal.unwrap_or("")),
            "{command:?}: {said}"
        );
        Cost {
            seconds,
            user_seconds: ended.rusage.utime.as_secs_f64(),
            megabytes: ended.rusage.maxrss as f64 / 1e6,
        }
    };
    (0..3)
        .map(run)
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .unwrap()
}

impl Cost {
    fn cells(self) -> [String; 2] {
        [
            format!("{:.0} ms", self.seconds * 1e3),
            format!("{:.0} MB", self.megabytes),
        ]
    }
}

pub fn commands() -> Figures {
    let mut figures = Figures::new(&["Command", "Time", "Peak memory", "Target"]);
    let demo = cost("demo", None, &[]);
    let [time, memory] = demo.cells();
    figures.row(&["`demo`".into(), time, memory, "2 s, 200 MB".into()]);
    figures.target(
        demo.seconds < 2.0 && demo.megabytes < 200.0,
        "demo in 2 s and 200 MB".into(),
    );

    let costs = examples::paths()
        .into_iter()
        .map(|path| (cost("generate", Some(&path), &[]), path));
    let (slowest, path) = costs
        .max_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds))
        .unwrap();
    let ([time, memory], name) = (slowest.cells(), path.file_stem().unwrap().display());
    figures.row(&[
        format!("`generate`, at its slowest (`{name}`)"),
        time,
        memory,
        "100 ms".into(),
    ]);
    figures.target(slowest.seconds < 0.1, format!("generate {name} in 100 ms"));

    let folder = tempfile::tempdir().unwrap();
    for (what, costs) in [
        ("a huge image header", refusals::pictures(folder.path())),
        ("deeply nested TOML", refusals::designs(folder.path())),
        ("a giant font", refusals::fonts(folder.path())),
    ] {
        let (name, slowest) = costs
            .iter()
            .max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))
            .unwrap();
        let peak = costs
            .iter()
            .map(|cost| cost.1.megabytes)
            .fold(0.0, f64::max);
        let [time, memory] = Cost {
            megabytes: peak,
            ..*slowest
        }
        .cells();
        let title = format!("Refusing {what}, at its slowest ({name})");
        figures.row(&[title, time, memory, "1 s, 200 MB".into()]);
        figures.target(
            slowest.seconds < 1.0 && peak < 200.0,
            format!("refuse {what} in 1 s and 200 MB"),
        );
    }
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
    let waveform = ["--frames=3", "--frames=30"].map(|frames| sim(&small, &[frames, "--waveform"]));
    let [user_once, user_tenfold] = waveform.map(|cost| Cost {
        seconds: cost.user_seconds,
        ..cost
    });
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
            "3 frames with a waveform, then 30: time outside the kernel",
            user_once,
            user_tenfold,
        ),
    ];
    let row = |job: &str, [once, tenfold]: [Cost; 2]| {
        [&[job.into()][..], &once.cells(), &tenfold.cells()].concat()
    };
    for (job, once, tenfold) in jobs {
        figures.row(&row(job, [once, tenfold]));
        figures.target(
            tenfold.seconds <= 10.0 * NOISE * once.seconds
                && tenfold.megabytes <= 10.0 * once.megabytes,
            format!("linear growth: {job}"),
        );
    }
    // The kernel's time for each byte grows with the file, whatever program writes it.
    figures.row(&row(
        "The same, with the kernel storing 0.12 GB, then 1.3 GB",
        waveform,
    ));
    figures
}
