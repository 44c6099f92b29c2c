//! Every public block in rust-hdl's own `Simulation`, with its tracing, beside rowscan's simulator.

use rowscan::blocks::grey::{PwmCounter, PwmGreyScale};
use rowscan::blocks::memory::{AddressSelector, MemoryShape};
use rowscan::blocks::panel::TmdsEncoder;
use rowscan::blocks::panel::storage::{
    BandQueue, DoseMemory, DoseShape, StagedWriter, Staging, StorageDriver, StorageTiming,
};
use rowscan::blocks::scan::{
    BitmapSource, FifoPair, LineRatio, LineRatioController, RatioRules, RefreshCounter,
};
use rowscan::blocks::text::{LineMap, TextShape};
use rowscan::blocks::{Framebuffer, PeriodTimer, Synchroniser, WrapCounter};
use rowscan::hdl::prelude::{Block, ClockIn, Domain, Sim, Simulation};
use rowscan::{Simulator, hdl::Leaf};

/// A signal's name, and how to reach it.
type Probe<B> = (&'static str, fn(&mut B) -> &mut dyn Leaf);

/// With `input` toggling slowly, `output` moves, and does so alike in both simulators.
fn agree<B: Block + Send + 'static>(
    block: B,
    clock: fn(&mut B) -> &mut ClockIn,
    input: Probe<B>,
    output: Probe<B>,
) {
    let level = |clock: usize| u32::from(clock % 12 < 8 && clock > 0);
    let mut fast = Simulator::new(&block).unwrap();
    let expected: [u32; 30] = std::array::from_fn(|clock| {
        if clock > 0 {
            fast.set(input.0, level(clock)).unwrap();
            fast.step(1).unwrap();
        }
        fast.get(output.0).unwrap()
    });
    assert!(
        expected.iter().any(|&value| value != expected[0]),
        "{} is still",
        output.0
    );

    let mut stock = Simulation::new();
    stock.add_testbench(move |mut sim: Sim<B>| {
        let mut x = sim.init()?;
        for (k, &expected) in expected.iter().enumerate() {
            input.1(&mut x).set(level(k));
            for clk in [false, true] {
                clock(&mut x).next = Domain { clk, rst: k == 0 };
                x = sim.wait(5, x)?;
            }
            assert_eq!(
                output.1(&mut x).get(),
                expected,
                "{} in clock {k}",
                output.0
            );
        }
        sim.done(x)
    });
    let mut vcd = Vec::new();
    stock.run_traced(Box::new(block), 1000, &mut vcd).unwrap();
    let vcd = String::from_utf8(vcd).unwrap();
    assert!(vcd.contains(" clock $end") && vcd.contains("\n#295\n"));
}

macro_rules! blocks {
    ($($test:ident: $($block:expr),+; [$($input:tt)+] => [$($output:tt)+];)*) => {$(
        #[test]
        fn $test() {
            for block in [$($block),+] {
                agree(
                    block,
                    |b| &mut b.clock,
                    (stringify!($($input)+), |b| &mut b.$($input)+),
                    (stringify!($($output)+), |b| &mut b.$($output)+),
                );
            }
        }
    )*};
}

blocks! {
    wrap_counter: WrapCounter::new(5); [step] => [value];
    period_timer: PeriodTimer::new(5), PeriodTimer::marked(5, 3); [run] => [mark];
    synchroniser: Synchroniser::new(2, 0); [raw] => [settled];
    tmds_encoder: TmdsEncoder::new(); [enable] => [symbol];
    pwm_counter: PwmCounter::new(3, 2); [start] => [fresh];
    pwm_grey_scale: PwmGreyScale::new(4, 2), PwmGreyScale::with_palette(2, 4, 3).unwrap();
        [count] => [on[1]];
    line_map: LineMap::new(&TextShape::new(4, 3, (5, 7))),
        LineMap::for_screen(&TextShape::new(4, 3, (5, 8))).unwrap();
        [doubled] => [next_hidden];
    address_selector: AddressSelector::new(MemoryShape::new(4, 1, 8), true, false),
        AddressSelector::for_framebuffer(&Framebuffer::new(4, 2, 8)).unwrap();
        [host.valid] => [host.ready];
    refresh_counter: RefreshCounter::new(4, 3, 3, true),
        RefreshCounter::for_framebuffer(&Framebuffer::new(4, 3, 8)).unwrap();
        [sweep.erase_step] => [sweep.erase_row];
    bitmap_source: BitmapSource::new(16, 4, 1, 8, 0), BitmapSource::new(16, 4, 1, 8, 2);
        [pixels.start] => [scan.request];
    fifo_pair: FifoPair::new(8, 20, 20), FifoPair::with_lines(8).unwrap();
        [changes.valid] => [queue.collecting];
    line_ratio_controller: LineRatioController::new(RatioRules::new(8, 2, (2, 1))),
        LineRatioController::with_ratio(8, LineRatio::fixed(2, 1)).unwrap();
        [refresh_row_last] => [queue.wiping];
    band_queue: BandQueue::new(8, 2); [changes.valid] => [band.waiting];
    dose_memory: DoseMemory::new(DoseShape::new(4, 2, 2)); [work.wipe] => [work.busy];
    staged_writer: StagedWriter::new(4, 4, 2, Staging::new(4, 2, 9)),
        StagedWriter::for_panel(4, 4, 2, Staging::new(4, 2, 9)).unwrap();
        [display_on] => [slice.drive];
    storage_driver: StorageDriver::new(4, 2, 3, StorageTiming::new(1, 2, 2));
        [slice.select] => [row_clock];
}
