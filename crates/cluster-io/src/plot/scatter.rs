//! Draws the points, with the region of each cluster.

use metric_core::{Cluster, Metric, Points};

use super::canvas::{COLOURS, Canvas, cluster_name};
use super::marks::{self, is_singleton, thin_out};
use super::projection::Projection;
use super::regions::{Patch, Shape, colours_apart};
use crate::message::counted;
use crate::words::{extent_name, rounded};
use crate::{Ids, Record, Scene};

/// Regions are drawn for the largest clusters, as far as they fit into this many bytes.
const MAX_REGION_BYTES: usize = 400_000;
const MAX_REGIONS: usize = 5000;
/// With more clusters than this, labels would hide the points.
const MAX_LABELLED: usize = 50;
/// The size of a cluster's label, in pixels.
const LABEL_SIZE: f64 = 14.0;

/// A cluster that is more than a singleton.
struct Group<'a> {
    label: usize,
    cluster: &'a Cluster,
    colour: usize,
}

pub(super) fn draw<'a>(record: &'a Record, points: &'a Points<'a>, scene: &Scene<'a>) -> String {
    let view = Projection::new(points);
    let places: Vec<[f64; 2]> =
        (0..points.len()).map(|point| view.place(&points.coordinates_of(point))).collect();
    let groups = groups(record, &places);
    let regions = groups.iter().take(MAX_REGIONS);
    let regions =
        Vec::from_iter(regions.map(|group| Patch::new(group.cluster, points, scene, &view)));
    let marks = marks::of(record, &places, scene, &view);
    let marked = marks.iter().flat_map(|marks| &marks.places).copied();
    let in_view = places.iter().copied().chain(marked).chain(regions.iter().flat_map(Patch::reach));

    let (mut canvas, titles) =
        (Canvas::for_record(record, &view.remark(scene)), view.titles(scene));
    let [x, y] = view.axes(in_view, &titles);
    canvas.axes(&x, &y);
    let pixel = |[across, up]: [f64; 2]| [x.scale.at(across), y.scale.at(up)];
    let members =
        |cluster: &'a Cluster| cluster.members().iter().map(|&point| pixel(places[point]));
    let shapes = regions.iter().zip(&groups);
    let shapes =
        shapes.map(|(region, group)| region.shape(members(group.cluster), [x.scale, y.scale]));
    let mut bytes = 0;
    let shapes = Vec::from_iter(shapes.take_while(|shape| {
        bytes += shape.markup.len();
        bytes <= MAX_REGION_BYTES
    }));
    draw_shapes(&mut canvas, &shapes, &groups);

    let mut layers = vec![Vec::new(); COLOURS.len()];
    groups.iter().for_each(|group| layers[group.colour].extend(members(group.cluster)));
    for marks in &marks {
        layers.push(marks.places.iter().copied().map(pixel).collect());
    }
    thin_out(&mut layers);
    let marked = layers.split_off(COLOURS.len());
    let size = match places.len() {
        ..=500 => 6.0,
        501..=10_000 => 3.5,
        _ => 2.5,
    };
    for (layer, colour) in layers.into_iter().zip(COLOURS).filter(|(layer, _)| !layer.is_empty()) {
        canvas.dots(layer, colour, size);
    }
    list_groups(&mut canvas, &groups, record, scene.ids);
    for (layer, marks) in marked.into_iter().zip(&marks) {
        let symbol = canvas.legend(&marks.name, &marks.detail);
        canvas.marks(layer.into_iter().chain([symbol]), &marks.symbol);
    }
    if groups.len() <= MAX_LABELLED {
        let spots = shapes
            .iter()
            .zip(&groups)
            .map(|(shape, group)| label_spot(shape, members(group.cluster)));
        write_labels(&mut canvas, &Vec::from_iter(spots), &groups);
    }
    canvas.finish()
}

fn groups<'a>(record: &'a Record, places: &[[f64; 2]]) -> Vec<Group<'a>> {
    let clusters = record.solution().clusters().iter().enumerate();
    let clusters = clusters.filter(|(_, cluster)| !is_singleton(cluster));
    let mean = |(_, cluster): (usize, &Cluster)| {
        let members = cluster.members();
        [0, 1].map(|axis| {
            members.iter().map(|&point| places[point][axis]).sum::<f64>() / members.len() as f64
        })
    };
    let colours = colours_apart(&Vec::from_iter(clusters.clone().map(mean)));
    clusters
        .zip(colours)
        .map(|((label, cluster), colour)| Group { label, cluster, colour })
        .collect()
}

fn draw_shapes(canvas: &mut Canvas, shapes: &[Shape], groups: &[Group<'_>]) {
    let width = if groups.len() <= MAX_LABELLED { 1.5 } else { 0.7 };
    for (index, colour) in COLOURS.into_iter().enumerate().take(shapes.len()) {
        let in_colour = shapes.iter().zip(groups).filter(|(_, group)| group.colour == index);
        canvas.add(format!(
            r#"<g fill="{colour}" fill-opacity="0.12" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round">{}</g>"#,
            String::from_iter(in_colour.map(|(shape, _)| shape.markup.as_str()))
        ));
    }
}

/// Where a cluster's label goes: on the most central member, which is within the cluster even where
/// regions overlap, or above a region so small that the label would hide it.
fn label_spot(shape: &Shape, members: impl Iterator<Item = [f64; 2]> + Clone) -> [f64; 2] {
    let count = members.clone().count() as f64;
    let [x, y] = [0, 1].map(|axis| members.clone().map(|member| member[axis]).sum::<f64>() / count);
    let from_mean = |member: &[f64; 2]| (member[0] - x).powi(2) + (member[1] - y).powi(2);
    match members.min_by(|a, b| from_mean(a).total_cmp(&from_mean(b))) {
        Some([x, y]) if y - shape.top[1] >= LABEL_SIZE => [x, y + 4.0],
        _ => [shape.top[0], shape.top[1] - 5.0],
    }
}

/// Writes the labels, but none that would fall on an earlier one.
fn write_labels(canvas: &mut Canvas, spots: &[[f64; 2]], groups: &[Group<'_>]) {
    let style = r#"text-anchor="middle" font-weight="bold" stroke="white" stroke-width="3" paint-order="stroke""#;
    for (rank, (&[x, y], group)) in spots.iter().zip(groups).enumerate() {
        let is_apart =
            |other: &[f64; 2]| (other[0] - x).abs().max((other[1] - y).abs()) >= LABEL_SIZE;
        if spots[..rank].iter().all(is_apart) {
            canvas.text([x, y], style, &group.label.to_string());
        }
    }
}

fn list_groups(canvas: &mut Canvas, groups: &[Group<'_>], record: &Record, ids: &Ids) {
    let extent = extent_name(record.solution().objective());
    for Group { label, cluster, colour } in groups.iter().take(COLOURS.len()) {
        let size = counted(cluster.members().len(), "point");
        let detail = format!("{size}, {extent} {}", rounded(cluster.extent(), 6));
        let symbol = canvas.legend(&cluster_name(record, *label, ids), &detail);
        canvas.dots([symbol], COLOURS[*colour], 11.0);
    }
    if let others @ 1.. = groups.len().saturating_sub(COLOURS.len()) {
        canvas.legend(&counted(others, "other cluster"), "in the same colours again");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_stands_among_its_members_unless_it_would_hide_them() {
        let region = |top| Shape { markup: String::new(), top: [100.0, top] };
        let members = [[98.0, 100.0], [100.0, 101.0], [103.0, 100.0]].into_iter();
        let [x, y] = label_spot(&region(20.0), members.clone());
        assert!(x == 100.0 && (y - 101.0).abs() < LABEL_SIZE / 2.0);
        assert!(label_spot(&region(97.0), members)[1] < 97.0);
    }
}
