//! Finds the table in a text: its delimiter, any title, its header and its data rows.

pub(crate) mod cells;
pub(crate) mod delimiter;
pub(crate) mod find;
pub(crate) mod header;
pub(crate) mod headings;
pub(crate) mod layout;
pub(crate) mod link_columns;
pub(crate) mod links;
pub(crate) mod packing;
pub(crate) mod titles;
