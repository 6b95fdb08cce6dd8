//! A page with a title, text and axes.

use metric_core::{Cluster, Objective, Status};

use crate::dataset::counted;
use crate::{Ids, Record};

/// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
pub(super) const COLOURS: [&str; 7] =
    ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"];
pub(super) const GREY: &str = "#888888";
pub(super) const INK: &str = "#222222";

/// The corners of the plotting area, in pixels.
pub(super) const LEFT: f64 = 80.0;
pub(super) const RIGHT: f64 = 700.0;
pub(super) const TOP: f64 = 70.0;
pub(super) const BOTTOM: f64 = 580.0;

pub(super) struct Canvas(String);

/// Maps a range of values to a range of pixels.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub values: [f64; 2],
    pub pixels: [f64; 2],
}

impl Scale {
    pub fn at(self, value: f64) -> f64 {
        let share = (value - self.values[0]) / (self.values[1] - self.values[0]);
        self.pixels[0]
            + if share.is_finite() { share } else { 0.5 } * (self.pixels[1] - self.pixels[0])
    }

    /// A tick with as many digits as tell it from the next.
    fn label(self, tick: f64) -> String {
        let spare = (tick.abs() / (self.values[1] - self.values[0])).log10().ceil();
        number(tick, (spare as usize).min(13) + 3)
    }

    /// About six round values, at least `least_step` apart.
    fn ticks(self, least_step: f64) -> impl Iterator<Item = f64> {
        let rough = ((self.values[1] - self.values[0]) / 8.0).max(least_step);
        let unit = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|factor| factor * unit)
            .into_iter()
            .find(|&step| step >= rough)
            .unwrap_or(10.0 * unit);
        let first = (self.values[0] / step).ceil();
        (0..10)
            .map(move |count| (first + f64::from(count)) * step + 0.0)
            .filter(move |&tick| tick <= self.values[1])
    }
}

/// `digits` significant digits, without trailing zeros.
pub(super) fn number(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.0$e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

pub(super) fn extent_name(objective: Objective) -> &'static str {
    if objective == Objective::Radii { "radius" } else { "diameter" }
}

pub(super) fn shortened(name: &str, chars: usize) -> String {
    name.char_indices()
        .nth(chars)
        .map_or_else(|| name.to_owned(), |(end, _)| format!("{}…", &name[..end]))
}

/// A cluster by its centre or its first member.
pub(super) fn cluster_name(cluster: &Cluster, ids: &Ids) -> String {
    let name = shortened(&ids.get(cluster.center().unwrap_or(cluster.members()[0])), 20);
    match cluster.members().len() {
        1 => name,
        _ if cluster.center().is_some() => format!("around {name}"),
        _ => format!("{name}, …"),
    }
}

impl Canvas {
    pub fn new(title: &str, subtitle: &str) -> Self {
        let mut canvas = Self(format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="960" height="640" viewBox="0 0 960 640" font-family="sans-serif" font-size="12" fill="{INK}">
<rect width="960" height="640" fill="white"/>
"##
        ));
        canvas.text([LEFT, 30.0], r#"font-size="18" font-weight="bold""#, title);
        canvas.text([LEFT, 52.0], r#"font-size="13""#, subtitle);
        canvas
    }

    /// Headed by a record's cost and status.
    pub fn for_record(record: &Record, remark: &str) -> Self {
        let solution = record.solution();
        let status = match solution.status() {
            Status::Optimal => "proven optimal".to_owned(),
            other => format!("{other}, lower bound {}", number(solution.lower_bound(), 6)),
        };
        let title =
            format!("Sum of {}: {} ({status})", solution.objective(), number(solution.cost(), 6));
        let (points, clusters) = (
            counted(solution.labels().len(), "point"),
            counted(solution.clusters().len(), "cluster"),
        );
        Self::new(&title, &format!("{points} in {clusters}, k = {}{remark}", record.k()))
    }

    /// `markup` must hold none of the user's text.
    pub fn add(&mut self, markup: String) {
        self.0 += &markup;
        self.0.push('\n');
    }

    pub fn text(&mut self, [x, y]: [f64; 2], attributes: &str, text: &str) {
        // XML has no way at all to write these characters.
        let text =
            text.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', " ");
        self.add(format!(
            r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#,
            quick_xml::escape::escape(text)
        ));
    }

    /// A grid with ticks and titles. `least_x_step` keeps whole numbers whole.
    pub fn axes(&mut self, [x, y]: [Scale; 2], titles: [&str; 2], least_x_step: f64, is_map: bool) {
        for tick in x.ticks(least_x_step) {
            self.add(format!(
                r##"<path d="M{:.1} {TOP}V{BOTTOM}" stroke="#eeeeee"/>"##,
                x.at(tick)
            ));
            self.text(
                [x.at(tick), BOTTOM + 17.0],
                r#"text-anchor="middle""#,
                &x.label(if is_map && tick > 180.0 { tick - 360.0 } else { tick }),
            );
        }
        for tick in
            y.ticks(0.0).filter(|tick| !titles[1].is_empty() && (!is_map || tick.abs() <= 90.0))
        {
            self.add(format!(
                r##"<path d="M{LEFT} {:.1}H{RIGHT}" stroke="#eeeeee"/>"##,
                y.at(tick)
            ));
            let label = y.label(tick);
            let size = (84 / label.len()).clamp(5, 12);
            let style = format!(r#"text-anchor="end" font-size="{size}""#);
            self.text([LEFT - 6.0, y.at(tick) + 4.0], &style, &label);
        }
        self.add(format!(
            r#"<path d="M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z" fill="none" stroke="{GREY}"/>"#
        ));
        self.text(
            [LEFT.midpoint(RIGHT), BOTTOM + 42.0],
            r#"text-anchor="middle" font-size="13""#,
            &shortened(titles[0], 60),
        );
        self.text(
            [-TOP.midpoint(BOTTOM), 16.0],
            r#"text-anchor="middle" font-size="13" transform="rotate(-90)""#,
            &shortened(titles[1], 60),
        );
    }

    /// Writes one entry of the legend, and returns where its symbol goes.
    pub fn legend(&mut self, row: usize, name: &str, detail: &str) -> [f64; 2] {
        let y = TOP + 12.0 + 40.0 * row as f64;
        self.text([RIGHT + 40.0, y], r#"font-weight="bold""#, name);
        self.text([RIGHT + 40.0, y + 16.0], "", detail);
        [RIGHT + 24.0, y - 4.0]
    }

    /// Round dots, as strokes of no length, which is the shortest way to write them.
    pub fn dots(&mut self, places: impl IntoIterator<Item = [f64; 2]>, colour: &str, size: f64) {
        let path: String = places.into_iter().map(|[x, y]| format!("M{x:.1} {y:.1}h0")).collect();
        self.add(format!(
            r#"<path d="{path}" stroke="{colour}" stroke-width="{size}" stroke-linecap="round"/>"#
        ));
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}
