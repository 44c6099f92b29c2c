//! `rowscan sim --serve`: the simulated board on a pseudo-terminal.

mod pty;

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use self::pty::{Pty, asked_to_end, catch_signals};
use super::missing::Missing;
use super::recording::Recording;
use super::results::{results, verdict};
use super::{save, warn};
use crate::bench::host::packet::MOST_BYTES;
use crate::bench::host::serial::Serial;
use crate::export::write_files;
use crate::{Controller, Simulation, SimulationError};

/// With no traffic for this long, the picture is brought up to date and the clock stops.
const QUIET: Duration = Duration::from_millis(50);
/// The least time between pictures while traffic goes on.
const PICTURE_TIME: Duration = Duration::from_millis(500);
/// The bytes' worth of time that is simulated between looks at the terminal.
const SLICE: usize = 16;
/// More than a terminal holds, in reads, which is what may be left when a signal comes.
const LAST_READS: usize = 256;

struct Server<'a> {
    sim: Simulation,
    missing: Missing<'a>,
    pty: Pty,
    /// The line to a core that replies. A terminal's bytes go through its host driver instead.
    serial: Option<Serial>,
    /// The clocks after its last byte within which a request is answered.
    reply_clocks: u64,
    /// The clock until which the core may still reply.
    awake_until: u64,
    overran: bool,
}

impl Server<'_> {
    /// Carries bytes both ways, and says whether any came in.
    fn relay(&mut self, wait: Duration) -> Result<bool> {
        let bytes = self.pty.read(wait)?;
        let bench = &mut self.sim.bench;
        if let Some(serial) = &mut self.serial {
            serial.send(bench, &bytes);
            if bytes.is_empty() && bench.now() < self.awake_until {
                bench.run(serial.clocks(SLICE));
            }
            let reply = serial.receive(bench);
            self.pty.write(&reply);
            if !bytes.is_empty() || !reply.is_empty() {
                self.awake_until = bench.now() + self.reply_clocks + serial.clocks(SLICE);
            }
        } else {
            self.missing.follow(&bytes);
            match self.sim.send(&bytes) {
                Err(error @ SimulationError::Overrun) => {
                    if !std::mem::replace(&mut self.overran, true) {
                        warn(error);
                    }
                }
                sent => sent?,
            }
        }
        Ok(!bytes.is_empty())
    }

    fn is_replying(&self) -> bool {
        self.sim.clocks() < self.awake_until
    }

    /// Runs until the glass shows all that has come, and writes its picture.
    fn publish(&mut self, out: &Path) -> Result<()> {
        self.sim.settle()?;
        let mut files = results(&mut self.sim)?;
        files.retain(|(name, _)| name.ends_with(".png"));
        write_files(out, &files)?;
        // The core may have replied meanwhile.
        if let Some(serial) = &mut self.serial {
            self.pty.write(&serial.receive(&mut self.sim.bench));
        }
        Ok(())
    }
}

pub fn serve(controller: &Controller, out: &Path, waveform: bool, animation: bool) -> Result<()> {
    let design = controller.design();
    let (name, host) = (design.name(), &design.host);
    ensure!(
        host.bus.is_serial(),
        "`{name}` has no serial port: its bus is `{}`\n  = help: set bus = \"uart\" in [host]",
        host.bus.name()
    );
    catch_signals()?;
    let recording = (waveform || animation)
        .then(|| Recording::new(controller, out, waveform, animation))
        .transpose()?;
    let recorder = recording.as_ref().map(Recording::recorder);
    let replies = host.uart.filter(|_| host.has_registers());
    let mut server = Server {
        sim: Simulation::compiled(controller, false, recorder)?,
        missing: Missing::new(design),
        pty: Pty::open()?,
        serial: replies.map(|uart| Serial::new(design.clock_hz(), uart.baud.into())),
        reply_clocks: design.memory.erase_stall() + 64 * MOST_BYTES as u64,
        awake_until: 0,
        overran: false,
    };
    server.publish(out)?;
    say!("Serving `{name}` on {}", server.pty.path());
    let picture = out.join("panel.png");
    say!("{} follows the panel. Ctrl-C ends.", picture.display());

    // While the picture is out of date: when to renew it at the latest.
    let (mut due, mut pause) = (None, PICTURE_TIME);
    while !asked_to_end() {
        let was_replying = server.is_replying();
        let busy = server.relay(if was_replying { Duration::ZERO } else { QUIET })?;
        let now = Instant::now();
        if busy {
            due = due.or(Some(now + pause));
        }
        if due.is_some_and(|due| now > due || !(busy || was_replying)) {
            server.publish(out)?;
            pause = PICTURE_TIME.max(4 * now.elapsed());
            due = server.is_replying().then(|| Instant::now() + pause);
        }
    }
    for _ in 0..LAST_READS {
        if !server.relay(QUIET)? {
            break;
        }
    }

    let sim = &mut server.sim;
    sim.run(server.awake_until.saturating_sub(sim.clocks()));
    sim.settle()?;
    if let Some(recording) = &recording {
        recording.finish(sim.clocks(), &sim.picture())?;
    }
    save(out, &results(sim)?)?;
    recording.map(Recording::keep).transpose()?;
    verdict(sim)
}
