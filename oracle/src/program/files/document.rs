//! A source file: its text, its language, and what its comments say.

use super::{decode, language_of};
use crate::{Error, Program};
use educt_semantics::diagnostic::{Checked, Diagnostic, Span};
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::names::Name;
use educt_semantics::outcome::{Outcome, Reason};
use educt_semantics::syntax::{self, Form, Term};
use educt_semantics::value::Value;
use std::io::Read;
use std::path::Path;

/// A free name and its value.
pub(crate) type Input = (Name, Value);

pub(crate) fn parse_input(text: &str) -> Result<Input, String> {
    let (name, value) = text.split_once('=').ok_or("an input is NAME=VALUE, such as N=10")?;
    match syntax::parse_outcome(value, &Limits::default()) {
        Ok(Outcome::Value(seen)) if let Some(value) = seen.to_value() => Ok((name.trim().into(), value)),
        _ => Err("a value is a number, true, false, a string in quotes or a list, such as -3/2 or [1, \"a\"]".into()),
    }
}

/// How to read a file.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// The language, if the file's extension does not say.
    pub(crate) language: Option<Language>,
    pub(crate) inputs: Vec<Input>,
    pub(crate) strictness: Strictness,
    pub(crate) limits: Limits,
}

#[derive(Clone)]
pub(crate) struct Document {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) language: Language,
    /// What a reader should be told of how the file was read.
    pub(crate) warnings: Vec<String>,
    inputs: Vec<Input>,
    strictness: Strictness,
    limits: Limits,
}

impl Document {
    pub(crate) fn new(name: &str, text: &str, language: Language) -> Self {
        let (warnings, inputs, strictness, limits) = Default::default();
        Self {
            name: name.into(),
            text: text.into(),
            language,
            warnings,
            inputs,
            strictness,
            limits,
        }
    }

    /// Reads a file, or standard input if `path` is `-`.
    pub(crate) fn read(path: &Path, reading: &Reading) -> Result<Self, Error> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
        let unreadable =
            |error| Error::plain(format!("cannot read {name}: {error}")).in_file(&name);
        let source: Box<dyn Read> = match is_stdin {
            true => Box::new(std::io::stdin()),
            false if path.is_dir() => {
                return Err(Error::plain(format!("{name} is a folder"))
                    .with_hint("`educt check` takes folders"));
            }
            false => Box::new(std::fs::File::open(path).map_err(unreadable)?),
        };
        let language = reading.language.or_else(|| language_of(path)).ok_or_else(|| {
            Error::plain(format!("cannot tell the language of {name}")).with_hint(
                "give `--lang`, or end the file's name in .fl, .il, .nvil, .iswum, .de, .cid, .hs or .zoil",
            )
        })?;
        let limits = reading.limits;
        let mut bytes = Vec::new();
        source
            .take(limits.file_size.saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
        limits.admit_file(bytes.len()).map_err(|refusal| Error::from(refusal).in_file(&name))?;
        let decoded = decode(&bytes).map_err(|error| error.in_file(&name))?;
        let is_in_comments = |text| {
            comments_in(text, language).into_iter().map(|(c, _)| non_ascii(c)).sum::<usize>()
                == non_ascii(text)
        };
        let warning = (decoded.guessed && !is_in_comments(&decoded.text)).then(|| {
            format!(
                "{name} is not UTF-8, so it is read as Windows-1252; if that is wrong, save it as UTF-8"
            )
        });
        Ok(Self {
            name,
            text: decoded.text,
            language,
            warnings: warning.into_iter().collect(),
            inputs: reading.inputs.clone(),
            strictness: reading.strictness,
            limits,
        })
    }

    /// The program, closed by its inputs.
    pub(crate) fn program(&self) -> Result<Program, Error> {
        self.closed_by(&[])
    }

    /// The program, closed by its inputs and by `more`.
    pub(crate) fn closed_by(&self, more: &[Input]) -> Result<Program, Error> {
        self.build(more, syntax::refuse_free_names)
    }

    /// The program, in which an input with no value stays free.
    pub(crate) fn open_program(&self) -> Result<Program, Error> {
        self.build(&[], |_, _| Ok(()))
    }

    /// The same, for a translation, in which an input must keep its name.
    pub(crate) fn program_to_translate(&self) -> Result<Program, Error> {
        self.build(&[], |term, language| {
            let is_lost = |x: &syntax::Ident| syntax::is_reserved(&x.text) || x.text == "result";
            syntax::free_names(term, language).into_iter().find(is_lost).map_or(Ok(()), |x| {
                let message = format!(
                    "the input `{}` cannot keep its name: another language reserves it",
                    x.text
                );
                Err(Diagnostic::at(x.span, message)
                    .hint("rename it, or give it a value with `--input`"))
            })
        })
    }

    fn build(
        &self,
        more: &[Input],
        admit: fn(&Term, Language) -> Checked<()>,
    ) -> Result<Program, Error> {
        // Any other `input:` comment is prose. An input that it leaves with no value is refused below.
        let mut inputs: Vec<_> =
            self.comments("input").filter_map(|(text, _)| parse_input(text).ok()).collect();
        inputs.extend(more.iter().chain(&self.inputs).cloned());
        let read = |language| {
            let mut term = syntax::parse(&self.text, language, &self.limits)?;
            // The last value given for a name is the one that counts.
            let value =
                |x: syntax::Ident| inputs.iter().rfind(|(name, _)| *name == x.text).cloned();
            if !inputs.is_empty() {
                let needed: Vec<_> =
                    syntax::free_names(&term, language).into_iter().filter_map(value).collect();
                syntax::close(&mut term, language, &needed);
            }
            admit(&term, language)?;
            let program = Program::check(term, language, self.strictness, &self.limits)?;
            let refused =
                (self.strictness == Strictness::Strict).then(|| program.warnings(&self.text));
            refused.into_iter().flatten().next().map_or(Ok(program), Err)
        };
        read(self.language).map_err(|refusal| self.error(&self.with_language_hint(refusal)))
    }

    /// The first warnings about `program`, which was read from this file.
    pub(crate) fn warnings_about(&self, program: &Program) -> Vec<String> {
        const MOST: usize = 10;
        let warnings = program.warnings(&self.text);
        warnings.iter().take(MOST).map(|warning| self.error(warning).to_string()).collect()
    }

    /// Points out a file that is a program of another language than its extension says.
    fn with_language_hint(&self, refusal: Diagnostic) -> Diagnostic {
        let is_program = |&language: &Language| {
            let term = syntax::parse(&self.text, language, &self.limits);
            // Without forms of its own, a mistake can be a program of another language by chance.
            let is_telling = |term: &Term| {
                term.subterms().any(|part| match language {
                    Language::Iswum => part.form == Form::Where,
                    Language::De => {
                        matches!(part.form, Form::Gamma | Form::Act | Form::Gcall { .. })
                    }
                    Language::Cid => part.as_definition().is_some() || self.text.contains('{'),
                    _ => true,
                }) || language == self.language
            };
            term.is_ok_and(|term| {
                is_telling(&term)
                    && Program::check(term, language, Strictness::Lenient, &self.limits).is_ok()
            })
        };
        const LONGEST_RETRIED: usize = 1 << 20;
        let candidates = [
            self.language,
            Language::Fl,
            Language::Nvil,
            Language::Il,
            Language::De,
            Language::Iswum,
            Language::Cid,
        ];
        match candidates.into_iter().filter(|_| self.text.len() <= LONGEST_RETRIED).find(is_program)
        {
            Some(other) if other != self.language => {
                let (this, extension) = (self.language, other.extension());
                refusal.hint(format!("this reads as {other}, not {this}: name it *.{extension}, or give `--lang {extension}`"))
            }
            _ => refusal,
        }
    }

    /// Refuses an `--input` that the program does not have, which is most often a misspelling.
    pub(crate) fn refuse_idle_inputs(&self) -> Result<(), Error> {
        let parsed = self
            .inputs
            .first()
            .and_then(|_| syntax::parse(&self.text, self.language, &self.limits).ok());
        let Some(free) = parsed.map(|term| syntax::free_names(&term, self.language)) else {
            return Ok(());
        };
        match self.inputs.iter().find(|(name, _)| free.iter().all(|x| x.text != *name)) {
            None => Ok(()),
            Some((name, _)) => {
                let refusal = Diagnostic::new(format!("`{name}` is not an input of the program"))
                    .hint("an input is a name that an FL, IL, NVIL, Iswum or DE program uses and does not define");
                Err(self.error(&refusal.suggest(name, free.iter().map(|x| x.text.as_str()))))
            }
        }
    }

    /// What follows `key:` in each comment that starts with it.
    pub(crate) fn comments<'a>(&'a self, key: &'a str) -> impl Iterator<Item = (&'a str, Span)> {
        comments_in(&self.text, self.language).into_iter().filter_map(move |(comment, span)| {
            let (found, rest) = comment.split_once(':')?;
            found.trim().eq_ignore_ascii_case(key).then(|| (rest.trim(), span))
        })
    }

    /// Whether the file says `expect: refused`.
    pub(crate) fn expects_refusal(&self) -> bool {
        self.comments("expect").any(|(text, _)| text == "refused")
    }

    /// The outcome in the file's `expect:` comment.
    pub(crate) fn expected_outcome(&self) -> Result<Option<Outcome>, Error> {
        self.refuse_mistyped_expectation()?;
        let mut comments = self.comments("expect");
        let Some((text, span)) = comments.next() else { return Ok(None) };
        if let Some((_, second)) = comments.next() {
            return Err(self.error(
                &Diagnostic::at(second, "the file has two `expect:` comments").label(span, ""),
            ));
        }
        if self.language.has_haskell_syntax() {
            return Ok(Some(educt_semantics::haskell::observe::read_outcome(text)));
        }
        syntax::parse_outcome(text, &self.limits).map(Some).map_err(|why| {
            let refusal = Diagnostic::at(span, format!("this is not an outcome: {why}"));
            self.error(
                &refusal.hint("expect a value, `undefined`, `error`, `unknown` or `refused`"),
            )
        })
    }

    /// A comment such as `expected: 5` or `expect 5` would otherwise let any outcome pass.
    fn refuse_mistyped_expectation(&self) -> Result<(), Error> {
        let is_mistyped = |comment: &str| {
            let (word, rest) =
                comment.split_at(comment.find(|c: char| !c.is_alphabetic()).unwrap_or(0));
            let is_exact =
                word.eq_ignore_ascii_case("expect") && rest.trim_start().starts_with(':');
            let is_outcome = || {
                syntax::parse_outcome(rest.trim_start_matches([' ', ':', '=']), &self.limits)
                    .is_ok()
            };
            !is_exact && word.to_lowercase().starts_with("expect") && is_outcome()
        };
        comments_in(&self.text, self.language)
            .into_iter()
            .find(|(comment, _)| is_mistyped(comment))
            .map_or(Ok(()), |(_, span)| {
                Err(self.error(
                    &Diagnostic::at(span, "this looks like an expectation, but is not one").hint(
                        if self.language.has_haskell_syntax() {
                            "write `-- expect: OUTCOME`"
                        } else {
                            "write `// expect: OUTCOME`"
                        },
                    ),
                ))
            })
    }

    /// Why and where an evaluator got stuck.
    pub(crate) fn locate(&self, reason: &Reason) -> Error {
        let first = reason.span.or_else(|| self.definition_of(reason.equation.as_ref()?));
        let places = first.iter().chain(&reason.other_spans).copied();
        self.error(
            &places.fold(Diagnostic::new(reason.message.clone()), |d, span| d.label(span, "")),
        )
    }

    /// Where `variable` is defined, if in one place only.
    fn definition_of(&self, variable: &str) -> Option<Span> {
        let term = syntax::parse(&self.text, self.language, &self.limits).ok()?;
        let defines =
            |term: &&Term| term.as_definition().is_some_and(|(head, _)| head.name.text == variable);
        let mut definitions = term.subterms().filter(defines);
        definitions.next().filter(|_| definitions.next().is_none()).map(|term| term.span)
    }

    pub(crate) fn error(&self, diagnostic: &Diagnostic) -> Error {
        Error::new(diagnostic, &self.text).in_file(&self.name)
    }
}

fn comments_in(text: &str, language: Language) -> Vec<(&str, Span)> {
    match language.has_haskell_syntax() {
        true => educt_semantics::haskell::syntax::comments(text),
        false => syntax::comments(text).collect(),
    }
}

fn non_ascii(text: &str) -> usize {
    text.chars().filter(|c| !c.is_ascii() && !c.is_whitespace()).count()
}
