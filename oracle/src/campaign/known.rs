//! Findings that a user accepts for now.

use super::finding::identity;
use crate::program::files::{Document, Reading, programs_under};
use crate::{Error, Kind, Program};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Each identity, and its kind of fault or `None` for any.
#[derive(Clone, Default)]
pub(crate) struct Known(BTreeSet<(String, Option<Kind>)>);

impl Known {
    /// Reads files, and folders of them.
    pub(crate) fn read(paths: &[PathBuf]) -> Result<Self, Error> {
        let read = |file: &PathBuf| {
            let document = Document::read(file, &Reading::default())?;
            Ok((identity(&document.program()?), recorded_kind(&document)))
        };
        programs_under(paths)?.iter().map(read).collect::<Result<_, _>>().map(Self)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn has(&self, id: &str, kind: Kind) -> bool {
        [Some(kind), None].into_iter().any(|kind| self.0.contains(&(id.into(), kind)))
    }

    pub(crate) fn has_program(&self, program: &Program, kind: Kind) -> bool {
        self.has(&identity(program), kind)
    }
}

/// The kind of fault that a saved finding records.
fn recorded_kind(document: &Document) -> Option<Kind> {
    let (text, _) = document.comments("disagreed").next()?;
    Kind::ALL.into_iter().find(|kind| text.ends_with(&format!("({kind})")))
}
