//! `text.font` and `text.cell`: the design's font, in its cell.

use super::characters::name_characters;
use crate::design::Context;
use crate::design::font::{Font, Sizing};
use crate::design::reader::{Result, Table, quoted};

fn read_cell(table: &Table) -> Result<Option<(u32, u32)>> {
    let Some(written) = table.get::<String>("cell")? else {
        return Ok(None);
    };
    let side = |side: &str| side.trim().parse().ok().filter(|n| (1..=32).contains(n));
    let sides = written.split_once(['x', 'X', '×']);
    match sides.and_then(|(width, height)| side(width).zip(side(height))) {
        Some(cell) => Ok(Some(cell)),
        None => Err(table
            .error("cell", format!("{} is not a cell size", quoted(&written)))
            .help("write the width and height, each from 1 to 32, as in \"8x16\"")),
    }
}

fn open(context: &Context, path: &str, mut sizing: Sizing) -> Result<Font> {
    let path = context.folder.join(path);
    let font = Font::open_for(&path, sizing)?;
    sizing.by_header = font.grown && !context.reading.corrects();
    if sizing.by_header {
        Font::open_for(&path, sizing)
    } else {
        Ok(font)
    }
}

/// The font for the characters of a `sizing`. The `usual` cell is for a design that names neither.
pub(super) fn read(
    context: &Context,
    table: &Table,
    usual: (u32, u32),
    sizing: Sizing,
) -> Result<Font> {
    let cell = read_cell(table)?;
    let path = table.get::<String>("font")?;
    let font = match &path {
        Some(path) => open(
            context,
            path,
            Sizing {
                room: cell,
                ..sizing
            },
        )?,
        None => {
            let (width, height) = cell.unwrap_or(usual);
            let fitting = Font::BUILT_IN_CELLS.into_iter();
            let fitting = fitting.filter(|&(w, h)| w <= width && h <= height);
            let largest = fitting.max_by_key(|&(w, h)| ((w, h) == (width, height), w * h));
            let font = largest.and_then(|(w, h)| Font::built_in(w, h));
            font.ok_or_else(|| {
                let message = format!("no built-in font fits a cell of {width}x{height}");
                let help = "use \"5x8\", \"8x16\" or \"9x12\", or name a BDF or PSF file as `font`";
                table.error("cell", message).help(help)
            })?
        }
    };
    if let Some(charset) = &font.unknown_charset {
        let message = format!(
            "the font's character set {} is unknown, so its codes are taken for Unicode's",
            quoted(charset)
        );
        context.reading.warn(
            table
                .error("font", message)
                .help("beyond ASCII, use the font's ISO10646 version"),
        );
    }
    if ('A'..='Z')
        .chain('a'..='z')
        .all(|letter| font.glyph(letter).is_none())
    {
        let warning = table.error("font", "the font has no letter from A to Z");
        context
            .reading
            .warn(warning.help("only the characters that it has and `characters` names will show"));
    }
    let (width, height) = cell.unwrap_or(font.cell());
    let font = font.fitted(width, height).map_err(|error| {
        let help = "remove `cell` to take the font's own, or use a smaller font";
        table.error("cell", error.message()).help(help)
    })?;
    Ok(if path.is_some() {
        font.completed()
    } else {
        font
    })
}

/// Warns of those of `characters` that have lost ink.
pub(super) fn warn_of_clipping(context: &Context, table: &Table, font: &Font, characters: &[char]) {
    let mut clipped = Vec::from_iter(characters.iter().copied().filter(|&c| font.clips(c)));
    clipped.sort_unstable();
    clipped.dedup();
    if clipped.is_empty() {
        return;
    }
    let (width, height) = font.cell();
    let message = format!(
        "a cell of {width}x{height} cuts ink off {}",
        name_characters(&clipped)
    );
    let warning = table.error("font", message);
    let larger = font
        .whole_cell
        .map(|whole| (whole.0.max(width), whole.1.max(height)));
    context
        .reading
        .warn(match larger.filter(|&cell| cell != font.cell()) {
            Some((width, height)) => {
                warning.help(format!("cell = \"{width}x{height}\" holds it all"))
            }
            None => warning,
        });
}
