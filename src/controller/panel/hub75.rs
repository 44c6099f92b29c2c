//! A HUB75 panel's driver, register and ports.

use crate::blocks::grey::{BitPlanes, Channel, PwmPlanes, Slicer};
use crate::blocks::panel::hub75::{
    ChipSetup, ColumnShifter, LightTimer, PassSequencer, RowBuffer, RowSelector, ScanTest,
    Selection, Slot as BandSlot, WallShape,
};
use crate::controller::feed::Feed;
use crate::controller::registers::{CONTROL, Slot};
use crate::controller::role::{Fit, Role};
use crate::controller::top::Top;
use crate::controller::wiring::Wiring;
use crate::design::board::Pinout;
use crate::design::panel::hub75::{Hub75, Method, RowSelect};
use crate::end;
use crate::hdl::{Assembly, Part, Wire};

const PIN: Role = Role::PANEL.of(Pinout::Hub75);
/// The connector has five address pins, A to E.
const ADDRESS: Role = PIN.fit(Fit::Padded(5));
const LEVELS: &str =
    "HUB75 panels run at 5 V and some misread 3.3 V. Buffer the signals, and pull OE up.";

const BRIGHTNESS: Slot = Slot::new("brightness", 0x70, "How bright the LEDs are.");

/// The blocks that the others connect to.
struct Driver {
    rows: Part<RowBuffer>,
    shifter: Part<ColumnShifter>,
    sequencer: Part<PassSequencer>,
}

pub fn add(wiring: &mut Wiring, panel: &Hub75, feed: Feed) {
    let mut doc = "From 0 for dark to 255. Greys keep their proportions.".to_owned();
    if panel.max_brightness < 255 {
        doc += &format!(" More than {0} counts as {0}.", panel.max_brightness);
    }
    let brightness = wiring.setting(BRIGHTNESS.field("brightness", 0, 8, &doc), panel.brightness);
    let doc = "1 shows the scan test in place of the picture.";
    let testing = panel.scan_test.map(|step| {
        (
            wiring.setting(CONTROL.field("scan_test", 5, 1, doc), 1),
            step,
        )
    });
    let (top, shared, timing) = (&mut wiring.top, wiring.shared, &panel.timing);
    let ports = panel.wall.ports;

    let rows = RowBuffer::new(&shape(panel), panel.layout.bits());
    let rows = top.add("rows", rows, |b| &mut b.clock);
    let shifter = ColumnShifter::new(
        (timing.columns, ports),
        timing.half_period,
        panel.falling_edge,
        timing.latch_clocks,
    );
    let shifter = top.add("shifter", shifter, |b| &mut b.clock);
    let sequencer = PassSequencer::new(timing.scan, timing.gap);
    let sequencer = top.add("sequencer", sequencer, |b| &mut b.clock);
    let weights = match timing.method {
        Method::Bcm => timing.bits,
        Method::Pwm => 1,
    };
    let limit = panel.max_brightness;
    let timer = LightTimer::new(weights, timing.unit_bits, timing.step_bits(), limit);
    let timer = top.add("timer", timer, |b| &mut b.clock);

    top.join(feed.pixels, end!(rows.pixels));
    top.feed(end!(rows.started), shared.started);
    top.drive(shared.frame_done, end!(rows.frame_done));
    top.join(end!(rows.full), end!(sequencer.row_ready));
    top.join(end!(rows.row), end!(sequencer.row));
    top.join(end!(sequencer.next_row), end!(rows.advance));
    top.join(end!(shifter.tick), end!(rows.read));
    top.join(end!(shifter.column), end!(rows.read_column));
    top.join(end!(shifter.lower), end!(rows.read_lower));
    top.join(end!(sequencer.shift), end!(shifter.start));
    top.join(end!(sequencer.latch), end!(shifter.latch));
    top.join(end!(shifter.awaits_latch), end!(sequencer.shift_done));
    top.join(end!(shifter.trailing), end!(sequencer.trailing));
    top.join(end!(shifter.lat), end!(sequencer.lat));
    top.join(end!(sequencer.latched), end!(timer.latched));
    top.join(end!(sequencer.first_pass), end!(timer.first));
    top.join(end!(sequencer.light), end!(timer.start));
    top.join(end!(timer.busy), end!(sequencer.light_busy));
    top.join(end!(timer.lighting), end!(sequencer.lighting));
    top.join(end!(timer.oe_n), end!(sequencer.oe_n));
    top.feed(end!(timer.brightness), brightness);
    top.feed(end!(timer.display_on), shared.display_on);

    let [a, b, c] = panel.colour_order.map(|k| ["red", "green", "blue"][k]);
    let data = |half| {
        let more = if ports > 1 {
            " The next chain down has the next three."
        } else {
            ""
        };
        format!("Data for the {half} half: bit 0 {a}, 1 {b}, 2 {c}.{more}")
    };
    top.output_from(
        PIN,
        "hub_rgb0",
        3 * ports,
        &data("upper"),
        end!(shifter.rgb0),
    );
    top.output_from(
        PIN,
        "hub_rgb1",
        3 * ports,
        &data("lower"),
        end!(shifter.rgb1),
    );
    let doc = "The pair of rows: bit 0 is A.";
    let pins = panel.row_select.pins(timing.scan);
    if let Some(selection) = selection(panel) {
        let selector = top.add("row_select", RowSelector::new(selection, timing.gap), |b| {
            &mut b.clock
        });
        top.join(end!(sequencer.latched), end!(selector.latched));
        top.join(end!(sequencer.first_pass), end!(selector.first));
        top.join(end!(sequencer.address), end!(selector.row));
        top.join(end!(selector.busy), end!(sequencer.selecting));
        top.join(end!(timer.oe_n), end!(selector.oe_n));
        let doc = format!(
            "Selects the rows in the way of `{}`: bit 0 is A.",
            panel.row_select.name()
        );
        top.output_from(ADDRESS, "hub_addr", pins, &doc, end!(selector.address));
    } else {
        top.tie(end!(sequencer.selecting), 0);
        top.output_from(ADDRESS, "hub_addr", pins, doc, end!(sequencer.address));
    }
    let doc = match panel.falling_edge {
        false => "The shift clock. The panel takes data as it rises.",
        true => "The shift clock. The panel takes data as it falls.",
    };
    top.output_from(
        PIN.advice(LEVELS),
        "hub_clk",
        1,
        doc,
        end!(shifter.shift_clock),
    );
    let doc = "High to latch the shifted row.";
    top.output_from(PIN, "hub_lat", 1, doc, end!(shifter.lat));
    let doc = "Low to light the LEDs. High in reset.";
    top.output_from(PIN.idles_high(), "hub_oe_n", 1, doc, end!(timer.oe_n));

    let driver = Driver {
        rows,
        shifter,
        sequencer,
    };
    (0..ports as usize).for_each(|port| driver.add_grey(top, panel, port));
    driver.add_setup(top, panel);
    driver.add_scan_test(top, panel, testing);
}

fn shape(panel: &Hub75) -> WallShape {
    let (wall, map) = (&panel.wall, &panel.map);
    let mut bands = Vec::from_iter((0..).zip(&map.order));
    bands.sort_by_key(|(_, band)| band.number);
    // With one band, the panels of a row are as good as one.
    let block = if map.is_plain() {
        wall.size().0
    } else {
        map.block
    };
    WallShape {
        scan: map.scan,
        block,
        blocks: wall.size().0 / block,
        bands: bands
            .into_iter()
            .map(|(place, band)| BandSlot {
                place,
                reversed: band.reversed,
            })
            .collect(),
        alternates: map.alternates,
        turned: (0..wall.rows).map(|row| wall.is_turned(row)).collect(),
        from_top: !wall.from_bottom,
        ports: wall.ports,
    }
}

fn selection(panel: &Hub75) -> Option<Selection> {
    const B: u32 = 2;
    const C: u32 = 4;
    let (select, scan) = (panel.row_select, panel.timing.scan);
    let plain = Selection {
        pins: select.pins(scan),
        bits: [select.clocks(scan); 2],
        ..Selection::default()
    };
    Some(match select {
        RowSelect::Binary => return None,
        RowSelect::Direct => Selection {
            direct: true,
            data: 1,
            ..plain
        },
        RowSelect::Sm5266p => Selection {
            data: B,
            enable: C,
            binary: 0x18,
            ..plain
        },
        RowSelect::Sm5368 => Selection {
            bits: [1, scan],
            data: C,
            enable: B,
            ..plain
        },
        RowSelect::Abc => Selection { data: C, ..plain },
        RowSelect::Ab => Selection {
            lag: 1,
            data: B,
            inverted: true,
            ..plain
        },
    })
}

impl Driver {
    fn add_scan_test(&self, top: &mut Assembly, panel: &Hub75, testing: Option<(Wire, u32)>) {
        let (rows, shifter) = (&self.rows, &self.shifter);
        let Some((testing, step)) = testing else {
            top.tie(end!(shifter.testing), 0);
            return top.tie(end!(shifter.test_bits), 0);
        };
        let test = ScanTest::new(panel.timing.columns, panel.timing.scan, step);
        let test = top.add("scan_pattern", test, |b| &mut b.clock);
        top.feed(end!(shifter.testing), testing);
        top.join(end!(shifter.tick), end!(test.tick));
        top.join(end!(shifter.column), end!(test.column));
        top.join(end!(shifter.lower), end!(test.lower));
        top.join(end!(rows.row), end!(test.row));
        top.join(end!(test.bits), end!(shifter.test_bits));
    }

    fn add_grey(&self, top: &mut Assembly, panel: &Hub75, port: usize) {
        let name = match panel.wall.ports {
            1 => "grey".into(),
            _ => format!("grey_{}", char::from(b'a' + port as u8)),
        };
        let (channels, bits) = (channels(panel), panel.timing.bits);
        match panel.timing.method {
            Method::Bcm => {
                let grey = top.add(&name, BitPlanes::new(&channels, bits), |b| &mut b.clock);
                self.connect(top, &grey, port, |b| &mut b.pass);
            }
            Method::Pwm => {
                let grey = top.add(&name, PwmPlanes::new(&channels, bits), |b| &mut b.clock);
                self.connect(top, &grey, port, |b| &mut b.pass);
            }
        }
    }

    fn connect<B: 'static>(
        &self,
        top: &mut Assembly,
        grey: &Part<B>,
        port: usize,
        pass: fn(&mut B) -> &mut Slicer,
    ) {
        let Self {
            rows,
            shifter,
            sequencer,
        } = self;
        top.join(
            end!(sequencer.latched),
            grey.end(move |b| &mut pass(b).step),
        );
        if port == 0 {
            top.join(
                grey.end(move |b| &mut pass(b).last),
                end!(sequencer.last_pass),
            );
        }
        top.join(end!(shifter.tick), grey.end(move |b| &mut pass(b).read));
        top.join(
            end!(rows.pixel[port]),
            grey.end(move |b| &mut pass(b).pixel),
        );
        top.join(
            grey.end(move |b| &mut pass(b).lamps),
            end!(shifter.bits[port]),
        );
    }

    fn add_setup(&self, top: &mut Top, panel: &Hub75) {
        let (shifter, sequencer) = (&self.shifter, &self.sequencer);
        let [active, data, latch] =
            ["setup.active", "setup.data", "setup.latch"].map(|name| top.declare(name));
        top.feed(end!(sequencer.setting_up), active);
        top.feed(end!(shifter.setting_up), active);
        top.feed(end!(shifter.setup_bit), data);
        top.feed(end!(shifter.setup_latch), latch);
        if !panel.chip.writes().is_empty() {
            let setup = ChipSetup::new(panel.timing.columns, panel.chip.writes());
            let setup = top.add("setup", setup, |b| &mut b.clock);
            top.join(end!(shifter.loading), end!(setup.taken));
            top.join(end!(shifter.finished), end!(setup.finished));
            top.drive(active, end!(setup.active));
            top.drive(data, end!(setup.data));
            top.drive(latch, end!(setup.latch));
        } else {
            top.tie_low(&[active, data, latch]);
        }
    }
}

/// Each channel of the driver's pixels, with the data pins that it drives.
fn channels(panel: &Hub75) -> Vec<Channel> {
    let widths = panel.layout.channels();
    let channel = |(colour, &bits): (usize, &u32)| {
        let shows = |pin: &usize| widths.len() == 1 || panel.colour_order[*pin] == colour;
        let pins = (0..3).filter(shows).map(|pin| 1 << pin).sum();
        Channel::new(widths[colour + 1..].iter().sum(), panel.levels(bits), pins)
    };
    widths.iter().enumerate().map(channel).collect()
}
