"""Random block cycles with idle clocks, byte selects, errors and an erase."""

import random

import cocotb
from cocotb.triggers import Timer
from cocotbext.wishbone.driver import WBOp, WishboneMaster
from common import BASE, CONTROL, ERASE, FILL, HOLE, KEPT, SIZE, reset

ACK, ERR = 1, 2
SIGNALS = {name: name for name in ["cyc", "stb", "we", "adr", "ack"]}
SIGNALS |= {"datwr": "dat_w", "datrd": "dat_r"}


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def random_cycles(dut):
    chance = random.Random(1)
    await Timer(1, "ns")
    master = WishboneMaster(dut, "wb", dut.clk, width=32, signals_dict=SIGNALS)
    await reset(dut)

    first = [
        WBOp(CONTROL // 4),
        WBOp(HOLE // 4),
        WBOp(HOLE // 4, 1),
        WBOp(ERASE // 4, FILL),
    ]
    results = await master.send_cycle(first)
    assert [result.ack for result in results] == [ACK, ERR, ERR, ACK]
    assert int(results[0].datrd) == 1

    words = dict.fromkeys(range(BASE // 4, (BASE + SIZE) // 4), FILL & KEPT)
    addresses = chance.sample(sorted(words), 10)
    for _ in range(40):
        cycle, expected = [], []
        for address in chance.choices(addresses, k=chance.randint(1, 6)):
            data = chance.choice([None, chance.getrandbits(32)])
            lanes = chance.getrandbits(4)
            cycle.append(
                WBOp(address, data, idle=chance.choice([0, 0, 1, 5]), sel=lanes)
            )
            expected.append(words[address] if data is None else None)
            if data is not None:
                mask = KEPT & sum(0xFF << 8 * k for k in range(4) if lanes >> k & 1)
                words[address] = words[address] & ~mask | data & mask
        for result, word in zip(await master.send_cycle(cycle), expected, strict=True):
            assert result.ack == ACK
            assert word is None or int(result.datrd) == word
