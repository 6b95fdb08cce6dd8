//! The crate's tests as one program, since each further one would be linked anew.

mod cases;
mod common;
mod evidence;
mod fingerprints;
mod hits;
mod lines;
mod maps;
mod points;
mod properties;
mod released;
mod searches;
mod second_files;
mod sites;
mod specifications;
mod tools;
