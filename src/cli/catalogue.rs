//! `rowscan list` and `rowscan new`.

use anyhow::{Result, anyhow};

use super::first_light::first_light;
use super::say_table;
use crate::design::board::Board;
use crate::design::panel::Kind;
use crate::design::preset::Preset;
use crate::design::reader::{Hertz, quoted, same_name, suggest};
use crate::{Controller, Design};

#[derive(clap::Args)]
pub struct New {
    /// A panel model, a kind or a board from `rowscan list`
    model: String,
}

pub fn list() -> Result<()> {
    let presets = Preset::all()?;
    for (kind, _) in Kind::ALL {
        say!("Panels of kind \"{kind}\"");
        let own = presets
            .iter()
            .map(|(preset, _)| preset)
            .filter(|preset| preset.kind == *kind);
        let rows: Vec<_> = own
            .map(|preset| {
                let mark = if preset.unconfirmed.is_empty() {
                    ""
                } else {
                    " *"
                };
                (
                    preset.model.as_str(),
                    format!("{}{mark}", preset.description),
                )
            })
            .collect();
        say_table(rows.iter().map(|(model, text)| (*model, text.as_str())));
    }
    say!("  * Some figures are unconfirmed: `rowscan check` names them.\n\nBoards");
    let boards = Board::built_in();
    say_table(
        boards
            .iter()
            .map(|board| (board.name(), board.description())),
    );
    Ok(())
}

pub fn new(arguments: &New) -> Result<()> {
    let (presets, wanted) = (Preset::all()?, arguments.model.trim());
    let boards = Board::built_in();
    if let Some(board) = boards.iter().find(|board| same_name(board.name(), wanted)) {
        say!("{}", first_light(board)?);
        return Ok(());
    }
    let find = |key: fn(&Preset) -> &str| {
        presets
            .iter()
            .find(|(preset, _)| same_name(key(preset), wanted))
    };
    let (preset, table) = find(|p| &p.model).or(find(|p| &p.kind)).ok_or_else(|| {
        let models = presets.iter().map(|(preset, _)| preset.model.as_str());
        let help = suggest(wanted, models.chain(boards.iter().map(Board::name)));
        anyhow!(
            "unknown model or board {}\n  = help: {help}",
            quoted(wanted)
        )
    })?;
    let clock = table.get::<Hertz>("pixel_clock")?.or(table.get("clock")?);

    // The first of these that makes a valid design, from the most ready to run.
    let mut refusal = anyhow!("there is no starter for {}", preset.model);
    for board in [Some("icebreaker"), Some("ulx3s-25f"), None] {
        let text = starter(preset, board, clock.unwrap_or(Hertz(12e6)));
        match accept(&text) {
            Ok(()) => {
                say!("{text}");
                return Ok(());
            }
            Err(error) => refusal = error,
        }
    }
    Err(refusal)
}

fn accept(text: &str) -> Result<()> {
    Controller::new(&Design::parse(text)?)?.pin_map()?;
    Ok(())
}

fn starter(preset: &Preset, board: Option<&str>, clock: Hertz) -> String {
    let Preset {
        model, description, ..
    } = preset;
    let (place, host, last_step) = match board {
        Some(board) => (
            format!(
                "board = \"{board}\"  # `rowscan list` shows the others; leave it out for a bare core\n\
                 # clock = \"{clock}\"  # the core's clock; on a board, the PLL makes it"
            ),
            "bus = \"uart\"  # or spi, 6800, 8080; inside a larger design: wishbone, axi-lite, native\n\
             baud = 1_000_000",
            "build",
        ),
        None => (
            format!(
                "clock = \"{clock}\"\n\
                 # No board: this panel needs more pins or memory than the iCEBreaker or the ULX3S has."
            ),
            "bus = \"wishbone\"  # or axi-lite, native, uart, spi, 6800, 8080",
            "generate",
        ),
    };
    let settings: String = preset
        .settings()
        .iter()
        .map(|line| format!("# {line}\n"))
        .collect();
    format!(
        "# {description}\n\
         # Next: `rowscan check`, `rowscan sim` and `rowscan {last_step}`, each with this file's name.\n\
         name = \"display\"  # the top module\n\
         {place}\n\n\
         [panel]\n\
         model = \"{model}\"\n\
         # The model's figures. Uncomment one to override it.\n\
         {settings}\n\
         [host]\n\
         {host}\n\
         # protocol = \"terminal\"  # text with escape sequences, in place of memory and registers"
    )
}
