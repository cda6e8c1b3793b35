//! Finding, reading and writing files.

mod decode;
mod document;
mod write;

pub(crate) use decode::decode;
pub(crate) use document::{Document, Input, Reading, parse_input};
pub(crate) use write::{replace, write_new};

use crate::{Error, Program};
use educt_semantics::language::Language;
use std::path::{Path, PathBuf};

impl Program {
    /// Reads a file as the `educt` command does: in the language of its extension, in any common
    /// encoding, and with the values of its `// input:` comments.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Document::read(path.as_ref(), &Reading::default())?.program()
    }
}

/// The language that the extension of `path` names.
pub(crate) fn language_of(path: &Path) -> Option<Language> {
    path.extension()?.to_str()?.parse().ok()
}

/// The program files under each of `paths`, in order.
pub(crate) fn programs_under(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    Ok(paths.iter().map(|path| files_under(path)).collect::<Result<Vec<_>, _>>()?.concat())
}

/// A path that is not a folder stands for itself.
fn files_under(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(path)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_shown)
    {
        let entry =
            entry.map_err(|error| Error::plain(format!("cannot read a folder: {error}")))?;
        if entry.file_type().is_file() && language_of(entry.path()).is_some() {
            files.push(entry.into_path());
        }
    }
    // Beside other programs, a Haskell file is as likely to be an export or someone else's module.
    let is_haskell = |file: &PathBuf| language_of(file) == Some(Language::Haskell);
    if !files.iter().all(is_haskell) {
        files.retain(|file| !is_haskell(file) || states_expectation(file));
    }
    Ok(files)
}

fn states_expectation(file: &Path) -> bool {
    Document::read(file, &Reading::default())
        .is_ok_and(|document| document.comments("expect").next().is_some())
}
