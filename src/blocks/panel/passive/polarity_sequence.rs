//! The order of the frames' polarities.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// The polarities of a round of frames, and for each round whether it is inverted. Both are read
/// from bit 0.
struct Code {
    frames: u32,
    shape: u32,
    signs: &'static [u32],
}

/// The second half of each shape is its first inverted. No shape begins or ends with two like frames.
///
/// The signs were found by simulated annealing, for the least correlation over any 1,000 frames with
/// pictures that repeat within 64 frames or change every 1 to 64. `tests/passive/dc.rs` holds them to
/// that. They last a multiple of 128 frames, which is why such pictures cancel exactly in the end.
const CODES: [Code; 4] = [
    Code {
        frames: 4,
        shape: 0b0110,
        signs: &[0x63f1_677f, 0x5408_3453, 0xf977_b458, 0xa0ff_90c7],
    },
    Code {
        frames: 6,
        shape: 0b10_1010,
        signs: &[0xffd2_82d2, 0x6ffc_800b, 0x4bdf_b802, 0xeacd_2414],
    },
    Code {
        frames: 14,
        shape: 0x14d6,
        signs: &[0xbe64_522f, 0xd407_e385],
    },
    Code {
        frames: 30,
        shape: 0x16ac_d2a6,
        signs: &[0x3c8b_3d5a, 0xb9e4_54b6],
    },
];

/// Gives each frame a polarity, in an order that no short cycle of pictures can follow.
///
/// Frames come in rounds. The second half of a round has the opposite polarities to the first, so a
/// still picture and its grey scale cancel exactly. A fixed, irregular list says which rounds are
/// inverted, and every second pass through the list is inverted too. No polarity lasts over two
/// frames.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PolaritySequence {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Go on to the next frame.
    pub step: Input<Bit>,
    /// The frame's polarity, from two clocks after `step`.
    pub polarity: Output<Bit>,
    /// The polarities of a round, from bit 0.
    shape: Const<Word>,
    /// The list: a 1 for each round that is inverted.
    signs: Vec<Const<Word>>,
    number: Vec<Const<Word>>,
    last_word: Const<Word>,
    pass_bit: Const<Word>,
    /// The frame's place in its round.
    place: WrapCounter,
    /// The round's place in the list, under a bit that counts the passes.
    round: Reg<Word>,
    /// The part of the list that has this round.
    part: Node<Word>,
    /// The frame's polarity.
    inverted: Reg<Bit>,
}

impl PolaritySequence {
    /// Cancels a still picture in every `round` frames, which is 2, 4, 6, 14 or 30.
    pub fn new(round: u32) -> Self {
        let code = CODES.iter().find(|code| code.frames.is_multiple_of(round));
        let code = code.expect("every grey scale has a code");
        let words = code.signs.len() as u32;
        let pass_bit = (32 * words).ilog2();
        Self {
            about: About::with_note(format!(
                "A round has {} frames, and the whole repeats in {}.",
                code.frames,
                code.frames << (pass_bit + 1)
            )),
            shape: Const::hex(code.shape),
            signs: code.signs.iter().map(|&word| Const::hex(word)).collect(),
            number: (0..words).map(Const::of).collect(),
            last_word: Const::of(words - 1),
            pass_bit: Const::of(pass_bit),
            place: WrapCounter::new(code.frames),
            round: Reg::bits(pass_bit + 1),
            ..Self::default()
        }
    }
}

impl Logic for PolaritySequence {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, round, inverted);
        clock!(self, clock, place);
        self.place.step.next = self.step.val();
        self.place.clear.next = false;
        if self.step.val() & self.place.last.val() {
            self.round.d.next = self.round.q.val() + 1;
        }
        self.part.next = self.signs[0].val();
        for k in 0..self.signs.len() {
            if ((self.round.q.val() >> 5) & self.last_word.val()) == self.number[k].val() {
                self.part.next = self.signs[k].val();
            }
        }
        self.inverted.d.next = (self.shape.val() >> self.place.value.val()).get_bit(0)
            ^ (self.part.val() >> (self.round.q.val() & 31)).get_bit(0)
            ^ (self.round.q.val() >> self.pass_bit.val()).get_bit(0);
        self.polarity.next = self.inverted.q.val();
    }
}
