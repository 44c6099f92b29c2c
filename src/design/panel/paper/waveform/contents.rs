//! What every format of waveform file is read into.

use std::path::Path;

use crate::design::reader::{Hertz, read_limited};

const LARGEST_FILE: u64 = 64 << 20;
pub const MOST_FRAMES: usize = 1024;
pub const MOST_RANGES: usize = 32;

/// What is wrong with a file.
pub type Result<T> = std::result::Result<T, String>;

/// The pixel code for each move, by the level that it is from and then the one that it is to: 0
/// rests, 1 darkens and 2 lightens.
pub type Frame = [[u8; 16]; 16];

/// A mode at one temperature.
#[derive(Clone, Default)]
pub struct Table {
    pub frames: Vec<Frame>,
    /// The seconds for which each frame drives a row, if the file says.
    pub times: Vec<f64>,
}

/// A file as it is read.
pub struct Contents {
    /// The lowest temperature of each range, and the top of the last.
    pub bounds: (Vec<i64>, Option<i64>),
    /// Each mode's name, and its table for each range.
    pub modes: Vec<(String, Vec<Table>)>,
    pub frame_rate: Option<Hertz>,
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_limited(path, LARGEST_FILE, "the waveform").map_err(|error| error.message().to_owned())
}

/// A file's code as ours. Its 3 rests too, and any higher one needs more voltages than two.
pub fn code(value: u64) -> Result<u8> {
    match value {
        0..=3 => Ok(value as u8 % 3),
        _ => Err(format!(
            "it has the code {value}, so it is multi-voltage or damaged"
        )),
    }
}
