//! Hands a job that only counts clusters to the set cover solver.

use crate::run::job::Job;

pub fn cover(_job: &mut Job<'_>) {}
