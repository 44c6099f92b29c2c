//! The registers against the map that is published for them.

use fastrand::Rng;
use rowscan::hdl::prelude::low_bits;
use rowscan::{Access, Register, Simulation, SimulationError};

use crate::kit::*;
use crate::sim::assert_clean;

/// Between them, these have every stage that declares registers.
const PANELS: [&str; 7] = [
    NARROW,
    WIDE,
    "panel = { kind = 'ferroelectric', width = 32, height = 8, line_time = '50 us' }",
    "panel.model = 'LS011B7DH03'\nscan.table = 'ram'",
    "panel.model = 'LS011B7DH03'\ntext.cell = '5x8'",
    "panel = { kind = 'storage', width = 32, height = 8 }",
    "panel = { kind = 'passive', interface = 'electrodes', width = 4, height = 8 }
    pixels.format = 'rgb332'\ngrey.column_groups = 2",
];

fn cores() -> impl Iterator<Item = Simulation> {
    let hosts = [NATIVE, "bus = 'wishbone'\ninterrupt = true"];
    let others = [(NARROW, UART), (WIDE, SPI)];
    let all = PANELS.into_iter().flat_map(move |p| hosts.map(|h| (p, h)));
    all.chain(others).map(|(panel, host)| core(panel, host))
}

fn word(sim: &mut Simulation, address: u32) -> u32 {
    u32::from_le_bytes(sim.read(address, 4).unwrap().try_into().unwrap())
}

/// The bits of the register's fields that have one of these kinds of access.
fn bits(register: &Register, kinds: &[Access]) -> u32 {
    let fields = register.fields.iter().filter(|f| kinds.contains(&f.access));
    fields.map(|f| low_bits(f.width) << f.lsb).sum()
}

#[test]
fn just_the_published_addresses_answer_with_their_reset_values_and_no_stray_bits() {
    for mut sim in cores() {
        let registers = sim.controller.registers().to_vec();
        for address in (0..0x100).step_by(4) {
            let Some(register) = registers.iter().find(|r| r.offset == address) else {
                assert_eq!(
                    sim.read(address, 4),
                    Err(SimulationError::Unmapped(address))
                );
                continue;
            };
            let changing = bits(register, &[Access::ReadOnly, Access::WriteOneToClear]);
            let settings = (register.fields.iter()).filter(|f| f.access == Access::ReadWrite);
            let reset: u32 = settings.map(|f| f.reset << f.lsb).sum();
            assert_eq!(
                word(&mut sim, address) & !changing,
                reset,
                "{}",
                register.name
            );
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn every_bit_of_every_setting_is_kept_and_disturbs_no_other() {
    let mut random = Rng::with_seed(1);
    for mut sim in cores() {
        let registers = sim.controller.registers().iter();
        let masks = registers.map(|r| (r.offset, bits(r, &[Access::ReadWrite])));
        let settings: Vec<_> = masks.filter(|setting| setting.1 != 0).collect();
        let values: Vec<_> = settings.iter().map(|_| random.u32(..)).collect();
        for flip in [0, u32::MAX, 0] {
            for (&(address, mask), value) in settings.iter().zip(&values) {
                let bytes = ((value ^ flip) & mask).to_le_bytes();
                sim.write(address, &bytes).unwrap();
            }
            for (&(address, mask), value) in settings.iter().zip(&values) {
                let kept = word(&mut sim, address) & mask;
                assert_eq!(kept, (value ^ flip) & mask, "at {address:#x}");
            }
        }
    }
}
