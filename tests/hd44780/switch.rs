//! The double-height switch of JP4010387B2, as a pin of a character module.

use crate::module::{Module, SHARP, glass};
use crate::screen::Screen;

const PIN: &str = "text.double_height = 'pin'";

fn switch(lcd: &mut Module, level: u32) -> &mut Module {
    let pin = lcd.sim.bench.pin("double_height");
    lcd.sim.bench.set(pin, level);
    lcd
}

#[test]
fn the_pin_doubles_the_first_row_and_leaves_ddram_alone() {
    let rows = ["Tall, jolly text", "the hidden row #"];
    let plain_chip = glass(16, 2, &format!("{PIN}\nhost.chip = 'HD44780'"));
    for design in [plain_chip, format!("{SHARP}\n{PIN}")] {
        let mut lcd = Module::ready(&design);
        lcd.write(rows[0]).instruct(&[0xc0]).write(rows[1]);
        lcd.shows(&rows);
        switch(&mut lcd, 1).looks_like(Screen::of(&rows).tall(0));
        assert_eq!(lcd.instruct(&[0xc0]).read(16), rows[1].as_bytes());
        switch(&mut lcd, 0).shows(&rows);
    }
}

#[test]
fn the_dh_instruction_chooses_the_row_before_the_pin_does() {
    let rows = ["upper", "middle", "lower"];
    let mut lcd = Module::ready(&glass(16, 3, &format!("{PIN}\ntext.tall_row = 1")));
    for (address, row) in [0x80, 0x90, 0xa0].into_iter().zip(rows) {
        lcd.instruct(&[address]).write(row);
    }
    switch(&mut lcd, 1).looks_like(Screen::of(&rows).tall(1));
    lcd.instruct(&[0x3e, 0x18])
        .looks_like(Screen::of(&rows).tall(0));
    switch(&mut lcd, 0).looks_like(Screen::of(&rows).tall(0));
    lcd.instruct(&[0x38]).shows(&rows);
}
