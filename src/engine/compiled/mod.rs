//! The netlist as native code, compiled with Cranelift.
//!
//! `plan` splits the logic into units and lays out the state, `clock` compiles the loop over
//! clocks, and `values` the expressions inside it.

mod clock;
mod plan;
mod values;

use std::collections::HashSet;
use std::sync::Arc;

use cranelift_codegen::ir::AbiParam;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use self::plan::{
    BROKEN, ELAPSED, LIMIT, Plan, RESET, STALE, Slot, TRACE_FULL, TRACE_USED, WATCHED,
};
use self::values::Values;
use super::{Engine, Error, TRACE_ROWS, Trace, Watch};
use crate::hdl::netlist::{Driver, NetId};
use crate::hdl::prelude::low_bits;
use crate::hdl::{Netlist, Pin};

/// Takes the state and the trace.
type Function = unsafe extern "C" fn(*mut u32, *mut u32);

/// Where a pin's value is.
#[derive(Clone, Copy)]
struct Place {
    slot: Slot,
    /// It is logic, and in its slot only once that has settled.
    computed: bool,
    /// The bits that can be set: none of an output.
    settable: u32,
    readers: u32,
}

/// The fast engine, which needs no outside tool.
pub struct Compiled {
    /// Owns the memory behind `run` and `settle`.
    _code: Code,
    _tables: Vec<Arc<[u32]>>,
    run: Function,
    settle: Function,
    /// The second clock's pin, and what its rise does.
    host_edge: Option<(Pin, Function)>,
    state: Vec<u32>,
    pins: Vec<Place>,
    /// The traced pins, then the wake pins. Their last values lie in a row from `last`.
    watched: Vec<Pin>,
    traced: usize,
    last: Slot,
    settled: bool,
    clock: u64,
    properties: Vec<String>,
    reached: Slot,
    /// The clocks of the first broken assertion and the first broken assumption.
    broken: [Option<u64>; 2],
}

struct Code(Option<JITModule>);

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the only pointers into the code are in the `Compiled` being dropped.
            unsafe { module.free_memory() }
        }
    }
}

fn refused(cause: impl std::fmt::Debug) -> Error {
    Error::Compile(format!("{cause:?}"))
}

/// Compiles one function. `body` is told which registers must not be stored in place, which a
/// first draft finds out.
fn compile(
    module: &mut JITModule,
    plan: &Plan,
    body: impl Fn(&mut Values, &HashSet<NetId>),
) -> Result<Function, Error> {
    let target = module.target_config();
    let mut context = module.make_context();
    let mut shadowed = HashSet::new();
    for _ in 0..2 {
        module.clear_context(&mut context);
        context.func.signature.params = vec![AbiParam::new(target.pointer_type()); 2];
        let mut scratch = FunctionBuilderContext::new();
        let mut values = Values::new(plan, FunctionBuilder::new(&mut context.func, &mut scratch));
        body(&mut values, &shadowed);
        shadowed = values.hazards;
        values.code.seal_all_blocks();
        values.code.finalize(target);
    }
    let id = (module.declare_anonymous_function(&context.func.signature)).map_err(refused)?;
    module.define_function(id, &mut context).map_err(refused)?;
    module.finalize_definitions().map_err(refused)?;
    // SAFETY: the function was compiled for two pointers, in this machine's calling convention.
    Ok(unsafe { std::mem::transmute::<*const u8, Function>(module.get_finalized_function(id)) })
}

impl Compiled {
    /// Compiles `netlist`. With `check_assertions` it also runs the logic that only proofs need, and
    /// checks every assertion and assumption at each clock outside reset.
    pub fn new(netlist: &Netlist, watch: &Watch, check_assertions: bool) -> Result<Self, Error> {
        let plan = Plan::new(netlist, watch, check_assertions)?;
        let flags = [("opt_level", "none"), ("enable_verifier", "false")];
        cranelift_native::builder().map_err(refused)?;
        let builder = JITBuilder::with_flags(&flags, default_libcall_names()).map_err(refused)?;
        let mut code = Code(None);
        let module = code.0.insert(JITModule::new(builder));
        let place = |&(_, net): &(String, NetId)| {
            let (source, port) = (plan.source(net), &netlist.nets[net]);
            Place {
                slot: plan.slot(source),
                computed: plan.wire(source).is_some(),
                settable: match port.driver {
                    Driver::Outside => low_bits(port.width),
                    _ => 0,
                },
                readers: plan.readers[net],
            }
        };
        Ok(Self {
            run: compile(module, &plan, clock::run)?,
            settle: compile(module, &plan, |values, _| clock::settle(values))?,
            host_edge: match netlist.host_pins {
                Some([pin, _]) => Some((pin, compile(module, &plan, clock::host_edge)?)),
                None => None,
            },
            _code: code,
            _tables: plan.tables.take(),
            state: starting_state(&plan),
            pins: netlist.lanes.iter().map(place).collect(),
            watched: [&watch.traced[..], &watch.wake[..]].concat(),
            traced: watch.traced.len(),
            last: (plan.traced.iter().chain(&plan.wake).next()).map_or(0, |first| first.1),
            settled: false,
            clock: 0,
            properties: (netlist.properties.iter())
                .map(|property| netlist.path(property.scope, &property.name))
                .collect(),
            reached: plan.reached,
            broken: [None; 2],
        })
    }

    /// Catches up with what `set` has done to the watched pins.
    fn notice_inputs(&mut self, trace: &mut Trace) {
        let mut changed = self.clock == 0;
        for index in 0..self.watched.len() {
            let value = self.get(self.watched[index]);
            let last = std::mem::replace(&mut self.state[self.last + index], value);
            changed |= last != value && index < self.traced;
        }
        if changed {
            trace.push(0, &self.state[self.last..][..self.traced]);
        }
    }

    #[inline]
    fn note_broken(&mut self, clock: u64) {
        for kind in 0..2 {
            if self.state[BROKEN + kind] != 0 {
                self.broken[kind].get_or_insert(clock);
            }
        }
    }

    fn broken(&self, kind: usize) -> Option<(u64, String)> {
        let clock = self.broken[kind]?;
        let index = self.state[BROKEN + kind] as usize - 1;
        Some((clock, self.properties[index].clone()))
    }
}

fn starting_state(plan: &Plan) -> Vec<u32> {
    let mut state = vec![0; plan.slots];
    state[STALE] = u32::MAX;
    state[TRACE_FULL] = (4 * TRACE_ROWS * (plan.traced.len() + 1)) as u32;
    for &net in &plan.stored {
        match plan.netlist.nets[net].driver {
            Driver::Register(storage) => {
                state[plan.slot(net)] = storage.initial.unwrap_or(0);
                state[plan.shadow(net)] = storage.initial.unwrap_or(0);
            }
            Driver::Memory(index) => {
                let contents = &plan.netlist.memories[index].shape.contents;
                state[plan.memories[index]..][..contents.len()].copy_from_slice(contents);
            }
            Driver::Outside | Driver::Logic(_) => {}
        }
    }
    state
}

impl Engine for Compiled {
    fn set(&mut self, pin: Pin, value: u32) {
        let place = self.pins[pin.index()];
        let value = value & place.settable;
        if self.state[place.slot] != value && place.settable != 0 {
            self.state[place.slot] = value;
            self.state[STALE] |= place.readers;
            self.settled = false;
            if let Some((clock, edge)) = self.host_edge
                && (clock, 1) == (pin, value)
            {
                // SAFETY: the code was compiled for this state's layout, and never reads the trace.
                unsafe { edge(self.state.as_mut_ptr(), std::ptr::null_mut()) };
                self.note_broken(self.clock);
            }
        }
    }

    fn set_reset(&mut self, reset: bool) {
        if self.state[RESET] != u32::from(reset) {
            self.state[RESET] = reset.into();
            self.state[STALE] = u32::MAX;
        }
    }

    fn get(&mut self, pin: Pin) -> u32 {
        let place = self.pins[pin.index()];
        if place.computed && !self.settled {
            // SAFETY: the code was compiled for this state's layout, and never reads the trace.
            unsafe { (self.settle)(self.state.as_mut_ptr(), std::ptr::null_mut()) };
            self.settled = true;
        }
        self.state[place.slot]
    }

    fn run(&mut self, clocks: u64, trace: &mut Trace) -> u64 {
        trace.clear(self.traced);
        if self.state[STALE] & WATCHED != 0 {
            self.notice_inputs(trace);
        }
        self.state[ELAPSED] = 0;
        self.state[LIMIT] = super::one_run(clocks);
        self.state[TRACE_USED] = 4 * trace.used as u32;
        // SAFETY: the code was compiled for this state's layout, in which a memory has room for
        // every address. It returns once the trace has the `TRACE_ROWS` that `clear` made room for.
        unsafe { (self.run)(self.state.as_mut_ptr(), trace.words.as_mut_ptr()) };
        trace.used = self.state[TRACE_USED] as usize / 4;
        self.settled = false;
        let elapsed = u64::from(self.state[ELAPSED]);
        self.clock += elapsed;
        self.note_broken(self.clock - 1);
        elapsed
    }

    fn broken_assertion(&self) -> Option<(u64, String)> {
        self.broken(0)
    }

    fn broken_assumption(&self) -> Option<(u64, String)> {
        self.broken(1)
    }

    fn reached(&self) -> Vec<bool> {
        let slots = &self.state[self.reached..][..self.properties.len()];
        slots.iter().map(|&slot| slot != 0).collect()
    }
}
