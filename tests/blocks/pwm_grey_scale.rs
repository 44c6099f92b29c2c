//! The comparators and the column selectors.

use rowscan::blocks::grey::PwmGreyScale;

use crate::kit::Bench;

#[test]
fn a_column_is_on_for_the_level_of_its_entry() {
    let mut grey = Bench::new(&PwmGreyScale::with_palette(4, 3, 4).unwrap());
    for level in 0..16 {
        // The fourth entry does not exist.
        let palette = [level, 15 - level, level * 7 % 16, 0];
        for k in 0..4 {
            grey.set(&format!("index[{k}]"), (k + level) % 4);
        }
        for (k, &level) in palette[..3].iter().enumerate() {
            grey.set(&format!("level[{k}]"), level);
        }
        let mut on = [0; 4];
        for count in 1..16u32 {
            grey.set("count", count);
            grey.step(1);
            for (k, on) in on.iter_mut().enumerate() {
                *on += grey.get(&format!("on[{k}]"));
            }
        }
        assert_eq!(on, [0, 1, 2, 3].map(|k| palette[(k + level as usize) % 4]));
    }
}

#[test]
fn the_diagram_is_true() {
    let mut grey = Bench::new(&PwmGreyScale::with_palette(2, 2, 3).unwrap());
    for (port, value) in [
        ("level[0]", 2u32),
        ("level[1]", 5),
        ("index[1]", 1),
        ("count", 7),
    ] {
        grey.set(port, value);
    }
    grey.step(1);
    grey.draw("count level[0] level[1] index[0] index[1] on[0] on[1]");
    for count in (1..8u32).chain(1..8) {
        grey.set("count", count);
        grey.step(1);
    }
    grey.assert_drawn_in("grey/pwm_grey_scale");
}
