//! How programs are written for another implementation.

use super::{quoted, value_name};
use crate::program::notation::{Notation, Syntax};
use crate::{Dialect, Error, Spelling, Target};
use clap::{Args, ValueEnum};
use educt_transform::export::haskell::Main;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

#[derive(Clone, Copy, ValueEnum)]
enum SpellingName {
    /// Each form's usual spelling, and only the brackets that are needed
    Plain,
    /// Some redundant brackets, other spellings and other layouts, fixed by the program
    Varied,
}

#[derive(Args)]
pub(crate) struct Writing {
    /// Write programs in another language: jsonnet, nix, python, scheme, or a TOML file that describes one
    #[arg(long, value_name = "NAME|FILE")]
    dialect: Option<PathBuf>,

    /// How a dialect or Haskell is spelt [default: varied; plain for `translate`]
    #[arg(long, value_name = "HOW")]
    spelling: Option<SpellingName>,

    /// Leave `main` out of Haskell, so that the program is what `result` means
    #[arg(long)]
    no_main: bool,

    /// The file is read once, since it may be a pipe.
    #[arg(skip)]
    loaded: OnceLock<Result<Dialect, Error>>,
}

impl Writing {
    pub(crate) fn has_dialect(&self) -> bool {
        self.dialect.is_some()
    }

    pub(crate) fn dialect(&self) -> Result<Option<Dialect>, Error> {
        let loaded = |name: &PathBuf| self.loaded.get_or_init(|| load(name)).clone();
        self.dialect.as_ref().map(loaded).transpose()
    }

    /// The dialect, or else `target`, spelt in the `usual` way unless the options name another.
    pub(crate) fn notation(
        &self,
        target: Option<Target>,
        usual: Spelling,
    ) -> Result<Notation, Error> {
        let is_haskell = target == Some(Target::Haskell);
        if self.no_main && !is_haskell {
            return Err(Error::plain("`--no-main` is for programs that are written as Haskell"));
        }
        if self.spelling.is_some() && !is_haskell && !self.has_dialect() {
            return Err(Error::plain("`--spelling` is for a dialect, or for Haskell"));
        }
        let syntax = self.dialect()?.map(Syntax::Dialect).or(target.map(Syntax::Target));
        Ok(Notation {
            syntax: syntax.unwrap_or_default(),
            spelling: match self.spelling {
                None => usual,
                Some(SpellingName::Plain) => Spelling::Plain,
                Some(SpellingName::Varied) => Spelling::Varied,
            },
            main: if self.no_main { Main::Omitted } else { Main::Prints },
        })
    }

    pub(crate) fn replay(&self) -> String {
        quoted("dialect", self.dialect.as_ref().map(|name| name.display()))
            + &quoted("spelling", self.spelling.as_ref().map(value_name))
            + if self.no_main { " --no-main" } else { "" }
    }
}

/// A shipped name wins over a file of that name, so that it means the same in every folder.
fn load(name: &Path) -> Result<Dialect, Error> {
    let word = name.to_str().filter(|word| !word.contains(['.', '/', std::path::MAIN_SEPARATOR]));
    match word.map(Dialect::named) {
        Some(shipped) if shipped.is_ok() || !name.is_file() => shipped,
        _ => Dialect::read(name),
    }
}
