"""A RISC-V SoC for the ULX3S, with its picture in SDRAM and on the HDMI socket."""

from typing import Any

import common
from litedram.modules import MT48LC16M16
from litedram.phy import GENSDRPHY
from litex.build.io import DDROutput
from litex.gen import LiteXModule
from litex.soc.cores.clock import ECP5PLL
from litex.soc.integration.soc_core import SoCCore
from litex_boards.platforms import radiona_ulx3s
from migen import ClockDomain


def clocks(platform: Any, bus_hz: int, pixel_hz: int) -> Any:
    crg = LiteXModule()
    oscillator, reset = platform.request("clk25"), platform.request("rst")
    outputs = {
        "pll": [("sys", bus_hz, 0), ("sys_ps", bus_hz, 90)],
        "video_pll": [("pixel", pixel_hz, 0), ("pixel5x", 5 * pixel_hz, 0)],
    }
    for name, domains in outputs.items():
        pll = ECP5PLL()
        pll.register_clkin(oscillator, 25e6)
        for domain, rate, phase in domains:
            setattr(crg, f"cd_{domain}", ClockDomain(domain))
            pll.create_clkout(getattr(crg, f"cd_{domain}"), rate, phase, margin=0)
        setattr(crg, name, pll)
        crg.comb += pll.reset.eq(reset)
    crg.specials += DDROutput(1, 0, platform.request("sdram_clock"), crg.cd_sys_ps.clk)
    # This keeps the ESP32 from taking over the board.
    crg.comb += platform.request("wifi_gpio0").eq(1)
    return crg


def main() -> None:
    parser = common.arguments(__doc__)
    parser.add_argument("--device", default="LFE5U-25F")
    options = parser.parse_args()
    display = common.generated(options.out, "desktop_litex")
    rate = display.HOST_CLOCK_HZ

    platform = radiona_ulx3s.Platform(device=options.device, revision="2.0")
    soc = SoCCore(platform, rate, integrated_rom_size=common.ROM_BYTES)
    soc.crg = clocks(platform, rate, display.CLOCK_HZ)
    soc.sdrphy = GENSDRPHY(platform.request("sdram"), rate)
    # The core reads the SDRAM itself, so no write may wait in a second-level cache.
    soc.add_sdram(phy=soc.sdrphy, module=MT48LC16M16(rate, "1:1"), l2_cache_size=0)
    display.add_to(soc, platform.request("gpdi"), clock_domain="pixel")

    common.add_firmware(soc, options.out)
    common.build(soc, options.out)


if __name__ == "__main__":
    main()
