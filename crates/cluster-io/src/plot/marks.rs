//! Chooses what a picture marks with symbols: singletons, outliers, sites and free centres.

use metric_core::Cluster;
use rustc_hash::FxHashSet;

use super::canvas::{Symbol, shortened};
use super::projection::Projection;
use crate::message::counted;
use crate::{Record, Scene};

/// The most marks in a picture. Each takes up to 45 bytes.
const MAX_MARKS: usize = 35_000;

const CROSS: Symbol = Symbol {
    path: "m-4-4l8 8m0-8l-8 8",
    style: r##"fill="none" stroke="#222222" stroke-width="1.6""##,
};
const DIAMOND: Symbol = Symbol {
    path: "m0-5l5 5-5 5-5-5z",
    style: r##"fill="none" stroke="#222222" stroke-width="1.3""##,
};
const PLUS: Symbol = Symbol {
    path: "m-6 0h12m-6-6v12",
    style: r##"fill="none" stroke="#222222" stroke-width="2""##,
};
const OPEN_TRIANGLE: Symbol =
    Symbol { path: "m0-5l4 8h-8z", style: r##"fill="none" stroke="#888888""## };
const FULL_TRIANGLE: Symbol =
    Symbol { path: "m0-8l7 13h-14z", style: r##"fill="#222222" stroke="white""## };

const SQUARE: Symbol =
    Symbol { path: "m-5-5h10v10h-10z", style: r##"fill="#222222" stroke="white""## };

/// Places that share a symbol and an entry in the legend.
pub(super) struct Marks {
    pub symbol: Symbol,
    pub name: String,
    pub detail: String,
    /// Where they are in the projection.
    pub places: Vec<[f64; 2]>,
}

/// Whether a cluster is one point that is its own centre, and so has no region to draw.
pub(super) fn is_singleton(cluster: &Cluster) -> bool {
    cluster.members().len() == 1 && cluster.site().or(cluster.existing()).is_none()
}

/// The kinds of marks that a record has, in the order of drawing. `places` are those of the points.
pub(super) fn of<'a>(
    record: &'a Record,
    places: &[[f64; 2]],
    scene: &Scene<'a>,
    view: &Projection,
) -> Vec<Marks> {
    let solution = record.solution();
    let (singletons, groups): (Vec<_>, Vec<_>) =
        solution.clusters().iter().partition(|cluster| is_singleton(cluster));
    let marks = |symbol, noun: &str, places: Vec<[f64; 2]>| Marks {
        symbol,
        name: counted(places.len(), noun),
        detail: String::new(),
        places,
    };
    let named = |symbol, noun: &str, members: &[usize]| {
        let first = members.first().map(|&first| shortened(&scene.ids.get(first), 20));
        let detail = first.unwrap_or_default() + if members.len() > 1 { ", …" } else { "" };
        Marks {
            detail,
            ..marks(symbol, noun, members.iter().map(|&point| places[point]).collect())
        }
    };
    let (existing, groups): (Vec<_>, Vec<_>) =
        groups.into_iter().partition(|cluster| cluster.existing().is_some());
    let used: FxHashSet<usize> = groups.iter().filter_map(|cluster| cluster.site()).collect();
    let sites = scene.site_coordinates().enumerate();
    let unused = sites.filter(|(site, _)| !used.contains(site)).map(|(_, site)| view.place(&site));
    let center = |cluster: &&'a Cluster| Some(view.place(&scene.center_of(cluster)?));
    let centers =
        |are_shown: bool| groups.iter().filter(|_| are_shown).filter_map(center).collect();
    let all = [
        named(CROSS, "singleton", &Vec::from_iter(singletons.iter().map(|one| one.members()[0]))),
        named(DIAMOND, "outlier", solution.outliers()),
        marks(OPEN_TRIANGLE, "unused site", unused.collect()),
        marks(FULL_TRIANGLE, "chosen site", centers(!used.is_empty())),
        marks(SQUARE, "existing centre", existing.iter().filter_map(center).collect()),
        marks(PLUS, "free centre", centers(solution.model().free_centers)),
    ];
    all.into_iter().filter(|marks| !marks.places.is_empty()).collect()
}

/// Keeps one mark of each layer in each cell of a grid, which grows coarser until few are left.
pub(super) fn thin_out(layers: &mut [Vec<[f64; 2]>]) {
    let mut cell = 1.0;
    while cell == 1.0 || layers.iter().map(Vec::len).sum::<usize>() > MAX_MARKS {
        for layer in layers.iter_mut() {
            let mut seen = FxHashSet::default();
            layer.retain(|place| seen.insert(place.map(|x| (x / cell) as i32)));
        }
        cell += 1.0;
    }
}
