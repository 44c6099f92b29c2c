//! Storage LCDs.

use super::addressed::show_busy;
use crate::blocks::panel::storage::{
    BandQueue, DoseMemory, DoseShape, StagedWriter, Staging, StorageDriver, StorageTiming,
};
use crate::controller::feed::Feed;
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::design::panel::storage::Storage;
use crate::end;

pub fn add(wiring: &mut Wiring, panel: &Storage, feed: Feed) {
    let Wiring {
        design,
        top,
        shared,
        ..
    } = wiring;
    let Storage {
        width,
        height,
        cycles,
        stages,
        singly,
        halves: [shift, write, erase],
        ..
    } = *panel;
    let slices = panel.band(design.text());
    let staging = Staging {
        cycles,
        stages,
        singly,
        framed: false,
        idle_delay: panel.idle_clocks(design.text()),
    };
    let cells = design
        .text()
        .filter(|_| singly)
        .map(|text| (text.origin.0, text.pitch().0));
    let last_cell = design
        .text()
        .map(|text| width - text.origin.0 - (text.columns - 1) * text.pitch().0);
    let shape = DoseShape {
        width,
        height,
        stages,
        cells,
        last_cell,
        huge: design.memory.panel_huge,
    };
    let driver = StorageDriver::new(
        height,
        slices,
        cycles,
        StorageTiming {
            shift,
            write,
            erase,
        },
    );

    let queue = top.add("bands", BandQueue::new(height, slices), |b| &mut b.clock);
    let doses = top.add("doses", DoseMemory::new(shape), |b| &mut b.clock);
    let writer = StagedWriter::for_panel(width, height, slices, staging)
        .expect("a checked design has sizes that the block takes");
    let writer = top.add("writer", writer, |b| &mut b.clock);
    let driver = top.add("driver", driver, |b| &mut b.clock);
    top.join(feed.changes, end!(queue.changes));
    top.join(feed.pixels, end!(doses.pixels));
    top.join(end!(queue.band), end!(writer.band));
    top.join(end!(queue.busy), end!(writer.queued));
    top.join(end!(writer.passing), end!(queue.passing));
    top.join(end!(writer.band_line), end!(queue.band_line));
    top.join(end!(writer.doses), end!(doses.work));
    top.join(end!(doses.row_is_full), end!(writer.row_is_full));
    top.join(end!(writer.slice), end!(driver.slice));
    top.feed(end!(queue.erasing), shared.erasing);
    top.feed(end!(writer.erasing), shared.erasing);
    top.feed(end!(writer.display_on), shared.display_on);
    top.feed(end!(doses.display_on), shared.display_on);
    top.drive(shared.frame_done, end!(writer.pass_done));
    top.tie_low(&[shared.refresh_next, shared.refresh_restart]);

    let pins = [
        (
            "lcd_row_d",
            "1 selects a row. The top row's bit goes first.",
            end!(driver.row_data),
        ),
        (
            "lcd_row_clk",
            "lcd_row_d is taken as this rises.",
            end!(driver.row_clock),
        ),
        (
            "lcd_col_d",
            "1 writes a column's pixel. The leftmost goes first.",
            end!(driver.column_data),
        ),
        (
            "lcd_col_clk",
            "lcd_col_d is taken as this rises.",
            end!(driver.column_clock),
        ),
        (
            "lcd_enable",
            "High switches the drive voltages on.",
            end!(driver.enable),
        ),
        ("lcd_phase", "Their polarity.", end!(driver.phase)),
        (
            "lcd_erase",
            "Low writes. High erases the selected rows: drive the others as the columns.",
            end!(driver.erase),
        ),
    ];
    for (name, doc, pin) in pins {
        top.output_from(Role::PANEL, name, 1, doc, pin);
    }
    show_busy(wiring, end!(writer.busy));
}
