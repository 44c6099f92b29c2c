"""Concurrent reads and writes of any bytes, with every channel stalled at random."""

import logging
import random

import cocotb
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp
from common import BASE, CONTROL, ERASE, FILL, HOLE, KEPT, SIZE, reset


def stalls(chance):
    while True:
        yield from [chance.random() < 0.4] * chance.randint(1, 6)


async def traffic(master, chance, start, size):
    kept = KEPT.to_bytes(4, "little")
    expected = bytearray((FILL & KEPT).to_bytes(4, "little") * (size // 4))
    for _ in range(25):
        at = chance.randrange(size)
        data = chance.randbytes(chance.randint(1, size - at))
        assert (await master.write(start + at, data)).resp == AxiResp.OKAY
        for k, byte in enumerate(data, at):
            expected[k] = byte & kept[k % 4]
        read = await master.read(start, size)
        assert (read.resp, read.data) == (AxiResp.OKAY, expected)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def random_traffic(dut):
    chance = random.Random(1)
    logging.getLogger("cocotb.core.s_axil").setLevel(logging.WARNING)
    master = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), dut.clk, dut.rst)
    write, read = master.write_if, master.read_if
    channels = [
        write.aw_channel,
        write.w_channel,
        write.b_channel,
        read.ar_channel,
        read.r_channel,
    ]
    for channel in channels:
        channel.set_pause_generator(stalls(chance))
    await reset(dut)

    assert await master.read_dword(CONTROL) == 1
    assert (await master.read(HOLE, 4)).resp == AxiResp.SLVERR
    assert (await master.write(HOLE, b"\1")).resp == AxiResp.SLVERR
    await master.write_dword(ERASE, FILL)
    starts = [BASE, BASE + 16, BASE + SIZE - 16]
    for task in [
        cocotb.start_soon(traffic(master, chance, start, 16)) for start in starts
    ]:
        await task
