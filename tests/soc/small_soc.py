"""Adds `core` to a SoC for an ECP5, and prints what came of it."""

import logging
import re
import sys

from litex.build.generic_platform import Pins, Subsignal
from litex.build.lattice import LatticeECP5Platform
from litex.soc.integration.soc_core import SoCCore
from migen import ClockDomain

folder, rate, domain, memory, pads = sys.argv[1:]
sys.path.insert(0, folder)
logging.basicConfig(level=logging.ERROR)
core = __import__("core_litex")

pins = [("panel", 0, *(Subsignal(name, Pins(1)) for name in pads.split()))]
platform = LatticeECP5Platform("LFE5U-25F-6BG256C", pins, toolchain="trellis")
soc = SoCCore(
    platform,
    float(rate),
    with_uart=False,
    integrated_rom_size=4096,
    integrated_main_ram_size=int(memory),
)
soc.cd_sys, soc.cd_pixel = ClockDomain("sys"), ClockDomain("pixel")
try:
    core.add_to(soc, platform.request("panel"), clock_domain=domain)
except ValueError as error:
    print(error)
    sys.exit()
soc.finalize()
verilog = str(platform.get_verilog(soc.get_fragment()))
assert re.search(r"assign panel_lcd_si = \w*core_lcd_si;", verilog)
origin, masters = soc.bus.regions["core"].origin, len(soc.bus.masters)
print(f"core at {origin:#x}, interrupt {soc.irq.locs.get('core')}, {masters} masters")
