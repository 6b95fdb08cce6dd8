//! Says what is in the file named on the command line, or in a small matrix.

use cluster_io::{ReadError, ReadOptions, read, read_path};

fn main() -> Result<(), ReadError> {
    let dataset = match std::env::args_os().nth(1) {
        Some(path) => read_path(path, &ReadOptions::new())?,
        None => read("3\nant\nbee 4\nwasp 5 2\n".as_bytes(), "insects", &ReadOptions::new())?,
    };
    println!("{}", dataset.description());
    dataset.notices().iter().for_each(|notice| println!("note: {notice}"));
    Ok(())
}
