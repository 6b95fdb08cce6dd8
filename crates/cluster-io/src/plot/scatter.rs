//! Points, with the outline of each cluster.

use geo::{ConvexHull, MultiPoint};
use metric_core::{Cluster, Metric, PointMetric, Points};
use rustc_hash::FxHashSet;

use super::canvas::{
    BOTTOM, COLOURS, Canvas, GREY, INK, LEFT, RIGHT, Scale, TOP, cluster_name, extent_name, number,
};
use super::projection::Projection;
use crate::dataset::counted;
use crate::{Dataset, Record};

/// Each takes up to 30 bytes.
const MAX_MARKS: usize = 50_000;
const MAX_OUTLINES: usize = 100;

pub(super) fn draw(record: &Record, points: &Points<'_>, dataset: &Dataset) -> Canvas {
    let (clusters, view) = (record.solution().clusters(), Projection::new(points, &dataset.axes));
    let mut canvas = Canvas::for_record(record, &view.remark);
    let (groups, singletons): (Vec<_>, Vec<_>) =
        clusters.iter().enumerate().partition(|(_, cluster)| cluster.members().len() > 1);
    // A Euclidean ball projects to a disc of the same radius.
    let has_discs = points.metric() == PointMetric::Euclidean && points.obeys_triangle_inequality();
    let disc = |cluster: &Cluster| {
        cluster.center().filter(|_| has_discs).map(|center| (view.places[center], cluster.extent()))
    };
    let rims = groups
        .iter()
        .filter_map(|(_, cluster)| disc(cluster))
        .flat_map(|(center, radius)| [center.map(|x| x - radius), center.map(|x| x + radius)]);
    let [x, y] = equal_scales(view.places.iter().copied().chain(rims));
    let is_map = points.metric() == PointMetric::Haversine;
    canvas.axes([x, y], [&view.titles[0], &view.titles[1]], 0.0, is_map);
    let pixel = |point: usize| [x.at(view.places[point][0]), y.at(view.places[point][1])];
    let colour = |rank: usize| COLOURS.get(rank).copied().unwrap_or(GREY);

    let mut tags = Vec::new();
    for (rank, &(label, cluster)) in groups.iter().enumerate().take(MAX_OUTLINES) {
        let style = format!(
            r#"fill="{0}" fill-opacity="0.12" stroke="{0}" stroke-width="1.5" stroke-linejoin="round""#,
            colour(rank)
        );
        let outline = MultiPoint::from_iter(
            cluster.members().iter().map(|&point| pixel(point).map(f64::round)),
        )
        .convex_hull();
        let top = outline
            .exterior()
            .coords()
            .min_by(|a, b| a.y.total_cmp(&b.y))
            .map_or([0.0; 2], |top| [top.x, top.y]);
        if let Some(([cx, cy], radius)) = disc(cluster) {
            let (r, cx, cy) = (x.at(cx + radius) - x.at(cx), x.at(cx), y.at(cy));
            canvas.add(format!(r#"<circle cx="{cx:.1}" cy="{cy:.1}" r="{r:.1}" {style}/>"#));
            tags.push((label, [cx, cy - r]));
        } else {
            let corners: String = outline
                .exterior()
                .coords()
                .map(|corner| format!("{},{} ", corner.x, corner.y))
                .collect();
            canvas.add(format!(r#"<polygon points="{corners}" {style}/>"#));
            tags.push((label, top));
        }
    }
    let size = if points.len() <= 500 {
        6.0
    } else if points.len() <= 10_000 {
        3.5
    } else {
        2.5
    };
    let members = |clusters: &[(usize, &Cluster)]| {
        clusters
            .iter()
            .flat_map(|(_, cluster)| cluster.members())
            .map(|&point| pixel(point))
            .collect()
    };
    let (coloured, grey) = groups.split_at(groups.len().min(COLOURS.len()));
    let mut layers: Vec<Vec<[f64; 2]>> =
        coloured.chunks(1).chain([grey, &singletons]).map(members).collect();
    thin_out(&mut layers);
    let mut crosses = layers.pop().unwrap_or_default();
    for (rank, layer) in layers.into_iter().enumerate().filter(|(_, layer)| !layer.is_empty()) {
        canvas.dots(layer, colour(rank), size);
    }
    for (at, &(label, [x, y])) in tags.iter().enumerate().take(30) {
        if tags[..at].iter().any(|(_, other)| (other[0] - x).abs().max((other[1] - y).abs()) < 14.0)
        {
            continue;
        }
        canvas.text([x, y - 5.0], r#"text-anchor="middle" font-weight="bold""#, &label.to_string());
    }

    let extent = extent_name(record.solution().objective());
    for (rank, &(label, cluster)) in coloured.iter().enumerate() {
        let detail = format!(
            "{}, {extent} {}",
            counted(cluster.members().len(), "point"),
            number(cluster.extent(), 6)
        );
        let symbol = canvas.legend(
            rank,
            &format!("{label}: {}", cluster_name(cluster, dataset.ids())),
            &detail,
        );
        canvas.dots([symbol], colour(rank), 11.0);
    }
    if !grey.is_empty() {
        let symbol = canvas.legend(coloured.len(), &counted(grey.len(), "other cluster"), "");
        canvas.dots([symbol], GREY, 11.0);
    }
    if let Some((_, first)) = singletons.first() {
        let names =
            cluster_name(first, dataset.ids()) + if singletons.len() > 1 { ", …" } else { "" };
        crosses.push(canvas.legend(
            coloured.len() + usize::from(!grey.is_empty()),
            &counted(singletons.len(), "singleton"),
            &names,
        ));
        let path: String = crosses
            .iter()
            .map(|[x, y]| format!("M{:.0} {:.0}l8 8m0-8l-8 8", x - 4.0, y - 4.0))
            .collect();
        canvas.add(format!(r#"<path d="{path}" fill="none" stroke="{INK}" stroke-width="1.6"/>"#));
    }
    canvas
}

/// Scales that show all places, with a unit as long on one axis as on the other.
fn equal_scales(places: impl Iterator<Item = [f64; 2]> + Clone) -> [Scale; 2] {
    let range = |axis: usize| {
        places.clone().fold([f64::MAX, f64::MIN], |[low, high], place| {
            [low.min(place[axis]), high.max(place[axis])]
        })
    };
    let (ranges, lengths) = ([range(0), range(1)], [RIGHT - LEFT, BOTTOM - TOP]);
    let needed = (0..2)
        .map(|axis| (ranges[axis][1] - ranges[axis][0]) / (lengths[axis] - 44.0))
        .fold(0.0, f64::max);
    let per_pixel = if needed > 0.0 { needed } else { 0.01 };
    let values = |axis: usize| {
        [-0.5, 0.5].map(|side| {
            ranges[axis][0].midpoint(ranges[axis][1]) + side * lengths[axis] * per_pixel
        })
    };
    [
        Scale { values: values(0), pixels: [LEFT, RIGHT] },
        Scale { values: values(1), pixels: [BOTTOM, TOP] },
    ]
}

/// Keeps one mark of each layer in each cell of a grid, which grows coarser until few are left.
fn thin_out(layers: &mut [Vec<[f64; 2]>]) {
    let mut cell = 1.0;
    while cell == 1.0 || layers.iter().map(Vec::len).sum::<usize>() > MAX_MARKS {
        for layer in layers.iter_mut() {
            let mut seen = FxHashSet::default();
            layer.retain(|place| seen.insert(place.map(|x| (x / cell) as i32)));
        }
        cell += 1.0;
    }
}
