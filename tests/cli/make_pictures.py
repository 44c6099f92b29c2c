"""Saves pictures with Pillow, in the working folder."""

from PIL import Image

COLOURS = ["red", "lime", "blue", "white"]
bars = Image.new("RGB", (32, 16))
for k, colour in enumerate(COLOURS):
    bars.paste(colour, (8 * k, k, 8 * k + 8, 12))
bars.save("bars.png")
bars.save("still-ppm", "PPM")
bars.save("still-webp", "WEBP", lossless=True)
bars.save("still-tga", "TGA")
bars.quantize().save("still-tga-packed", "TGA", compression="tga_rle", orientation=1)
for packing in ["raw", "tiff_lzw", "tiff_adobe_deflate", "packbits"]:
    bars.save(f"still-tiff-{packing}", "TIFF", compression=packing)
bars.convert("1").save("unread-fill-order", "TIFF", tiffinfo={266: 2})
bars.quantize().save("unread-palette", "TIFF")
bars.save("lossy", "WEBP", quality=95)

icon = Image.new("RGBA", (32, 16), (255, 255, 255, 0))
icon.paste("white", (12, 4, 20, 12))
for kind in ["PNG", "WEBP", "TIFF", "TGA", "GIF"]:
    icon.save(f"icon-{kind}", kind, lossless=True)

first, *rest = (Image.new("RGB", (32, 16), colour) for colour in COLOURS[:3])
for kind in ["PNG", "WEBP", "GIF", "TIFF"]:
    first.save(
        f"film-{kind}",
        kind,
        save_all=True,
        append_images=rest,
        duration=20,
        lossless=True,
    )
first, *rest = (Image.new("L", (1, 1), k % 2 * 255) for k in range(2001))
for kind in ["PNG", "WEBP"]:
    first.save(
        f"endless-{kind}", kind, save_all=True, append_images=rest, lossless=True
    )
