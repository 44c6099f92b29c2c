//! `rowscan send --raw-video`: frames from standard input, as fast as the link takes them.

use std::io::{IsTerminal, Read};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};
use image::RgbImage;

use super::board::Board;
use crate::Design;
use crate::bench::pack_dithered;
use crate::bench::picture::Dither;
use crate::cli::progress::Progress;
use crate::design::pixels::Bitmap;

const LARGEST_SIDE: u32 = 4096;

#[derive(clap::Args)]
pub struct RawVideo {
    /// Play rgb24 frames of this size from standard input, and drop those that the link has no time for
    #[arg(long, value_name = "WxH", value_parser = size, conflicts_with_all = ["image", "text", "loops", "choose_palette"])]
    raw_video: Option<(u32, u32)>,
    /// Read at most this many frames a second [default: as they come]
    #[arg(long, value_name = "N", requires = "raw_video", value_parser = rate)]
    fps: Option<f64>,
}

fn size(text: &str) -> Result<(u32, u32), String> {
    let side = |text: &str| {
        text.parse()
            .ok()
            .filter(|side| (1..=LARGEST_SIDE).contains(side))
    };
    let sides = text
        .split_once(['x', 'X'])
        .and_then(|(width, height)| side(width).zip(side(height)));
    sides.ok_or_else(|| format!("write it as in 400x240, with up to {LARGEST_SIDE} a side"))
}

fn rate(text: &str) -> Result<f64, String> {
    let rate = text
        .parse()
        .ok()
        .filter(|rate| (0.01..=1000.0).contains(rate));
    rate.ok_or_else(|| "give a rate from 0.01 to 1000".into())
}

/// A stream that a design can show.
pub struct Film {
    size: (u32, u32),
    period: Duration,
    bitmap: Bitmap,
}

impl RawVideo {
    /// The film, if one is asked for.
    pub fn check(&self, design: &Design) -> Result<Option<Film>> {
        let Some(size) = self.raw_video else {
            return Ok(None);
        };
        let bitmap = design.bitmap().with_context(|| {
            let name = design.name();
            format!("`{name}` shows text, and cannot take video\n  = help: use a design that shows a bitmap")
        })?;
        ensure!(
            !std::io::stdin().is_terminal(),
            "--raw-video reads standard input, and that is a terminal\n  = help: {}",
            advice(size)
        );
        Ok(Some(Film {
            size,
            period: self
                .fps
                .map_or(Duration::ZERO, |fps| Duration::from_secs_f64(1.0 / fps)),
            bitmap: bitmap.clone(),
        }))
    }
}

fn advice((width, height): (u32, u32)) -> String {
    format!("pipe in `ffmpeg -re -i FILM -s {width}x{height} -pix_fmt rgb24 -f rawvideo -`")
}

/// Hands the newest of a series to another thread, and forgets those that it was too slow for.
struct Latest<T> {
    /// The newest, and whether more may come.
    state: Mutex<(Option<T>, bool)>,
    changed: Condvar,
}

impl<T> Latest<T> {
    fn new() -> Arc<Self> {
        Arc::new(Self {
            state: Mutex::new((None, true)),
            changed: Condvar::new(),
        })
    }

    /// `None` ends the series.
    fn put(&self, item: Option<T>) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        match item {
            Some(item) => state.0 = Some(item),
            None => state.1 = false,
        }
        self.changed.notify_one();
    }

    fn take(&self) -> Option<T> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let state = self
            .changed
            .wait_while(state, |state| state.0.is_none() && state.1);
        state.unwrap_or_else(PoisonError::into_inner).0.take()
    }
}

impl Film {
    /// Reading, dithering and sending each have a thread, so that none waits for another. The last
    /// frame is always shown.
    pub fn play(&self, board: &mut Board, design: &Design) -> Result<()> {
        if let Some(palette) = &self.bitmap.palette {
            board.load_palette(palette)?;
        }
        let (raw, packed) = (Latest::new(), Latest::new());
        let (frames, size, period) = (raw.clone(), self.size, self.period);
        let reader = std::thread::spawn(move || {
            let count = read(size, period, &frames);
            frames.put(None);
            count
        });
        let (rows, bitmap, layout) = (packed.clone(), self.bitmap.clone(), design.traits.layout);
        std::thread::spawn(move || {
            while let Some(frame) = raw.take() {
                rows.put(Some(pack_dithered(
                    &bitmap,
                    layout,
                    &frame,
                    Dither::Ordered,
                )));
            }
            rows.put(None);
        });
        let (progress, mut shown) = (Progress::new(), 0u64);
        while let Some(rows) = packed.take() {
            shown += 1;
            board.show(&rows, &progress, &format!("frame {shown}"))?;
        }
        drop(progress);
        let count = reader
            .join()
            .map_err(|_| anyhow!("cannot read the video"))??;
        say!("Showed {shown} of {count} frames.");
        Ok(())
    }
}

/// Returns how many frames there were.
fn read((width, height): (u32, u32), period: Duration, frames: &Latest<RgbImage>) -> Result<u64> {
    let (mut input, bytes) = (
        std::io::stdin().lock(),
        3 * width as usize * height as usize,
    );
    let (mut count, mut due) = (0, None);
    loop {
        let mut frame = Vec::with_capacity(bytes);
        let read = input.by_ref().take(bytes as u64).read_to_end(&mut frame);
        let length = read.context("cannot read the video")?;
        if length == 0 && count > 0 {
            return Ok(count);
        }
        let frame = RgbImage::from_raw(width, height, frame).with_context(|| {
            format!(
                "the video ends {length} bytes into frame {}, which needs {bytes}\n  = help: {}",
                count + 1,
                advice((width, height))
            )
        })?;
        let time = *due.get_or_insert_with(Instant::now);
        std::thread::sleep(time.saturating_duration_since(Instant::now()));
        (count, due) = (count + 1, Some(time + period));
        frames.put(Some(frame));
    }
}
