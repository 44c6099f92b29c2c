"""What both masters need: the memory's layout, a clock and a reset."""

import json
import os

from cocotb.clock import Clock
from cocotb.triggers import ClockCycles

LAYOUT = json.loads(os.environ["LAYOUT"])
BASE, SIZE, KEPT = LAYOUT["base"], LAYOUT["size"], LAYOUT["kept"]
CONTROL, ERASE, HOLE = 0x00, 0x0C, 0x3FC
FILL = 0x5A5A5A5A


async def reset(dut):
    dut.rst.value = 1
    Clock(dut.clk, 10, unit="ns").start(start_high=False)
    await ClockCycles(dut.clk, 4)
    dut.rst.value = 0
