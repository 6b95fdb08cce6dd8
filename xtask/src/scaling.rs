//! Plots of the time to a proof, against n and against k.

use std::fs;

use anyhow::Result;
use cluster_io::support::{Line, LineChart};

use crate::inputs::generated;
use crate::minsum::{Answer, Call};
use crate::process::{Measured, root};

/// Writes the plots, and returns the Markdown that shows them.
pub fn plots(mut run: impl FnMut(&Call) -> Result<Measured<Answer>>) -> Result<String> {
    let by_n = [100, 1000, 10_000, 100_000, 1_000_000].map(|n| [n, 10]);
    let by_k = [2, 5, 10, 20, 40, 80].map(|k| [10_000, k]);
    let mut text = String::new();
    for (which, axis, title, sizes) in [
        (0, "n", "Gaussian points in the plane, k = 10", &by_n[..]),
        (1, "k", "10,000 Gaussian points in the plane", &by_k[..]),
    ] {
        let mut lines = Vec::new();
        for objective in ["diameters", "radii"] {
            let mut points = Vec::new();
            for size @ [n, k] in sizes {
                let file = generated(&format!("gaussian:{n}:2"))?;
                let run = run(&Call::new(objective, file, &format!("-k {k}")))?;
                points.extend(run.answer.is_optimal().then_some([size[which].into(), run.seconds]));
            }
            lines.push(Line { name: objective, detail: "", points });
        }
        let (axes, subtitle) = ([axis, "seconds to a proof"], "Runs without a proof are left out");
        let chart = LineChart { title, subtitle, axes, is_logarithmic: true, lines };
        let name = format!("images/scaling-{axis}.svg");
        fs::write(root().join("docs").join(&name), chart.to_svg())?;
        text +=
            &format!("<img src=\"{name}\" width=\"49%\" alt=\"Time against {axis}: {title}\">\n");
    }
    Ok(text)
}
