//! Parses the kinds of values that several groups of options take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use cluster_io::support;

/// One of the values that `table` names.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    table: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| name))
        .try_map(|name| support::named(table, &name).ok_or("no such value"))
}

pub fn parse_non_negative(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    value.map(f64::abs).ok_or("expected a number, 0 or more")
}

pub fn parse_finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or("expected a number")
}

pub fn parse_top(text: &str) -> Result<f64, &'static str> {
    parse_finite(text)
        .ok()
        .filter(|&top| top > 0.0)
        .ok_or("expected a number above 0, such as 1 or 100")
}

pub fn parse_condition(text: &str) -> Result<String, String> {
    support::check_condition(text).map(|()| text.to_owned()).map_err(|error| error.to_string())
}
