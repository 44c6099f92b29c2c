"""Runs a RISC-V SoC and its firmware in Verilator, and saves what its monitor shows."""

import os
import subprocess
import sys

import common
from litedram.modules import MT48LC16M16
from litedram.phy.model import SDRAMPHYModel
from litex.build.generic_platform import Pins, Subsignal
from litex.build.sim import SimPlatform
from litex.gen import LiteXModule
from litex.soc.integration.soc_core import SoCCore
from migen import ClockDomain
from PIL import Image

PINS = [
    *((name, 0, Pins(1)) for name in ["sys_clk", "pixel_clk", "reset"]),
    ("verdict", 0, Pins(32)),
    ("monitor", 0, *(Subsignal(f"dvi_d{lane}", Pins(10)) for lane in range(3))),
]


def main() -> None:
    parser = common.arguments(__doc__)
    parser.add_argument(
        "--sdram", action="store_true", help="use LiteDRAM's model of the ULX3S's SDRAM"
    )
    options = parser.parse_args()
    display = common.generated(options.out, "desktop_litex")
    rate = display.HOST_CLOCK_HZ

    platform = SimPlatform("SIM", PINS)
    soc = SoCCore(
        platform,
        rate,
        with_uart=False,
        bus_bursting=True,
        integrated_rom_size=common.ROM_BYTES,
        integrated_main_ram_size=0 if options.sdram else 4 << 20,
    )
    soc.crg = crg = LiteXModule()
    reset = platform.request("reset")
    for name in ["sys", "pixel"]:
        domain = ClockDomain(name)
        setattr(crg, f"cd_{name}", domain)
        crg.comb += domain.clk.eq(platform.request(f"{name}_clk")), domain.rst.eq(reset)
    if options.sdram:
        module = MT48LC16M16(rate, "1:1")
        soc.sdrphy = SDRAMPHYModel(module, data_width=16, clk_freq=rate)
        soc.add_sdram(phy=soc.sdrphy, module=module, l2_cache_size=0)
    display.add_to(soc, platform.request("monitor"), clock_domain="pixel")
    soc.comb += platform.request("verdict").eq(soc.ctrl._scratch.storage)
    common.add_firmware(soc, options.out)

    folder = options.out / "simulation"
    folder.mkdir(exist_ok=True)
    os.chdir(folder)
    platform.finalize(fragment := soc.get_fragment())
    platform.get_verilog(fragment, name="soc").write("soc.v")
    flags = "--cc --exe --build -j 2 -O3 -Wno-fatal -Wno-lint -Wno-style --no-timing"
    sources = [source for source, *_ in platform.sources]
    command = ["verilator", *flags.split(), "--top-module", "soc", "soc.v", *sources]
    with open("build.log", "w") as log:
        command += ["-MAKEFLAGS", "OPT_FAST=-O1", str(common.HERE / "monitor.cpp")]
        if subprocess.run(command, stdout=log, stderr=log, check=False).returncode:
            sys.exit(f"Verilator failed: see {folder / 'build.log'}")
    run = ["obj_dir/Vsoc", str(rate), str(display.CLOCK_HZ), "panel.ppm"]
    status = subprocess.run(run, check=False).returncode
    if status == 0:
        Image.open("panel.ppm").save(options.out / "panel.png")
        print(f"wrote {options.out / 'panel.png'}")
    sys.exit(status)


if __name__ == "__main__":
    main()
