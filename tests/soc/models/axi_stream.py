"""Video with gaps: a frame that is cut short, and then one with a short and a long line."""

import logging
import random

import cocotb
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSource
from screen import WIDTH, frame, picture, reset, stalls


@cocotb.test(timeout_time=10, timeout_unit="ms")
async def torn_frames(dut):
    chance = random.Random(1)
    logging.getLogger("cocotb.core").setLevel(logging.WARNING)
    bus = AxiStreamBus.from_prefix(dut, "s_axis")
    source = AxiStreamSource(bus, dut.host_clk, dut.host_rst, byte_lanes=1)
    source.set_pause_generator(stalls(chance))
    await reset(dut)

    lines = picture(chance)
    lines[3], lines[6] = lines[3][:9], lines[6] * 2
    for sent in [picture(chance)[:5], lines]:
        for y, line in enumerate(sent):
            await source.send(AxiStreamFrame(line, tuser=[int(y == 0), 0]))
    await source.wait()
    assert await frame(dut) == [(line + [0] * WIDTH)[:WIDTH] for line in lines]
