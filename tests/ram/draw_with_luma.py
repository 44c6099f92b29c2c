"""Has luma draw a picture, and prints what it sends: `c` for commands or `d` for data, and hexadecimal bytes."""

import sys

from luma.lcd.device import st7789
from luma.oled.device import sh1106, ssd1306
from PIL import Image


class Printer:
    def command(self, *values):
        print("c", bytes(values).hex(" "))

    def data(self, values):
        print("d", bytes(values).hex(" "))

    def cleanup(self):
        pass


name, path = sys.argv[1:]
if name == "st7789":
    device = st7789(Printer(), backlight=lambda _: None)
else:
    device = {"ssd1306": ssd1306, "sh1106": sh1106}[name](Printer())
device.persist = True
device.display(Image.open(path).convert(device.mode))
