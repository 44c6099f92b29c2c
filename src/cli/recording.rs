//! Follows a simulation: progress, and on request a waveform and an animation.

use std::cell::RefCell;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::progress::Progress;
use crate::Controller;
use crate::bench::Recorder;
use crate::bench::panel::PanelModel;
use crate::bench::picture::Animation;
use crate::design::panel::Order;
use crate::design::reader::{Hertz, Seconds};
use crate::engine::Waveform;
use crate::hdl::Pin;

const WAVEFORM: &str = "waves.vcd";
const ANIMATION: &str = "panel.gif";
/// How long each picture of an animation shows. A slower panel plays in real time.
const PICTURE_TIME: Duration = Duration::from_millis(40);
const CLOCKS_PER_UPDATE: u64 = 1 << 19;

struct State {
    clock: Hertz,
    progress: Option<Progress>,
    waveform: Option<Waveform<File>>,
    animation: Option<Animation>,
    interval: u64,
    next_picture: u64,
    failure: Option<anyhow::Error>,
}

/// The files stream into a hidden folder, and move into place only when the run has succeeded.
pub struct Recording {
    state: Rc<RefCell<State>>,
    stage: Option<TempDir>,
    out: PathBuf,
}

impl Recording {
    pub fn new(
        controller: &Controller,
        out: &Path,
        waveform: bool,
        animation: bool,
    ) -> Result<Self> {
        let design = controller.design();
        let frame = design.traits.frame.0;
        let interval = match design.traits.order {
            Order::Addressed => (frame / 8.0).min(PICTURE_TIME.as_secs_f64()),
            _ => frame,
        };
        let mut state = State {
            clock: design.clock,
            progress: Some(Progress::new()),
            waveform: None,
            animation: None,
            interval: Seconds(interval).clocks(design.clock).max(1),
            next_picture: 0,
            failure: None,
        };
        let mut stage = None;
        if waveform || animation {
            let make = fs::create_dir_all(out)
                .and_then(|()| tempfile::Builder::new().prefix(".rowscan-").tempdir_in(out));
            let folder = stage
                .insert(make.with_context(|| format!("cannot write {}", out.display()))?)
                .path();
            if waveform {
                let file = File::create(folder.join(WAVEFORM))?;
                state.waveform = Some(Waveform::create(
                    file,
                    controller.netlist(),
                    design.clock_hz().round() as u64,
                )?);
            }
            if animation {
                state.animation = Some(Animation::create(folder.join(ANIMATION))?);
            }
        }
        Ok(Self {
            state: Rc::new(RefCell::new(state)),
            stage,
            out: out.into(),
        })
    }

    /// The bench's handle on it.
    pub fn recorder(&self) -> Box<dyn Recorder> {
        Box::new(self.state.clone())
    }

    /// Ends the files at `clock`, with `last` on the glass.
    pub fn finish(&self, clock: u64, last: &image::RgbImage) -> Result<()> {
        let mut state = self.state.borrow_mut();
        state.progress = None;
        if let Some(failure) = state.failure.take() {
            return Err(failure);
        }
        if let Some(waveform) = state.waveform.take() {
            waveform
                .finish(clock)
                .context("cannot write the waveform")?;
        }
        if let Some(mut animation) = state.animation.take() {
            animation.push(last, Duration::from_secs(2))?;
            animation.finish()?;
        }
        Ok(())
    }

    /// Moves the finished files into place.
    pub fn keep(self) -> Result<()> {
        for name in [WAVEFORM, ANIMATION] {
            let staged = self
                .stage
                .iter()
                .map(|stage| stage.path().join(name))
                .find(|path| path.exists());
            if let Some(staged) = staged {
                let target = self.out.join(name);
                fs::rename(staged, &target)
                    .with_context(|| format!("cannot write {}", target.display()))?;
                say!("wrote {}", target.display());
            }
        }
        Ok(())
    }
}

impl State {
    fn draw(&mut self, draw: impl FnOnce(&mut Waveform<File>) -> std::io::Result<()>) {
        if let Some(Err(error)) = self.waveform.as_mut().map(draw) {
            self.waveform = None;
            self.failure = Some(anyhow::Error::new(error).context("cannot write the waveform"));
        }
    }
}

impl Recorder for Rc<RefCell<State>> {
    fn wants_pins(&self) -> bool {
        self.borrow().waveform.is_some()
    }

    fn changed(&mut self, clock: u64, pin: Pin, value: u32) {
        self.borrow_mut()
            .draw(|waveform| waveform.change(clock, pin, value));
    }

    fn between(&mut self, clock: u64, part: f64) {
        self.borrow_mut()
            .draw(|waveform| waveform.between(clock, part));
    }

    fn reset(&mut self, clock: u64, reset: bool) {
        self.borrow_mut()
            .draw(|waveform| waveform.reset(clock, reset));
    }

    fn visit(&mut self, clock: u64, panel: &mut dyn PanelModel) -> u64 {
        let state = &mut *self.borrow_mut();
        if let Some(progress) = &state.progress {
            let time = Seconds(clock as f64 / state.clock.0);
            progress.set(format!("simulated {time:.1}, {} frames", panel.frames()));
        }
        let Some(animation) = &mut state.animation else {
            return clock + CLOCKS_PER_UPDATE;
        };
        if clock >= state.next_picture {
            state.next_picture = clock + state.interval;
            if let Err(error) = animation.push(&panel.picture(), PICTURE_TIME) {
                state.animation = None;
                state.failure = Some(error);
            }
        }
        state.next_picture.min(clock + CLOCKS_PER_UPDATE)
    }
}
