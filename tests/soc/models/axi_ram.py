"""Pictures from a RAM that stalls at random, and that refuses a burst across a page."""

import logging
import random

import cocotb
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiRamRead, AxiReadBus
from screen import frame, picture, reset, stalls

STATUS, FRAMEBUFFER, STRIDE = 0x04, 0xA0, 256
FLIP_PENDING = 8


@cocotb.test(timeout_time=10, timeout_unit="ms")
async def two_pictures(dut):
    chance = random.Random(1)
    logging.getLogger("cocotb.core").setLevel(logging.WARNING)
    clocked = dut.host_clk, dut.host_rst
    master = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), *clocked)
    ram = AxiRamRead(AxiReadBus.from_prefix(dut, "m_axi"), *clocked, size=1 << 32)
    for channel in [ram.ar_channel, ram.r_channel]:
        channel.set_pause_generator(stalls(chance))
    await reset(dut)

    for address in [0x8000_0F9C, 0x0001_0000]:
        lines = picture(chance)
        for y, line in enumerate(lines):
            ram.write_words(address + y * STRIDE, line, ws=2)
        await master.write_dword(FRAMEBUFFER, address)
        while await master.read_dword(STATUS) & FLIP_PENDING:
            pass
        assert await frame(dut) == lines
    assert await master.read_dword(STATUS) == 0
