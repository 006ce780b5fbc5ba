//! The chart of speed against size.

use harness::{Direction, Speeds, fastest, size};
use plotters::prelude::*;
use std::{error::Error, path::Path};

/// For each size: any64, `base64`'s scalar engine, the other peers, then memcpy.
pub type Sweep = Vec<(usize, Vec<Speeds>)>;

const TICKS: [u32; 6] = [16, 256, 8 << 10, 256 << 10, 4 << 20, 128 << 20];

type Pick = fn(&[Speeds]) -> &Speeds;

const LINES: [(&str, RGBColor, Pick); 4] = [
    ("memcpy", RGBColor(170, 170, 170), |speeds| &speeds[speeds.len() - 1]),
    ("base64, scalar", RGBColor(0, 158, 115), |speeds| &speeds[1]),
    ("fastest peer", RGBColor(230, 159, 0), |speeds| fastest(&speeds[1..speeds.len() - 1])),
    ("any64", RGBColor(0, 114, 178), |speeds| &speeds[0]),
];

pub fn draw(
    path: &Path,
    backend: &str,
    sweeps: &[(Direction, Sweep)],
) -> Result<(), Box<dyn Error>> {
    let canvas = SVGBackend::new(path, (960, 380)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let every_size = sweeps.iter().flat_map(|(_, sweep)| sweep);
    let top = every_size.map(|(_, speeds)| fastest(speeds).median()).fold(0.0, f64::max) * 1.1;
    for (panel, (direction, sweep)) in canvas.split_evenly((1, sweeps.len())).iter().zip(sweeps) {
        let mut chart = ChartBuilder::on(panel)
            .caption(
                format!("{} ({backend})", direction.pick("Encode", "Decode")),
                ("sans-serif", 20),
            )
            .margin(14)
            .margin_right(26)
            .x_label_area_size(40)
            .y_label_area_size(46)
            .build_cartesian_2d(
                (16u32..128 << 20).log_scale().with_key_points(TICKS.into()),
                0.0..top,
            )?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(235, 235, 235))
            .label_style(("sans-serif", 14))
            .x_label_formatter(&|&len| size(len as usize))
            .y_label_formatter(&|speed| format!("{speed:.0}"))
            .x_desc("Size of the binary data")
            .y_desc("GB/s of text")
            .draw()?;
        for (name, colour, pick) in LINES {
            let points = sweep.iter().map(|(len, speeds)| (*len as u32, pick(speeds).median()));
            let style = colour.stroke_width(if name == "any64" { 3 } else { 2 });
            chart
                .draw_series(LineSeries::new(points, style))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperRight)
            .label_font(("sans-serif", 14))
            .draw()?;
    }
    Ok(canvas.present()?)
}
