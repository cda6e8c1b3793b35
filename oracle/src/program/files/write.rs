//! Writing a file whole or not at all.

use crate::Error;
use std::io::{self, Write};
use std::path::Path;

/// Replaces the file at `path` in one step, so that a reader never sees part of it.
pub(crate) fn replace(path: &Path, text: &str) -> Result<(), Error> {
    let write = || -> io::Result<()> {
        // A device, a pipe or a link is written through, not replaced.
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return std::fs::write(path, text);
        }
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        Ok(staged(path, text)?.persist(path).map(drop)?)
    };
    write().map_err(|error| Error::plain(format!("cannot write {}: {error}", path.display())))
}

/// Writes a file atomically, unless there is one at `path` already. Says whether it wrote.
pub(crate) fn write_new(path: &Path, text: &str) -> io::Result<bool> {
    match staged(path, text)?.persist_noclobber(path) {
        Ok(_) => Ok(true),
        Err(refusal) if refusal.error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
        Err(refusal) => Err(refusal.error),
    }
}

/// A hidden file beside `path` that holds `text`, ready to be renamed to it.
fn staged(path: &Path, text: &str) -> io::Result<tempfile::NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened by hand so that it gets the usual permissions, not those of a private temporary file.
    let mut file =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    Ok(file)
}
