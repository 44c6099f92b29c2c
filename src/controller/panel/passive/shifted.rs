//! Columns that are shifted into drivers: a stock module, or separately latched drivers.

use super::scan::Scan;
use crate::blocks::panel::passive::{ColumnShifter, HalfBuffer};
use crate::controller::panel::lcd_roles;
use crate::controller::role::Role;
use crate::controller::top::Top;
use crate::design::board::Pinout;
use crate::design::panel::passive::Interface;
use crate::end;

pub fn add(top: &mut Top, scan: &Scan) {
    let Scan {
        panel,
        fetcher,
        strobe,
        ..
    } = scan;
    let glass = &panel.glass;
    let dots = scan.dots(top);
    let shifter = ColumnShifter::new(
        glass.halves,
        glass.data_bits,
        glass.channels,
        panel.pace.cl2_high,
        glass.positive,
    );
    let shifter = top.add("shifter", shifter, |b| &mut b.clock);
    let mut doc = String::from("Column data, with the leftmost dot in the top bit.");
    if glass.halves == 2 {
        let buffer = HalfBuffer::new(glass.width, glass.channels);
        let buffer = top.add("upper_half", buffer, |b| &mut b.clock);
        top.join(end!(fetcher.restart), end!(buffer.restart));
        top.join(end!(fetcher.upper), end!(buffer.upper));
        top.feed(end!(buffer.valid), dots.valid);
        top.feed(end!(buffer.dots), dots.data);
        top.join(end!(buffer.pair_valid), end!(shifter.valid));
        top.join(end!(buffer.upper_dots), end!(shifter.dots[0]));
        top.join(end!(buffer.lower_dots), end!(shifter.dots[1]));
        doc += " The low half of the pins is the upper half of the glass.";
    } else {
        top.feed(end!(shifter.valid), dots.valid);
        top.feed(end!(shifter.dots[0]), dots.data);
    }
    let doc_cl2 = "Shift clock: the data is taken as it falls.";
    top.output_from(
        lcd_roles::CL2.of(Pinout::Stn),
        "lcd_cl2",
        1,
        doc_cl2,
        end!(shifter.cl2),
    );
    let data = Role::PANEL.of(Pinout::Stn);
    top.output_from(
        match (glass.halves, glass.data_bits) {
            (1, _) => data,
            (_, 4) => data.advice("`lcd_d[3:0]` feed the upper half of the glass (UD3 to UD0), and `lcd_d[7:4]` the lower (LD3 to LD0)."),
            _ => data.advice("`lcd_d[7:0]` feed the upper half of the glass (UD7 to UD0), and `lcd_d[15:8]` the lower (LD7 to LD0)."),
        },
        "lcd_d",
        glass.data_bits * glass.halves,
        &doc,
        end!(shifter.data),
    );
    if glass.interface == Interface::ShiftRegister {
        let doc = "Column latch: the columns change as it falls.";
        top.output_from(Role::PANEL, "lcd_load", 1, doc, end!(strobe.load));
        let doc = "Row enable: while it is low, no row is selected.";
        top.output_from(Role::PANEL, "lcd_row_en", 1, doc, end!(strobe.row_enable));
        let row_enable = top.wire(end!(strobe.row_enable));
        scan.watch_rows(top, &[row_enable]);
    }
}
