//! Designs that have no meaning in hardware are refused, by name.

use rowscan::end;
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Error, Netlist};

use crate::kit::{Divider, Source};

/// Defines a block with the input `a`, the output `y` and the given fields, and lowers it.
macro_rules! refusal {
    ({ $($fields:tt)* } $($update:tt)*) => {{
        #[derive(LogicBlock, Default)]
        struct Faulty {
            clock: ClockIn,
            a: Input<Bit>,
            y: Output<Bit>,
            $($fields)*
        }
        impl Logic for Faulty {
            $($update)*
        }
        Netlist::lower("core", &Faulty::default()).unwrap_err()
    }};
}

#[test]
fn a_wire_that_some_path_leaves_unassigned_is_a_latch() {
    let error = refusal!({} #[hdl_gen] fn update(&mut self) {
        if self.a.val() {
            self.y.next = true;
        }
    });
    assert_eq!(error, Error::Latch("y".into()));
    let error = refusal!({ n: Input<Bits<2>>, } #[hdl_gen] fn update(&mut self) {
        match self.n.val().index() {
            0 => self.y.next = true,
            1 => {}
            _ => self.y.next = false,
        }
    });
    assert_eq!(error, Error::Latch("y".into()));
}

#[test]
fn a_loop_is_listed() {
    let error = refusal!({ back: Node<Bit>, } #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val() && self.back.val();
        self.back.next = !self.y.val();
    });
    assert_eq!(error.to_string(), "combinational loop: y <- back <- y");
}

#[test]
fn a_path_that_a_constant_cuts_is_no_loop() {
    #[derive(LogicBlock, Default)]
    struct Stage {
        clock: ClockIn,
        bypass: Input<Bit>,
        x: Input<Bit>,
        y: Output<Bit>,
        held: Reg<Bit>,
    }
    impl Logic for Stage {
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clock, held);
            self.held.d.next = !self.x.val();
            self.y.next = self.held.q.val();
            if self.bypass.val() {
                self.y.next = self.x.val();
            }
        }
    }
    let mut top = Assembly::new("");
    let [ring, other] =
        ["ring", "other"].map(|name| top.add(name, Stage::default(), |b| &mut b.clock));
    top.tie(end!(ring.bypass), 0);
    top.join(end!(ring.y), end!(ring.x));
    top.join(end!(ring.y), end!(other.x));
    top.input_to("bypass", 1, "", end!(other.bypass));
    top.output_from("y", 1, "", end!(other.y));
    crate::lint::assert_clean(&Netlist::lower("core", &top).unwrap().verilog());
}

#[test]
fn a_keyword_is_no_name() {
    let error = refusal!({ begin: Node<Bit>, } #[hdl_gen] fn update(&mut self) {
        self.begin.next = self.a.val();
        self.y.next = self.begin.val();
    });
    assert!(matches!(error, Error::Name(name, why) if name == "begin" && why.contains("keyword")));
    for name in ["module", "logic", "2nd", "a-b", "", "tick", "clk"] {
        let error = Netlist::lower(name, &Divider::new(3)).unwrap_err();
        assert!(matches!(error, Error::Name(found, _) if found == name));
    }
}

#[test]
fn an_undriven_signal_is_named() {
    let error = refusal!({ spare: Output<Bit>, } #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val();
    });
    assert_eq!(error, Error::Undriven("spare".into()));
    let error = refusal!({ held: Reg<Bit>, } #[hdl_gen] fn update(&mut self) {
        self.held.d.next = self.a.val();
        self.y.next = self.held.q.val();
    });
    assert_eq!(error, Error::Undriven("held.clock".into()));

    let mut top = Assembly::new("");
    let source = top.add("source", Source::new(), |b| &mut b.clock);
    top.tie_off(end!(source.out));
    let error = Netlist::lower("core", &top).unwrap_err();
    assert_eq!(error, Error::Undriven("source.start".into()));
}

#[test]
fn a_wire_that_is_never_bound_is_named() {
    let lower = |bound: bool| {
        let mut top = Assembly::new("");
        let (ready, one) = (top.declare("ready"), top.constant(1));
        top.output("y", 1, "", ready);
        if bound {
            top.bind(ready, one);
        }
        Netlist::lower("core", &top).map(drop)
    };
    assert_eq!(lower(true), Ok(()));
    assert_eq!(lower(false), Err(Error::Undriven("ready".into())));
}

#[test]
fn a_forgotten_constant_is_named() {
    let error = Netlist::lower("core", &Divider::default()).unwrap_err();
    assert_eq!(error.to_string(), "`last`: the constant was never set");
}

#[test]
fn a_childs_input_cannot_be_read() {
    let error = refusal!({ held: Reg<Bit>, } #[hdl_gen] fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.y.next = self.held.d.val();
    });
    assert!(
        error
            .to_string()
            .contains("`held.d` is an input of a child"),
        "{error}"
    );
}

#[test]
fn an_assembly_cannot_say_one_thing_twice() {
    let refusal = |change: fn(&mut Assembly)| {
        let mut top = Assembly::new("");
        let pace = top.add("pace", Divider::new(3), |b| &mut b.clock);
        top.output_from("tick", 1, "", end!(pace.tick));
        change(&mut top);
        Netlist::lower("core", &top).unwrap_err().to_string()
    };
    let port = refusal(|top| _ = top.input("tick", 1, ""));
    assert_eq!(port, "`tick`: two things have this name");
    let part = refusal(|top| _ = top.add("pace", Divider::new(4), |b| &mut b.clock));
    assert!(part.starts_with("`pace"), "{part}");
    assert!(refusal(|top| _ = top.input("rst", 1, "")).starts_with("`rst`"));
}
