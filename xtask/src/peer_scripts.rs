//! The Python environment of benches/peers, its scripts, and the inputs that they generate.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::process::{root, run, scratch};
use crate::python::Environment;

/// A script of benches/peers, in its environment.
pub fn script(name: &str) -> Result<Command> {
    let mut command = environment()?.program("python");
    command.arg(peers_folder().join(name));
    Ok(command)
}

/// An input that covers.py makes, if `name` is of such a kind.
pub fn generated(name: &str) -> Result<Option<PathBuf>> {
    let extension = match name.split(':').next() {
        Some("pairs") => "tsv",
        Some("homes" | "posts" | "sklearn") => "csv",
        Some("vectors" | "topics" | "fingerprints") => "npy",
        Some("fps") => "fps",
        _ => return Ok(None),
    };
    let file = scratch()?.join(name.replace(':', "-")).with_extension(extension);
    if !file.exists() {
        let draft = file.with_extension("draft");
        run(script("covers.py")?.args(["generate", name]).arg(&draft))?;
        fs::rename(draft, &file)?;
    }
    Ok(Some(file))
}

fn peers_folder() -> PathBuf {
    root().join("benches/peers")
}

/// The environment, with the current requirements installed.
pub fn environment() -> Result<Environment> {
    let folder = scratch()?.join("peers");
    let (wanted, installed) =
        (peers_folder().join("requirements.txt"), folder.join("installed.txt"));
    let environment = Environment::at(folder)?;
    if fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        environment.install(&["-r".as_ref(), wanted.as_os_str()])?;
        fs::copy(wanted, installed)?;
    }
    Ok(environment)
}
