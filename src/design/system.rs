//! `memory.kind = "system"`: how the picture comes from the host's memory, and in how much time.

use super::host::{Host, Reader};
use super::memory::Memory;
use super::pixels::Bitmap;
use super::reader::{Hertz, Result, Seconds, Table};
use super::traits::{Order, Traits};
use super::{Context, Fact, Source};

/// The words of a burst. The memory takes a clock for each, and one more for the burst.
const BURST_WORDS: u64 = 16;
/// The most clocks of the core, and of the bus, that asking for a row and hearing of its end take.
const OVERHEAD: [u64; 2] = [14, 10];
/// What a panel that can wait survives, unless the design says.
const USUAL_STALL: Seconds = Seconds(50e-6);
const LONGEST_STALL: Seconds = Seconds(1e-3);
/// The share of a frame that waiting for rows may add without a warning.
const NOTICED_WAIT: f64 = 0.25;
const MOST_SLOTS: u32 = 32;

/// When rows are fetched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Schedule {
    /// Ahead of a raster, into this many slots.
    Ahead(u32),
    /// As the driver asks. It is kept waiting for at most this many clocks.
    OnDemand(u32),
}

/// A picture in the host's memory.
#[derive(Clone, Debug)]
pub struct System {
    pub reader: Reader,
    pub schedule: Schedule,
    /// The time of a row's fetch from a memory that never stalls.
    pub fetch: Seconds,
    /// The most that the memory may add to that.
    pub stall: Seconds,
    bus_clock: Hertz,
    /// The bytes that a frame reads.
    frame_bytes: u64,
}

impl System {
    /// `patience` is the clocks that the panel's driver can wait for a line.
    pub(super) fn read(
        context: &Context,
        (traits, patience): (&Traits, u64),
        source: &Source,
        memory: &Memory,
        host: &Host,
    ) -> Result<Self> {
        let table = context.table("memory")?;
        let (reader, bitmap) = suit(context, &table, source, host)?;
        let (clock, bus_clock) = (context.clock, host.clock.unwrap_or(context.clock));
        let words = u64::from(memory.contents.words);
        // Each Wishbone burst is also followed by an idle clock.
        let bursts = words.div_ceil(BURST_WORDS) + 1;
        let bus_clocks = words + 2 * bursts + OVERHEAD[1];
        let fetch = bus_clock.time_of(bus_clocks).0 + clock.time_of(OVERHEAD[0]).0;
        let wanted: Option<Seconds> = table.get("stall")?;
        if wanted.is_some_and(|stall| stall > LONGEST_STALL) {
            let error = table.error("stall", "no panel can be kept waiting that long");
            return Err(error.help(format!("use at most {LONGEST_STALL}")));
        }
        let least = fetch + wanted.map_or(0.0, |stall| stall.0);
        // The longest that any row may take, and the time between two rows.
        let (schedule, window, pace) = match (traits.order, traits.raster_pixels) {
            (Order::Raster, Some(pixels)) => {
                let line = clock.time_of(u64::from(pixels * traits.pixel_clocks)).0;
                let (row, blanking) = (
                    line * f64::from(bitmap.scale),
                    traits.frame.0 - line * f64::from(traits.height),
                );
                let slots = ((least.min(blanking) / row).ceil() as u32 + 1).next_power_of_two();
                let slots = slots.clamp(2, MOST_SLOTS);
                let window = (row * f64::from(slots - 1)).min(blanking);
                (Schedule::Ahead(slots), window, row.min(window))
            }
            _ if patience == 0 => {
                let message = "this panel takes its lines at fixed times, in an order of its own, \
                    so they cannot come from the host's memory";
                return Err(table.error("kind", message).help("use kind = \"auto\""));
            }
            _ => {
                let asked = Seconds(fetch + wanted.unwrap_or(USUAL_STALL).0).clocks(clock);
                let clocks = asked
                    .min(patience.saturating_sub(OVERHEAD[0]))
                    .min(u32::MAX.into());
                let window = clock.time_of(clocks).0;
                (Schedule::OnDemand(clocks as u32), window, window)
            }
        };
        if fetch > pace {
            let allowed = match pace > 0.0 {
                true => format!("allows {:.1}", Seconds(pace)),
                false => "cannot wait".into(),
            };
            let message = format!(
                "a row takes {:.1} to read at {bus_clock}, and the panel {allowed}",
                Seconds(fetch)
            );
            let needed = Hertz(bus_clocks as f64 / (pace - clock.time_of(OVERHEAD[0]).0));
            let error = table.error("kind", message);
            return Err(match (1.0..490e6).contains(&needed.0) {
                true => error.help(format!(
                    "set `host.clock` to at least {}",
                    Hertz((needed.0 * 1.01 / 1e3).ceil() * 1e3)
                )),
                false => error.help("use kind = \"auto\"").help("or raise `clock`"),
            });
        }
        if least > window * (1.0 + 1e-9) {
            let most = ((window - fetch) * 1e9).floor();
            let error = table.error("stall", "this panel cannot ride out such a stall");
            return Err(error.help(format!("use stall = \"{most} ns\", or less")));
        }
        let reads = match schedule {
            Schedule::Ahead(_) => bitmap.height,
            Schedule::OnDemand(_) => bitmap.height * bitmap.scale,
        };
        let waits = Seconds(fetch * f64::from(reads));
        if matches!(schedule, Schedule::OnDemand(_)) && waits.0 > NOTICED_WAIT * traits.frame.0 {
            let message = format!(
                "reading its rows can add {waits:.1} to each frame of {:.1}",
                traits.frame
            );
            let key = host.clock.map_or("clock", |_| "host.clock");
            let warning = table.error("kind", message).help(format!("raise `{key}`"));
            context.reading.warn(warning);
        }
        Ok(Self {
            reader,
            schedule,
            fetch: Seconds(fetch),
            stall: Seconds(window - fetch),
            bus_clock,
            frame_bytes: 4 * words * u64::from(reads),
        })
    }

    /// The rows that the line buffer holds.
    pub fn slots(&self) -> u32 {
        match self.schedule {
            Schedule::Ahead(slots) => slots,
            Schedule::OnDemand(_) => 1,
        }
    }

    /// The longest stall, in whole clocks of the bus.
    pub fn stall_clocks(&self) -> u64 {
        (self.stall.0 * self.bus_clock.0) as u64
    }

    pub(super) fn facts(&self, traits: &Traits) -> Vec<Fact> {
        let rate = self.frame_bytes as f64 / traits.frame.0;
        let share = 100.0 * rate / (4.0 * self.bus_clock.0);
        let (rate, unit) = if rate < 1e6 {
            (rate / 1e3, "kB/s")
        } else {
            (rate / 1e6, "MB/s")
        };
        let fetch = self.fetch;
        let (limit, effect) = match self.schedule {
            Schedule::Ahead(slots) => (
                "",
                format!("a row takes {fetch:.1}, and {slots} are buffered"),
            ),
            Schedule::OnDemand(_) => (
                "up to ",
                format!(
                    "each line waits {fetch:.1} for its row, which the panel's figures leave out"
                ),
            ),
        };
        let bandwidth = format!(
            "{limit}{rate:.1} {unit}, a word in {share:.1} % of the bus's clocks\n{effect}"
        );
        let stall = format!(
            "{:.1} ({} clocks of the bus); a longer one blanks lines and sets `underrun`",
            self.stall,
            self.stall_clocks()
        );
        vec![
            Fact::new("bandwidth", bandwidth),
            Fact::new("longest stall", stall),
        ]
    }
}

/// Refuses what cannot go with the host's memory.
fn suit<'a>(
    context: &Context,
    table: &Table,
    source: &'a Source,
    host: &Host,
) -> Result<(Reader, &'a Bitmap)> {
    let reader = host.bus.reader().ok_or_else(|| {
        let message = format!(
            "the core cannot read the host's memory over `{}`",
            host.bus.name()
        );
        (table.error("kind", message).help("use kind = \"auto\""))
            .help("or a host on `wishbone` or `axi-lite`")
    })?;
    let bitmap = source.bitmap().ok_or_else(|| {
        let error = table.error("kind", "text is small, and its cells stay in the core");
        error.help("use kind = \"auto\"")
    })?;
    if context.board.is_some() {
        let error = table.error(
            "kind",
            "a board's pins cannot carry the bus to the host's memory",
        );
        return Err(error
            .help("use kind = \"auto\"")
            .help("or remove `board`, and put the core in a SoC"));
    }
    let pixels = context.table("pixels")?;
    if bitmap.buffers > 1 {
        let error = pixels.error(
            "buffers",
            "the host's memory holds as many pages as the host likes",
        );
        return Err(error.help("remove `buffers`, and flip by writing the `framebuffer` register"));
    }
    if !bitmap.orientation.is_upright() {
        let key = if pixels.has("rotate") {
            "rotate"
        } else {
            "mirror"
        };
        let message =
            "the core turns a picture as it is written, and sees no write to the host's memory";
        return Err(pixels
            .error(key, message)
            .help("remove `rotate` and `mirror`, and turn it in software"));
    }
    Ok((reader, bitmap))
}
