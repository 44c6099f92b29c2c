//! What a simulated host puts on the panel.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::builder::PossibleValuesParser;
use image::RgbImage;

use super::input;
use super::missing::Missing;
use super::output::warn;
use crate::bench::picture::{ImageType, Unread};
use crate::bench::{Located, pack_picture, palette_for, picture, write_palette};
use crate::design::pixels::{Bitmap, Layout};
use crate::design::reader::decode;
use crate::design::scan::IMAGE_TYPES;
use crate::{Controller, Design, Simulation};

pub const LONGEST_TEXT: u64 = 16 << 20;

#[derive(clap::Args, Default)]
pub struct Inputs {
    /// A PNG, JPEG, GIF, BMP, PNM, WebP, TIFF or TGA picture to show, or - for standard input [default: a built-in sample]
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    image: Option<PathBuf>,
    /// A text file to show, or - for standard input
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,
    /// Send the text file's bytes as they are, as for a captured terminal stream
    #[arg(long, requires = "text")]
    pub raw: bool,
    /// For an indexed format: load a palette that suits the picture, in place of the design's
    #[arg(long, conflicts_with = "text")]
    choose_palette: bool,
}

#[derive(clap::Args, Default)]
pub struct Typing {
    /// Set the ratio table's image type first; `auto` tells it from the content
    #[arg(long, value_name = "TYPE", value_parser = image_type_names())]
    image_type: Option<String>,
}

fn image_type_names() -> PossibleValuesParser {
    PossibleValuesParser::new(["auto"].into_iter().chain(IMAGE_TYPES))
}

impl Typing {
    /// Whether a type is named or is to be found.
    pub fn is_given(&self) -> bool {
        self.image_type.is_some()
    }

    /// The write that is asked for, if any. An animation goes by its first frame.
    pub fn write(
        &self,
        controller: &Controller,
        content: Option<&Content>,
    ) -> Result<Option<(Located, u32)>> {
        let Some(wanted) = &self.image_type else {
            return Ok(None);
        };
        let Ok(field) = Located::find(controller.registers(), "image_type") else {
            bail!(
                "--image-type needs the `image_type` register, which `{}` lacks\n  = help: it comes with table = \"rom\" in [scan], on a memory LCD or ferroelectric panel with the `memory` protocol",
                controller.design().name()
            );
        };
        let named = IMAGE_TYPES.iter().position(|name| name == wanted);
        let found = match content {
            Some(Content::Pictures(pictures, _)) if named.is_none() => pictures
                .first()
                .map(|first| picture::classify(&first.0) as usize),
            Some(Content::Text(_) | Content::Bytes(_)) => Some(ImageType::Text as usize),
            Some(Content::Pictures(..)) | None => None,
        };
        let index = named.or(found).context(
            "--image-type auto has nothing to look at\n  = help: give --image or --text, or name a type",
        )?;
        say!("Image type: {}", IMAGE_TYPES[index]);
        Ok(Some((field, index as u32)))
    }
}

pub enum Content {
    /// Pictures, each with the time that it shows for, and the bitmap with the palette for them.
    Pictures(Vec<(RgbImage, Duration)>, Bitmap),
    Text(String),
    Bytes(Vec<u8>),
}

impl Inputs {
    /// Whether a file is named. If none is, a sample is shown.
    pub fn are_given(&self) -> bool {
        self.image.is_some() || self.text.is_some()
    }

    /// Whether the text comes from standard input.
    pub fn text_is_piped(&self) -> bool {
        self.text.as_deref().is_some_and(input::is_standard)
    }

    /// The flag that would show what is on standard input, if something is there unasked for. It
    /// may `wait` for that.
    pub fn overlooked_flag(&self, design: &Design, wait: Duration) -> Option<&'static str> {
        (!self.are_given() && input::standard_has_data(wait)).then_some(pipe_flag(design))
    }

    /// The same as [`Inputs::read`], but a design with no host of its own keeps its test pattern.
    pub fn read_to_simulate(&self, design: &Design, animated: bool) -> Result<Content> {
        match design.host.is_implied && !self.are_given() && !self.choose_palette {
            true => Ok(Content::Bytes(Vec::new())),
            false => self.read(design, animated),
        }
    }

    /// Reads the files. Only an `animated` run plays more of an animation than its first frame.
    pub fn read(&self, design: &Design, animated: bool) -> Result<Content> {
        if !self.are_given()
            && (input::standard_has_data(Duration::ZERO) || input::standard_is_open_pipe())
        {
            let flag = pipe_flag(design);
            warn(format!(
                "standard input is not read, and a sample is shown\n  = help: give {flag}"
            ));
        }
        let name = design.name();
        let is_indexed = |bitmap: &Bitmap| bitmap.palette.is_some();
        if self.choose_palette && !design.bitmap().is_some_and(is_indexed) {
            bail!(
                "--choose-palette needs a palette, and `{name}` has none\n  = help: use a bitmap with format = \"index4\", or another indexed format"
            );
        }
        if self.choose_palette && !design.host.has_registers() {
            bail!(
                "--choose-palette needs registers, and `{name}` has none\n  = help: set `palette` in [pixels]"
            );
        }
        Ok(match (&self.image, &self.text, design.bitmap()) {
            (Some(_), _, None) => bail!(
                "`{name}` shows text, and cannot take a picture\n  = help: use --text, or a design that shows a bitmap"
            ),
            (_, Some(_), Some(_)) => bail!(
                "`{name}` shows a bitmap, and cannot take text\n  = help: use --image, or add a [text] table to the design"
            ),
            (Some(path), _, Some(bitmap)) => self.pictures(
                read_pictures(path, bitmap.paper, animated)?,
                bitmap,
                design.traits.layout,
            ),
            (_, Some(_), _) if self.raw && design.host.has_registers() => bail!(
                "--raw needs a host that takes a stream of bytes\n  = help: set protocol = \"terminal\" in [host], or leave out --raw"
            ),
            (_, Some(path), _) => read_text(path, design, self.raw)?,
            (None, None, Some(bitmap)) => {
                let layouts = [bitmap.format.layout(), design.traits.layout];
                let colour = layouts
                    .iter()
                    .all(|layout| matches!(layout, Layout::Colour(_)));
                let sample = picture::sample(bitmap.width, bitmap.height, colour);
                self.pictures(vec![(sample, Duration::ZERO)], bitmap, design.traits.layout)
            }
            (None, None, None) => Content::Text(sample_text(design)),
        })
    }

    fn pictures(
        &self,
        pictures: Vec<(RgbImage, Duration)>,
        bitmap: &Bitmap,
        shown: Layout,
    ) -> Content {
        let mut bitmap = bitmap.clone();
        let all = pictures.iter().map(|picture| &picture.0);
        if let Some(chosen) = self
            .choose_palette
            .then(|| palette_for(&bitmap, shown, all))
            .flatten()
        {
            say!("Chose palette = {:?}", chosen.texts());
            bitmap.palette = Some(chosen);
        }
        Content::Pictures(pictures, bitmap)
    }
}

fn pipe_flag(design: &Design) -> &'static str {
    design.text().map_or("--image -", |_| "--text -")
}

fn read_pictures(path: &Path, paper: bool, animated: bool) -> Result<Vec<(RgbImage, Duration)>> {
    let (file, name) = (
        input::open(path, picture::MAX_BYTES, "the picture")?,
        input::name(path),
    );
    let pictures = picture::read(file, paper, animated);
    let pictures = pictures.with_context(|| format!("cannot read the picture {name}"))?;
    match pictures.unread {
        Some(Unread::Frames) => warn(format!(
            "the picture {name} is an animation, and only its first frame is shown\n  = help: `rowscan sim --animation` plays them all"
        )),
        Some(Unread::Pages) => warn(format!(
            "the picture {name} has more pages or pictures, and only the first is shown"
        )),
        None => {}
    }
    Ok(pictures.frames)
}

fn read_text(path: &Path, design: &Design, raw: bool) -> Result<Content> {
    let (mut bytes, failure) = (Vec::new(), || {
        format!("cannot read the text {}", input::name(path))
    });
    let file = input::open(path, LONGEST_TEXT, "the text")?;
    file.take(LONGEST_TEXT)
        .read_to_end(&mut bytes)
        .with_context(failure)?;
    if raw {
        // An HD44780 takes each byte as a code of its own.
        if design.host.bus.is_serial() {
            Missing::new(design).follow(&bytes);
        }
        return Ok(Content::Bytes(bytes));
    }
    let text = decode(&bytes).map_err(|error| error.help("--raw sends a file's bytes as they are"));
    let text = text.with_context(failure)?;
    Missing::new(design).follow(text.as_bytes());
    Ok(Content::Text(text))
}

/// A title, then the printable characters, cut to the screen.
fn sample_text(design: &Design) -> String {
    let contents = design.memory.contents;
    let (columns, rows) = (contents.words as usize, contents.rows as usize);
    let title = format!("rowscan {columns}x{rows}");
    let pangram = "The quick brown fox jumps over the lazy dog.";
    let characters: Vec<_> = ('!'..='~').collect();
    let characters = characters
        .chunks((columns - 1).max(1))
        .map(String::from_iter);
    let lines = [title, pangram.into()]
        .into_iter()
        .chain(characters)
        .take(rows);
    let lines = lines.map(|line| line.chars().take(columns - 1).collect::<String>());
    lines.collect::<Vec<_>>().join("\n")
}

/// A file's text without the blanks that end it and its lines, which would wrap or scroll unseen.
pub fn page(text: &str) -> String {
    let lines = text.trim_end_matches([' ', '\t', '\n']).split('\n');
    Vec::from_iter(lines.map(|line| line.trim_end_matches([' ', '\t']))).join("\n")
}

impl Content {
    /// Sends it over the design's bus.
    pub fn play(&self, sim: &mut Simulation) -> Result<()> {
        match self {
            Self::Text(text) => sim.print(&page(text))?,
            Self::Bytes(bytes) if bytes.is_empty() => {}
            Self::Bytes(bytes) => sim.send(bytes)?,
            Self::Pictures(pictures, bitmap) => {
                let design = sim.design().clone();
                let own = design.bitmap().and_then(|own| own.palette.as_ref());
                if let Some(chosen) = bitmap.palette.as_ref().filter(|&it| Some(it) != own) {
                    let registers = sim.controller.registers().to_vec();
                    write_palette(sim, &registers, chosen)?;
                }
                let mut shown: Vec<Vec<u8>> = Vec::new();
                for (picture, duration) in pictures {
                    let until = sim.clocks() + (duration.as_secs_f64() * design.clock_hz()) as u64;
                    let lines = pack_picture(bitmap, design.traits.layout, picture);
                    sim.show_rows(&shown, &lines)?;
                    shown = lines;
                    sim.run(until.saturating_sub(sim.clocks()));
                }
            }
        }
        Ok(())
    }
}
