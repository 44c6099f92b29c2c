"""Decodes TMDS symbols with cocotbext-dvi.

Each line of the file has the three lanes' symbols in hexadecimal. Each line printed has DE, HSYNC,
VSYNC, red, green and blue.
"""

import importlib.metadata
import runpy
import sys

# The package's own imports need OpenCV, and its decoder does not.
source = importlib.metadata.distribution("cocotbext-dvi").locate_file(
    "cocotbext/dvi/tmds.py"
)
decoder = runpy.run_path(str(source))["TMDS"]()
with open(sys.argv[1]) as symbols:
    for line in symbols:
        blue, green, red = (decoder.decode(int(word, 16)) for word in line.split())
        level, enable, vsync, hsync = blue
        print(enable, hsync, vsync, red[0], green[0], level)
