//! `NAME_draw.h`.

use crate::controller::Controller;
use crate::design::font::Font;
use crate::design::pixels::{Bitmap, Layout};

const CELL: (u32, u32) = (8, 16);

pub fn header(controller: &Controller, bitmap: &Bitmap) -> String {
    let name = controller.design().name();
    let text = include_str!("draw.h")
        .replace("@FONT@", &font())
        .replace("@COLOUR@", &colour(bitmap));
    let text = text.replace("NAME_", &format!("{}_", name.to_uppercase()));
    (text.replace("name_", &format!("{name}_"))).replace("@HEADER@", &format!("{name}.h"))
}

/// The rows of each printable character, with the leftmost pixel in bit 0.
fn font() -> String {
    let font = Font::built_in(CELL.0, CELL.1).expect("this cell has a font");
    let line = |character| {
        let rows = font.glyph(character).unwrap_or_else(|| font.replacement());
        let rows = Vec::from_iter(rows.iter().map(|row| format!("{row:3}")));
        format!("        {{{}}},", rows.join(", "))
    };
    Vec::from_iter((' '..='~').map(line)).join("\n")
}

/// The body of the function that makes a pixel of `red`, `green` and `blue`.
fn colour(bitmap: &Bitmap) -> String {
    match (&bitmap.palette, bitmap.format.layout()) {
        (Some(palette), _) => {
            let entry =
                |[red, green, blue]: &[u8; 3]| format!("        {{{red}, {green}, {blue}}},\n");
            format!(
                "    static const uint8_t palette[][3] = {{\n{}    }};
    uint32_t best = 0, entry;
    int32_t least = INT32_MAX;
    for (entry = 0; entry < sizeof palette / sizeof palette[0]; entry++) {{
        int32_t r = red - palette[entry][0], g = green - palette[entry][1], b = blue - palette[entry][2];
        int32_t distance = 3 * r * r + 4 * g * g + 2 * b * b;
        if (distance < least) {{
            least = distance;
            best = entry;
        }}
    }}
    return best;",
                String::from_iter(palette.colours.iter().map(entry))
            )
        }
        (None, Layout::Grey(bits)) => format!(
            "    return (UINT32_C(77) * red + UINT32_C(150) * green + UINT32_C(29) * blue) >> {};",
            16 - bits
        ),
        (None, Layout::Colour([red, green, blue])) => format!(
            "    return (uint32_t)(red >> {}) << {} | (uint32_t)(green >> {}) << {blue} | (uint32_t)(blue >> {});",
            8 - red,
            green + blue,
            8 - green,
            8 - blue
        ),
    }
}
