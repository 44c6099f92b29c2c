//! Scanned line against time.

use crate::design::reader::Seconds;

const LEFT: f64 = 56.0;
const TOP: f64 = 34.0;
const WIDTH: f64 = 820.0;
const HEIGHT: f64 = 300.0;

/// Points of (seconds from the start of the plot, line).
#[derive(Default)]
pub struct Scan {
    pub lines: Vec<(f64, u32)>,
    /// The host's writes. Where there are any, the plot begins in plain refresh.
    pub writes: Vec<(f64, u32)>,
    /// Whether lines are also sent when nothing has changed.
    pub refreshes: bool,
}

/// The plot as SVG, if any line was scanned.
pub fn plot(scan: &Scan, lines: u32) -> Option<String> {
    let last_write = scan.writes.last().map_or(0.0, |write| write.0);
    let span = scan.lines.last()?.0.max(last_write).max(1e-9);
    let last_line = f64::from(lines.max(2) - 1);
    let place = |&(time, line): &(f64, u32)| {
        (
            LEFT + time / span * WIDTH,
            TOP + f64::from(line) / last_line * HEIGHT,
        )
    };

    let (mut in_order, mut rewritten, mut next) = (Vec::new(), Vec::new(), scan.lines[0].1);
    for point in &scan.lines {
        if scan.writes.is_empty() || (scan.refreshes && point.1 == next) {
            next = (point.1 + 1) % lines;
            in_order.push(*point);
        } else {
            rewritten.push(*point);
        }
    }
    let first = if scan.writes.is_empty() {
        "scanned line"
    } else {
        "refresh"
    };
    let series = [
        (first, &in_order, "r=\"1.6\" fill=\"#0b5cad\""),
        (
            "host write",
            &scan.writes,
            "r=\"4\" fill=\"none\" stroke=\"#55606c\"",
        ),
        ("partial rewrite", &rewritten, "r=\"2.6\" fill=\"#d9480f\""),
    ];

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n<text x=\"8\" y=\"18\">line</text>\n",
        LEFT + WIDTH + 40.0,
        TOP + HEIGHT + 32.0
    );
    for quarter in 0..=4 {
        let part = f64::from(quarter) / 4.0;
        let line = (part * last_line).round();
        let (x, y) = place(&(part * span, line as u32));
        svg += &format!(
            "<path d=\"M{LEFT} {y:.1}h{WIDTH}M{x:.1} {TOP}v{HEIGHT}\" stroke=\"#dde2e7\"/>\n\
             <text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{line}</text>\n\
             <text x=\"{x:.1}\" y=\"{}\" text-anchor=\"middle\">{:.1}</text>\n",
            LEFT - 10.0,
            y + 4.0,
            TOP + HEIGHT + 22.0,
            Seconds(part * span),
        );
    }
    for (k, (name, points, style)) in series
        .iter()
        .filter(|(_, points, _)| !points.is_empty())
        .enumerate()
    {
        let key = LEFT + 20.0 + 130.0 * k as f64;
        svg += &format!("<text x=\"{}\" y=\"18\">{name}</text>\n", key + 10.0);
        for (x, y) in points.iter().map(place).chain([(key, 14.0)]) {
            svg += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" {style}/>\n");
        }
    }
    Some(svg + "</svg>\n")
}
