//! Prints one module.

mod clocked;
mod declarations;
mod formal;
mod instances;
mod memories;
mod writer;

use std::collections::{HashMap, HashSet};

pub(super) use self::memories::rom_folder;
pub(super) use self::writer::Instance;
use self::writer::Writer;
use super::plan::Plan;
use super::sizes::Sizes;
use super::text::{self, line};
use crate::hdl::netlist::{Need, NetId, ScopeId};

/// A module, without its name and its parameters.
pub(super) struct Draft {
    /// The comment above it, and what follows that for this instance.
    pub doc: String,
    pub note: String,
    /// From the bracket that opens its ports.
    pub text: String,
    pub sizes: Sizes,
    /// The names of the ports, by their first nets.
    pub ports: HashMap<NetId, String>,
    /// The names of its instances.
    pub labels: Vec<(ScopeId, String)>,
    /// Every name in it.
    pub names: HashSet<String>,
    /// The contents of its memories, if they are in files.
    pub files: Vec<(String, String)>,
}

/// `instances` has those of the module's children. With `file_prefix`, memories take their
/// contents from files whose names start with it.
pub(super) fn draft(
    plan: &Plan,
    scope: ScopeId,
    instances: &[Instance],
    file_prefix: Option<&str>,
    sizes: Sizes,
) -> Draft {
    let mut writer = Writer::new(plan, scope, instances, file_prefix, sizes);
    writer.open_bundles();
    let mut text = format!("(\n{});\n", writer.header());
    if plan.modules[scope].need == Need::Hardware {
        text += &writer.body(Need::Hardware);
        let unread = writer.names.unread();
        if !unread.is_empty() {
            text += "\n  // Bits that the hardware has no use for.\n";
            text += &line(
                &format!("wire unused = &{{1'b0, {}}};", unread.join(", ")),
                "  ",
            );
        }
        let (proof, idle) = (writer.body(Need::Proof), writer.idle_bundles());
        if !proof.is_empty() {
            let otherwise = if idle.is_empty() { "" } else { "`else\n" };
            text += &format!("\n`ifdef FORMAL{proof}{otherwise}{idle}`endif\n");
        }
    } else {
        text += &writer.body(Need::Proof);
    }
    let own = &plan.netlist.scopes[scope];
    let named =
        |(port, _): &(writer::Named, _)| (port.vector.members[0], writer.names.name(port.at));
    Draft {
        doc: writer.reword(&own.doc, ""),
        note: writer.reword(&own.note, ""),
        text: text + "\nendmodule\n",
        ports: writer.ports.iter().map(named).collect(),
        labels: writer.labels,
        files: writer.files,
        names: writer.names.taken,
        sizes: writer.names.sizes,
    }
}

impl Writer<'_> {
    /// Everything with the given need: declarations first, so that order is free after them.
    fn body(&mut self, need: Need) -> String {
        let is_proof = need == Need::Proof;
        self.names.proof = is_proof;
        let (registers, wires) = self.declarations(need);
        let bundles = if is_proof {
            self.bundle_assignments()
        } else {
            String::new()
        };
        let logic = vec![bundles, self.assignments(need)];
        let instances = self.instances(need);
        let memories = self.memories(need);
        let clocked = self.clocked(need);
        let properties = if is_proof {
            self.properties()
        } else {
            Vec::new()
        };
        let constants = self.names.take_constants();
        let constants = constants.iter().map(|group| {
            let line = |(code, doc): &(String, String)| {
                text::documented(code, &self.reword(doc, ""), "  ")
            };
            group.iter().map(line).collect()
        });
        let mut signals: Vec<String> = constants.collect();
        signals.extend([
            registers,
            wires + &std::mem::take(&mut self.names.intermediates),
        ]);
        text::sections(&[
            ("Signals", signals),
            ("Logic", logic),
            ("Blocks", instances),
            ("Memories", memories),
            ("Registers", clocked),
            ("Properties", properties),
        ])
    }
}
