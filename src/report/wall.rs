//! An LED wall with its cables.

use crate::design::panel::hub75::Wall;

const MARGIN: u32 = 70;

/// The wall as SVG, seen from the front.
pub fn wall(wall: &Wall) -> String {
    let (across, down) = (wall.across(), wall.rows * wall.ports);
    let (width, height) = (120, (120 * wall.panel.1 / wall.panel.0).clamp(56, 160));
    let (mut panels, mut cables) = (String::new(), String::new());
    for port in 0..wall.ports {
        let mut rows = Vec::from_iter(0..wall.rows);
        rows.sort_by_key(|&row| wall.rows_before(row));
        let mut points = Vec::new();
        for (k, (row, step)) in (1..).zip(
            rows.into_iter()
                .flat_map(|row| (0..across).map(move |step| (row, step))),
        ) {
            let turned = wall.is_turned(row);
            let x = MARGIN + width * if turned { step } else { across - 1 - step };
            let y = 4 + height * (port * wall.rows + row);
            let (fill, note) = if turned {
                ("#e8d9c0", ", upside down")
            } else {
                ("#dde6ee", "")
            };
            panels += &format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{fill}\" stroke=\"#445\"/>\
                 <text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{k}{note}</text>\n",
                x + width / 2,
                y + 17
            );
            let (mut ends, middle) = ([x + width - 14, x + 14], y + height * 2 / 3);
            ends.rotate_left(turned.into());
            if k == 1 {
                let (edge, label) = if turned {
                    (MARGIN - 18, 2)
                } else {
                    (x + width + 18, x + width + 22)
                };
                panels += &format!(
                    "<text x=\"{label}\" y=\"{}\">port {}</text>\n",
                    middle + 4,
                    port + 1
                );
                points.push(format!("{edge},{middle}"));
            }
            cables += &format!(
                "<circle cx=\"{}\" cy=\"{middle}\" r=\"5\" fill=\"#b22\"/>\n",
                ends[0]
            );
            points.extend(ends.map(|x| format!("{x},{middle}")));
        }
        cables += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"#b22\" stroke-width=\"2\"/>\n",
            points.join(" ")
        );
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{panels}{cables}</svg>\n",
        2 * MARGIN + width * across,
        8 + height * down
    )
}
