//! `educt generate`

use super::options::{self, Features, Writing};
use super::output::Output;
use super::{Ending, Status};
use crate::evaluate::builtin;
use crate::evaluate::{Budgets, policy};
use crate::{Error, Program, Spelling};
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::counted;
use educt_semantics::language::Language;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Write programs with `// expect:` lines: a conformance suite for any implementation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt generate --lang cid --seed 7
  educt generate --lang fl --profile int64 --count 500 --out suite
  educt generate --dialect nix --count 500 --out suite")]
pub(super) struct Generate {
    /// The language
    #[arg(long, value_name = "L", default_value = "fl", value_parser = options::languages(), ignore_case = true)]
    lang: Language,

    /// The seed
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// How many programs. Those whose outcome the reference does not find are passed over
    #[arg(long, value_name = "N", default_value = "1", value_parser = options::count)]
    count: u64,

    /// The index of the first program
    #[arg(long, value_name = "I", default_value_t = 0)]
    start: u64,

    /// The folder to write them to [default: print them]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    #[command(flatten)]
    writing: Writing,

    #[command(flatten)]
    features: Features,
}

impl Generate {
    pub(super) fn execute(self, output: &Output) -> Ending {
        options::indices(self.start, self.count)?;
        let notation = self.writing.notation(None, Spelling::Varied)?;
        let profile = notation.narrow(self.features.profile());
        // Otherwise the search for a program that has a text might never end.
        notation.text(&crate::generate::trivial_within(self.lang, &profile), &profile)?;
        let reference = builtin::reference(self.lang);
        let definite = (self.start..=u64::MAX).filter_map(|index| {
            let program = Program::generate(self.lang, &profile, self.seed, index);
            let budget = Budgets::campaign().budget_for(policy(&*reference, &program)?);
            let outcome =
                program.meaning(&Meter::new(budget.with_fuel(budget.fuel + program.allowance())));
            let text = outcome.is_definite().then(|| notation.text(&program, &profile).ok())??;
            Some((index, text, outcome))
        });
        let (mut listed, mut written) = (Vec::new(), 0);
        for (index, program, outcome) in
            definite.take(usize::try_from(self.count).unwrap_or(usize::MAX))
        {
            let mark = if self.lang.has_haskell_syntax() { "--" } else { "//" };
            let expect = format!("expect: {outcome}");
            // In a dialect the comment comes last, since a first line may be special.
            let (text, is_stated) = match notation.dialect().map(|d| d.comment(&expect)) {
                None => (format!("{mark} {expect}\n{program}"), true),
                Some(Some(comment)) => (format!("{program}{comment}\n"), true),
                Some(None) => (program, false),
            };
            let name = format!("{}-{index:06}.{}", self.seed, notation.extension(self.lang));
            let file = self.out.as_ref().map(|folder| folder.join(name));
            match &file {
                Some(file) => write(file, &text)?,
                None => output.text(&text)?,
            }
            if let Some(file) = file.as_ref().filter(|_| !is_stated) {
                write(&file.with_added_extension("expect"), &format!("{outcome}\n"))?;
            }
            if output.is_json() {
                let text = file.is_none().then_some(text);
                listed.push(json!({ "index": index, "expect": outcome.to_string(), "file": file.map(|file| file.display().to_string()), "program": text }));
            }
            written += 1;
        }
        if output.is_json() || self.out.is_some() {
            let folder = self.out.unwrap_or_default();
            let summary =
                || format!("wrote {} to {}", counted(written, "program"), folder.display());
            output.result(summary, || json!({ "seed": self.seed, "programs": listed }))?;
        }
        Ok(Status::Success)
    }
}

/// Writes a program, but never over a different one.
fn write(file: &Path, text: &str) -> Result<(), Error> {
    match std::fs::read(file) {
        Ok(old) if old == text.as_bytes() => Ok(()),
        Ok(_) => Err(Error::plain(format!("{} exists and holds something else", file.display()))
            .with_hint("choose another `--out` or `--seed`, or remove the file")),
        Err(error) if file.is_file() => {
            Err(Error::plain(format!("cannot read {}: {error}", file.display())))
        }
        Err(_) => crate::program::files::replace(file, text),
    }
}
