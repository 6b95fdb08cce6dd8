//! Set cover in which every set costs the same, and some weight of points may stay uncovered. Nothing
//! here knows of distances.
//!
//! Start at [`rounds::fewest_sets`], or at [`rounds::fewest_without_conflict`] where some sets exclude each other.
//! Local search finds the covers, an LP finds dual weights and
//! branches, and `proof::set_cover` turns those into bounds.
//!
//! | job | modules |
//! |---|---|
//! | the order of the work | `rounds`, `part_search`, `limits`, `hints`, `tuning` |
//! | covers | `greedy`; `swaps` on a `selection`; `annealing`; under conflicts, `exchanges` |
//! | bounds | `bound_search`; `rough`; `branch_and_cut` with `relaxation`, `separation`, `parities`, `conflict_cuts` and `branching` |

pub(crate) mod annealing;
pub(crate) mod bound_search;
mod branch_and_cut;
mod branching;
mod conflict_cuts;
mod exchanges;
pub(crate) mod greedy;
pub(crate) mod hints;
pub(crate) mod limits;
mod parities;
mod part_search;
mod relaxation;
pub(crate) mod rough;
pub(crate) mod rounds;
mod selection;
mod separation;
pub(crate) mod swaps;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod tuning;

pub(crate) use part_search::SetCover;
