//! The command sets of the chips.

/// The commands that a chip obeys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommandSet {
    /// MIPI's Display Command Set: ST7789, ILI9341, ST7735, GC9A01 and their like.
    Dcs,
    Ssd1306,
    Sh1106,
    St7565,
}

impl CommandSet {
    pub(super) const ALL: [(&str, Self); 4] = [
        ("dcs", Self::Dcs),
        ("SSD1306", Self::Ssd1306),
        ("SH1106", Self::Sh1106),
        ("ST7565", Self::St7565),
    ];

    /// Whether a byte of its RAM is eight rows of one column.
    pub fn is_paged(self) -> bool {
        self != Self::Dcs
    }

    /// The bits of its contrast, if it has one.
    pub fn contrast_bits(self) -> Option<u32> {
        match self {
            Self::Dcs => None,
            Self::Ssd1306 | Self::Sh1106 => Some(8),
            Self::St7565 => Some(6),
        }
    }

    /// The arguments of a paged chip's command, which are sent as commands too, if it is a known one.
    pub(super) fn arguments(self, command: u8) -> Option<usize> {
        match (self, command) {
            (Self::Dcs, _) => None,
            (Self::St7565, 0xac | 0xad | 0xf8) | (Self::Sh1106, 0xad) => Some(1),
            (Self::Ssd1306, 0x23 | 0x8d | 0xd6) => Some(1),
            (Self::Ssd1306 | Self::Sh1106, 0xa8 | 0xd3 | 0xd5 | 0xd9..=0xdb) => Some(1),
            (Self::St7565, 0x20..=0x2f | 0xa2 | 0xa3)
            | (_, 0x2e | 0x2f | 0x40..=0x7f | 0xa4 | 0xa5) => Some(0),
            _ => None,
        }
    }

    /// What sets this command instead, if it is one that the core sends itself.
    pub(super) fn owner(self, command: u8) -> Option<&'static str> {
        Some(match (self.is_paged(), command) {
            (false, 0x01 | 0x10 | 0x28 | 0x29) | (true, 0xae | 0xaf) => {
                "the core starts and stops the panel itself"
            }
            (false, 0x20 | 0x21) => "`invert` sets it",
            (false, 0x2a..=0x2c | 0x3a) | (true, 0x00..=0x1f | 0xb0..=0xb7) => {
                "the core writes the RAM itself"
            }
            (false, 0x34 | 0x35) => "`te` sets it",
            (false, 0x36) => "`mirror_x`, `mirror_y`, `swap_xy` and `colour_order` set it",
            (true, 0x81) => "`contrast` sets it",
            (true, 0xa0 | 0xa1 | 0xc0 | 0xc8) => "`mirror_x` and `mirror_y` set it",
            (true, 0xa6 | 0xa7) => "`glass` sets it",
            (true, 0xe2) => "the core resets the panel itself",
            (true, 0x20..=0x22) if self == Self::Ssd1306 => "the core writes the RAM itself",
            _ => return None,
        })
    }
}
