//! What the writer of a driver must know besides the registers, in Markdown.

use crate::design::host::Bus;
use crate::design::pixels::{Bitmap, Layout, Palette};
use crate::design::text::{Attributes, Text};
use crate::design::{Design, Source};

const PACKETS: &str = "\
Send one request, and wait for its reply. If none comes, send the same request again.

| Part | Contents |
|---|---|
| Frame | 0x7e, contents, CRC, 0x7e |
| Escapes | Inside a frame, 0x7e becomes 0x7d 0x5e, and 0x7d becomes 0x7d 0x5d |
| CRC | CRC-16/X-25 of the unescaped contents, low byte first: reflected polynomial 0x8408, initial value 0xffff, inverted at the end |
| Request | Tag, count − 1, 4 big-endian address bytes, and a write's 1 to 256 bytes |
| Reply | A read's bytes, then the tag |
| Tag | Bit 7: read. Bit 6: set only in a reply, if any byte was unmapped. Bits 5:0: sequence number |

Increment the sequence number for each new request, and start with a read. The packet
`7e 01 01 00 00 04 00 7d 5e 55 09 80 7e` writes 0x7e 0x55 at 0x400, and its reply is `7e 01 f1 e1 7e`.
";
const SPI: &str = "\
Use SPI mode 0 or 3, MSB first. Addresses are 4 bytes, big-endian, and increment with each byte.

| Transfer | Bytes |
|---|---|
| Write | 0x02, address, any amount of data |
| Read | 0x0b, address, a dummy byte, any amount of data |
| Status | 0x05, then any bytes |
";
const INDEXED: &str = "\
With `bus_rs` low, consecutive writes set the address, top byte first, and a read gives the status byte.
With `bus_rs` high, a cycle reads or writes the addressed byte and increments the address.
";
const STATUS: &str = "
In the status byte, bit 7 is busy, 6 is `overrun`, 5 is `bus_error` and 0 is `erasing`. Before reading
data, wait for bits 7 and 0 to clear.
";

/// Where each pixel or cell is in the address space, and what its bits mean.
pub fn layout_page(design: &Design) -> String {
    let (base, stride) = (design.memory.base(), design.memory.stride());
    let place = match design.memory.in_system {
        true => format!("`framebuffer + {stride} * y` in the host's memory"),
        false => format!("`{base:#x} + {stride} * y`"),
    };
    let start =
        format!("Addresses are in bytes, and words are little-endian. Row y starts at {place}.");
    match &design.source {
        Source::Bitmap(bitmap) => format!("{start} {}", pixels(bitmap)),
        Source::Text(text) => format!("{start} {}", cells(text)),
    }
}

fn pixels(bitmap: &Bitmap) -> String {
    let (width, height, format) = (bitmap.width, bitmap.height, bitmap.format);
    let bits = match format.layout() {
        _ if format.is_indexed() => format!(
            "the value n stands for the palette's entry at `{:#x} + 4 * n`",
            Palette::BASE
        ),
        Layout::Grey(1) => "0 is black and 1 is white".into(),
        Layout::Grey(bits) => format!("0 is black and {} is white", (1 << bits) - 1),
        Layout::Colour([red, green, blue]) => format!(
            "red is in bits {}:{}, green in {}:{blue} and blue in {}:0",
            red + green + blue - 1,
            green + blue,
            green + blue - 1,
            blue - 1
        ),
    };
    format!(
        "The picture is {width}x{height} pixels of `{}`, from the top left. Pixel x starts at bit \
         `{} * x` of its row, so the leftmost pixel is in the lowest bits. In a pixel, {bits}.\n",
        format.name(),
        format.pitch()
    )
}

fn cells(text: &Text) -> String {
    let colours = match text.attributes {
        Attributes::Colour => {
            "Bits 11:8 are its colour and 15:12 the background's: from the top, bright, blue, green and red."
        }
        Attributes::Reverse => "It is reversed if bits 15:12 are not 0.",
        Attributes::None => "The other bits are not stored.",
    };
    let mut page = format!(
        "The screen is {}x{} cells of 16 bits, from the top left. Bits 7:0 are the glyph's code. {colours}\n\n```text\n",
        text.columns, text.rows
    );
    for (row, glyphs) in text.glyphs.chars().chunks(32).enumerate() {
        page += &format!("{:#04x}  {}\n", 32 * row, String::from_iter(glyphs));
    }
    page + "```\n"
}

/// How accesses travel on a bus that has no address pins.
pub fn link_page(design: &Design) -> Option<String> {
    match design.host.bus {
        Bus::Uart => (design.host.uart).map(|uart| format!("The port runs at {uart}. {PACKETS}")),
        Bus::Spi => Some(format!("{SPI}{STATUS}")),
        Bus::Motorola6800 | Bus::Intel8080 => Some(format!("{INDEXED}{STATUS}")),
        Bus::Native | Bus::Stream | Bus::Wishbone | Bus::AxiLite | Bus::AxiStream => None,
    }
}
