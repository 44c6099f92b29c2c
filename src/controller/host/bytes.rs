//! The links that carry a plain stream of bytes: `stream` and `uart`.

use crate::blocks::crossing::StreamFifo;
use crate::blocks::host::ports::ByteSender;
use crate::blocks::host::{LinkBuffer, StreamPort, UartReceiver};
use crate::controller::role::Role;
use crate::controller::top::Top;
use crate::controller::wiring::Wiring;
use crate::design::board::Pinout;
use crate::design::host::Uart;
use crate::end;
use crate::hdl::{End, Part};

const UART: Role = Role::link(Pinout::Uart);
const RX: Role = UART.idles_high().goes_to("the host's TX");
pub const TX: Role = UART.goes_to("the host's RX");
const RTS: Role = UART.optional().goes_to("the host's CTS");

/// Adds the design's link, for a protocol that may take no byte for `stall_clocks`.
pub fn add(wiring: &mut Wiring, stall_clocks: u64) -> End<ByteSender> {
    let (host, top) = (&wiring.design.host, &mut wiring.top);
    let Some(uart) = host.uart else {
        let port = top.add_for_host("stream", StreamPort::new(8, &[]), |b| &mut b.clock);
        top.input_to(
            Role::ON_CHIP_BUS,
            "in_data",
            8,
            "The byte.",
            end!(port.data),
        );
        let doc = "A byte is on offer. Hold both until in_ready.";
        top.input_to(Role::ON_CHIP_BUS, "in_valid", 1, doc, end!(port.valid));
        let doc = "The byte is taken in this clock.";
        top.output_from(Role::ON_CHIP_BUS, "in_ready", 1, doc, end!(port.ready));
        return on_core_clock(wiring, end!(port.bytes), 8);
    };
    let receiver = add_receiver(top, uart);
    let buffer = LinkBuffer::new(8, host.buffer_depth(stall_clocks));
    let buffer = top.add("link_buffer", buffer, |b| &mut b.clock);
    top.join(end!(receiver.valid), end!(buffer.push));
    top.join(end!(receiver.data), end!(buffer.data));
    let idle = top.constant(1);
    top.output(TX, "uart_tx", 1, "Always idle: nothing is sent back.", idle);
    if uart.flow_control {
        let doc = "High asks the host to pause. Wire it to the host's CTS.";
        top.output_from(RTS, "uart_rts_n", 1, doc, end!(buffer.crowded));
    }
    let doc = "A byte has been lost since reset, because the buffer was full.";
    top.output_from(
        Role::CIRCUIT.optional(),
        "overrun",
        1,
        doc,
        end!(buffer.overrun),
    );
    end!(buffer.oldest)
}

/// Brings a stream of `width` bits from the bus's clock, if it has its own.
pub fn on_core_clock(wiring: &mut Wiring, stream: End<ByteSender>, width: u32) -> End<ByteSender> {
    if wiring.design.host.clock.is_none() {
        return stream;
    }
    let fifo = StreamFifo::new(width);
    let fifo = (wiring.top).add_crossing("stream_crossing", fifo, |b| {
        [&mut b.clock, &mut b.host_clock]
    });
    wiring.top.join(stream, end!(fifo.host));
    end!(fifo.core)
}

/// Adds `uart_rx` and its receiver.
pub fn add_receiver(top: &mut Top, uart: Uart) -> Part<UartReceiver> {
    let receiver = UartReceiver::new(uart.bit_clocks);
    let receiver = top.add("receiver", receiver, |b| &mut b.clock);
    let doc = format!("From the host, at {} baud, 8N1.", uart.baud);
    top.input_to(RX, "uart_rx", 1, &doc, end!(receiver.rx));
    receiver
}
