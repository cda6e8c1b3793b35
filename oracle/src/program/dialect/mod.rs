//! Dialects: how programs are written in another language, and how its outcomes are read.

mod file;
mod form;
mod grammar;
mod haskell;
mod names;
mod outcomes;
mod strings;
mod template;
mod write;

use super::files::decode;
use crate::message::escape;
use crate::{Error, Profile, Program, Spelling};
use educt_semantics::diagnostic::{Checked, Diagnostic};
use educt_semantics::fl::sorts::{self, Sort};
use educt_semantics::outcome::Outcome;
use form::{FORMS, Kind};
use grammar::Phrase;
use rustc_hash::FxHashMap;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use template::{Slot, Template};

const SHIPPED: [(&str, &str); 4] = [
    ("jsonnet", include_str!("shipped/jsonnet.toml")),
    ("nix", include_str!("shipped/nix.toml")),
    ("python", include_str!("shipped/python.toml")),
    ("scheme", include_str!("shipped/scheme.toml")),
];

/// Another language's way to write FL and Iswum programs and their outcomes, read from a TOML file
/// that the manual's `dialects.md` describes. Cloning one is cheap.
///
/// ```
/// use educt::{Dialect, Language, Program, Spelling};
/// let python = Dialect::named("python")?;
/// let program = Program::parse("result = (1 + 2) * 3 < 4 * 5", Language::Fl)?;
/// assert!(python.write(&program, Spelling::Plain)?.contains("(1 + 2) * 3 < 4 * 5"));
/// assert_eq!(python.outcome(&program, "True\n", "", 0).unwrap().to_string(), "true");
/// # Ok::<(), educt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dialect(Arc<Rules>);

#[derive(Debug)]
struct Rules {
    extension: String,
    command: Option<String>,
    comment: Option<Template>,
    prelude: String,
    profile: Profile,
    order: Order,
    /// What may stand before an operand, a plain space first.
    gaps: Vec<String>,
    forms: Forms,
    names: names::NameRules,
    escapes: strings::Escapes,
    outcomes: outcomes::Outcomes,
}

/// The order of the definitions in a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    Written,
    /// Each after those that it uses, for a language that computes a value where it is defined.
    Uses,
}

/// The spellings of each form, the plain one first.
#[derive(Debug, Default)]
struct Forms(FxHashMap<Kind, Vec<Phrase>>);

impl Forms {
    fn all(&self, kind: Kind) -> &[Phrase] {
        self.0.get(&kind).map_or(&[], Vec::as_slice)
    }

    fn has(&self, kind: Kind) -> bool {
        !self.all(kind).is_empty()
    }

    fn templates(&self) -> impl Iterator<Item = &Template> {
        FORMS.iter().flat_map(|row| self.all(row.kind)).map(|phrase| &phrase.template)
    }

    fn is_typed(&self) -> bool {
        self.has(Kind::NumberType)
    }
}

impl Dialect {
    /// The names of the dialects that come with educt.
    pub fn names() -> impl Iterator<Item = &'static str> {
        SHIPPED.iter().map(|(name, _)| *name)
    }

    /// The file of a dialect that comes with educt, to start another from.
    pub fn source_of(name: &str) -> Result<&'static str, Error> {
        let found = SHIPPED.iter().find(|(shipped, _)| shipped.eq_ignore_ascii_case(name));
        found.map(|(_, source)| *source).ok_or_else(|| {
            let names = Vec::from_iter(Self::names()).join(", ");
            Diagnostic::new(format!("there is no dialect `{}`", escape::line(name)))
                .hint(format!("a dialect is one of {names}, or the path of a TOML file"))
                .suggest(name, Self::names())
                .into()
        })
    }

    /// A dialect that comes with educt.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::parse(Self::source_of(name)?)
    }

    /// Reads the text of a dialect's file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        file::read(text).map(|rules| Self(Arc::new(rules))).map_err(|e| Error::new(&e, text))
    }

    /// Reads a dialect's file, in any common encoding.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        const LARGEST: u64 = 1 << 20;
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        std::fs::File::open(path)
            .and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::plain(format!("cannot read {}: {error}", path.display())))?;
        let dialect = match bytes.len() as u64 > LARGEST {
            true => Err(Error::plain("a dialect's file may not be over 1 MiB")),
            false => decode(&bytes).and_then(|decoded| Self::parse(&decoded.text)),
        };
        dialect.map_err(|error| error.in_file(path.display()))
    }

    /// The extension of its files, without the dot.
    pub fn extension(&self) -> &str {
        &self.0.extension
    }

    /// The shell command that usually runs its programs, if it names one.
    pub fn command(&self) -> Option<&str> {
        self.0.command.as_deref()
    }

    /// The programs that it has the forms for, and that mean in it what they mean to us.
    pub fn profile(&self) -> Profile {
        self.0.profile
    }

    /// The text of an FL, Iswum or Haskell program, or why it has none. Outside [`Dialect::profile`] the
    /// text may mean something else.
    pub fn write(&self, program: &Program, spelling: Spelling) -> Result<String, Error> {
        Ok(self.text(program, spelling)?)
    }

    pub(crate) fn text(&self, program: &Program, spelling: Spelling) -> Checked<String> {
        write::text(&self.0, program, spelling)
    }

    /// `text` as a comment, unless the dialect has none or `text` would end it.
    pub(crate) fn comment(&self, text: &str) -> Option<String> {
        let template = self.0.comment.as_ref()?;
        let (opener, closer) = (template.text(0).trim(), template.end.trim());
        let is_safe = escape::line(text) == text
            && (closer.is_empty() || !(text.contains(closer) || text.contains(opener)));
        is_safe.then(|| template.fill(|_: Slot| text.into()))
    }

    /// Whether `line` is a value, or a sign of none, whatever the program.
    pub(crate) fn reads(&self, line: &str) -> bool {
        let Rules { outcomes, escapes, .. } = &*self.0;
        outcomes.value(line, escapes, true).is_some()
            || outcomes.ending([line, ""], 0, false).is_some()
    }

    /// The outcome of a run of `program` that printed this and exited with `status`, if it has one.
    /// A value is all of standard output, or else its last line.
    pub fn outcome(
        &self,
        program: &Program,
        stdout: &str,
        stderr: &str,
        status: i32,
    ) -> Option<Outcome> {
        let Rules { outcomes, escapes, .. } = &*self.0;
        let result =
            program.fl().and_then(|p| Some(sorts::infer(p)?.swap_remove(p.result().index())));
        let last = stdout.trim_end().rsplit(['\n', '\r']).next().unwrap_or_default();
        let value = |text| outcomes.value(text, escapes, result == Some(Sort::Bool));
        let value = (status == 0).then(|| value(stdout).or_else(|| value(last))).flatten();
        let ending = outcomes.ending([stdout, stderr], status, value.is_some());
        match (program.haskell(), ending) {
            (None, ending) => ending.or(value.map(Outcome::from)),
            // A Haskell value may be ⊥ only in part, so a failure does not say that it is `undefined`.
            (_, Some(ending)) => Some(ending).filter(|ending| !ending.is_definite()),
            (Some(source), None) => Some(haskell::decoded(source, &value?)),
        }
    }
}
