//! `educt generate`

use super::options::{self, Features};
use super::output::Output;
use super::{Ending, Status};
use crate::evaluate::builtin;
use crate::evaluate::{Budgets, policy};
use crate::{Error, Program};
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
  educt generate --lang fl --profile int64 --count 500 --out suite")]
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
    features: Features,
}

impl Generate {
    pub(super) fn execute(self, output: &Output) -> Ending {
        options::indices(self.start, self.count)?;
        let (profile, reference) = (self.features.profile(), builtin::reference(self.lang));
        let definite = (self.start..=u64::MAX).filter_map(|index| {
            let program = Program::generate(self.lang, &profile, self.seed, index);
            let outcome = program.meaning(&Meter::new(
                Budgets::campaign().budget_for(policy(&*reference, &program)?),
            ));
            outcome.is_definite().then_some((index, program, outcome))
        });
        let (mut listed, mut written) = (Vec::new(), 0);
        for (index, program, outcome) in
            definite.take(usize::try_from(self.count).unwrap_or(usize::MAX))
        {
            let mark = if program.language().has_haskell_syntax() { "--" } else { "//" };
            let text = format!("{mark} expect: {outcome}\n{program}");
            let name = format!("{}-{index:06}.{}", self.seed, self.lang.extension());
            let file = self.out.as_ref().map(|folder| folder.join(name));
            match &file {
                Some(file) => write(file, &text)?,
                None => output.text(&text)?,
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
