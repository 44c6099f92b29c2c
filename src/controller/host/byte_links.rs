//! The `memory` protocol on the links that move bytes: UART, SPI, 6800 and 8080.

use super::bytes;
use super::parallel;
use crate::blocks::host::ports::NativeMaster;
use crate::blocks::host::{
    ByteCursor, FrameReceiver, FrameSender, IndexDecoder, PacketServer, SpiPort, StepQueue,
    StepSender, UartTransmitter,
};
use crate::controller::registers::{ERASE, IDENTITY, STATUS};
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::design::Design;
use crate::design::board::Pinout;
use crate::design::host::{Strobes, Uart};
use crate::end;
use crate::hdl::End;

const SPI: Role = Role::link(Pinout::Spi);

fn cursor(design: &Design) -> ByteCursor {
    let top_byte = design.memory.contents.stored_bits / 8 - 1;
    ByteCursor::new(design.memory.address_bits(), ERASE.offset + top_byte)
}

pub fn add_uart(wiring: &mut Wiring, uart: Uart) -> End<NativeMaster> {
    let top = &mut wiring.top;
    let receiver = bytes::add_receiver(top, uart);
    let requests = top.add("requests", FrameReceiver::new(), |b| &mut b.clock);
    let server = top.add("server", PacketServer::new(), |b| &mut b.clock);
    let cursor = top.add("byte_cursor", cursor(wiring.design), |b| &mut b.clock);
    let replies = top.add("replies", FrameSender::new(), |b| &mut b.clock);
    let transmitter = UartTransmitter::new(uart.bit_clocks);
    let transmitter = top.add("transmitter", transmitter, |b| &mut b.clock);

    top.join(end!(receiver.valid), end!(requests.valid));
    top.join(end!(receiver.data), end!(requests.data));
    top.join(end!(requests.frame), end!(server.request));
    top.join(end!(server.steps), end!(cursor.steps));
    top.join(end!(server.look), end!(cursor.look));
    top.join(end!(server.fresh), end!(cursor.fresh));
    top.join(end!(server.value), end!(cursor.value));
    top.join(end!(server.refused), end!(cursor.refused));
    top.join(end!(server.reply), end!(replies.contents));
    top.join(end!(server.reply_last), end!(replies.last));
    top.join(end!(replies.line), end!(transmitter.bytes));
    top.output_from(
        bytes::TX,
        "uart_tx",
        1,
        "To the host.",
        end!(transmitter.tx),
    );

    let overran = top.wire(end!(server.overran));
    let doc = "A request came before the reply to the last, and was ignored.";
    wiring.event(STATUS.field("overrun", 6, 1, doc), overran);
    let identity = wiring.top.constant(wiring.design.identity());
    let doc = "A check sum of the design's name, panel and layout, as in its manifest.";
    wiring.status(IDENTITY.field("design_id", 0, 32, doc), identity);
    end!(cursor.core)
}

pub fn add_spi(wiring: &mut Wiring) -> End<NativeMaster> {
    let top = &mut wiring.top;
    let port = top.add("spi", SpiPort::new(), |b| &mut b.clock);
    top.input_to(
        SPI.idles_high(),
        "spi_cs_n",
        1,
        "Low during a transfer.",
        end!(port.cs_n),
    );
    top.input_to(
        SPI,
        "spi_sck",
        1,
        "Bits are taken as it rises.",
        end!(port.sck),
    );
    top.input_to(SPI, "spi_mosi", 1, "From the host.", end!(port.mosi));
    let doc = "To the host. It is always driven.";
    top.output_from(SPI, "spi_miso", 1, doc, end!(port.miso));
    add_queue(wiring, end!(port.link))
}

pub fn add_indexed(wiring: &mut Wiring, strobes: Strobes) -> End<NativeMaster> {
    let cycles = parallel::add(wiring, strobes, 8);
    let top = &mut wiring.top;
    let decoder = top.add("index_decoder", IndexDecoder::default(), |b| &mut b.clock);
    top.join(cycles, end!(decoder.cycles));
    add_queue(wiring, end!(decoder.link))
}

fn add_queue(wiring: &mut Wiring, link: End<StepSender>) -> End<NativeMaster> {
    let (design, top) = (wiring.design, &mut wiring.top);
    let depth = design.host.buffer_depth(design.memory.erase_stall());
    let queue = StepQueue::new(depth, cursor(design));
    let queue = top.add("step_queue", queue, |b| &mut b.clock);
    top.join(link, end!(queue.link));
    top.feed(end!(queue.erasing), wiring.shared.erasing);
    let (overran, failed) = (top.wire(end!(queue.overran)), top.wire(end!(queue.failed)));

    let doc = "A write was lost to a full buffer, or a read came before its data.";
    let overrun = wiring.event(STATUS.field("overrun", 6, 1, doc), overran);
    let doc = "An access found nothing at its address, or an SPI transfer made no sense.";
    let bus_error = wiring.event(STATUS.field("bus_error", 8, 1, doc), failed);
    wiring.top.feed(end!(queue.overrun), overrun);
    wiring.top.feed(end!(queue.bus_error), bus_error);
    end!(queue.core)
}
