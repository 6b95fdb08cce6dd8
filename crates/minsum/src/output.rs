//! Standard output that minds a closed pipe, and files that are written whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::wrong_call::WrongCall;

/// A reader that has had enough, such as `head`, is no fault.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// A file that is known, before the work starts, to be writable and not the input.
pub struct Destination {
    path: PathBuf,
    pub extension: String,
}

impl Destination {
    pub fn new(flag: &str, path: &Path, extensions: &[&str], input: &Path) -> Result<Self> {
        let input = if crate::input::is_stdin(input) { Path::new("/dev/stdin") } else { input };
        // Resolving links finds the input under another name, and keeps a link from being replaced.
        let resolved = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if fs::canonicalize(input).is_ok_and(|input| input == resolved) {
            return Err(WrongCall(format!(
                "{flag} {} is the input; choose another name",
                path.display()
            ))
            .into());
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !extensions.contains(&extension.as_str()) {
            return Err(WrongCall(format!(
                "{flag} needs a name that ends in .{}",
                extensions.join(" or .")
            ))
            .into());
        }
        let destination = Self { path: resolved, extension };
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
