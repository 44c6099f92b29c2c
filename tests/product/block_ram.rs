//! The largest design that `check` passes on a board builds, in the block RAMs that it counted.

use fastrand::Rng;
use rowscan::design::board::{Board, Family};
use rowscan::flow::build;
use rowscan::{Controller, Design};

use crate::environment::setting;
use crate::tools::toolbox;
use crate::trial::on_each;

fn pick<'a>(random: &mut Rng, choices: &'a str) -> &'a str {
    random.choice(Vec::from_iter(choices.split(" | "))).unwrap()
}

/// A design in which `SIZE` stands for a number that takes more memory as it grows, with that
/// number's step and limit.
fn family_of_designs(random: &mut Rng, board: &Board) -> (String, u32, u32) {
    let format = pick(
        random,
        "mono | grey2 | grey4 | rgb332 | rgb565 | index4 | index8",
    );
    let only_leds = board.general_pins().is_empty();
    let (keys, step, most) = match if only_leds { 0 } else { random.u8(..4) } {
        0 => (
            format!(
                "panel = {{ kind = 'hub75', width = SIZE, height = {} }}\ngrey.bits = 4\npixels = {{ format = '{}', buffers = {} }}",
                pick(random, "32 | 64"),
                pick(random, "rgb332 | rgb565 | rgb888"),
                random.u8(1..=2)
            ),
            8,
            1024,
        ),
        1 => (
            format!(
                "panel = {{ kind = 'memory-lcd', width = {}, height = SIZE, address_bits = 10 }}\npixels.format = '{format}'",
                8 * random.u32(30..128)
            ),
            1,
            1023,
        ),
        2 => (
            format!(
                "panel = {{ kind = 'passive', interface = 'stn-4bit-dual', width = {}, height = SIZE }}\npixels.format = '{format}'",
                pick(random, "320 | 480 | 640")
            ),
            2,
            510,
        ),
        _ => (
            format!(
                "panel = {{ kind = 'memory-lcd', width = 1024, height = SIZE, address_bits = 10 }}
                 text = {{ cell = '{}', glyphs = {} }}\nhost.protocol = 'terminal'\nhost.escapes = '{}'",
                pick(random, "5x8 | 9x12 | 12x24 | 16x32"),
                pick(random, "128 | 256"),
                pick(random, "basic | vt100 | xterm")
            ),
            1,
            1023,
        ),
    };
    let name = board.name();
    let common = "name = 'brim'\nclock = '24 MHz'\nhost.bus = 'uart'\nmemory.kind = 'block'";
    (format!("board = '{name}'\n{common}\n{keys}"), step, most)
}

fn passed(design: &str) -> Option<Controller> {
    let controller = Controller::new(&Design::parse(design).ok()?).unwrap();
    (controller.pin_map().is_ok() && controller.obstacle().is_none()).then_some(controller)
}

/// The largest of a family that passes, if memory is what stops the next.
fn at_the_limit(random: &mut Rng, board: &Board) -> Option<String> {
    let (family, step, most) = family_of_designs(random, board);
    let sized = |size: u32| family.replace("SIZE", &size.to_string());
    let sizes = Vec::from_iter((32..=most).step_by(step as usize));
    let count = sizes.partition_point(|&size| passed(&sized(size)).is_some());
    let (largest, next) = (
        sized(sizes[count.checked_sub(1)?]),
        sized(*sizes.get(count)?),
    );
    let said = match Design::parse(&next) {
        Ok(design) => Controller::new(&design).unwrap().obstacle()?,
        Err(refusal) => refusal,
    };
    said.message().contains("block RAMs").then_some(largest)
}

#[test]
#[ignore = "a full build for each design"]
fn designs_at_each_boards_limit_build() {
    let (first, mut boards) = (setting("ROWSCAN_SEED").unwrap_or(0), Board::built_in());
    boards.retain(|board| !matches!(board.family(), Family::Xilinx7 | Family::Max10));
    let designs = (first..first + setting("ROWSCAN_DESIGNS").unwrap_or(16)).map(|seed| {
        let (mut random, board) = (Rng::with_seed(seed), &boards[seed as usize % boards.len()]);
        (0..100)
            .find_map(|_| at_the_limit(&mut random, board))
            .unwrap()
    });
    on_each(&Vec::from_iter(designs), |design| {
        let controller = passed(design).unwrap();
        let map = controller.pin_map().unwrap().unwrap();
        let counted = controller
            .ram_use(map.placement().board().family())
            .block_rams;
        let built = build(&toolbox(), "brim", &controller.verilog(), &map, |_| ());
        assert_eq!(
            built
                .unwrap_or_else(|error| panic!("{error}"))
                .size
                .block_rams,
            counted
        );
    });
}
