//! Draws time ratios as a bar chart that reads on light and dark pages.

use std::fmt::Write;

const ROW: usize = 20;
const TOP: usize = 48;
const LEFT: f64 = 140.0;
const PLOT_WIDTH: f64 = 520.0;

pub fn draw(mut bars: Vec<(&str, f64)>, mean: f64) -> String {
    bars.sort_by(|left, right| left.1.total_cmp(&right.1));
    let scale = PLOT_WIDTH / bars.iter().map(|(_, ratio)| *ratio).fold(1.1, f64::max);
    let (bottom, parity) = (TOP + ROW * bars.len(), LEFT + scale);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"720\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n\
         <text x=\"16\" y=\"22\" font-weight=\"bold\">Run time as a fraction of Chez Scheme's: geometric mean {mean:.2}</text>\n\
         <text x=\"{parity:.0}\" y=\"42\" text-anchor=\"middle\" fill=\"#555\">Chez</text>\n\
         <path d=\"M{parity:.0} {TOP}V{bottom}\" stroke=\"#555\" stroke-dasharray=\"4\"/>\n",
        bottom + 12
    );
    for (index, (name, ratio)) in bars.into_iter().enumerate() {
        let (top, width, name) =
            (TOP + ROW * index, ratio * scale, name.replace('&', "&amp;").replace('<', "&lt;"));
        let (baseline, colour) = (top + 13, if ratio <= 1.0 { "#2f7d9c" } else { "#c2571a" });
        let _ = writeln!(
            svg,
            "<text x=\"{}\" y=\"{baseline}\" text-anchor=\"end\">{name}</text>\
             <rect x=\"{LEFT}\" y=\"{top}\" width=\"{width:.0}\" height=\"16\" fill=\"{colour}\"/>\
             <text x=\"{:.0}\" y=\"{baseline}\">{ratio:.2}</text>",
            LEFT - 8.0,
            LEFT + width + 6.0
        );
    }
    svg + "</svg>\n"
}
