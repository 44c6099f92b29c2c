//! Parallel e-paper.

use super::addressed::{THERMAL, add_input, show_busy};
use super::i2c;
use crate::blocks::Synchroniser;
use crate::blocks::panel::paper::{
    GlassMemory, GlassShape, PaperDriver, PaperTiming, PowerPlan, PowerSequencer, Rails,
    RefreshPlayer, RefreshPolicy, RowFlags, Run, TemperatureRange,
};
use crate::blocks::panel::ram::I2cLink;
use crate::blocks::panel::storage::{StagedWriter, Staging};
use crate::controller::feed::Feed;
use crate::controller::registers::{COMMAND, STATUS};
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::design::panel::paper::{self, Paper, Power, Sensor, Supply};
use crate::design::scan::ROOM;
use crate::end;
use crate::hdl::{Part, Wire};

const TPS65185_ADDRESS: u8 = 0x68;

pub fn add(wiring: &mut Wiring, panel: &Paper, feed: Feed) {
    let Paper {
        width,
        height,
        bits,
        clocks,
        ..
    } = *panel;
    let longest_move = panel
        .ranges
        .iter()
        .map(|range| range.swing / clocks.drive)
        .max();
    let glass = GlassMemory::new(GlassShape {
        width,
        height,
        bits,
        moves: longest_move.zip(panel.moving_runs),
        skips: panel.skips,
        huge: wiring.design.memory.panel_huge,
    });
    let driver = PaperDriver::new(PaperTiming {
        dot: clocks.dot,
        latch_periods: panel.limits.latch_clocks,
        latch: clocks.latch,
        gate: clocks.gate,
        longest_drive: panel.longest_drive(),
        first_edge: panel.limits.first_edge,
        frame: panel.frame,
    });
    let run = |&paper::Run {
                   codes,
                   frames,
                   clocks,
               }: &paper::Run| Run {
        codes,
        frames,
        clocks,
    };
    let waveforms = |range: &paper::Range| {
        range
            .waveforms
            .each_ref()
            .map(|runs| runs.iter().map(run).collect())
    };
    let player = RefreshPlayer::new(&Vec::from_iter(panel.ranges.iter().map(waveforms)), bits);
    let policy = RefreshPolicy::new(panel.refresh_after, panel.idle_delay);
    let writer = StagedWriter::for_panel(width, height, 1, Staging::by_frames())
        .expect("a checked design has sizes that the block takes");

    let range = add_temperature(wiring, panel);
    let doc = "Flashes the whole panel and rewrites it, against ghosts.";
    let commanded = wiring
        .command(COMMAND.field("full_refresh", 2, 1, doc))
        .pulse;
    let (top, shared) = (&mut wiring.top, wiring.shared);
    let rows = top.add("rows", RowFlags::new(height), |b| &mut b.clock);
    let writer = top.add("writer", writer, |b| &mut b.clock);
    let glass = top.add("glass", glass, |b| &mut b.clock);
    let player = top.add("player", player, |b| &mut b.clock);
    let policy = top.add("policy", policy, |b| &mut b.clock);
    let driver = top.add("driver", driver, |b| &mut b.clock);
    top.join(feed.changes, end!(rows.changes));
    top.join(feed.pixels, end!(glass.pixels));
    top.join(end!(rows.band), end!(writer.band));
    top.join(end!(rows.busy), end!(writer.queued));
    top.join(end!(rows.dirty), end!(glass.dirty));
    top.join(end!(glass.clear), end!(rows.clear));
    top.join(end!(writer.doses.line), end!(rows.line));
    top.join(end!(writer.doses), end!(glass.work));
    top.join(end!(writer.slice), end!(driver.slice));
    top.join(end!(writer.wipe_waits), end!(glass.wipe_waits));
    top.join(end!(writer.doses.open), end!(player.open));
    top.join(end!(writer.doses.whole), end!(player.rewriting));
    top.join(end!(glass.lightens), end!(driver.lightens));
    top.join(end!(glass.updated), end!(policy.updated));
    top.join(end!(player.frame), end!(glass.frame));
    top.join(end!(player.frame.afresh), end!(driver.afresh));
    top.join(end!(player.row_clocks), end!(driver.row_clocks));
    top.join(end!(player.more), end!(writer.repeats));
    top.join(end!(player.stale), end!(policy.stale));
    top.join(end!(policy.wipe), end!(writer.wipe));
    for (from, readers) in [
        (
            end!(writer.slice.erase),
            vec![end!(glass.clearing), end!(player.clearing)],
        ),
        (
            end!(writer.slice.all),
            vec![end!(glass.wiping), end!(player.wiping), end!(policy.wiping)],
        ),
        (
            end!(writer.busy),
            vec![
                end!(glass.writing),
                end!(policy.writing),
                end!(driver.writing),
            ],
        ),
        (
            end!(writer.pass_done),
            vec![
                end!(player.pass_done),
                end!(policy.pass_done),
                end!(driver.pass_done),
            ],
        ),
    ] {
        let wire = top.wire(from);
        readers
            .into_iter()
            .for_each(|reader| top.feed(reader, wire));
    }
    top.feed(end!(player.range), range);
    top.feed(end!(policy.commanded), commanded);
    top.feed(end!(writer.erasing), shared.erasing);
    top.feed(end!(writer.display_on), shared.display_on);
    top.feed(end!(glass.display_on), shared.display_on);
    top.drive(shared.frame_done, end!(writer.pass_done));
    top.tie_low(&[shared.refresh_next, shared.refresh_restart]);

    let role = Role::PANEL.advice("The rails and VCOM need a supply of their own. A wrong VCOM or order of rails harms the panel.");
    top.output_from(
        role,
        "epd_d",
        8,
        "Four dots, with the first on 7:6. 01 darkens, and 10 lightens.",
        end!(driver.data),
    );
    for (name, doc, pin) in [
        ("epd_cl", "epd_d is taken as this rises.", end!(driver.cl)),
        ("epd_le", "Latches a row.", end!(driver.le)),
        (
            "epd_oe",
            "Enables the source driver's outputs.",
            end!(driver.oe),
        ),
        (
            "epd_sth",
            "Low while a row is shifted. Some panels call it SPH.",
            end!(driver.sth),
        ),
        (
            "epd_ckv",
            "Selects the next row as it rises.",
            end!(driver.ckv),
        ),
        ("epd_spv", "Low to start a frame.", end!(driver.spv)),
        (
            "epd_mode",
            "Enables the gate driver's outputs.",
            end!(driver.mode),
        ),
    ] {
        top.output_from(Role::PANEL, name, 1, doc, pin);
    }

    let power = add_power(wiring, &panel.power);
    let top = &mut wiring.top;
    top.join(end!(driver.busy), end!(power.wanted));
    top.join(end!(power.live), end!(driver.live));
    top.join(end!(power.ready), end!(driver.ready));
    let lost = top.wire(end!(power.lost));
    for reader in [end!(driver.lost), end!(player.lost), end!(policy.lost)] {
        top.feed(reader, lost);
    }
    for (name, doc, busy) in [
        (
            "asking",
            "A full refresh has been asked for.",
            end!(policy.wipe),
        ),
        ("scanning", "A frame is under way.", end!(driver.busy)),
    ] {
        let busy = wiring.top.wire(busy);
        wiring.count_as_busy(name, doc, busy);
    }
    show_busy(wiring, end!(writer.busy));
}

/// Returns the range that the temperature is in.
fn add_temperature(wiring: &mut Wiring, panel: &Paper) -> Wire {
    if panel.sensor == Sensor::None {
        return wiring.top.constant(0);
    }
    let thresholds = Vec::from_iter(panel.ranges.iter().skip(1).map(|range| range.from));
    let block = wiring
        .top
        .add("warmth", TemperatureRange::new(&thresholds, ROOM), |b| {
            &mut b.clock
        });
    let field = THERMAL.field("temperature", 0, 8, "Degrees Celsius, in two's complement.");
    let room = ROOM.cast_unsigned().into();
    let temperature = if panel.sensor == Sensor::Port {
        let reading = wiring.top.wire(end!(block.reading));
        wiring.status(field, reading);
        let doc = "The glass, in degrees Celsius and two's complement. Asynchronous.";
        add_input(&mut wiring.top, "sensor", ("temperature", 8, doc), room)
    } else {
        wiring.setting(field, room)
    };
    wiring.top.feed(end!(block.temperature), temperature);
    wiring.top.wire(end!(block.range))
}

fn add_power(wiring: &mut Wiring, power: &Power) -> Part<PowerSequencer> {
    let (rails, enables): (_, &[_]) = match power.supply {
        Supply::Pins { .. } => (
            Rails::Pins,
            &[
                ("epd_vdd_en", "High switches on the panel's 3.3 V."),
                ("epd_vneg_en", "High switches on -15 V."),
                ("epd_vee_en", "High switches on -20 V."),
                ("epd_vpos_en", "High switches on +15 V."),
                ("epd_vgg_en", "High switches on +22 V."),
                ("epd_vcom_en", "High switches on VCOM."),
            ],
        ),
        Supply::Tps65185 { vcom } => (
            Rails::Tps65185 { vcom },
            &[
                ("epd_wakeup", "The TPS65185's WAKEUP."),
                ("epd_pwrup", "Its PWRUP."),
                ("epd_vcom_ctrl", "Its VCOM_CTRL."),
            ],
        ),
    };
    let plan = PowerPlan {
        rails,
        tick: power.tick,
        idle: Power::ticks(power.idle),
        discharge: Power::ticks(power.discharge),
        patience: Power::ticks(power.good_wait),
    };
    let (top, pin) = (&mut wiring.top, Role::PANEL.goes_to("the panel's supply"));
    let block = top.add("power", PowerSequencer::new(&plan), |b| &mut b.clock);
    let pulled = pin.advice("Pull the supply's enables down with 1 kΩ, so that the rails stay off until the FPGA is configured.");
    for (k, &(name, doc)) in enables.iter().enumerate() {
        top.output_from(pulled, name, 1, doc, end!(block.enables[k]));
    }
    if let Supply::Pins { .. } = power.supply {
        top.tie(end!(block.link.ready), 0);
        top.tie(end!(block.link.idle), 0);
    }
    if power.supply == (Supply::Pins { has_good: false }) {
        top.tie(end!(block.good), 1);
        return block;
    }
    let good = top.add("power_good", Synchroniser::new(1, 0), |b| &mut b.clock);
    let doc = "High while the high rails are within their limits. Asynchronous.";
    top.input_to(pin.asynchronous(), "epd_pwr_good", 1, doc, end!(good.raw));
    let (good, fault) = (top.wire(end!(good.settled)), top.wire(end!(block.fault)));
    top.feed(end!(block.good), good);
    let doc = "Power good has fallen, or did not come. The core tries again.";
    wiring.event(STATUS.field("power_fault", 12, 1, doc), fault);
    if let Supply::Tps65185 { .. } = power.supply {
        let link = I2cLink::new(TPS65185_ADDRESS, power.quarter);
        let link = i2c::add(wiring, link, end!(block.link), ["epd_scl", "epd_sda"], pin);
        wiring.top.join(end!(block.register), end!(link.register));
    }
    block
}
