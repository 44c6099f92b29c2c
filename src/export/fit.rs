//! Whether a core fits its board, and what would make it fit.

use super::block_ram::{block_rams, sprams};
use crate::controller::Controller;
use crate::design::Fact;
use crate::design::board::{Board, Family, Placement};
use crate::design::reader::Error;
use crate::hdl::netlist::{Driver, Need};

/// The most memories that a refusal lists.
const LISTED: usize = 5;

/// A core's RAM cells on one family of FPGAs.
pub struct RamUse {
    /// What takes block RAM, and how many, with the most first.
    pub users: Vec<(String, u32)>,
    pub block_rams: u32,
    pub sprams: u32,
}

impl RamUse {
    fn fits(&self, board: &Board) -> bool {
        let has_sprams = board.family().has_sprams();
        self.block_rams <= board.block_rams()
            && self.sprams <= u32::from(has_sprams) * board.sprams()
    }

    fn list(&self) -> String {
        let users = self.users.iter().take(LISTED);
        let mut lines = Vec::from_iter(users.map(|(user, count)| format!("{count:3}  {user}")));
        match self
            .users
            .iter()
            .skip(LISTED)
            .map(|user| user.1)
            .sum::<u32>()
        {
            0 => {}
            rest => lines.push(format!("{rest:3}  Others")),
        }
        lines.join("\n")
    }
}

impl Controller {
    /// What is accepted, but may not work on the bench as its user expects.
    pub fn warnings(&self) -> Vec<Error> {
        let mut warnings = self.cautions();
        warnings.extend(self.obstacle());
        warnings
    }

    /// Those warnings that are no obstacle to a bitstream.
    #[doc(hidden)]
    pub fn cautions(&self) -> Vec<Error> {
        let design = self.design();
        let mut warnings = design.warnings.clone();
        if let Ok(Some(map)) = self.pin_map() {
            let direct = design.bitmap().filter(|bitmap| bitmap.palette.is_none());
            let stored = direct.map(|bitmap| bitmap.format.layout());
            warnings.extend(map.warnings(design.host.uart, stored));
            warnings.extend(self.crowding(map.placement()));
        }
        warnings
    }

    /// Why no bitstream can be built for the design's board, as far as that shows without the tools.
    #[doc(hidden)]
    pub fn obstacle(&self) -> Option<Error> {
        let placement = self.design().placement.as_ref()?;
        let absent_pin = || self.pin_map().ok()??.absent_pin();
        self.ram_shortage(placement).or_else(absent_pin)
    }

    /// The RAM cells that Yosys will use.
    #[doc(hidden)]
    pub fn ram_use(&self, family: Family) -> RamUse {
        let netlist = self.netlist();
        let mut users: Vec<(String, u32)> = Vec::new();
        let (mut huge, mut purpose) = (0, "");
        for memory in &netlist.memories {
            if netlist.nets[memory.data].need != Need::Hardware {
                continue;
            }
            huge += sprams(memory);
            // Of a row of like memories, only the first has a comment.
            let own = memory
                .doc
                .split(['.', ':'])
                .next()
                .filter(|words| !words.is_empty());
            purpose = own.unwrap_or(purpose);
            let count = block_rams(family, memory);
            match users.iter_mut().find(|user| user.0 == purpose) {
                Some(user) => user.1 += count,
                None => users.push((purpose.into(), count)),
            }
        }
        users.retain(|user| user.1 > 0);
        users.sort_by_key(|user| std::cmp::Reverse(user.1));
        RamUse {
            block_rams: users.iter().map(|user| user.1).sum(),
            users,
            sprams: huge,
        }
    }

    /// The lines of `rowscan check` on RAM cells.
    #[doc(hidden)]
    pub fn ram_facts(&self) -> Vec<Fact> {
        let board = self.design().placement.as_ref().map(Placement::board);
        let used = self.ram_use(board.map_or(Family::Ice40, Board::family));
        let of = |count: u32, all: fn(&Board) -> u32| match board {
            Some(board) => format!("{count} of {}", all(board)),
            None => format!("{count} on an iCE40"),
        };
        let blocks = format!(
            "{}\n{}",
            of(used.block_rams, Board::block_rams),
            used.list()
        );
        let sprams = (used.sprams > 0).then(|| Fact::new("SPRAMs", of(used.sprams, Board::sprams)));
        Vec::from_iter([Fact::new("block RAMs", blocks)].into_iter().chain(sprams))
    }

    fn ram_shortage(&self, placement: &Placement) -> Option<Error> {
        let board = placement.board();
        let used = self.ram_use(board.family());
        if used.fits(board) {
            return None;
        }
        let (name, blocks) = (board.name(), board.block_rams());
        let message = match (used.block_rams > blocks, &self.design().memory.refusal) {
            (true, _) => format!(
                "the design needs {} block RAMs, and {name} has {blocks}:\n{}",
                used.block_rams,
                used.list()
            ),
            (false, Some(refusal)) => refusal.message().into(),
            (false, None) => format!(
                "the design needs {} SPRAMs, and {name} has too few",
                used.sprams
            ),
        };
        let cures = self.design().economies().into_iter();
        let mut cures =
            cures.filter_map(|lines| lines.into_iter().find(|line| self.fits_with(line)));
        let Some(first) = cures.next() else {
            let help =
                "no one change is enough: shrink several of these, or use a board with more RAM";
            return Some(placement.error(message).help(help));
        };
        let error = placement
            .error(message)
            .help(format!("it fits with {first}"));
        Some(cures.fold(error, |error, cure| error.help(format!("or with {cure}"))))
    }

    fn fits_with(&self, change: &str) -> bool {
        let changed = self.design().with(change).ok();
        let Some(changed) = changed.and_then(|design| Self::new(&design).ok()) else {
            return false;
        };
        let map = changed.pin_map().ok().flatten();
        map.is_some_and(|map| {
            let board = map.placement().board();
            changed.ram_use(board.family()).fits(board)
        })
    }

    /// A core has up to about two LUTs for each flip-flop.
    fn crowding(&self, placement: &Placement) -> Option<Error> {
        let nets = self
            .netlist()
            .nets
            .iter()
            .filter(|net| net.need == Need::Hardware);
        let registers = nets.filter(|net| matches!(net.driver, Driver::Register(_)));
        let flip_flops: u32 = registers.map(|net| net.width).sum();
        let (name, cells) = (placement.board().name(), placement.board().logic_cells());
        (2 * flip_flops > cells).then(|| {
            let message = format!(
                "the core has about {flip_flops} flip-flops, and may not fit the {cells} logic cells of {name}"
            );
            placement.error(message).help("`rowscan build` tells for sure")
        })
    }
}
