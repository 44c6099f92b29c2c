//! Registers that drive the top level's outputs.
//!
//! An event-driven simulator shows `r <= 0; if (c) r <= 1;` as a pulse of no width, which a test
//! bench takes for an edge. So each of these registers is assigned at most once in a clock.

use crate::hdl::expr::Kind;
use crate::hdl::netlist::{Driver, Netlist, Stmt};

/// The most assignments that the rewriting may give, as it can multiply them.
const MOST_ASSIGNMENTS: usize = 48;

/// For each net, whether it reaches an output through nothing but wires and inverters.
pub(super) fn pin_drivers(netlist: &Netlist) -> Vec<bool> {
    let mut drives = vec![false; netlist.nets.len()];
    let driver = |id: usize| match &netlist.nets[id].driver {
        Driver::Logic(value) => Some(value),
        _ => None,
    };
    let mut pending: Vec<_> = netlist
        .lanes
        .iter()
        .filter_map(|lane| driver(lane.1))
        .collect();
    while let Some(value) = pending.pop() {
        match value.kind() {
            Kind::Net(id) if !std::mem::replace(&mut drives[*id], true) => {
                pending.extend(driver(*id))
            }
            Kind::Slice(..) | Kind::Concat(_) | Kind::Not(_) => pending.extend(value.operands()),
            _ => {}
        }
    }
    drives
}

/// The statements of one register, with only its last assignment left on each path. `earlier` is
/// what happens on a path where they assign nothing. `None` if that would be too long.
pub(super) fn assigned_once(body: &[Stmt], earlier: &[Stmt]) -> Option<Vec<Stmt>> {
    body.iter().try_fold(earlier.to_vec(), |earlier, stmt| {
        let once = |body: &[Stmt]| assigned_once(body, &earlier);
        let result = vec![match stmt.flattened() {
            Stmt::If(test, then, otherwise) => Stmt::If(test, once(&then)?, once(&otherwise)?),
            Stmt::Case(subject, arms, default) => {
                let arms = arms.iter().map(|(value, body)| Some((*value, once(body)?)));
                Stmt::Case(subject, arms.collect::<Option<_>>()?, once(&default)?)
            }
            assignment => assignment,
        }];
        let mut count = 0;
        Stmt::assignments(&result, &mut Vec::new(), &mut |_, _, _| count += 1);
        (count <= MOST_ASSIGNMENTS).then_some(result)
    })
}
