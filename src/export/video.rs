//! The wrapper's video outputs: a forwarded pixel clock, or DVI's serialisers and pairs.

use super::PinMap;
use super::clocks::PLL_CLOCK;
use super::instance::instance;
use super::signal::{Origin, Signal};
use crate::design::board::{Chip, Edge, Family};

/// The clock lane's symbol: high for the first half of each pixel.
const CLOCK_SYMBOL: &str = "10'b0000011111";

/// The wire with the ten bits that a pair sends.
pub(super) fn symbol_wire(signal: &Signal) -> String {
    format!("{}_symbol", signal.name)
}

pub(super) fn outputs(map: &PinMap) -> Vec<String> {
    let chip = map.placement().board().chip();
    let (family, is_clock) = (map.placement().board().family(), |signal: &&Signal| {
        signal.origin == Origin::Clock
    });
    if let Some(edge) = map.panel().pixel_clock {
        let pin = map
            .signals
            .iter()
            .find(is_clock)
            .filter(|signal| signal.is_whole());
        return pin.map_or_else(Vec::new, |pin| forwarded_clock(family, &pin.name, edge));
    }
    let pairs = Vec::from_iter(map.signals.iter().filter(|signal| signal.is_pair()));
    if pairs.is_empty() {
        return Vec::new();
    }
    let mut lines = vec![format!(
        "// DVI. Each pair sends a symbol from bit 0 up, two bits in each period of `{PLL_CLOCK}`."
    )];
    lines.extend(pairs.iter().map(|pair| match is_clock(pair) {
        true => format!("wire [9:0] {} = {CLOCK_SYMBOL};", symbol_wire(pair)),
        false => format!("wire [9:0] {};", symbol_wire(pair)),
    }));
    let serialiser = match family {
        Family::Ecp5 => {
            lines.extend(ecp5_phases());
            ecp5_serialiser
        }
        Family::Gowin => gowin_serialiser,
        Family::Xilinx7 => xilinx_serialiser,
        Family::Ice40 | Family::Max10 => unreachable!("these drive a transmitter chip"),
    };
    for pair in pairs {
        lines.push(String::new());
        lines.extend(serialiser(chip, pair));
    }
    lines
}

/// The core's outputs change as `clk` rises, so the panel's sampling `edge` comes as it falls.
fn forwarded_clock(family: Family, pin: &str, edge: Edge) -> Vec<String> {
    let ([first, second], name) = match edge {
        Edge::Rising => (["1'b0", "1'b1"], "rises"),
        Edge::Falling => (["1'b1", "1'b0"], "falls"),
    };
    let register = match family {
        Family::Ice40 => {
            let ports = [
                ("OUTPUT_CLK", "clk"),
                ("D_OUT_0", first),
                ("D_OUT_1", second),
                ("PACKAGE_PIN", pin),
            ];
            instance(
                "SB_IO",
                "pixel_clock",
                &[("PIN_TYPE", "6'b010000".into())],
                &ports,
            )
        }
        Family::Ecp5 => ecp5_register("pixel_clock", "clk", [first, second], pin),
        Family::Gowin => {
            let ports = [
                ("CLK", "clk"),
                ("TX", "1'b0"),
                ("D0", first),
                ("D1", second),
                ("Q0", pin),
            ];
            instance("ODDR", "pixel_clock", &[], &ports)
        }
        Family::Xilinx7 => {
            let ports = [
                ("C", "clk"),
                ("CE", "1'b1"),
                ("R", "1'b0"),
                ("S", "1'b0"),
                ("D1", first),
                ("D2", second),
                ("Q", pin),
            ];
            instance(
                "ODDR",
                "pixel_clock",
                &[("DDR_CLK_EDGE", "\"SAME_EDGE\"".into())],
                &ports,
            )
        }
        Family::Max10 => vec![format!("assign {pin} = clk ? {first} : {second};")],
    };
    [
        vec![format!(
            "// The pixel clock. It {name} in the middle of each pixel."
        )],
        register,
    ]
    .concat()
}

/// The tools do not time a path between the two clocks, so it is given a wide margin instead.
fn ecp5_phases() -> Vec<String> {
    vec![
        "// Reset ends on an edge of `clk`, and so fixes the phase: each symbol is loaded two or three"
            .into(),
        "// fast clocks after it changes, and is steady for five.".into(),
        "reg [1:0] serial_rst = 2'b11;".into(),
        "reg [4:0] phase = 5'b00001;".into(),
        format!("always @(posedge {PLL_CLOCK}) begin"),
        "    serial_rst <= {serial_rst[0], rst};".into(),
        "    phase      <= serial_rst[1] ? 5'b00001 : {phase[3:0], phase[4]};".into(),
        "end".into(),
    ]
}

fn ecp5_serialiser(_: &Chip, pair: &Signal) -> Vec<String> {
    let (name, symbol) = (&pair.name, symbol_wire(pair));
    let shifter = vec![
        format!("reg       {name}_load = 1'b0;"),
        format!("reg [9:0] {name}_bits = 10'd0;"),
        format!("(* keep *) always @(posedge {PLL_CLOCK}) {name}_load <= phase[3];"),
        format!(
            "always @(posedge {PLL_CLOCK}) {name}_bits <= {name}_load ? {symbol} : {name}_bits >> 2;"
        ),
    ];
    let ([first, second], pin) = (
        [0, 1].map(|bit| format!("{name}_bits[{bit}]")),
        pair.bit_name(0),
    );
    let register = ecp5_register(
        &format!("{name}_register"),
        PLL_CLOCK,
        [&first, &second],
        &pin,
    );
    [shifter, register].concat()
}

fn ecp5_register(name: &str, clock: &str, [first, second]: [&str; 2], pin: &str) -> Vec<String> {
    let ports = [
        ("SCLK", clock),
        ("RST", "1'b0"),
        ("D0", first),
        ("D1", second),
        ("Q", pin),
    ];
    instance("ODDRX1F", name, &[], &ports)
}

fn gowin_serialiser(chip: &Chip, pair: &Signal) -> Vec<String> {
    let (name, symbol) = (&pair.name, symbol_wire(pair));
    let (serial, [positive, negative]) =
        (format!("{name}_serial"), [0, 1].map(|k| pair.bit_name(k)));
    let bits = Vec::from_iter((0..10).map(|bit| (format!("D{bit}"), format!("{symbol}[{bit}]"))));
    let mut ports = vec![
        ("PCLK", "clk"),
        ("FCLK", PLL_CLOCK),
        ("RESET", "rst"),
        ("Q", &serial),
    ];
    ports.extend(bits.iter().map(|(port, bit)| (port.as_str(), bit.as_str())));
    let buffer = if chip.is_gw2a() {
        "TLVDS_OBUF"
    } else {
        "ELVDS_OBUF"
    };
    let pins = [("I", serial.as_str()), ("O", &positive), ("OB", &negative)];
    [
        vec![format!("wire {serial};")],
        instance("OSER10", &format!("{name}_serialiser"), &[], &ports),
        instance(buffer, &format!("{name}_buffer"), &[], &pins),
    ]
    .concat()
}

/// One OSERDESE2 takes eight bits. A second shifts the last two into it, from its D3 and D4.
fn xilinx_serialiser(_: &Chip, pair: &Signal) -> Vec<String> {
    let (name, symbol) = (&pair.name, symbol_wire(pair));
    let (serial, [positive, negative]) =
        (format!("{name}_serial"), [0, 1].map(|k| pair.bit_name(k)));
    let links = [0, 1].map(|k| format!("{name}_link[{k}]"));
    let half = |mode: &str, bit: fn(u32) -> Option<u32>, own: &[(&str, &str)]| {
        let parameters = [
            ("DATA_RATE_OQ", "\"DDR\"".into()),
            ("DATA_RATE_TQ", "\"SDR\"".into()),
            ("DATA_WIDTH", "10".into()),
            ("TRISTATE_WIDTH", "1".into()),
            ("SERDES_MODE", format!("\"{}\"", mode.to_uppercase())),
        ];
        let input = |k| bit(k).map_or("1'b0".into(), |bit| format!("{symbol}[{bit}]"));
        let bits = Vec::from_iter((1..=8).map(|k| (format!("D{k}"), input(k))));
        let mut ports = vec![
            ("CLK", PLL_CLOCK),
            ("CLKDIV", "clk"),
            ("RST", "rst"),
            ("OCE", "1'b1"),
        ];
        ports.extend(["T1", "T2", "T3", "T4", "TCE", "TBYTEIN"].map(|port| (port, "1'b0")));
        ports.extend(bits.iter().map(|(port, bit)| (port.as_str(), bit.as_str())));
        ports.extend(own);
        instance("OSERDESE2", &format!("{name}_{mode}"), &parameters, &ports)
    };
    let master = [
        ("SHIFTIN1", links[0].as_str()),
        ("SHIFTIN2", &links[1]),
        ("OQ", &serial),
    ];
    let slave = [
        ("SHIFTIN1", "1'b0"),
        ("SHIFTIN2", "1'b0"),
        ("SHIFTOUT1", &links[0]),
        ("SHIFTOUT2", &links[1]),
    ];
    let pins = [("I", serial.as_str()), ("O", &positive), ("OB", &negative)];
    [
        vec![
            format!("wire {serial};"),
            format!("wire [1:0] {name}_link;"),
        ],
        half("master", |input| Some(input - 1), &master),
        half(
            "slave",
            |input| (3..=4).contains(&input).then_some(input + 5),
            &slave,
        ),
        instance("OBUFDS", &format!("{name}_buffer"), &[], &pins),
    ]
    .concat()
}
