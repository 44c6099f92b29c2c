//! The host's own memory, as the core's reader sees it at its pins.

use std::collections::VecDeque;
use std::ops::Range;

use crate::engine::Engine;
use crate::hdl::{Netlist, Pin};

/// The most bytes that it holds.
pub const CAPACITY: u32 = 1 << 26;

enum Bus {
    /// `fb_cyc`, `fb_stb`, `fb_adr`, `fb_cti`, `fb_dat_r`, `fb_ack` and `fb_err`.
    Wishbone([Pin; 7]),
    /// `arvalid`, `araddr`, `arlen`, `arready`, `rvalid`, `rdata`, `rresp` and `rlast`.
    Axi([Pin; 8]),
}

/// A memory that begins a burst a clock after it is asked, and then gives a word at each clock.
pub struct SystemMemory {
    bus: Bus,
    words: Vec<u32>,
    /// What was never written reads as this.
    blank: u32,
    /// The word addresses still to be read of each AXI burst.
    bursts: VecDeque<Range<u32>>,
    /// The word that is on offer, and whether it ends an AXI burst.
    answer: Option<(u32, bool)>,
    was_answering: bool,
    /// It gives no word for this many of the clocks in which one is wanted.
    pub stall: u64,
    /// The byte addresses that give an error.
    pub faulty: Range<u32>,
    /// The words read so far.
    pub reads: u64,
}

impl SystemMemory {
    /// For the reader of `netlist`, if it has one.
    pub fn new(netlist: &Netlist, blank: u32) -> Option<Self> {
        fn pins<const N: usize>(
            netlist: &Netlist,
            prefix: &str,
            names: [&str; N],
        ) -> Option<[Pin; N]> {
            let pins = names
                .iter()
                .map(|name| netlist.pin(&format!("{prefix}{name}")));
            pins.collect::<Option<Vec<_>>>()?.try_into().ok()
        }
        let wishbone = ["cyc", "stb", "adr", "cti", "dat_r", "ack", "err"];
        let axi = [
            "arvalid", "araddr", "arlen", "arready", "rvalid", "rdata", "rresp", "rlast",
        ];
        let bus = (pins(netlist, "fb_", wishbone).map(Bus::Wishbone))
            .or_else(|| pins(netlist, "m_axi_", axi).map(Bus::Axi))?;
        Some(Self {
            bus,
            words: Vec::new(),
            blank,
            bursts: VecDeque::new(),
            answer: None,
            was_answering: false,
            stall: 0,
            faulty: 0..0,
            reads: 0,
        })
    }

    /// Writes bytes from a byte address, which must lie below [`CAPACITY`].
    pub fn write(&mut self, address: u32, bytes: &[u8]) {
        let end = (address as usize + bytes.len()).div_ceil(4);
        self.words.resize(self.words.len().max(end), self.blank);
        for (at, &byte) in (address as usize..).zip(bytes) {
            let (word, shift) = (&mut self.words[at / 4], 8 * (at % 4));
            *word = *word & !(0xff << shift) | u32::from(byte) << shift;
        }
    }

    /// The word at a word address.
    pub fn word(&self, address: u32) -> u32 {
        *self.words.get(address as usize).unwrap_or(&self.blank)
    }

    /// The core's output that is high when it wants something.
    pub(super) fn request(&self) -> Pin {
        match self.bus {
            Bus::Wishbone([request, ..]) | Bus::Axi([request, ..]) => request,
        }
    }

    /// Whether nothing will happen until that rises.
    pub(super) fn is_idle(&self, engine: &mut dyn Engine) -> bool {
        self.answer.is_none() && self.bursts.is_empty() && engine.get(self.request()) == 0
    }

    /// Looks at the pins just before an edge of the bus's clock.
    pub(super) fn sample(&mut self, engine: &mut dyn Engine, in_reset: bool) {
        let answered = self.answer.take();
        self.was_answering = answered.is_some();
        if in_reset {
            return self.bursts.clear();
        }
        let wanted = match self.bus {
            Bus::Wishbone([cyc, stb, adr, cti, ..]) => {
                let is_asked = engine.get(cyc) & engine.get(stb) == 1;
                match answered {
                    _ if !is_asked => None,
                    None => Some(engine.get(adr)),
                    Some((last, _)) if engine.get(cti) == 2 && !self.fails(last) => Some(last + 1),
                    Some(_) => None,
                }
            }
            Bus::Axi([arvalid, araddr, arlen, ..]) => {
                if engine.get(arvalid) == 1 {
                    let first = engine.get(araddr) / 4;
                    self.bursts.push_back(first..first + engine.get(arlen) + 1);
                }
                self.bursts.front().map(|burst| burst.start)
            }
        };
        let Some(address) = wanted else { return };
        if self.stall > 0 {
            self.stall -= 1;
            return;
        }
        self.reads += 1;
        if let Some(burst) = self.bursts.front_mut() {
            burst.start += 1;
        }
        let ends = self.bursts.pop_front_if(|burst| burst.start == burst.end);
        self.answer = Some((address, ends.is_some()));
    }

    /// Drives the pins just after that edge.
    pub(super) fn drive(&self, engine: &mut dyn Engine) {
        let (address, ends) = self.answer.unwrap_or_default();
        let (valid, fails) = (self.answer.is_some(), self.fails(address));
        match self.bus {
            Bus::Wishbone(_) if !valid && !self.was_answering => {}
            Bus::Wishbone([.., dat_r, ack, err]) => {
                engine.set(dat_r, self.word(address));
                engine.set(ack, (valid && !fails).into());
                engine.set(err, (valid && fails).into());
            }
            Bus::Axi([.., arready, rvalid, rdata, rresp, rlast]) => {
                engine.set(arready, 1);
                engine.set(rvalid, valid.into());
                if valid {
                    engine.set(rdata, self.word(address));
                    engine.set(rresp, 2 * u32::from(fails));
                    engine.set(rlast, ends.into());
                }
            }
        }
    }

    fn fails(&self, address: u32) -> bool {
        self.faulty.contains(&address.wrapping_mul(4))
    }
}
