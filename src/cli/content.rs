//! What a simulated host puts on the panel.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::builder::PossibleValuesParser;
use image::RgbImage;

use crate::bench::picture::ImageType;
use crate::bench::{Located, pack_picture, picture};
use crate::design::pixels::Layout;
use crate::design::reader::{decode, read_limited};
use crate::design::scan::IMAGE_TYPES;
use crate::{Controller, Design, Simulation};

const LONGEST_TEXT: u64 = 16 << 20;
/// The most missing characters that a warning names.
const NAMED_CHARACTERS: usize = 8;

#[derive(clap::Args, Default)]
pub struct Inputs {
    /// A PNG, JPEG, GIF or BMP picture to show [default: a built-in sample]
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    image: Option<PathBuf>,
    /// A text file to show
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,
    /// Send the text file's bytes as they are, as for a captured terminal stream
    #[arg(long, requires = "text")]
    raw: bool,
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

    /// The write that is asked for, if any. A GIF goes by its first frame.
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
            Some(Content::Pictures(pictures)) if named.is_none() => pictures
                .first()
                .map(|first| picture::classify(&first.0) as usize),
            Some(Content::Text(_) | Content::Bytes(_)) => Some(ImageType::Text as usize),
            Some(Content::Pictures(_)) | None => None,
        };
        let index = named.or(found).context(
            "--image-type auto has nothing to look at\n  = help: give --image or --text, or name a type",
        )?;
        say!("Image type: {}", IMAGE_TYPES[index]);
        Ok(Some((field, index as u32)))
    }
}

pub enum Content {
    /// Pictures, each with the time that it shows for.
    Pictures(Vec<(RgbImage, Duration)>),
    Text(String),
    Bytes(Vec<u8>),
}

impl Inputs {
    /// Whether a file is named. If none is, a sample is shown.
    pub fn are_given(&self) -> bool {
        self.image.is_some() || self.text.is_some()
    }

    /// Reads the files. Only an `animated` run plays more of a GIF than its first frame.
    pub fn read(&self, design: &Design, animated: bool) -> Result<Content> {
        let name = design.name();
        let still = |picture| Content::Pictures(vec![(picture, Duration::ZERO)]);
        Ok(match (&self.image, &self.text, design.bitmap()) {
            (Some(_), _, None) => bail!(
                "`{name}` shows text, and cannot take a picture\n  = help: use --text, or a design that shows a bitmap"
            ),
            (_, Some(_), Some(_)) => bail!(
                "`{name}` shows a bitmap, and cannot take text\n  = help: use --image, or add a [text] table to the design"
            ),
            (Some(path), ..) if animated => Content::Pictures(picture::open_frames(path)?),
            (Some(path), ..) => still(picture::open(path)?),
            (_, Some(_), _) if self.raw && design.host.has_registers() => bail!(
                "--raw needs a host that takes a stream of bytes\n  = help: set protocol = \"terminal\" in [host], or leave out --raw"
            ),
            (_, Some(path), _) => {
                let bytes = read_limited(path, LONGEST_TEXT, "the text")?;
                match self.raw {
                    true => Content::Bytes(bytes),
                    false => {
                        let text = decode(&bytes)
                            .map_err(|error| error.help("--raw sends a file's bytes as they are"));
                        let text =
                            text.with_context(|| format!("cannot read {}", path.display()))?;
                        warn_of_missing_glyphs(design, &text);
                        Content::Text(text)
                    }
                }
            }
            (None, None, Some(bitmap)) => {
                let layouts = [bitmap.format.layout(), design.traits.layout];
                let colour = layouts
                    .iter()
                    .all(|layout| matches!(layout, Layout::Colour(_)));
                still(picture::sample(bitmap.width, bitmap.height, colour))
            }
            (None, None, None) => Content::Text(sample_text(design)),
        })
    }
}

fn warn_of_missing_glyphs(design: &Design, content: &str) {
    let Some(text) = design.text() else { return };
    let mut missing = BTreeSet::new();
    missing.extend(content.chars().filter(|&c| c != ' ' && !c.is_control()));
    missing.retain(|&c| text.glyphs.code(c).is_none() || text.font.glyph(c).is_none());
    let name = |&c: &char| format!("{c:?} (U+{:04X})", u32::from(c));
    let mut names: Vec<_> = missing.iter().take(NAMED_CHARACTERS).map(name).collect();
    if missing.len() > names.len() {
        names.push(format!("and {} more", missing.len() - names.len()));
    }
    if !names.is_empty() {
        let _ = writeln!(
            std::io::stderr(),
            "warning: `{}` has no glyph for {}\n  = note: a stand-in is shown for each",
            design.name(),
            names.join(", ")
        );
    }
}

/// Each line of `new` that `old` does not already hold, with its row.
pub fn changed_lines<'a>(
    old: &'a [Vec<u8>],
    new: &'a [Vec<u8>],
) -> impl Iterator<Item = (usize, &'a Vec<u8>)> {
    let lines = new.iter().enumerate();
    lines.filter(|&(row, line)| old.get(row) != Some(line))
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
            Self::Bytes(bytes) => sim.send(bytes)?,
            Self::Pictures(pictures) => {
                let design = sim.design().clone();
                let bitmap = design.bitmap().context("this design shows no pictures")?;
                let mut shown: Vec<Vec<u8>> = Vec::new();
                for (picture, duration) in pictures {
                    let until = sim.clocks() + (duration.as_secs_f64() * design.clock_hz()) as u64;
                    let lines = pack_picture(bitmap, design.traits.layout, picture);
                    for (row, line) in changed_lines(&shown, &lines) {
                        sim.write(sim.row_address(row as u32), line)?;
                    }
                    shown = lines;
                    sim.run(until.saturating_sub(sim.clocks()));
                }
            }
        }
        Ok(())
    }
}
