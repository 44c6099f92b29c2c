//! The two blocks that cross between clocks, under any order of edges and resets.

use fastrand::Rng;
use rowscan::Simulator;
use rowscan::blocks::crossing::{Handover, StreamFifo};

const CORE: bool = false;
const HOST: bool = true;

/// Chooses edges and resets at random, with a ratio of clocks that changes now and then.
struct Clocks {
    block: Simulator,
    random: Rng,
    host_share: u8,
}

impl Clocks {
    fn new(block: Simulator, seed: u64) -> Self {
        let mut clocks = Self {
            block,
            random: Rng::with_seed(seed),
            host_share: 128,
        };
        clocks.edge(HOST, true);
        clocks
    }

    /// Which clock has the next edge, and whether its reset is high then.
    fn choose(&mut self) -> (bool, bool) {
        if self.random.u32(..500) == 0 {
            self.host_share = self.random.u8(8..248);
        }
        (
            self.random.u8(..) < self.host_share,
            self.random.u8(..40) == 0,
        )
    }

    fn edge(&mut self, side: bool, reset: bool) {
        match side {
            HOST => {
                for (port, level) in [("host_rst", reset.into()), ("host_clk", 1), ("host_clk", 0)]
                {
                    self.set(port, level);
                }
            }
            CORE if reset => self.block.reset().unwrap(),
            CORE => self.block.step(1).unwrap(),
        }
    }

    fn get(&mut self, port: &str) -> u32 {
        self.block.get(port).unwrap()
    }

    fn set(&mut self, port: &str, value: u32) {
        self.block.set(port, value).unwrap();
    }
}

#[test]
fn a_request_is_served_once_and_gets_its_own_answer() {
    for asker in [HOST, CORE] {
        let block = Handover::new(asker, &[("number", 20)], &[("echo", 20)]);
        let mut clocks = Clocks::new(Simulator::new(&block).unwrap(), 1);
        let (mut number, mut served, mut answers, mut aborted) = (1, 0, 0, 0);
        clocks.set("number", number);
        for _ in 0..200_000 {
            let (side, reset) = clocks.choose();
            if side != asker {
                let ready = clocks.get("far_valid") == 1 && clocks.random.bool();
                let request = clocks.get("far_number");
                clocks.set("far_ready", ready.into());
                clocks.set("far_echo", request);
                assert!(
                    !ready || std::mem::replace(&mut served, request) < request,
                    "doubled"
                );
                clocks.edge(side, reset);
                continue;
            }
            let is_asking = clocks.get("valid") == 1;
            let is_answered = is_asking && clocks.get("ready") == 1;
            if is_answered {
                assert_eq!((clocks.get("echo"), served), (number, number), "lost");
                answers += 1;
            }
            clocks.edge(side, reset);
            let withdraws = reset || (!is_answered && clocks.random.u8(..60) == 0);
            aborted += u32::from(is_asking && withdraws);
            number += u32::from(is_answered || withdraws);
            clocks.set("valid", (!withdraws).into());
            clocks.set("number", number);
        }
        assert!(answers > 3000 && aborted > 1000, "{answers} {aborted}");
        assert_eq!(clocks.block.broken_assertion(), None);
    }
}

#[test]
fn a_stream_arrives_whole_and_in_order() {
    let mut clocks = Clocks::new(Simulator::new(&StreamFifo::new(20)).unwrap(), 2);
    let (mut sent, mut taken) = (0, 0);
    for _ in 0..200_000 {
        let ((side, reset), is_willing) = (clocks.choose(), u32::from(clocks.random.u8(..4) > 0));
        if side == HOST {
            clocks.set("host.valid", is_willing);
            clocks.set("host.data", sent);
            sent += is_willing & clocks.get("host.ready");
        } else {
            clocks.set("core.ready", is_willing);
            if is_willing & clocks.get("core.valid") == 1 {
                assert_eq!(clocks.get("core.data"), taken);
                taken += 1;
            }
        }
        clocks.edge(side, reset);
    }
    assert!(taken > 20_000 && sent - taken <= 17, "{sent} {taken}");
    assert_eq!(clocks.block.broken_assertion(), None);
}

#[test]
fn a_stream_moves_a_word_at_every_edge_of_equal_clocks() {
    let mut clocks = Clocks::new(Simulator::new(&StreamFifo::new(8)).unwrap(), 0);
    clocks.set("host.valid", 1);
    clocks.set("core.ready", 1);
    for clock in 0..100 {
        clocks.edge(HOST, false);
        clocks.edge(CORE, false);
        assert!(clock < 8 || clocks.get("core.valid") & clocks.get("host.ready") == 1);
    }
}
