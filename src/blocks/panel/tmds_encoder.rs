//! The TMDS encoder of the Digital Visual Interface, revision 1.0.

use crate::hdl::prelude::*;

/// The symbols of blanking, for each value of the two control bits.
const TOKENS: [u32; 4] = [0x354, 0x0ab, 0x154, 0x2ab];
/// The registers before the symbol's own.
const STAGES: u32 = 4;

/// Encodes one lane of DVI: a 10-bit symbol each clock, five clocks after its byte.
///
/// A byte's bits are chained so that they change seldom, and then inverted if that brings the line
/// nearer to as many ones as zeros. Only that last choice is a loop, so all else is done ahead.
///
/// ```
/// use rowscan::{Simulator, blocks::panel::TmdsEncoder};
///
/// let mut lane = Simulator::new(&TmdsEncoder::new())?;
/// lane.set("enable", 1)?;
/// lane.set("data", 0x00)?;
/// for symbol in [0x354, 0x354, 0x354, 0x354, 0x100, 0x3ff] {
///     lane.step(1)?;
///     assert_eq!(lane.get("symbol")?, symbol);
/// }
/// # Ok::<(), rowscan::SimulatorError>(())
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TmdsEncoder {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// High in the picture, where `data` is sent. In blanking, `c0` and `c1` are.
    pub enable: Input<Bit>,
    /// A byte of one colour.
    pub data: Input<Word>,
    /// The first control bit. On lane 0 it is the horizontal sync.
    pub c0: Input<Bit>,
    /// The second. On lane 0 it is the vertical sync.
    pub c1: Input<Bit>,
    /// The symbol. Bit 0 is sent first.
    pub symbol: Output<Word>,
    titles: Titles,
    tokens: Vec<Const<Word>>,
    /// Each bit XOR the one before, and then those of the three before.
    by_twos: Node<Word>,
    by_fours: Node<Word>,
    /// The sum and carry of bits 1 to 3, and of bits 4 to 6.
    low_sum: Node<Bit>,
    low_carry: Node<Bit>,
    high_sum: Node<Bit>,
    high_carry: Node<Bit>,
    last_carry: Node<Bit>,
    /// Stage 1: the byte chained by XOR.
    chained: Reg<Word>,
    /// Most of bits 1 to 7 are ones, so XNOR gives fewer changes.
    by_xnor: Reg<Bit>,
    /// The chained byte, below a bit that is 1 for XOR.
    minimised: Node<Word>,
    /// Stage 2: the ones in each half of that byte.
    low_ones: Reg<Word>,
    high_ones: Reg<Word>,
    /// Stage 3: its ones, less four.
    excess: Reg<Word>,
    /// Stage 4: what the symbol adds to the balance as it is, and inverted.
    as_it_is: Reg<Word>,
    inverted: Reg<Word>,
    is_even: Reg<Bit>,
    is_light: Reg<Bit>,
    /// `minimised` in stages 2 to 4.
    word: Vec<Reg<Word>>,
    /// `enable`, `c0` and `c1` in stages 1 to 4.
    enabled: Reg<Word>,
    past_c0: Reg<Word>,
    past_c1: Reg<Word>,
    inverts: Node<Bit>,
    /// Stage 5: half the ones sent since blanking, less half the zeros, in two's complement.
    balance: Reg<Word>,
    sent: Reg<Word>,
    /// The line is never more than eight bits out of balance.
    balance_is_bounded: Assertion,
}

impl TmdsEncoder {
    /// An encoder. It sends blanking with both control bits at 0 until its pipeline has filled.
    pub fn new() -> Self {
        let data = |bits| Reg::bits(bits).no_reset();
        let mut titles = Titles::default();
        for k in 0..TOKENS.len() {
            let doc = format!("The symbol of blanking with C1 and C0 at {k:02b}.");
            titles.give("tokens", k, &format!("token_{k:02b}_symbol"), &doc);
        }
        Self {
            titles,
            tokens: TOKENS.map(Const::hex).into(),
            pinout: Pinout::exact().port("data", 8).port("symbol", 10),
            chained: data(8),
            by_xnor: Reg::default().no_reset(),
            low_ones: data(3),
            high_ones: data(3),
            excess: data(4),
            as_it_is: data(4),
            inverted: data(4),
            is_even: Reg::default().no_reset(),
            is_light: Reg::default().no_reset(),
            word: vec![data(9), data(9), data(9)],
            enabled: Reg::bits(STAGES),
            past_c0: Reg::bits(STAGES),
            past_c1: Reg::bits(STAGES),
            balance: data(4),
            sent: Reg::bits(10).reset_to(TOKENS[0]).pin(),
            ..Self::default()
        }
    }
}

impl Logic for TmdsEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, chained, by_xnor, low_ones, high_ones, excess);
        dff_setup!(self, clock, as_it_is, inverted, is_even, is_light);
        dff_setup!(self, clock, enabled, past_c0, past_c1, balance, sent);
        self.enabled.d.next =
            (self.enabled.q.val() << 1) | bit_cast::<32, 1>(self.enable.val().into());
        self.past_c0.d.next = (self.past_c0.q.val() << 1) | bit_cast::<32, 1>(self.c0.val().into());
        self.past_c1.d.next = (self.past_c1.q.val() << 1) | bit_cast::<32, 1>(self.c1.val().into());

        self.by_twos.next = self.data.val() ^ (self.data.val() << 1);
        self.by_fours.next = self.by_twos.val() ^ (self.by_twos.val() << 2);
        self.chained.d.next = self.by_fours.val() ^ (self.by_fours.val() << 4);
        self.low_sum.next =
            self.data.val().get_bit(1) ^ self.data.val().get_bit(2) ^ self.data.val().get_bit(3);
        self.high_sum.next =
            self.data.val().get_bit(4) ^ self.data.val().get_bit(5) ^ self.data.val().get_bit(6);
        self.low_carry.next = self.data.val().get_bit(1);
        if self.data.val().get_bit(1) ^ self.data.val().get_bit(2) {
            self.low_carry.next = self.data.val().get_bit(3);
        }
        self.high_carry.next = self.data.val().get_bit(4);
        if self.data.val().get_bit(4) ^ self.data.val().get_bit(5) {
            self.high_carry.next = self.data.val().get_bit(6);
        }
        self.last_carry.next = self.low_sum.val();
        if self.low_sum.val() ^ self.high_sum.val() {
            self.last_carry.next = self.data.val().get_bit(7);
        }
        self.by_xnor.d.next = (self.low_carry.val() & self.high_carry.val())
            | (self.last_carry.val() & (self.low_carry.val() | self.high_carry.val()));

        // An XNOR chain is the XOR chain with every second bit inverted.
        self.minimised.next = self.chained.q.val() | 0x100;
        if self.by_xnor.q.val() {
            self.minimised.next = self.chained.q.val() ^ 0xaa;
        }
        self.low_ones.d.next = (self.minimised.val() & 1)
            + ((self.minimised.val() >> 1) & 1)
            + ((self.minimised.val() >> 2) & 1)
            + ((self.minimised.val() >> 3) & 1);
        self.high_ones.d.next = ((self.minimised.val() >> 4) & 1)
            + ((self.minimised.val() >> 5) & 1)
            + ((self.minimised.val() >> 6) & 1)
            + ((self.minimised.val() >> 7) & 1);
        for k in 0..self.word.len() {
            dff_setup!(self, clock, word[k]);
        }
        self.word[0].d.next = self.minimised.val();
        self.word[1].d.next = self.word[0].q.val();
        self.word[2].d.next = self.word[1].q.val();

        self.excess.d.next = self.low_ones.q.val() + self.high_ones.q.val() - 4;
        self.as_it_is.d.next = self.excess.q.val() + (self.word[1].q.val() >> 8) - 1;
        self.inverted.d.next = (self.word[1].q.val() >> 8) - self.excess.q.val();
        self.is_even.d.next = self.excess.q.val() == 0;
        self.is_light.d.next = self.excess.q.val().get_bit(3);

        self.inverts.next = self.is_light.q.val() == self.balance.q.val().get_bit(3);
        if self.is_even.q.val() | (self.balance.q.val() == 0) {
            self.inverts.next = !self.word[2].q.val().get_bit(8);
        }
        if !self.enabled.q.val().get_bit(3) {
            self.balance.d.next = 0.into();
            self.sent.d.next = self.tokens[0].val();
            if self.past_c0.q.val().get_bit(3) & self.past_c1.q.val().get_bit(3) {
                self.sent.d.next = self.tokens[3].val();
            } else if self.past_c0.q.val().get_bit(3) {
                self.sent.d.next = self.tokens[1].val();
            } else if self.past_c1.q.val().get_bit(3) {
                self.sent.d.next = self.tokens[2].val();
            }
        } else if self.inverts.val() {
            self.balance.d.next = self.balance.q.val() + self.inverted.q.val();
            self.sent.d.next = self.word[2].q.val() ^ 0x2ff;
        } else {
            self.balance.d.next = self.balance.q.val() + self.as_it_is.q.val();
            self.sent.d.next = self.word[2].q.val();
        }
        self.symbol.next = self.sent.q.val();

        self.balance_is_bounded.when.next = self.enabled.q.val().get_bit(3);
        self.balance_is_bounded.holds.next =
            (self.balance.q.val() <= 4) | (self.balance.q.val() >= 12);
    }
}
