//! Finds the table in a text: its delimiter, any title, its header and its data rows.

pub(crate) mod bits;
pub(crate) mod cells;
pub(crate) mod count_line;
pub(crate) mod delimiter;
mod find;
pub(crate) mod fps;
mod header;
mod hit_signature;
mod hits;
pub(crate) mod layout;
pub(crate) mod link_columns;
pub(crate) mod link_survey;
pub(crate) mod links;
pub(crate) mod marked;
mod numeric_header;
pub(crate) mod packing;
pub(crate) mod row_filter;
mod titles;
pub(crate) mod typed;
pub(crate) mod wkt;
