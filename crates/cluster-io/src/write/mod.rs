//! Results as files and in words.

mod assignments;
pub(crate) mod csv;
mod geojson;
mod json;
mod load;
mod outlier_limit;
mod outline;
pub(crate) mod record;
mod scene;
mod stored;
mod summary;
pub(crate) mod words;

pub use self::csv::write_csv;
pub use assignments::{NewPoint, write_assignments_csv, write_assignments_json};
pub use json::{write_json, write_json_curve};
pub use load::{
    peek_method, peek_site_distances, peek_weight_column, read_json, read_json_with_demand,
    read_json_with_sites,
};
pub use outlier_limit::{OutlierLimit, ParseOutlierLimitError};
pub use record::Record;
pub use scene::Scene;
pub use summary::Summary;
