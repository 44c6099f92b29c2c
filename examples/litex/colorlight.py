"""LED panels on a Colorlight 5A-75B v8, which takes its pictures over Etherbone."""

from typing import Any

import common
from liteeth.phy.ecp5rgmii import LiteEthPHYRGMII
from litex.build.generic_platform import IOStandard, Pins, Subsignal
from litex.gen import LiteXModule
from litex.soc.cores.clock import ECP5PLL
from litex.soc.integration.soc_core import SoCMini
from litex_boards.platforms import colorlight_5a_75b
from migen import ClockDomain

ORIGIN = 0x8000_0000
# The places on J1, from 0.
PLACES = {
    "hub_rgb0": [0, 1, 2],
    "hub_rgb1": [4, 5, 6],
    "hub_addr": [8, 9, 10, 11, 7],
    "hub_clk": [12],
    "hub_lat": [13],
    "hub_oe_n": [14],
}


def panel_pads(platform: Any, widths: dict[str, int]) -> Any:
    signals = [
        Subsignal(name, Pins(*(f"j1:{place}" for place in places[: widths[name]])))
        for name, places in PLACES.items()
    ]
    platform.add_extension([("hub75", 0, *signals, IOStandard("LVCMOS33"))])
    return platform.request("hub75")


def main() -> None:
    parser = common.arguments(__doc__)
    parser.add_argument("--ip", default="192.168.1.50")
    options = parser.parse_args()
    display = common.generated(options.out, "banner_litex")

    platform = colorlight_5a_75b.Platform(revision="8.0")
    soc = SoCMini(platform, display.CLOCK_HZ)
    soc.crg = crg = LiteXModule()
    crg.cd_sys, crg.pll = ClockDomain("sys"), ECP5PLL()
    crg.pll.register_clkin(platform.request("clk25"), 25e6)
    crg.pll.create_clkout(crg.cd_sys, display.CLOCK_HZ, margin=0)

    # The PHY makes the FPGA's clock, and its reset would stop that for good.
    pads = platform.request("eth", 0)
    if hasattr(pads, "rst_n"):
        soc.comb += pads.rst_n.eq(1)
        del pads.rst_n
    soc.ethphy = LiteEthPHYRGMII(platform.request("eth_clocks", 0), pads, tx_delay=0)
    soc.add_etherbone(
        phy=soc.ethphy, ip_address=options.ip, data_width=32, buffer_depth=64
    )
    widths = {name: width for name, _, width, _ in display.PORTS}
    display.add_to(soc, panel_pads(platform, widths), origin=ORIGIN)

    common.build(soc, options.out)


if __name__ == "__main__":
    main()
