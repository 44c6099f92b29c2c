//! Fits a block's doc comments to one design.
//!
//! A comment names signals in backticks. A signal may have another name in the Verilog, and a
//! sentence about one that the design lacks is left out.

use std::collections::HashMap;

use crate::hdl::expr::Kind;
use crate::hdl::netlist::{Driver, Need, NetId, Netlist, ScopeId};

/// Words with which a sentence leans on the one before, and so goes with it.
const BACK: [&str; 5] = ["That", "that", "This", "Those", "Otherwise"];

/// The signals of one block, by their names in Rust.
pub(super) struct Glossary<'a> {
    netlist: &'a Netlist,
    nets: HashMap<&'a str, Vec<NetId>>,
}

impl<'a> Glossary<'a> {
    pub fn new(netlist: &'a Netlist, scope: ScopeId) -> Self {
        let mut nets = HashMap::<_, Vec<_>>::new();
        for (id, net) in netlist
            .nets
            .iter()
            .enumerate()
            .filter(|n| n.1.scope == scope)
        {
            let name = net.row.as_deref().unwrap_or(&net.name);
            nets.entry(name).or_default().push(id);
        }
        Self { netlist, nets }
    }

    /// The nets that `word` means in a comment on `owner`: first, a member of the same interface.
    fn find(&self, word: &str, owner: &str) -> Option<&[NetId]> {
        let word = word.replace('.', "_");
        let siblings = owner
            .match_indices('_')
            .map(|(at, _)| format!("{}{word}", &owner[..=at]));
        let mut names = siblings.chain([word.clone()]);
        names.find_map(|name| self.nets.get(name.as_str()).map(Vec::as_slice))
    }

    /// The net that stands for `id` in the Verilog, if any does.
    fn survivor(&self, id: NetId) -> Option<NetId> {
        let net = &self.netlist.nets[id];
        match &net.driver {
            _ if net.need != Need::None => Some(id),
            Driver::Logic(value)
                if net.port.is_none()
                    && let Kind::Net(source) = value.kind() =>
            {
                self.survivor(*source)
            }
            _ => None,
        }
    }

    /// `doc`, with each signal under the name that `printed` gives it.
    pub fn renamed(
        &self,
        doc: &str,
        owner: &str,
        printed: impl Fn(NetId) -> Option<String>,
    ) -> String {
        let rename = |(k, word): (usize, &str)| {
            let nets = self.find(word, owner).filter(|_| k % 2 == 1);
            let name = nets.and_then(|nets| printed(self.survivor(nets[0])?));
            name.unwrap_or_else(|| word.into())
        };
        doc.split('`')
            .enumerate()
            .map(rename)
            .collect::<Vec<_>>()
            .join("`")
    }

    /// As [`Glossary::renamed`], and without any later sentence that names an absent signal.
    /// `owner` is the net that the comment is on, if any.
    pub fn reword(
        &self,
        doc: &str,
        owner: &str,
        printed: impl Fn(NetId) -> Option<String>,
    ) -> String {
        if !doc.contains('`') {
            return doc.into();
        }
        let is_absent = |word: &str| {
            (self.find(word, owner))
                .is_some_and(|nets| nets.iter().all(|&id| self.survivor(id).is_none()))
        };
        // Examples and tables stay as they are.
        let (prose, rest) = doc.split_at(doc.find("```").unwrap_or(doc.len()));
        let (mut kept, mut dropped) = (String::new(), false);
        for (k, sentence) in sentences(prose).into_iter().enumerate() {
            let refers_back = sentence.split(' ').take(2).any(|word| BACK.contains(&word));
            dropped = (dropped && refers_back)
                || (k > 0 && sentence.split('`').skip(1).step_by(2).any(is_absent));
            if !dropped {
                kept += sentence;
            } else if sentence.ends_with("\n\n") {
                kept = kept.trim_end().to_string() + "\n\n";
                dropped = false;
            }
        }
        self.renamed(&kept, owner, printed) + rest
    }
}

/// Each sentence, with the space after it.
pub(super) fn sentences(mut text: &str) -> Vec<&str> {
    let mut all = Vec::new();
    while !text.is_empty() {
        let ends = |(at, _): &(usize, &str)| text[at + 1..].starts_with(char::is_whitespace);
        let end = text
            .match_indices('.')
            .find(ends)
            .map_or(text.len(), |(at, _)| at + 1);
        let (sentence, rest) = text.split_at(text.len() - text[end..].trim_start().len());
        all.push(sentence);
        text = rest;
    }
    all
}
