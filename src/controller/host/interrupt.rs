//! The `irq` port and its registers.

use crate::blocks::Synchroniser;
use crate::blocks::host::Interrupt;
use crate::controller::registers::Slot;
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::end;

const ENABLE: Slot = Slot::new("irq_enable", 0x20, "The events that raise `irq`.");
const PENDING: Slot = Slot::new("irq_pending", 0x24, "Events since the host cleared them.");

pub fn add(wiring: &mut Wiring) {
    let (shared, top) = (wiring.shared, &mut wiring.top);
    let block = top.add("interrupt", Interrupt::new(3), |b| &mut b.clock);
    top.feed(end!(block.started), shared.started);
    top.feed(end!(block.erasing), shared.erasing);
    top.feed(end!(block.busy), shared.busy);
    let doc = "High while an enabled event is pending.";
    let mut irq = top.wire(end!(block.irq));
    if wiring.design.host.clock.is_some() {
        let crossing = top.add_for_host("irq_crossing", Synchroniser::without_reset(1), |b| {
            &mut b.clock
        });
        top.feed(end!(crossing.raw), irq);
        irq = top.wire(end!(crossing.settled));
    }
    top.output(Role::CIRCUIT.optional(), "irq", 1, doc, irq);
    let (erase_done, idle) = (top.wire(end!(block.erase_done)), top.wire(end!(block.idle)));
    let events = [
        ("frame_done", "A frame has been sent.", shared.frame_done),
        ("erase_done", "An erase has ended.", erase_done),
        ("idle", "The last erase or waiting change is done.", idle),
    ];
    for (k, (name, doc, happens)) in events.into_iter().enumerate() {
        let pending = wiring.event(PENDING.field(name, k as u32, 1, doc), happens);
        let (name, doc) = (format!("on_{name}"), format!("`{name}` raises `irq`."));
        let enabled = wiring.setting(ENABLE.field(&name, k as u32, 1, &doc), 0);
        wiring.top.feed(end!(block.pending[k]), pending);
        wiring.top.feed(end!(block.enabled[k]), enabled);
    }
}
