//! Results as files and in words.

mod csv;
mod json;
mod load;
mod outlier_limit;
mod record;
mod stored;

pub use self::csv::write_csv;
pub use json::{write_json, write_json_curve};
pub use load::{peek_has_sites, peek_method, read_json, read_json_with_sites};
pub use outlier_limit::{OutlierLimit, ParseOutlierLimitError};
pub use record::Record;
