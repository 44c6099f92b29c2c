//! Refresh and partial rewrite, for the panels that take their lines in any order.

use crate::blocks::Synchroniser;
use crate::blocks::host::BusyFlag;
use crate::blocks::ports::ChangeSender;
use crate::blocks::scan::{
    ConditionFlag, FifoPair, LatencyWitness, LineRatio, LineRatioController, RatioTable, Thermostat,
};
use crate::controller::registers::{CONTROL, STATUS, Slot};
use crate::controller::role::Role;
use crate::controller::top::Top;
use crate::controller::wiring::Wiring;
use crate::design::scan::{Condition, ROOM, Ratio, Ratios, Scan, Thermal};
use crate::end;
use crate::hdl::prelude::{Bit, Output, bits_for, low_bits};
use crate::hdl::{Assembly, End, Part, Wire};

const RATIO: Slot = Slot::new(
    "ratio",
    0x10,
    "M refresh lines alternate with N written lines.",
);
const IMAGE: Slot = Slot::new("image", 0x14, "What the picture is.");
pub const THERMAL: Slot = Slot::new("thermal", 0x18, "The temperature of the glass.");
const CONDITION: Slot = Slot::new("condition", 0x1c, "A second condition beside temperature.");
const TABLE: Slot = Slot::new("table", 0x80, "Chooses an entry of the ratio table.");
const TABLE_M: Slot = Slot::new("table_m", 0x84, "A write sets the chosen entry's M.");
const TABLE_N: Slot = Slot::new("table_n", 0x88, "A write sets the chosen entry's N.");

/// Adds all that chooses the lines, and returns the block that the driver asks.
pub fn add(
    wiring: &mut Wiring,
    scan: &Scan,
    changes: End<ChangeSender>,
) -> Part<LineRatioController> {
    let shared = wiring.shared;
    let top = &mut wiring.top;
    let (fifos, ratio) = FifoPair::with_lines(scan.lines)
        .and_then(|fifos| {
            Ok((
                fifos,
                LineRatioController::with_ratio(scan.lines, line_ratio(scan))?,
            ))
        })
        .expect("a checked design has sizes that the block takes");
    let fifos = top.add("fifos", fifos, |b| &mut b.clock);
    let ratio = top.add("ratio", ratio, |b| &mut b.clock);
    add_latency_witness(top, scan, &fifos, &ratio);
    top.join(changes, end!(fifos.changes));
    top.join(end!(ratio.queue), end!(fifos.queue));
    top.feed(end!(ratio.refresh_row), shared.refresh_row);
    top.feed(end!(ratio.refresh_row_last), shared.refresh_row_last);
    top.drive(shared.refresh_next, end!(ratio.refresh_next));
    top.drive(shared.refresh_restart, end!(ratio.refresh_restart));
    top.drive(shared.frame_done, end!(ratio.frame_done));
    let in_force = [top.wire(end!(ratio.m)), top.wire(end!(ratio.n))];

    show_busy(wiring, end!(ratio.busy));
    let doc = "With nothing written, refresh only now and then.";
    let low_power = wiring.setting(CONTROL.field("low_power", 1, 1, doc), scan.low_power.into());
    let doc = "M. With 0, only written lines are sent.";
    let m = RATIO.field("refresh_lines", 0, scan.bits, doc);
    let doc = "N. With 0, only refresh shows what is written.";
    let n = RATIO.field("partial_lines", 8, scan.bits, doc);
    let flag = scan.thermal.as_ref().map(|t| add_thermostat(wiring, t));
    let [m, n] = match scan.table.as_ref().zip(flag) {
        Some((table, flag)) => {
            wiring.status(m, in_force[0]);
            wiring.status(n, in_force[1]);
            add_table(wiring, table, scan.bits, flag)
        }
        None => [
            wiring.setting(m, scan.ratio.m),
            wiring.setting(n, scan.ratio.n),
        ],
    };
    wiring.top.feed(end!(ratio.refresh_lines), m);
    wiring.top.feed(end!(ratio.partial_lines), n);
    wiring.top.feed(end!(ratio.low_power), low_power);
    ratio
}

fn line_ratio(scan: &Scan) -> LineRatio {
    let mut ratio = LineRatio::adjustable(low_bits(scan.bits)).with_low_power();
    if !scan.early_end {
        ratio = ratio.padded();
    }
    if scan.deferred {
        ratio = ratio.changing_between_frames();
    }
    if scan.restarts {
        ratio = ratio.with_restart();
    }
    if scan.blanks {
        ratio = ratio.blanking_after_reset();
    }
    if scan.refills {
        ratio = ratio.refilling();
    }
    if scan.preempt == Some(true) {
        ratio = ratio.preempting();
    }
    ratio
}

/// Asserts the latencies that `rowscan check` prints.
fn add_latency_witness(
    top: &mut Assembly,
    scan: &Scan,
    fifos: &Part<FifoPair>,
    ratio: &Part<LineRatioController>,
) {
    let nominal = (scan.ratio.m, scan.ratio.n);
    let witness = LatencyWitness::new(nominal, scan.bound(scan.ratio), scan.any_bound())
        .excusing_restarts(scan.refills);
    let witness = top.add("latency", witness, |b| &mut b.clock);
    top.join(end!(fifos.watched_reported), end!(witness.reported));
    top.join(end!(fifos.watched_line), end!(witness.watched));
    top.join(end!(ratio.driver.start), end!(witness.sent));
    top.join(end!(ratio.driver.line), end!(witness.sent_line));
    // The bounds allow for the restarts that VSYNC makes, and not for those that the host asks for.
    match scan.refills {
        true => top.join(end!(ratio.refresh_restart), end!(witness.restart)),
        false => top.tie(end!(witness.restart), 0),
    }
    top.join(end!(ratio.m), end!(witness.m));
    top.join(end!(ratio.n), end!(witness.n));
}

/// Adds an asynchronous input, which reads as `idle` in reset, and returns it synchronised.
pub fn add_input(top: &mut Top, block: &str, port: (&str, u32, &str), idle: u32) -> Wire {
    let (name, width, doc) = port;
    let input = top.add(block, Synchroniser::new(width, idle), |b| &mut b.clock);
    let role = Role::CIRCUIT.asynchronous();
    top.input_to(role, name, width, doc, end!(input.raw));
    top.wire(end!(input.settled))
}

/// Returns the number of the threshold table, from the A/B switch or from the knob.
fn add_threshold_choice(wiring: &mut Wiring, thermal: &Thermal) -> Wire {
    let (field, port) = match bits_for(thermal.thresholds.len() as u32 - 1) {
        1 => {
            let doc = "Use threshold table B rather than A.";
            let pin = "High for threshold table B, and low for A. Asynchronous.";
            (
                THERMAL.field("use_thresholds_b", 8, 1, doc),
                ("threshold_switch", 1, pin),
            )
        }
        bits => {
            let doc = "The threshold table, from 0 for A.";
            let pin = "The threshold table in binary, from 0 for A. Asynchronous.";
            (
                THERMAL.field("threshold_table", 8, bits, doc),
                ("threshold_knob", bits, pin),
            )
        }
    };
    if !thermal.choice_from_port {
        return wiring.setting(field, thermal.choice);
    }
    // Every position is a sound table, so a contact that bounces needs no filter.
    let choice = add_input(&mut wiring.top, "selection", port, 0);
    wiring.status(field, choice);
    choice
}

/// Returns whether the second condition holds.
fn add_condition(wiring: &mut Wiring, condition: &Condition) -> Wire {
    let block = ConditionFlag::new(condition.threshold);
    let block = wiring.top.add("environment", block, |b| &mut b.clock);
    let field = CONDITION.field("condition", 0, 8, "The reading, from 0 to 255.");
    let raw = if condition.from_port {
        let reading = wiring.top.wire(end!(block.reading));
        wiring.status(field, reading);
        let doc = "A second reading beside temperature, from 0 to 255. Asynchronous.";
        add_input(&mut wiring.top, "gauge", ("condition", 8, doc), 0)
    } else {
        wiring.setting(field, 0)
    };
    wiring.top.feed(end!(block.condition), raw);
    let flag = wiring.top.wire(end!(block.flag));
    let doc = "The reading has reached its threshold.";
    wiring.status(CONDITION.field("condition_flag", 8, 1, doc), flag);
    flag
}

/// Returns the temperature flag.
fn add_thermostat(wiring: &mut Wiring, thermal: &Thermal) -> Wire {
    let block = Thermostat::new(&thermal.thresholds, thermal.heat_below, thermal.heat_until);
    let block = wiring.top.add("thermostat", block, |b| &mut b.clock);
    let doc = "Degrees Celsius, in two's complement.";
    let field = THERMAL.field("temperature", 0, 8, doc);
    let temperature = if thermal.from_port {
        let reading = wiring.top.wire(end!(block.reading));
        wiring.status(field, reading);
        let doc = "The glass, in degrees Celsius and two's complement. Asynchronous.";
        let idle = thermal.heat_until.cast_unsigned().into();
        add_input(&mut wiring.top, "sensor", ("temperature", 8, doc), idle)
    } else {
        wiring.setting(field, ROOM.cast_unsigned().into())
    };
    let choice = add_threshold_choice(wiring, thermal);
    wiring.top.feed(end!(block.temperature), temperature);
    wiring.top.feed(end!(block.choice), choice);
    if thermal.heater {
        let heater = wiring.top.wire(end!(block.heater));
        wiring.top.output(
            Role::CIRCUIT.optional(),
            "heater",
            1,
            "High to heat the glass.",
            heater,
        );
        wiring.status(STATUS.field("heater", 2, 1, "The heater is on."), heater);
    }
    let flag = wiring.top.wire(end!(block.flag));
    let doc = "How warm the glass is, from 0 for the coldest.";
    wiring.status(STATUS.field("temperature_flag", 4, 2, doc), flag);
    flag
}

/// Returns M and N.
fn add_table(wiring: &mut Wiring, ratios: &Ratios, bits: u32, flag: Wire) -> [Wire; 2] {
    let pairs = |page: &[Ratio]| page.iter().map(|r| (r.m, r.n)).collect();
    let pages = Vec::from_iter(ratios.pages().map(pairs));
    let table = RatioTable::new(&pages, bits, ratios.writable);
    let table = wiring.top.add("ratios", table, |b| &mut b.clock);
    let doc = "0 text, 1 line art, 2 natural image, 3 photo, 4 fine photo.";
    let image_type = wiring.setting(IMAGE.field("image_type", 0, 3, doc), ratios.image_type);
    let zero = wiring.top.constant(0);
    let condition = ratios.condition.as_ref().map(|c| add_condition(wiring, c));
    let (mut index, mut writes) = (zero, [(zero, zero); 2]);
    if ratios.writable {
        let (width, doc) = match condition {
            Some(_) => (
                6,
                "32 for the condition, plus four times the image type, plus the temperature flag.",
            ),
            None => (5, "Four times the image type, plus the temperature flag."),
        };
        index = wiring.setting(TABLE.field("table_index", 0, width, doc), 0);
        let fields = [
            TABLE_M.field("table_refresh_lines", 0, bits, "The entry's new M."),
            TABLE_N.field("table_partial_lines", 0, bits, "The entry's new N."),
        ];
        writes = fields
            .map(|field| wiring.command(field))
            .map(|w| (w.strobe, w.data));
    }
    let top = &mut wiring.top;
    top.feed(end!(table.image_type), image_type);
    top.feed(end!(table.flag), flag);
    top.feed(end!(table.condition), condition.unwrap_or(zero));
    top.feed(end!(table.index), index);
    [0, 1].map(|k| {
        top.feed(end!(table.write[k]), writes[k].0);
        top.feed(end!(table.write_data[k]), writes[k].1);
        top.wire(end!(table.lines[k]))
    })
}

/// Makes `status.busy` of the panel's own flag, and of all the work that has yet to get that far.
pub fn show_busy(wiring: &mut Wiring, panel: End<Output<Bit>>) {
    let (design, shared, text) = (wiring.design, wiring.shared, wiring.text);
    let panel = wiring.top.wire(panel);
    wiring.top.bind(text.panel_busy, panel);
    if !design.host.has_registers() {
        return wiring.top.tie_low(&[shared.busy]);
    }
    wiring.count_as_busy("erasing", "An erase is running.", shared.erasing);
    let (top, work) = (&mut wiring.top, &wiring.work);
    let flag = BusyFlag::new(work.iter().map(|work| (work.name, work.doc)));
    let flag = top.add("activity", flag, |b| &mut b.clock);
    for (k, work) in work.iter().enumerate() {
        top.feed(end!(flag.work[k]), work.wire);
    }
    let lines_wait = if design.source.spreads_rows() {
        text.busy
    } else {
        panel
    };
    top.feed(end!(flag.lines_wait), lines_wait);
    top.drive(shared.busy, end!(flag.busy));
    let doc = "The glass has yet to show a write, or to be blanked after reset.";
    wiring.status(STATUS.field("busy", 1, 1, doc), shared.busy);
}
