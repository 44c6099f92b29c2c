//! The sets of ports that a board can have default pins for.

use crate::design::listed::listed;

listed! {
    /// A standard set of ports, with its table in a board file. Panels come before hosts, which
    /// give way to them.
    pub enum Pinout: &'static str {
        MemoryLcd => "memory_lcd",
        Stn => "stn",
        Hub75 => "hub75",
        Vga => "vga",
        Tft => "tft",
        Dvi => "dvi",
        /// A chip that encodes DVI from parallel pixels.
        DviTransmitter => "dvi_transmitter",
        /// A panel with RAM, on each of its links.
        SpiLcd => "spi_lcd",
        SpiLcdWithoutCs => "spi_lcd_no_cs",
        I2cLcd => "i2c_lcd",
        ParallelLcd => "parallel_lcd",
        Uart => "uart",
        Spi => "spi",
        Motorola6800 => "6800",
        /// The 6800 bus with no chip select.
        Hd44780 => "6800",
        Intel8080 => "8080",
    }
}

impl Pinout {
    /// The name of its table under `[wiring]`.
    pub fn table(self) -> &'static str {
        self.row()
    }
}
