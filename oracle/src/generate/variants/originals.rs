//! The programs of one campaign, and which variant each index stands for.

use super::{Original, mix};
use crate::program::files::{Document, Reading, language_of, programs_under};
use crate::{Error, Language, Profile, Program};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Originals(Arc<[Original]>);

impl Originals {
    pub(crate) fn new(programs: impl IntoIterator<Item = Program>) -> Self {
        Self(programs.into_iter().map(|program| Original::new(program, None)).collect())
    }

    /// The programs in these files and folders, in any of `languages` or, if there is none, in all.
    /// The search of a folder leaves out `findings`, which changes as the campaign runs.
    pub(crate) fn read(
        paths: &[PathBuf],
        languages: &[Language],
        findings: &Path,
    ) -> Result<Self, Error> {
        let findings = findings.canonicalize().ok();
        let is_finding = |path: &Path| {
            path.canonicalize()
                .ok()
                .zip(findings.as_ref())
                .is_some_and(|(path, all)| path.starts_with(all))
        };
        let mut originals = Vec::new();
        for path in paths {
            let before = originals.len();
            for file in programs_under(std::slice::from_ref(path))? {
                let language = language_of(&file)
                    .or(languages.first().copied().filter(|_| languages.len() == 1));
                let is_other = |language| !languages.is_empty() && !languages.contains(&language);
                if language.is_some_and(is_other) || is_finding(&file) && !is_finding(path) {
                    continue;
                }
                let document = Document::read(&file, &Reading { language, ..Reading::default() })?;
                if !document.expects_refusal() {
                    originals.push(Original::new(document.program()?, Some(file)));
                }
            }
            if originals.len() == before {
                let wanted = if languages.is_empty() { Language::ALL } else { languages };
                let endings: Vec<_> =
                    wanted.iter().map(|l| format!(".{}", l.extension())).collect();
                return Err(Error::plain(format!(
                    "there is no program to vary in {}",
                    path.display()
                ))
                .with_hint(format!("`--from` takes files that end in {}", endings.join(", "))));
            }
        }
        Ok(Self(originals.into()))
    }

    pub(crate) fn all(&self) -> &[Original] {
        &self.0
    }

    /// A warning for each that `profile` leaves out, or an error if it leaves none.
    pub(crate) fn outside(&self, profile: &Profile) -> Result<Vec<String>, Error> {
        let objection = |one: &Original| {
            Some((one.file.as_ref()?.display().to_string(), profile.objection(&one.program)?))
        };
        match self.0.iter().filter_map(objection).collect::<Vec<_>>().as_slice() {
            all @ [(file, why), ..] if all.len() == self.0.len() => {
                Err(Error::plain(format!("there is no program to vary: in {file}, {why}")))
            }
            some => {
                Ok(some.iter().map(|(file, why)| format!("{file} is left out: {why}")).collect())
            }
        }
    }

    pub(crate) fn languages(&self) -> Vec<Language> {
        BTreeSet::from_iter(self.0.iter().map(|one| one.program.language())).into_iter().collect()
    }

    /// The same wherever the files lie, and different for other programs or another order.
    pub(crate) fn digest(&self) -> String {
        format!("{:016x}", self.0.iter().fold(0, |state, one| mix(state ^ one.digest)))
    }

    /// The original of program `index`, and the number of its variant. They take turns.
    pub(crate) fn at(&self, index: u64) -> Option<(&Original, u64)> {
        let count = self.0.len() as u64;
        Some((&self.0[index.checked_rem(count)? as usize], index / count))
    }
}
