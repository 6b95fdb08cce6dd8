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
pub use options::{Decimal, ReadOptions};
pub use petgraph;
pub use plot::write_svg;
pub use reading::{read, read_path};
pub use write::{
    OutlierLimit, ParseOutlierLimitError, Record, peek_has_sites, peek_method, read_json,
    read_json_with_sites, write_csv, write_json, write_json_curve,
};
