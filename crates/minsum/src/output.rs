//! Standard output that minds a closed pipe, and files that are written whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::input::is_stdin;
use crate::wrong_call::WrongCall;

/// A reader that has had enough, such as `head`, is no fault.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// More links in a row than this are a loop.
const MAX_LINKS: usize = 40;

/// A file that is known, before the work starts, to be writable and not an input.
pub struct Destination {
    /// What the name leads to, so that a link is written through and not replaced.
    path: PathBuf,
    pub extension: String,
}

/// Follows symbolic links, even to a file that is not there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links run in a loop"))
}

impl Destination {
    pub fn new(flag: &str, path: &Path, extensions: &[&str], inputs: &[&Path]) -> Result<Self> {
        let resolved = fs::canonicalize(path).ok();
        let is_this = |&input: &&Path| {
            let input = if is_stdin(input) { Path::new("/dev/stdin") } else { input };
            resolved.is_some() && fs::canonicalize(input).ok() == resolved
        };
        if inputs.iter().any(is_this) {
            let fault = format!("{flag} {} is the input; choose another name", path.display());
            return Err(WrongCall(fault).into());
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !extensions.contains(&extension.as_str()) {
            return Err(WrongCall(format!(
                "{flag} needs a name that ends in .{}",
                extensions.join(" or .")
            ))
            .into());
        }
        let path = link_target(path).with_context(|| format!("cannot write {}", path.display()))?;
        let destination = Self { path, extension };
        destination.draft().with_context(|| destination.failure())?;
        Ok(destination)
    }

    fn failure(&self) -> String {
        format!("cannot write {}", self.path.display())
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let existing = fs::metadata(&self.path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(io::Error::other("it is not a plain file"));
        }
        if let Some(existing) = &existing {
            // Renaming a draft over it would ask only the folder for permission.
            if existing.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
            fs::OpenOptions::new().append(true).open(&self.path)?;
        }
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Opening it here gives the permissions of any new file, not those of a private one.
        let create = |path: &Path| fs::File::create_new(path);
        let draft = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        Ok(draft)
    }

    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let attempt = || -> io::Result<()> {
            let mut out = BufWriter::new(self.draft()?);
            write(&mut out)?;
            let draft = out.into_inner()?;
            draft.as_file().sync_all()?;
            draft.persist(&self.path)?;
            Ok(())
        };
        attempt().with_context(|| self.failure())
    }
}
