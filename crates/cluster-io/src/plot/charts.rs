//! The cost curve, and bars for clusters without coordinates.

use metric_core::{Cluster, Solution, Status};

use super::canvas::{
    BOTTOM, COLOURS, Canvas, LEFT, RIGHT, Scale, TOP, cluster_name, extent_name, number,
};
use crate::{Ids, Record};

const MAX_BARS: usize = 24;

pub(super) fn curve(records: &[Record]) -> Canvas {
    let objective = records[0].solution().objective();
    let is_proven = records.iter().all(|record| record.solution().status() == Status::Optimal);
    let mut canvas = Canvas::new(
        &format!("Sum of {objective} for each k"),
        "A steep drop marks a cluster that is worth having",
    );
    let ks = records.iter().map(|record| record.k() as f64);
    let highest = records.iter().map(|record| record.solution().cost()).fold(0.0, f64::max);
    let x = Scale {
        values: [ks.clone().fold(f64::MAX, f64::min) - 0.5, ks.fold(0.0, f64::max) + 0.5],
        pixels: [LEFT, RIGHT],
    };
    let y = Scale {
        values: [0.0, if highest > 0.0 { 1.05 * highest } else { 1.0 }],
        pixels: [BOTTOM, TOP],
    };
    canvas.axes([x, y], ["k", &format!("sum of {objective}")], 1.0, false);
    let mut line = |row: usize, value: fn(&Solution) -> f64, name: &str, detail: &str| {
        let places =
            records.iter().map(|record| [x.at(record.k() as f64), y.at(value(record.solution()))]);
        let points: String = places.clone().map(|[x, y]| format!("{x:.1},{y:.1} ")).collect();
        let (colour, dashes) = (COLOURS[row], ["none", "6 4"][row]);
        canvas.add(format!(r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>"#));
        let symbol = canvas.legend(row, name, detail);
        canvas.dots(places.chain([symbol]), colour, [8.0, 5.0][row]);
    };
    line(0, Solution::cost, "cost", if is_proven { "proven optimal" } else { "best found" });
    if !is_proven {
        line(1, Solution::lower_bound, "lower bound", "proven");
    }
    canvas
}

pub(super) fn bars(record: &Record, ids: &Ids) -> Canvas {
    let clusters = record.solution().clusters();
    let remark = if clusters.len() > MAX_BARS {
        format!("; the {MAX_BARS} largest are shown")
    } else {
        String::new()
    };
    let mut canvas = Canvas::for_record(record, &remark);
    let shown = &clusters[..clusters.len().min(MAX_BARS)];
    let height = ((BOTTOM - TOP) / shown.len() as f64).min(40.0);
    let top = |label: usize| TOP + 30.0 + height * label as f64;
    for (label, cluster) in shown.iter().enumerate() {
        canvas.text(
            [LEFT, top(label) + 0.4 * height + 4.0],
            "",
            &format!("{label}: {}", cluster_name(cluster, ids)),
        );
    }
    let mut column = |left: f64, colour: &str, title: &str, value: fn(&Cluster) -> f64| {
        let scale = Scale {
            values: [0.0, shown.iter().map(value).fold(f64::MIN_POSITIVE, f64::max)],
            pixels: [0.0, 240.0],
        };
        canvas.text([left, TOP + 20.0], r#"font-weight="bold""#, title);
        for (label, cluster) in shown.iter().enumerate() {
            let (width, y) = (scale.at(value(cluster)), top(label));
            canvas.add(format!(r#"<rect x="{left}" y="{y:.1}" width="{width:.1}" height="{:.1}" fill="{colour}"/>"#, 0.8 * height));
            canvas.text(
                [left + width + 5.0, y + 0.4 * height + 4.0],
                "",
                &number(value(cluster), 7),
            );
        }
    };
    column(300.0, COLOURS[0], "size", |cluster| cluster.members().len() as f64);
    column(620.0, COLOURS[1], extent_name(record.solution().objective()), Cluster::extent);
    canvas
}
