//! `rowscan::blocks`: each block's ports, and its outputs under seeded stimulus.
//!
//! `blocks.txt` has two lines for each: its ports when lowered alone, and a hash of each output over
//! all the clocks.

use std::fmt::Debug;

use rowscan::blocks::grey::{PwmCounter, PwmGreyScale};
use rowscan::blocks::memory::{AddressSelector, MemoryShape};
use rowscan::blocks::panel::storage::{
    BandHolder, BandQueue, BandWorker, DoseClient, DoseMemory, DoseServer, DoseShape, SliceMaker,
    SliceTaker, StagedWriter, Staging, StorageDriver, StorageTiming,
};
use rowscan::blocks::ports::{
    ChangeReceiver, ChangeSender, MemoryMaster, MemorySlave, PixelSink, PixelSource, ScanMaster,
    ScanSlave,
};
use rowscan::blocks::scan::{
    BitmapSource, FifoPair, LineChooser, LineRatioController, LineTaker, QueueHolder, QueueReader,
    RatioRules, RefreshCounter, SweepFollower, SweepLeader,
};
use rowscan::blocks::text::{LineMap, TextShape};
use rowscan::blocks::{PeriodTimer, Synchroniser, WrapCounter};
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Bundle, Leaf, Mate, Netlist};

use super::{has, listed, settle};

struct Dice(u32);

impl Dice {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.0 >> 8) % limit
    }

    /// True once in `times`.
    fn once_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }
}

fn recorded(name: &str, what: &str, found: &str) {
    let line = format!("{name} {what}: {found}");
    let known = include_str!("blocks.txt").lines().any(|l| l == line);
    assert!(known, "release 0.1 did not give\n{line}");
}

fn ports(name: &str, block: &dyn Block) {
    let netlist = Netlist::lower("top", block).unwrap();
    recorded(name, "ports", &listed(&netlist.ports()));
}

/// Runs `$b` for 600 clocks after one of reset. Before each, the inputs are assigned in turn.
macro_rules! trace {
    ($name:expr, $b:ident, $dice:ident, { $($input:expr => $value:expr,)* }, [$($output:expr),*]) => {{
        let mut $dice = Dice(1);
        let mut hashes = Vec::new();
        for clock in 0..=600 {
            let rst = clock == 0;
            if !rst {
                $(let value: u32 = $value.into(); $input.set(value);)*
            }
            $b.clock.next = Domain { clk: false, rst };
            settle(&mut $b);
            let outputs = [$($output.get()),*];
            hashes.resize(outputs.len(), 0u32);
            for (hash, value) in hashes.iter_mut().zip(outputs).filter(|_| !rst) {
                *hash = (*hash ^ value).wrapping_mul(16_777_619).rotate_left(5);
            }
            $b.clock.next = Domain { clk: true, rst };
            settle(&mut $b);
        }
        recorded($name, "trace", &format!("{hashes:x?}"));
    }};
}

#[test]
fn the_types_keep_their_traits() {
    macro_rules! each {
        ($($type:ty),* => $bounds:tt) => { $(each!(@one $type, $bounds);)* };
        (@one $type:ty, [$($bounds:tt)+]) => { has!($type: $($bounds)+) };
    }
    each!(MemoryShape, RatioRules, TextShape, Staging, DoseShape, StorageTiming => [Copy + Debug]);
    each!(
        AddressSelector, BandQueue, BitmapSource, DoseMemory, FifoPair, LineMap,
        LineRatioController, PeriodTimer, PwmCounter, PwmGreyScale, RefreshCounter, StagedWriter,
        StorageDriver, Synchroniser, WrapCounter
        => [Block + Logic + Default + Send + Documented + DocumentedFieldsOpt]
    );
    macro_rules! mates {
        ($($a:ty: $b:ty),*) => {$(
            has!($a: Default + Bundle + Mate<Other = $b>);
            has!($b: Default + Bundle + Mate<Other = $a>);
            let _: (fn(&mut $a, &mut $b), fn(&mut $b, &mut $a)) = (<$a>::join, <$b>::join);
        )*};
    }
    mates!(
        MemoryMaster: MemorySlave, ScanMaster: ScanSlave, ChangeSender: ChangeReceiver,
        PixelSink: PixelSource, QueueReader: QueueHolder, LineTaker: LineChooser,
        SweepLeader: SweepFollower, BandHolder: BandWorker, DoseClient: DoseServer,
        SliceMaker: SliceTaker
    );
    let shape = TextShape::new(4, 3, (5, 8));
    assert_eq!((shape.columns, shape.rows, shape.cell), (4, 3, (5, 8)));
    assert_eq!((shape.panel, shape.pitch()), ((20, 24), (5, 8)));
}

#[test]
fn counters_and_inputs() {
    let mut b = WrapCounter::new(6);
    ports("WrapCounter", &b);
    trace!("WrapCounter", b, d, { b.step => d.once_in(2), b.clear => d.once_in(30), }, [b.value, b.last]);
    for (name, mut b) in [
        ("PeriodTimer", PeriodTimer::new(7)),
        ("PeriodTimer::marked", PeriodTimer::marked(9, 4)),
    ] {
        ports(name, &b);
        trace!(name, b, d, { b.run => !d.once_in(40), }, [b.tick, b.mark]);
    }
    let mut b = Synchroniser::new(3, 5);
    ports("Synchroniser", &b);
    trace!("Synchroniser", b, d, { b.raw => d.below(16), }, [b.settled]);
}

#[test]
fn grey_scale() {
    let mut b = PwmCounter::new(3, 2);
    ports("PwmCounter", &b);
    trace!("PwmCounter", b, d, {
        b.start => d.once_in(20),
        b.step => d.once_in(2),
        b.down => d.once_in(2),
        b.odd_even => d.once_in(2),
        b.staggered => d.once_in(2),
        b.uniform => d.once_in(2),
    }, [b.count[0], b.count[1], b.valid, b.unfinished, b.fresh]);
    let mut b = PwmGreyScale::new(2, 2);
    ports("PwmGreyScale", &b);
    trace!("PwmGreyScale", b, d, {
        b.count => d.below(8),
        b.level[0] => d.below(8),
        b.level[1] => d.below(8),
        b.index[0] => d.below(2),
        b.index[1] => d.below(2),
    }, [b.on[0], b.on[1]]);
}

#[test]
fn double_height() {
    let mut odd = TextShape::new(4, 3, (5, 7));
    (odd.spacing, odd.scale, odd.origin, odd.panel) = (1, 2, (0, 3), (48, 48));
    for (name, shape) in [
        ("LineMap", TextShape::new(4, 3, (5, 8))),
        ("LineMap scaled", odd),
    ] {
        let mut b = LineMap::new(&shape);
        ports(name, &b);
        trace!(name, b, d, {
            b.start => d.once_in(4),
            b.line => d.below(shape.panel.1),
            b.top_row => d.below(3),
            b.doubled => d.once_in(2),
            b.tall_row => d.below(2),
        }, [b.in_text, b.row, b.glyph_line, b.row_ends, b.bottom, b.next_row, b.next_hidden, b.memory_row]);
    }
}

#[derive(LogicBlock, Default)]
struct Store {
    clock: ClockIn,
    selector: AddressSelector,
    counter: RefreshCounter,
    source: BitmapSource,
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, selector, counter, source);
        SweepLeader::join(&mut self.counter.sweep, &mut self.selector.sweep);
        ScanMaster::join(&mut self.source.scan, &mut self.selector.scan);
    }
}

#[test]
fn the_selector_with_its_counter_and_a_source() {
    let plain = MemoryShape::new(5, 1, 16);
    assert_eq!((plain.rows, plain.column_bits, plain.width), (5, 1, 16));
    let mut full = plain;
    (full.paged, full.blank, full.huge, full.guarded) = (true, 0x5a5a, true, true);
    let over_lines = RefreshCounter::new(5, 2, 2, false).over_lines(7);
    for (name, shape, borrows, counter) in [
        ("AddressSelector", full, false, over_lines),
        (
            "AddressSelector borrowing",
            plain,
            true,
            RefreshCounter::new(5, 2, 2, true),
        ),
    ] {
        let mut b = Store {
            selector: AddressSelector::new(shape, borrows, !borrows),
            source: BitmapSource::new(7, 5, 4, 4, borrows.into()),
            counter,
            ..Store::default()
        };
        ports("AddressSelector", &b.selector);
        ports("RefreshCounter", &b.counter);
        ports("BitmapSource", &b.source);
        let (mut free, mut in_line) = (true, false);
        let kept = |free: bool, old: &dyn Leaf, new: u32| if free { new } else { old.get() };
        trace!(name, b, d, {
            b.selector.host.valid => {
                // An access is held until it has been answered.
                let answered = std::mem::replace(&mut free, b.selector.host.ready.val());
                let fresh = answered || !b.selector.host.valid.val();
                let host = &mut b.selector.host;
                let new = [d.below(2), d.once_in(12).into(), d.below(5), d.below(2), d.below(4), d.below(1 << 16)];
                let fields: [&mut dyn Leaf; 6] = [
                    &mut host.write, &mut host.erase, &mut host.row, &mut host.column,
                    &mut host.lanes, &mut host.write_data,
                ];
                for (field, new) in fields.into_iter().zip(new) {
                    field.set(kept(fresh, field, new));
                }
                kept(fresh, &host.valid, d.below(2))
            },
            b.selector.changes.hold => d.once_in(8),
            b.selector.erase_waits => d.once_in(8),
            b.selector.host_waits => d.once_in(8),
            b.selector.scan_page => d.once_in(2),
            b.selector.host_page => false,
            b.counter.next_row => d.once_in(3),
            b.counter.restart => !borrows && d.once_in(20),
            b.counter.first_row => d.below(5),
            b.source.pixels.start => !std::mem::replace(&mut in_line, true),
            b.source.pixels.line => d.below(5),
            b.source.pixels.ready => {
                let ready = !d.once_in(4);
                in_line &= !(ready && b.source.pixels.valid.val() && b.source.pixels.last.val());
                ready
            },
        }, [
            b.selector.host.ready, b.selector.host.read_data, b.selector.host_wrote,
            b.selector.started, b.selector.changes.valid, b.selector.changes.row,
            b.selector.scan.ending, b.selector.scan.valid, b.selector.scan.data,
            b.selector.scan.last, b.selector.sweep.scan_step, b.selector.sweep.erase_step,
            b.selector.sweep.erase_start, b.selector.sweep.erase_again, b.counter.sweep.column,
            b.counter.sweep.column_last, b.counter.sweep.erasing, b.counter.sweep.erase_row,
            b.counter.sweep.erase_column, b.counter.sweep.erase_row_ends, b.counter.sweep.lap_ends,
            b.counter.row, b.counter.row_last, b.counter.erasing, b.source.scan.request,
            b.source.scan.row, b.source.pixels.valid, b.source.pixels.pixel, b.source.pixels.last
        ]);
    }
}

#[derive(LogicBlock, Default)]
struct Scan {
    clock: ClockIn,
    fifos: FifoPair,
    ratio: LineRatioController,
    rows: WrapCounter,
}

impl Logic for Scan {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, fifos, ratio, rows);
        QueueReader::join(&mut self.ratio.queue, &mut self.fifos.queue);
        self.rows.step.next = self.ratio.refresh_next.val();
        self.rows.clear.next = self.ratio.refresh_restart.val();
        self.ratio.refresh_row.next = self.rows.value.val();
        self.ratio.refresh_row_last.next = self.rows.last.val();
    }
}

#[test]
fn the_fifo_pair_with_its_controller() {
    let plain = RatioRules::new(6, 2, (2, 1));
    assert_eq!((plain.lines, plain.bits, plain.nominal), (6, 2, (2, 1)));
    let mut strict = plain;
    (strict.early_end, strict.deferred) = (false, true);
    for (name, rules) in [
        ("LineRatioController", plain),
        ("LineRatioController strict", strict),
    ] {
        let mut b = Scan {
            fifos: FifoPair::new(6, 14, 17),
            ratio: LineRatioController::new(rules),
            rows: WrapCounter::new(6),
            ..Scan::default()
        };
        ports("FifoPair", &b.fifos);
        ports("LineRatioController", &b.ratio);
        let (mut held, mut choosing, mut clock) = (true, false, 0);
        trace!(name, b, d, {
            b.fifos.changes.valid => {
                let held = std::mem::replace(&mut held, b.fifos.changes.hold.val());
                d.once_in(9) && !held && !b.fifos.changes.valid.val()
            },
            b.fifos.changes.row => d.below(6),
            b.ratio.driver.request => {
                let request = !choosing && b.ratio.driver.available.val() && d.once_in(2);
                choosing = request || (choosing && !b.ratio.driver.start.val());
                request
            },
            b.ratio.driver.progress => d.once_in(5),
            b.ratio.driver.upkeep => d.once_in(30),
            b.ratio.driver.restart => d.once_in(90),
            b.ratio.refresh_lines => { clock += 1; [2u32, 0, 3, 1][clock / 151] },
            b.ratio.partial_lines => [1u32, 3, 0, 2][clock / 151],
            b.ratio.low_power => clock > 500,
        }, [
            b.fifos.changes.hold, b.fifos.queue.draining, b.fifos.queue.collecting,
            b.fifos.queue.oldest, b.ratio.queue.swap, b.ratio.queue.take, b.ratio.queue.line,
            b.ratio.queue.wiping, b.ratio.queue.sent, b.ratio.queue.nominal,
            b.ratio.queue.restarted, b.ratio.driver.available, b.ratio.driver.start,
            b.ratio.driver.line, b.ratio.driver.spare, b.ratio.refresh_next,
            b.ratio.refresh_restart, b.ratio.frame_done, b.ratio.busy, b.ratio.m, b.ratio.n
        ]);
    }
}

#[derive(LogicBlock, Default)]
struct Glass {
    clock: ClockIn,
    bands: BandQueue,
    doses: DoseMemory,
    writer: StagedWriter,
    driver: StorageDriver,
}

impl Logic for Glass {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, bands, doses, writer, driver);
        BandHolder::join(&mut self.bands.band, &mut self.writer.band);
        DoseClient::join(&mut self.writer.doses, &mut self.doses.work);
        SliceMaker::join(&mut self.writer.slice, &mut self.driver.slice);
        self.writer.queued.next = self.bands.busy.val();
    }
}

#[test]
fn the_staged_writer_with_its_neighbours() {
    let mut staging = Staging::new(3, 2, 5);
    assert_eq!(
        (staging.cycles, staging.stages, staging.idle_delay),
        (3, 2, 5)
    );
    let mut shape = DoseShape::new(2, 2, 2);
    assert_eq!((shape.width, shape.height, shape.stages), (2, 2, 2));
    (staging.singly, shape.cells, shape.huge) = (true, Some((0, 1)), false);
    let timing = StorageTiming::new(1, 2, 3);
    assert_eq!((timing.shift, timing.write, timing.erase), (1, 2, 3));
    let mut b = Glass {
        bands: BandQueue::new(2, 2),
        doses: DoseMemory::new(shape),
        writer: StagedWriter::new(2, 2, 2, staging),
        driver: StorageDriver::new(2, 2, 3, timing),
        ..Glass::default()
    };
    ports("BandQueue", &b.bands);
    ports("DoseMemory", &b.doses);
    ports("StagedWriter", &b.writer);
    ports("StorageDriver", &b.driver);
    // The picture is lit on its diagonal, until the host clears a pixel.
    let (mut x, mut y, mut clock) = (2, 0, 0);
    let mut at;
    trace!("StagedWriter", b, _d, {
        b.doses.pixels.valid => {
            at = x;
            x += u32::from(x < 2 && b.doses.pixels.ready.val());
            if b.doses.pixels.start.val() {
                (x, y) = (0, b.doses.pixels.line.get());
            }
            at < 2
        },
        b.doses.pixels.pixel => { clock += 1; at == y && (clock < 400 || y == 0) },
        b.doses.pixels.last => at == 1,
        b.doses.display_on => true,
        b.writer.display_on => true,
        b.writer.erasing => clock < 3,
        b.bands.erasing => clock < 3,
        b.bands.changes.valid => clock == 400,
        b.bands.changes.row => 0u32,
    }, [
        b.bands.changes.hold, b.bands.busy, b.bands.band.first, b.bands.band.changed,
        b.bands.band.waiting, b.writer.band.seen, b.writer.band.take, b.writer.band.engaged,
        b.writer.band.sweep, b.writer.doses.open, b.writer.doses.start, b.writer.doses.wipe,
        b.writer.doses.line, b.writer.doses.survey, b.writer.doses.whole,
        b.writer.doses.column_ready, b.doses.work.busy, b.doses.work.column_valid,
        b.doses.work.column, b.doses.work.inked, b.doses.work.conflict, b.doses.work.staged,
        b.doses.work.unbegun, b.doses.work.watched_x, b.doses.work.watched_y,
        b.writer.slice.select, b.writer.slice.line, b.writer.slice.erase, b.writer.slice.all,
        b.writer.slice.column_valid, b.writer.slice.column, b.writer.slice.drive,
        b.writer.slice.cycles, b.driver.slice.column_ready, b.driver.slice.busy, b.writer.busy,
        b.writer.pass_done, b.driver.row_data, b.driver.row_clock, b.driver.column_data,
        b.driver.column_clock, b.driver.enable, b.driver.phase, b.driver.erase
    ]);
}
