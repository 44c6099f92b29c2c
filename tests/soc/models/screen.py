"""What both tests need: two clocks, their resets, and the picture at the VGA pins."""

from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge

WIDTH, HEIGHT = 70, 12


async def reset(dut):
    dut.rst.value = dut.host_rst.value = 1
    Clock(dut.clk, 84, unit="ns").start(start_high=False)
    Clock(dut.host_clk, 32, unit="ns").start(start_high=False)
    await ClockCycles(dut.clk, 4)
    dut.rst.value = 0
    await ClockCycles(dut.host_clk, 4)
    dut.host_rst.value = 0


def stalls(chance):
    while True:
        yield from [chance.random() < 0.3] * chance.randint(1, 6)


def picture(chance):
    """Lines of the eight colours that any depth keeps, as RGB565."""
    colours = [r | g | b for r in (0, 0xF800) for g in (0, 0x7E0) for b in (0, 0x1F)]
    return [chance.choices(colours, k=WIDTH) for _ in range(HEIGHT)]


async def frame(dut):
    """The next whole frame. A pixel lasts two clocks."""
    await FallingEdge(dut.vga_vs)
    pixels = []
    masks = [(dut.vga_r, 0xF800), (dut.vga_g, 0x7E0), (dut.vga_b, 0x1F)]
    while len(pixels) < 2 * WIDTH * HEIGHT:
        await FallingEdge(dut.clk)
        if dut.vga_de.value:
            pixels.append(sum(mask for pin, mask in masks if int(pin.value)))
    return [pixels[2 * WIDTH * y :][: 2 * WIDTH : 2] for y in range(HEIGHT)]
