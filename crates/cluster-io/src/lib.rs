#![doc = include_str!("../README.md")]

mod companion;
mod dataset;
mod error;
mod format;
mod graph;
mod id_list;
mod ids;
mod matrix;
mod meaning;
mod message;
mod npy;
mod number;
mod option_fit;
mod option_names;
mod options;
mod plot;
mod points;
mod reading;
mod recognize;
mod room;
mod scaling;
mod spelling;
#[doc(hidden)]
pub mod support;
mod system;
mod table;
mod text;
mod tsplib;
mod weights;
mod write;

pub use companion::{SiteList, read_existing, read_new_points, read_sites};
pub use dataset::{Data, Dataset};
pub use error::{ErrorKind, ReadError};
pub use format::Format;
pub use ids::Ids;
pub use metric_core::{self, PointMetric};
pub use options::{Decimal, ReadOptions, Symmetrize};
pub use petgraph;
pub use plot::write_svg;
pub use reading::{read, read_path};
pub use weights::read_weights;
pub use write::{
    NewPoint, OutlierLimit, ParseOutlierLimitError, Record, Scene, Summary, peek_method,
    peek_site_distances, read_json, read_json_with_demand, read_json_with_sites,
    write_assignments_csv, write_assignments_json, write_csv, write_json, write_json_curve,
};
