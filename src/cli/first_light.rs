//! `rowscan new BOARD`: a test pattern on the board's own socket.

use anyhow::{Context, Result};

use crate::design::board::{Board, Pinout};
use crate::{Controller, Design};

/// What a board may be wired for, from the most ready to use: the models to try, and what to plug in.
const OUTLETS: [(Pinout, &[&str], &str); 4] = [
    (
        Pinout::Dvi,
        &["dvi-640x480", "dvi-800x600"],
        "a monitor on its HDMI socket",
    ),
    (
        Pinout::DviTransmitter,
        &["dvi-640x480"],
        "a monitor on a 12-bit DVI Pmod, in the sockets that `check` lists",
    ),
    (Pinout::Vga, &["vga-640x480"], "a VGA monitor"),
    (
        Pinout::Hub75,
        &["HUB75-64x32"],
        "a 64x32 LED panel on its first connector",
    ),
];
const ANY_PINS: (&[&str], &str) = (
    &["vga-640x480"],
    "a VGA monitor, through resistors on the pins that `check` lists",
);

/// The richest design that the board takes without a warning.
pub fn first_light(board: &Board) -> Result<String> {
    let is_wired = |pinout| board.wiring().iter().any(|group| group.pinout == pinout);
    let outlet = OUTLETS.into_iter().find(|outlet| is_wired(outlet.0));
    let (models, screen) = outlet.map_or(ANY_PINS, |(_, models, screen)| (models, screen));
    let pictures = [("rgb565", 1), ("index4", 2), ("index4", 4)];
    let mut texts =
        (models.iter()).flat_map(|model| pictures.map(|it| text(board, screen, model, it)));
    let is_sound = |text: &String| {
        let controller = Design::parse(text)
            .ok()
            .and_then(|design| Controller::new(&design).ok());
        controller.is_some_and(|core| core.pin_map().is_ok() && core.warnings().is_empty())
    };
    (texts.find(is_sound)).with_context(|| format!("there is no starter for {}", board.name()))
}

fn text(board: &Board, screen: &str, model: &str, (format, scale): (&str, u32)) -> String {
    format!(
        "# A test pattern for {screen}.\n\
         # Next: `rowscan build --program`, with this file's name. `rowscan sim` shows it without the board.\n\
         name = \"display\"\n\
         board = \"{}\"  # {}\n\n\
         [panel]\n\
         model = \"{model}\"\n\n\
         [pixels]\n\
         test_pattern = true  # until `rowscan send` writes a picture over the serial port\n\
         format = \"{format}\"\n\
         scale = {scale}",
        board.name(),
        board.description()
    )
}
