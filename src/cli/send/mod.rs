//! `rowscan send`.

mod board;
pub(super) mod port;
mod terminal;
mod video;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use image::RgbImage;

use self::board::Board;
use self::port::SerialLink;
use self::video::RawVideo;
use super::content::{Content, Inputs, Typing};
use super::progress::Progress;
use crate::bench::{Located, pack_picture, pack_text};
use crate::design::host::Uart;
use crate::design::pixels::Bitmap;
use crate::design::reader::{Seconds, suggest_nearest};
use crate::{Access, Controller, Design};

/// How long a pipe on standard input may take to show that it has something.
const PIPE_WAIT: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub struct Send {
    /// The design file that the board was built from
    file: PathBuf,
    /// The serial port, such as /dev/ttyUSB1 or COM4
    #[arg(short, long, value_name = "PORT")]
    port: String,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    typing: Typing,
    #[command(flatten)]
    video: RawVideo,
    /// Write a register field, before any picture or text
    #[arg(long, value_name = "FIELD=VALUE", value_parser = assignment)]
    set: Vec<(String, u32)>,
    /// Print a register field, after all else
    #[arg(long, value_name = "FIELD")]
    get: Vec<String>,
    /// Play an animation this many times, or with 0 until interrupted
    #[arg(long, value_name = "N", default_value_t = 1)]
    loops: u64,
    /// Give up when the board has not responded for this long
    #[arg(long, value_name = "TIME", default_value = "5 s", value_parser = timeout)]
    timeout: Duration,
}

fn assignment(text: &str) -> Result<(String, u32), String> {
    let (field, value) = text.split_once('=').ok_or("write it as FIELD=VALUE")?;
    let digits = value.trim().to_lowercase().replace('_', "");
    let value = match digits.split_at_checked(2) {
        Some(("0x", digits)) => u32::from_str_radix(digits, 16),
        Some(("0b", digits)) => u32::from_str_radix(digits, 2),
        _ => digits.parse(),
    };
    let value = value.map_err(|_| "the value must be a 32-bit number, as in 12, 0xff or 0b101")?;
    Ok((field.trim().into(), value))
}

fn timeout(text: &str) -> Result<Duration, String> {
    match text.parse() {
        Ok(Seconds(seconds)) if (0.01..=3600.0).contains(&seconds) => {
            Ok(Duration::from_secs_f64(seconds))
        }
        _ => Err("give a time from 10 ms to 3600 s, as in 500ms or 5s".into()),
    }
}

pub fn send(arguments: &Send) -> Result<()> {
    let (controller, _) = super::open(&arguments.file)?;
    let design = controller.design();
    let uart = match design.host.uart {
        Some(uart) => uart,
        // Only `sim --serve` puts a stream on a serial port, and there the rate means nothing.
        None if design.host.bus.is_serial() => Uart::NOMINAL,
        None => bail!(
            "`{}` has no serial port: its bus is `{}`\n  = help: set bus = \"uart\" in [host]",
            design.name(),
            design.host.bus.name()
        ),
    };

    // All input is checked before the port is touched.
    let mut writes = Vec::new();
    for (name, value) in &arguments.set {
        let field = locate(&controller, name)?;
        ensure!(field.access() != Access::ReadOnly, "`{name}` is read-only");
        field.check(*value)?;
        writes.push((field, *value));
    }
    let reads = arguments.get.iter().map(|name| {
        let field = locate(&controller, name)?;
        ensure!(
            field.access() != Access::WriteOnly,
            "`{name}` is write-only"
        );
        Ok(field)
    });
    let reads: Vec<_> = reads.collect::<Result<_>>()?;
    let film = arguments.video.check(design)?;
    let idle = writes.len() + reads.len() == 0 && !arguments.typing.is_given() && film.is_none();
    if let Some(flag) = idle
        .then(|| arguments.inputs.overlooked_flag(design, PIPE_WAIT))
        .flatten()
    {
        bail!(
            "standard input has data, and no flag asks for it\n  = help: give {flag} to send it, or < /dev/null for the sample"
        );
    }
    let relays = arguments.inputs.text_is_piped() && !design.host.has_registers();
    let content = match (arguments.inputs.are_given() || idle) && !relays {
        true => Some(arguments.inputs.read(design, true)?),
        false => None,
    };
    writes.extend(arguments.typing.write(&controller, content.as_ref())?);

    let mut port = SerialLink::open(&arguments.port, uart, arguments.timeout)?;
    if relays {
        return terminal::relay(&mut port, design, arguments.inputs.raw);
    }
    if !design.host.has_registers() {
        return terminal::type_out(&mut port, &content.context("there is nothing to send")?);
    }
    let mut board = Board::new(&controller, uart, port, arguments.timeout);
    let mut work = || {
        board.check_design()?;
        for (field, value) in &writes {
            field.set(&mut board, *value)?;
        }
        match (&content, design.text()) {
            (Some(Content::Pictures(pictures, bitmap)), _) => {
                play(&mut board, design, bitmap, pictures, arguments.loops)?;
            }
            (Some(Content::Text(content)), Some(text)) => {
                let cells = pack_text(text, &super::content::page(content));
                board.show(&cells, &Progress::new(), "the text")?;
            }
            _ => {}
        }
        if let Some(film) = &film {
            film.play(&mut board, design)?;
        }
        for (name, field) in arguments.get.iter().zip(&reads) {
            say!("{name} = {}", field.get(&mut board)?);
        }
        Ok(())
    };
    work().map_err(|error| board.explain(error))?;
    if content.is_some() || film.is_some() || !writes.is_empty() {
        say!("{}", board.summary());
    }
    Ok(())
}

fn locate(controller: &Controller, name: &str) -> Result<Located> {
    let registers = controller.registers();
    ensure!(
        !registers.is_empty(),
        "a terminal has no registers\n  = help: send escape sequences with --text FILE --raw"
    );
    Located::find(registers, name).or_else(|error| {
        let fields = registers.iter().flat_map(|register| &register.fields);
        let help = suggest_nearest(name, fields.map(|field| field.name.as_str()));
        bail!("{error}\n  = help: {help}")
    })
}

/// Shows each picture for its time, or for as long as it takes to send the next.
fn play(
    board: &mut Board,
    design: &Design,
    bitmap: &Bitmap,
    pictures: &[(RgbImage, Duration)],
    loops: u64,
) -> Result<()> {
    // The design's own is loaded too, as the board may hold one that was chosen earlier.
    if let Some(palette) = &bitmap.palette {
        board.load_palette(palette)?;
    }
    let pack = |(picture, time): &(RgbImage, Duration)| {
        (pack_picture(bitmap, design.traits.layout, picture), *time)
    };
    let progress = Progress::new();
    progress.set("dithering".into());
    let frames: Vec<_> = pictures.iter().map(pack).collect();
    let loops = match (frames.len(), loops) {
        (1, _) => 1,
        (_, 0) => u64::MAX,
        _ => loops,
    };
    let mut due = Instant::now();
    for (k, (lines, time)) in (0..loops).flat_map(|_| frames.iter().enumerate()) {
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
        due = Instant::now() + *time;
        let what = format!("picture {} of {}", k + 1, frames.len());
        board.show(lines, &progress, &what)?;
    }
    Ok(())
}
