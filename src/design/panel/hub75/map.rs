//! The scan of one panel, and the order in which it takes its pixels.

use crate::design::reader::{Result, Table, quoted, same_name, suggest};

/// The most bands of rows in half a panel.
const MOST_BANDS: u32 = 8;
const MOST_SCAN: u32 = 64;

/// The width of a block: a share of the panel's, or so many pixels.
#[derive(Clone, Copy)]
enum Block {
    Over(u32),
    Of(u32),
}
use Block::{Of, Over};

/// A map's block, its order of bands, and the only height that it has, if there is one.
type Known = Option<(Block, &'static str, Option<u32>)>;

/// rpi-rgb-led-matrix's maps, from number 1. Five are no order of bands in a block.
const NAMED: [(&str, Known); 22] = [
    ("Stripe", Some((Over(1), "1 0", None))),
    ("Checkered", Some((Over(2), "1 0", None))),
    ("Spiral", Some((Over(4), "0' 1", None))),
    ("ZStripe", Some((Of(8), "0 1", Some(16)))),
    ("ZnMirrorZStripe", Some((Of(4), "0 1 alt", Some(16)))),
    ("coreman", Some((Over(2), "0 1", Some(32)))),
    ("Kaler2Scan", None),
    ("ZStripeUneven", Some((Of(8), "1 0", Some(16)))),
    ("P10-128x4-Z", None),
    ("QiangLiQ8", Some((Of(4), "1 0", Some(20)))),
    ("InversedZStripe", Some((Of(8), "1 0'", Some(16)))),
    ("P10Outdoor1R1G1-1", Some((Of(8), "1' 0'", Some(16)))),
    ("P10Outdoor1R1G1-2", Some((Of(8), "0' 1", Some(16)))),
    ("P10Outdoor1R1G1-3", Some((Of(8), "0 1'", Some(16)))),
    ("P10CoremanMapper", None),
    ("P8Outdoor1R1G1", None),
    ("FlippedStripe", Some((Over(1), "0 1", None))),
    (
        "P10Outdoor32x16HalfScan",
        Some((Of(8), "3 2' 1 0'", Some(16))),
    ),
    ("P10Outdoor32x16QuarterScanMapper", None),
    ("P3Outdoor64x64MultiplexMapper", Some((Of(1), "1 0", None))),
    ("DoubleZ", Some((Over(4), "1 0", None))),
    ("P4Outdoor80x40Mapper", Some((Of(8), "0' 1", Some(40)))),
];

/// A band of rows in a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Band {
    /// From 0 at the top of its half.
    pub number: u32,
    /// Whether it is shifted from right to left.
    pub reversed: bool,
}

#[derive(Clone, Debug)]
pub struct Map {
    /// Its number in rpi-rgb-led-matrix, if the design names one.
    pub number: Option<u32>,
    /// The row addresses.
    pub scan: u32,
    /// The width of a block.
    pub block: u32,
    /// A block's bands, as they are shifted.
    pub order: Vec<Band>,
    /// Whether every other block has them the other way round.
    pub alternates: bool,
}

/// The bands of a text such as `1 0'`, and whether it ends in `alt`.
fn parse_order(text: &str) -> Option<(Vec<Band>, bool)> {
    let mut words = Vec::from_iter(text.split([' ', ',']).filter(|word| !word.is_empty()));
    let alternates = words
        .pop_if(|word| word.eq_ignore_ascii_case("alt"))
        .is_some();
    let band = |word: &&str| {
        let digits = word.strip_suffix(['\'', '’', 'r']);
        Some(Band {
            number: digits.unwrap_or(word).parse().ok()?,
            reversed: digits.is_some(),
        })
    };
    let order: Vec<Band> = words.iter().map(band).collect::<Option<_>>()?;
    let count = order.len() as u32;
    let is_whole = (0..count).all(|number| order.iter().any(|band| band.number == number));
    (is_whole && (1..=MOST_BANDS).contains(&count)).then_some((order, alternates))
}

/// The number of the map that `multiplexing` names. 0 is an indoor panel.
fn read_number(panel: &Table) -> Result<Option<u32>> {
    let name = match panel.int("multiplexing", 0..=NAMED.len() as u32) {
        Ok(number) => return Ok(number.filter(|&number| number > 0)),
        Err(error) => panel
            .need::<String>("multiplexing")
            .ok()
            .filter(|name| name.parse::<f64>().is_err())
            .ok_or(error)?,
    };
    match NAMED.iter().position(|known| same_name(known.0, &name)) {
        Some(at) => Ok(Some(at as u32 + 1)),
        None if same_name(&name, "direct") => Ok(None),
        None => Err(panel
            .error("multiplexing", format!("unknown map {}", quoted(&name)))
            .help(suggest(&name, NAMED.map(|known| known.0)))),
    }
}

/// `scan`, as a number or as a fraction.
fn read_scan(panel: &Table) -> Result<Option<u32>> {
    let range = 2..=MOST_SCAN;
    panel.int("scan", range.clone()).or_else(|error| {
        let text = panel.need::<String>("scan").unwrap_or_default();
        let scan = text
            .trim()
            .strip_prefix("1/")
            .and_then(|rest| rest.parse().ok());
        scan.filter(|scan| range.contains(scan))
            .map(Some)
            .ok_or(error)
    })
}

impl Map {
    /// For a panel of `width` by `height`. The scan test needs no map, so with it any order will do.
    pub(super) fn read(
        panel: &Table,
        (width, height): (u32, u32),
        is_testing: bool,
    ) -> Result<Self> {
        let (asked, number) = (read_scan(panel)?, read_number(panel)?);
        let own: Option<String> = panel.get("band_order")?;
        let (key, block, text) = match (number, own) {
            (Some(_), Some(_)) => {
                let error = panel.error(
                    "band_order",
                    "`multiplexing` gives the order of the bands too",
                );
                return Err(error.help("remove one of them"));
            }
            (Some(number), None) => {
                let (block, text) = Self::named(panel, number, height)?;
                ("multiplexing", block, text.to_owned())
            }
            (None, Some(text)) => (
                "band_order",
                Of(panel.int_or("block_width", 1..=width, width)?),
                text,
            ),
            (None, None) => {
                let bands = asked
                    .filter(|_| is_testing)
                    .map_or(1, |scan| (height / 2 / scan).clamp(1, MOST_BANDS));
                (
                    "height",
                    Over(1),
                    String::from_iter((0..bands).map(|band| format!("{band} "))),
                )
            }
        };
        let (order, alternates) = parse_order(&text).ok_or_else(|| {
            let help = format!(
                "list each of up to {MOST_BANDS} bands once, from 0, as in \"1 0\" or \"0' 1 alt\""
            );
            panel
                .error(key, format!("{} is no order of bands", quoted(&text)))
                .help(help)
        })?;
        let (block, period) = match block {
            Over(share) => (width / share, share),
            Of(pixels) => (pixels, pixels << u32::from(alternates)),
        };
        if width % period != 0 {
            let error = panel.error(
                key,
                format!("{width} columns are no whole blocks of this map"),
            );
            return Err(error.help(format!("use a `width` that is a multiple of {period}")));
        }
        let lit = 2 * order.len() as u32;
        let scan = height / lit;
        if height % lit != 0 || !(2..=MOST_SCAN).contains(&scan) {
            let error = panel.error(
                key,
                format!("no scan gives {height} rows with {lit} lit at once"),
            );
            return Err(error.help(format!(
                "use a `height` that is a multiple of {lit}, from {} to {}",
                2 * lit,
                MOST_SCAN * lit
            )));
        }
        if let Some(asked) = asked.filter(|&asked| asked != scan) {
            let rows = lit * asked;
            let error = panel.error(
                "scan",
                format!("1/{asked} scan drives {rows} rows, and `height` is {height}"),
            );
            let error = error.help(format!("use scan = {scan}, or height = {rows}"));
            return Err(match height > rows && lit == 2 {
                true => error.help("an outdoor panel lights more rows at once: give its `multiplexing`, or find it with `scan_test`"),
                false => error,
            });
        }
        Ok(Self {
            number,
            scan,
            block,
            order,
            alternates,
        })
    }

    fn named(panel: &Table, number: u32, height: u32) -> Result<(Block, &'static str)> {
        let (name, known) = NAMED[number as usize - 1];
        let refuse =
            |why: String| panel.error("multiplexing", format!("map {number}, {name}, {why}"));
        match known {
            None => Err(refuse("is not supported".into()).help(
                "no setting drives this panel: its pixels are in no order of bands and blocks",
            )),
            Some((block, order, Some(only))) if only != height => {
                let width = if let Of(pixels) = block {
                    format!("block_width = {pixels}")
                } else {
                    "`block_width`".into()
                };
                let help = format!(
                    "for the same wiring at another height, give {width} and band_order = \"{order}\""
                );
                Err(refuse(format!("is for panels of {only} rows")).help(help))
            }
            Some((block, order, _)) => Ok((block, order)),
        }
    }

    /// Whether each shift register holds one row, from left to right.
    pub fn is_plain(&self) -> bool {
        self.order
            == [Band {
                number: 0,
                reversed: false,
            }]
    }

    pub(super) fn describe(&self) -> String {
        let band = |band: &Band| format!("{}{}", band.number, if band.reversed { "'" } else { "" });
        let order = Vec::from_iter(self.order.iter().map(band)).join(" ");
        let name = self.number.map_or(String::new(), |number| {
            format!("{number}, {}: ", NAMED[number as usize - 1].0)
        });
        format!(
            "{name}blocks of {}, with bands {order}{}",
            self.block,
            if self.alternates { " alt" } else { "" }
        )
    }
}
