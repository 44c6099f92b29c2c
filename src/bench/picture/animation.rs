//! Writes a looping GIF frame by frame.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, DynamicImage, Frame, RgbImage};
use tempfile::NamedTempFile;

/// A GIF counts time in these.
const TICK: Duration = Duration::from_millis(10);
/// Viewers slow down frames shorter than this.
const SHORTEST: Duration = Duration::from_millis(20);
/// How coarsely the palette of a frame with over 256 colours is chosen, from 1 to 30.
const QUANTISER_SPEED: i32 = 10;

/// A looping GIF that holds one frame in memory. The file appears at [`Animation::finish`].
pub struct Animation {
    path: PathBuf,
    file: NamedTempFile,
    encoder: GifEncoder<Relay>,
    encoded: Receiver<Vec<u8>>,
    /// The latest picture, which is held back in case the next is the same.
    held: Option<RgbImage>,
    /// Time pushed and not yet written: the held picture's, and what rounding left over.
    owed: Duration,
}

/// Hands the encoder's bytes back, because it would drop an error from its last write.
struct Relay(Sender<Vec<u8>>);

impl Write for Relay {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Animation {
    /// Starts an animation. A file already at `path` stays as it is until the end.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let replaceable = path.metadata().map_or(true, |old| old.is_file());
        ensure!(replaceable, "{}: it is not a regular file", failure(path));
        let folder = path.parent().unwrap_or(Path::new("."));
        // Made as any other file is, since a temporary one is private to its owner.
        let file = tempfile::Builder::new()
            .make_in(folder, |path| std::fs::File::create_new(path))
            .with_context(|| failure(path))?;
        let (sender, encoded) = channel();
        let mut encoder = GifEncoder::new_with_speed(Relay(sender), QUANTISER_SPEED);
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self {
            path: path.to_owned(),
            file,
            encoder,
            encoded,
            held: None,
            owed: Duration::ZERO,
        })
    }

    /// Shows `picture` for `duration`. Each distinct picture lasts at least 20 ms.
    pub fn push(&mut self, picture: &RgbImage, duration: Duration) -> Result<()> {
        if let Some(held) = &self.held {
            let ((width, height), (first_width, first_height)) =
                (picture.dimensions(), held.dimensions());
            ensure!(
                (width, height) == (first_width, first_height),
                "a frame of {width}x{height} cannot join an animation of {first_width}x{first_height}"
            );
        }
        if self.held.as_ref() != Some(picture) {
            self.write_held().with_context(|| failure(&self.path))?;
            self.held = Some(picture.clone());
        }
        self.owed = self.owed.saturating_add(duration);
        Ok(())
    }

    /// Ends the animation and puts its file in place.
    pub fn finish(self) -> Result<()> {
        let failure = failure(&self.path);
        self.close().context(failure)
    }

    fn close(mut self) -> Result<()> {
        ensure!(self.held.is_some(), "it has no frames");
        self.write_held()?;
        drop(self.encoder);
        drain(&self.encoded, &mut self.file)?;
        self.file.persist(&self.path)?;
        Ok(())
    }

    fn write_held(&mut self) -> Result<()> {
        let Some(picture) = self.held.take() else {
            return Ok(());
        };
        let ticks = self.owed.max(SHORTEST).as_millis() / TICK.as_millis();
        let shown = TICK * u32::from(u16::try_from(ticks).unwrap_or(u16::MAX));
        self.owed = self.owed.saturating_sub(shown).min(TICK);
        let pixels = DynamicImage::from(picture).into_rgba8();
        let delay = Delay::from_numer_denom_ms(shown.as_millis() as u32, 1);
        self.encoder
            .encode_frame(Frame::from_parts(pixels, 0, 0, delay))?;
        Ok(drain(&self.encoded, &mut self.file)?)
    }
}

fn drain(encoded: &Receiver<Vec<u8>>, file: &mut NamedTempFile) -> io::Result<()> {
    file.write_all(&encoded.try_iter().collect::<Vec<_>>().concat())
}

fn failure(path: &Path) -> String {
    format!("cannot write the animation {}", path.display())
}
