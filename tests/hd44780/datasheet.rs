//! An HD44780 with an ST7036's additions, from the datasheets' account of its behaviour.

use crate::screen::Screen;

#[derive(Clone, Copy, Default, PartialEq)]
enum Target {
    #[default]
    Text,
    Glyphs,
}

#[derive(Default)]
pub struct Chip {
    ddram: Vec<u8>,
    cgram: Vec<u8>,
    pub address: u8,
    target: Target,
    icons: bool,
    /// How far the display has moved to the left.
    shift: isize,
    decrement: bool,
    shift_on_write: bool,
    control: u8,
    pub four_bit: bool,
    two_lines: bool,
    tall: bool,
    table: u8,
}

impl Chip {
    pub fn new() -> Self {
        Self {
            ddram: vec![b' '; 128],
            cgram: vec![0; 64],
            ..Self::default()
        }
    }

    /// The addresses of each line of DDRAM.
    fn lines(&self) -> Vec<Vec<u8>> {
        match (self.two_lines, self.tall) {
            (true, _) => vec![(0..0x28).collect(), (0x40..0x68).collect()],
            (false, true) => vec![(0..0x28).collect()],
            (false, false) => vec![(0..0x50).collect()],
        }
    }

    fn addresses(&self) -> Vec<u8> {
        match self.target {
            Target::Text => self.lines().concat(),
            Target::Glyphs => (0..64).collect(),
        }
    }

    /// Whether the datasheet defines the address.
    pub fn is_defined(&self) -> bool {
        self.addresses().contains(&self.address)
    }

    fn step(&mut self, up: bool) {
        let all = self.addresses();
        let at = all
            .iter()
            .position(|&address| address == self.address)
            .unwrap();
        self.address = all[(at + if up { 1 } else { all.len() - 1 }) % all.len()];
    }

    fn point(&mut self, target: Target, address: u8) {
        (self.target, self.address, self.icons) = (target, address, false);
    }

    pub fn instruct(&mut self, byte: u8) {
        let bit = |n: u8| byte >> n & 1 != 0;
        match (byte, self.table) {
            (0x01, _) => {
                self.ddram.fill(b' ');
                self.decrement = false;
                self.instruct(0x02);
            }
            (0x02..=0x03, _) => {
                self.point(Target::Text, 0);
                self.shift = 0;
            }
            (0x04..=0x07, _) => (self.decrement, self.shift_on_write) = (!bit(1), bit(0)),
            (0x08..=0x0f, _) => self.control = byte,
            (0x10..=0x17, 0) => self.step(bit(2)),
            (0x18..=0x1f, 0) => self.shift += if bit(2) { -1 } else { 1 },
            (0x20..=0x3f, _) => {
                (self.four_bit, self.two_lines) = (!bit(4), bit(3));
                (self.tall, self.table) = (bit(2) && !bit(3), byte & 3);
            }
            (0x40..=0x7f, 0) => self.point(Target::Glyphs, byte & 0x3f),
            (0x40..=0x4f, 1) => self.icons = true,
            (0x80.., _) => self.point(Target::Text, byte & 0x7f),
            _ => {}
        }
    }

    fn cell(&mut self) -> &mut u8 {
        match self.target {
            Target::Text => &mut self.ddram[usize::from(self.address)],
            Target::Glyphs => &mut self.cgram[usize::from(self.address)],
        }
    }

    pub fn write(&mut self, byte: u8) {
        if self.icons {
            return;
        }
        *self.cell() = byte;
        self.step(!self.decrement);
        if self.shift_on_write && self.target == Target::Text {
            self.shift += if self.decrement { -1 } else { 1 };
        }
    }

    /// The addressed byte. Icon RAM cannot be read.
    pub fn read(&mut self) -> Option<u8> {
        (!self.icons).then(|| {
            let byte = *self.cell();
            self.step(!self.decrement);
            byte
        })
    }

    /// The glass of a module of two or four rows, with any blinking cell filled.
    pub fn screen(&self, columns: usize, rows: usize) -> Screen {
        let mut screen = Screen {
            rows: vec![Vec::new(); rows],
            glyphs: self.cgram.clone(),
            tall_row: self.tall.then_some(0),
            ..Screen::default()
        };
        let lines = self.lines();
        for row in (0..rows).filter(|_| self.control & 4 != 0) {
            let Some(line) = lines.get(row % 2) else {
                continue;
            };
            for column in 0..columns {
                let place = (row / 2 * columns + column) as isize + self.shift;
                let address = line[place.rem_euclid(line.len() as isize) as usize];
                screen.rows[row].push(self.ddram[usize::from(address)]);
                if (Target::Text, address) == (self.target, self.address) {
                    screen.underline = (self.control & 2 != 0).then_some((row, column));
                    screen.filled = (self.control & 1 != 0).then_some((row, column));
                }
            }
        }
        screen
    }
}
