//! `rowscan sim` and `rowscan demo`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::content::{Content, Inputs, Typing};
use super::recording::Recording;
use super::results::{results, verdict};
use super::{Job, open, save};
use crate::bench::panel::hub75::LedPanel;
use crate::bench::panel::{self, PanelModel};
use crate::design::panel::hub75::Hub75;
use crate::{Controller, Design, Simulation};

const DEMO: &str = include_str!("../../examples/badge.toml");

#[derive(clap::Args)]
pub struct Sim {
    #[command(flatten)]
    pub job: Job,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args, Default)]
struct Options {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    typing: Typing,
    /// Run for at least this many frames after the host has sent everything
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: Option<u32>,
    /// Send nothing, and show what the core does by itself
    #[arg(long, conflicts_with_all = ["image", "text", "choose_palette", "serve"])]
    idle: bool,
    /// Also write waves.vcd, with every port
    #[arg(long)]
    waveform: bool,
    /// Also write panel.gif, and play every frame of an animation given as --image
    #[arg(long)]
    animation: bool,
    /// Connect the HUB75 panel of this other design, to see what a wrong map or chip looks like
    #[arg(long, value_name = "FILE", conflicts_with = "serve")]
    panel: Option<PathBuf>,
    /// Offer the board's serial port on a pseudo-terminal, until Ctrl-C
    #[arg(long, conflicts_with_all = ["image", "text", "frames", "image_type"])]
    serve: bool,
}

pub fn sim(arguments: &Sim) -> Result<()> {
    let (controller, _) = open(&arguments.job.file)?;
    if arguments.options.serve {
        #[cfg(unix)]
        return super::serve::serve(
            &controller,
            &arguments.job.out,
            arguments.options.waveform,
            arguments.options.animation,
        );
        #[cfg(not(unix))]
        anyhow::bail!("--serve needs a pseudo-terminal, which this system lacks");
    }
    run(
        &controller,
        &arguments.options,
        &arguments.job.out,
        Vec::new(),
    )
}

pub fn demo(out: &Path) -> Result<()> {
    let controller = Controller::new(&Design::parse(DEMO)?)?;
    let design = format!("{}.toml", controller.design().name());
    let mut files = controller.files()?;
    // A design file there may be one that the user has since edited.
    if !out.join(&design).exists() {
        files.insert(0, (design.clone(), DEMO.into()));
    }
    let files = files
        .into_iter()
        .map(|(name, text)| (name, text.into_bytes()));
    run(&controller, &Options::default(), out, files.collect())?;
    say!(
        "Next, try your own picture: rowscan sim {} --image PHOTO",
        out.join(design).display()
    );
    Ok(())
}

fn run(
    controller: &Controller,
    options: &Options,
    out: &Path,
    mut files: Vec<(String, Vec<u8>)>,
) -> Result<()> {
    let design = controller.design();
    let content = match options.idle {
        true => Content::Bytes(Vec::new()),
        false => options.inputs.read_to_simulate(design, options.animation)?,
    };
    let image_type = options.typing.write(controller, Some(&content))?;
    let model = match &options.panel {
        Some(path) => other_panel(design, path)?,
        None => panel::model(design),
    };
    let recording = Recording::new(controller, out, options.waveform, options.animation)?;
    let mut sim = Simulation::against(controller, model, Some(recording.recorder()))?;
    if let Some((field, value)) = image_type {
        field.set(&mut sim, value)?;
    }
    content.play(&mut sim)?;
    let frames = u64::from(options.frames.unwrap_or(0));
    let until = sim.clocks() + frames * design.traits.frame.clocks(design.clock);
    sim.settle()?;
    sim.run(until.saturating_sub(sim.clocks()));

    recording.finish(sim.clocks(), &sim.picture())?;
    files.extend(results(&mut sim)?);
    save(out, &files)?;
    recording.keep()?;
    match verdict(&mut sim) {
        // The wrong panel was asked for, so its objections are part of the answer.
        Err(objections) if options.panel.is_some() => say!("With that panel, {objections}"),
        verdict => verdict?,
    }
    Ok(())
}

fn other_panel(design: &Design, path: &Path) -> Result<Box<dyn PanelModel>> {
    let other = Design::open_any_size(path)?;
    let both = other.panel.of_kind::<Hub75>().zip(design.panel.of_kind());
    let (glass, expected) = both.context("--panel needs a HUB75 panel in both designs")?;
    Ok(Box::new(LedPanel::in_place_of(glass, expected)))
}
