//! Plots of the time to a proof, against n and against k.

use anyhow::Result;
use plotters::prelude::{
    BLACK, BindKeyPoints, ChartBuilder, Color, IntoDrawingArea, IntoLogRange, LineSeries,
    PathElement, RGBColor, SVGBackend, SeriesLabelPosition, WHITE,
};

use crate::inputs::generated;
use crate::process::{Minsum, root};

const OBJECTIVES: [(&str, RGBColor); 2] =
    [("diameters", RGBColor(0, 114, 178)), ("radii", RGBColor(230, 159, 0))];

/// Writes the plots, and returns the Markdown that shows them.
pub fn plots(minsum: &Minsum) -> Result<String> {
    let by_n = [100, 1000, 10_000, 100_000, 1_000_000].map(|n| (n, format!("gaussian:{n}:2"), 10));
    let by_k = [2, 5, 10, 20, 40, 80].map(|k| (k, "gaussian:10000:2".to_owned(), k));
    Ok(plot(minsum, "n", "Gaussian points in the plane, k = 10", &by_n)?
        + &plot(minsum, "k", "10,000 Gaussian points in the plane", &by_k)?)
}

/// Each run is its place on the axis, its input and its k. Runs without a proof are left out.
fn plot(
    minsum: &Minsum,
    axis: &str,
    title: &str,
    runs: &[(usize, String, usize)],
) -> Result<String> {
    let name = format!("images/scaling-{axis}.svg");
    let file = root().join("docs").join(&name);
    let page = SVGBackend::new(&file, (480, 340)).into_drawing_area();
    page.fill(&WHITE)?;
    let places = 0.8 * runs[0].0 as f64..1.5 * runs[runs.len() - 1].0 as f64;
    let mut builder = ChartBuilder::on(&page);
    builder
        .caption(title, ("sans-serif", 18))
        .margin(12)
        .x_label_area_size(40)
        .y_label_area_size(55);
    let places = places.log_scale().with_key_points(runs.iter().map(|run| run.0 as f64).collect());
    let mut chart = builder.build_cartesian_2d(places, (0.001..60.0).log_scale())?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(axis)
        .y_desc("seconds to a proof")
        .max_light_lines(0)
        .label_style(("sans-serif", 14));
    mesh.x_label_formatter(&|x| format!("{x:.0}")).draw()?;
    for (objective, colour) in OBJECTIVES {
        let mut points = Vec::new();
        for (place, input, k) in runs {
            let run = minsum.solve(objective, &generated(input)?, *k, "")?;
            points.extend(run.answer.is_optimal().then_some((*place as f64, run.seconds)));
        }
        let line = LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3);
        chart
            .draw_series(line)?
            .label(objective)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    page.present()?;
    Ok(format!("![Time against {axis}: {title}]({name})\n"))
}
