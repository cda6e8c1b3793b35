//! `educt translate`

use super::optimise::Optimise;
use super::options::{Reading, Writing};
use super::output::{Output, remark};
use super::{Ending, Status};
use crate::program::stages::{Stage, earlier_stages};
use crate::{Error, Profile, Program, Spelling, Target};
use educt_semantics::diagnostic::{Checked, Diagnostic, LINE_BREAKS};
use educt_semantics::language::Language;
use educt_semantics::syntax::print;
use educt_transform::translate::intensionalise::{self, Numbering};
use serde_json::json;
use std::path::PathBuf;

/// Print a program's translation, which parses again
#[derive(clap::Args)]
#[command(after_help = "\
Translations:
  FL     to nvil (the default), cid, haskell, prolog
  IL     to nvil
  Iswum  to de (the default), fl, nvil, cid, haskell, prolog
  Cid    to cid (its core; the default), prolog
  any    to json, its own tree

Examples:
  educt translate apply.fl --steps
  educt translate apply.fl -O
  educt translate apply.fl --pass cancel,prune --dimensions
  educt translate nested.iswum --to fl
  educt translate apply.fl --dialect python")]
#[command(mut_arg("dialect", |dialect| dialect.conflicts_with_all(
    ["to", "steps", "first_order", "fun0", "int_bits", "optimise", "pass", "dimensions"]
)))]
pub(super) struct Translate {
    /// The program, or - for standard input
    file: PathBuf,

    /// The target [default: nvil for FL, de for Iswum, cid for Cid]
    #[arg(long, value_name = "LANG", ignore_case = true)]
    to: Option<Target>,

    #[command(flatten)]
    writing: Writing,

    /// Show each earlier stage too, in comments
    #[arg(long)]
    steps: bool,

    /// Write a first-order program as §2 of the 1999 paper does: each call numbered, and `actuals(a, b)`
    #[arg(long, conflicts_with_all = ["to", "steps"])]
    first_order: bool,

    /// Translate Iswum as §5 of the 1983 paper does, with no `gamma` and no `gcall`; refused if a function uses a nullary global
    #[arg(long, conflicts_with_all = ["to", "first_order", "optimise", "pass", "dimensions"])]
    fun0: bool,

    /// Promise that every number fits in N bits, so that Haskell can use Int if N is at most 64
    #[arg(long, value_name = "N")]
    int_bits: Option<u32>,

    #[command(flatten)]
    optimise: Optimise,

    #[command(flatten)]
    reading: Reading,
}

impl Translate {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let document = self.reading.read(&self.file)?;
        document.refuse_idle_inputs()?;
        let target = self.to.unwrap_or(Target::default_for(document.language));
        if self.int_bits.is_some() && target != Target::Haskell {
            return Err(Error::plain("`--int-bits` is for `--to haskell`"));
        }
        if self.steps && target == Target::Json {
            return Err(Error::plain("JSON has no comments to show `--steps` in"));
        }
        let notation = self.writing.notation(Some(target), Spelling::Plain)?;
        // The other targets have no inputs.
        let keeps_inputs = notation.dialect().is_none()
            && matches!(target, Target::Nvil | Target::De | Target::Fl | Target::Json);
        let program =
            if keeps_inputs { document.program_to_translate() } else { document.program() }?;
        super::output::warn(&document.warnings_about(&program));
        let profile = self.int_bits.into_iter().fold(Profile::default(), Profile::int_bits);
        let text = if self.first_order {
            first_order(&program)
        } else if self.fun0 {
            fun0(&program)
        } else {
            notation.text(&program, &profile)
        };
        let text = text.map_err(|refusal| document.error(&refusal))?;
        if let Some(why) = notation.dialect().and_then(|d| d.profile().objection(&program)) {
            remark(format_args!("warning: the text may mean something else in the dialect: {why}"));
        }
        let language = notation.extension(document.language);
        let mut later = self.optimise.stages(&program, target, self.steps)?;
        let text = later.pop().map_or(text, |optimised| optimised.program);
        let mut stages = Vec::new();
        if self.steps {
            stages.extend(earlier_stages(&program, target).into_iter().chain(later));
        }
        output.result(
            || commented(&stages, target) + text.trim_end(),
            || json!({ "language": language, "program": text, "steps": stages }),
        )?;
        Ok(Status::Success)
    }
}

/// The earlier stages as comments of the target, so that the whole output is still one program.
fn commented(stages: &[Stage], target: Target) -> String {
    let mark = match target {
        Target::Haskell | Target::Zoil => "--",
        Target::Prolog => "%",
        _ => "//",
    };
    let block = |Stage { title, program }: &Stage| {
        let lines = program.split_terminator(LINE_BREAKS);
        format!(
            "{mark} {title}\n{}\n",
            lines.map(|line| format!("{mark}   {line}\n")).collect::<String>()
        )
    };
    let last = stages.first().map(|_| format!("{mark} The result, in {target}\n"));
    stages.iter().map(block).chain(last).collect()
}

fn first_order(program: &Program) -> Checked<String> {
    let source = program.il().filter(|source| source.order() <= 1);
    let source =
        source.ok_or_else(|| Diagnostic::new("`--first-order` takes a first-order FL program"))?;
    let target = intensionalise::translate(source, Numbering::Occurrences).target;
    Ok(print(&intensionalise::first_order_form(&target), Language::Nvil))
}

fn fun0(program: &Program) -> Checked<String> {
    let source =
        program.iswum().ok_or_else(|| Diagnostic::new("`--fun0` takes an Iswum program"))?;
    Ok(print(&educt_transform::translate::yaghi::to_fun0(source)?.target.to_term(), Language::De))
}
