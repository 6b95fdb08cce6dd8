#![doc = include_str!("../README.md")]

mod companion;
mod dataset;
mod error;
mod format;
mod frame;
mod graph;
mod id_list;
mod ids;
mod matrix;
mod npy;
mod number;
mod option_fit;
mod options;
mod plot;
mod points;
mod reading;
mod recognize;
mod table;
mod text;
mod tsplib;
mod write;

pub use companion::{SiteList, read_new_points, read_sites};
pub use dataset::{Data, Dataset};
pub use error::{ErrorKind, ReadError};
pub use format::Format;
pub use ids::Ids;
pub use metric_core::{self, PointMetric};
pub use options::{Decimal, ReadOptions, Symmetrize};
pub use petgraph;
pub use plot::write_svg;
pub use reading::{read, read_path};
pub use write::{
    NewPoint, OutlierLimit, ParseOutlierLimitError, Record, Scene, Summary, peek_method,
    peek_site_distances, read_json, read_json_with_sites, write_assignments_csv,
    write_assignments_json, write_csv, write_json, write_json_curve,
};

/// What the command and the tasks of this workspace share with the writers. **It may change in any
/// release.**
#[doc(hidden)]
pub mod support {
    pub use crate::dataset::counted;
    pub use crate::plot::line_chart::{Line, LineChart};
    pub use crate::write::words::{cost_name, head_count, number, percent, printable, rounded};
}
