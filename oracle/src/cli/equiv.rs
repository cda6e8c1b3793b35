//! `educt equiv`

use super::options::{self, Reading, Spending};
use super::output::{Output, painted};
use super::{Ending, Status};
use crate::compare::equivalence::{self, Context, Difference, Pair, Search};
use crate::evaluate::Policy;
use crate::{Error, Program};
use educt_semantics::cid::closure::{Image, Point};
use educt_semantics::diagnostic::{abridge, counted};
use educt_semantics::language::Language;
use educt_semantics::names::Name;
use educt_semantics::observation::Observation;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::print;
use serde_json::json;
use std::path::PathBuf;

/// Look for a context that tells two Cid expressions apart, and print it
#[derive(clap::Args)]
#[command(after_help = "\
The expressions are the files' main expressions. The context may read and bind each variable that
either of them uses without having a statement `x = e` for it.

Examples:
  educt equiv named.cid substituted.cid
  educt equiv a.cid b.cid --shared x --count 1M --out contexts

Exit status: 0 no difference was found, 1 they differ, 3 a budget ran out on some input.")]
pub(super) struct Equiv {
    /// A Cid program
    first: PathBuf,

    /// Another
    second: PathBuf,

    /// Let the context touch these variables too
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    shared: Vec<Name>,

    /// Keep these variables from the context
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    local: Vec<Name>,

    /// The most inputs to try
    #[arg(long, value_name = "N", default_value = "20000", value_parser = options::count)]
    count: u64,

    /// Save the context around each expression here, as first.cid and second.cid
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,
}

/// A search meets many inputs on which an expression runs for ever, so each gets only this much.
const FUEL_PER_INPUT: u64 = 100_000;

impl Equiv {
    fn read(&self, path: &std::path::Path) -> Result<(String, Program), Error> {
        let document = self.reading.read(path)?;
        if document.language != Language::Cid {
            return Err(Error::plain(format!(
                "{} is {}, not Cid",
                document.name, document.language
            ))
            .with_hint("`educt validate` compares whole programs in any two languages"));
        }
        document.refuse_idle_inputs()?;
        Ok((document.name.clone(), document.program()?))
    }

    fn pair(&self, programs: [&Program; 2]) -> Result<Pair, Error> {
        if let Some(name) =
            self.shared.iter().chain(&self.local).find(|x| !Pair::has_variable(programs, x))
        {
            return Err(Error::plain(format!(
                "`{name}` is not a variable of either main expression"
            )));
        }
        let mut shared = Pair::free_variables(programs);
        for name in &self.shared {
            shared.extend((!shared.contains(name)).then(|| name.clone()));
        }
        shared.retain(|name| !self.local.contains(name));
        Ok(Pair::new(programs, shared))
    }

    pub(super) fn execute(self, output: &Output) -> Ending {
        let ((first, a), (second, b)) = (self.read(&self.first)?, self.read(&self.second)?);
        let pair = self.pair([&a, &b])?;
        let mut budgets = self.spending.budgets(&self.reading);
        // A difference may lie at any depth.
        budgets.budget.depth = None;
        let per_input = budgets.budget_for(Policy { fuel: FUEL_PER_INPUT, ..Policy::REFERENCE });
        let search = Search::run(&pair, equivalence::meaning, self.count, per_input);
        let Some(difference) = &search.difference else { return alike(&pair, &search, output) };

        let ample = per_input.with_fuel(per_input.fuel.saturating_mul(100));
        let context = Context::new(&pair, difference, ample);
        if let Some(folder) = &self.out {
            for (name, program) in ["first.cid", "second.cid"].into_iter().zip(&context.programs) {
                crate::program::files::replace(&folder.join(name), &program.to_string())?;
            }
        }
        differ(&pair, [&first, &second], difference, &context, search.inputs, output)
    }
}

fn differ(
    pair: &Pair,
    names: [&str; 2],
    Difference { input, images }: &Difference,
    context: &Context,
    inputs: u64,
    output: &Output,
) -> Ending {
    let width = names.iter().map(|name| name.chars().count()).fold(0, usize::max);
    let rows = |cells: &[String; 2]| {
        format!("  {:width$}  {}\n  {:width$}  {}", names[0], cells[0], names[1], cells[1])
    };
    let input = show(pair, input);
    let images = images.each_ref().map(|image| match image {
        Image::Exact(point) => show(pair, point),
        Image::AtLeast(_, point) => format!("at least {}", show(pair, point)),
        Image::Top(_) => "⊤".into(),
    });
    let outcomes = context.outcomes.each_ref().map(|outcome| match outcome {
        Outcome::Unknown(_, bound) if *bound != Observation::Unbound => format!("at least {bound}"),
        _ => outcome.to_string(),
    });
    let block = print(&context.block, Language::Cid);
    let (status, conclusion) = match context.distinguishes() {
        true => (Status::Disagreed, "the context tells the two apart"),
        false => {
            (Status::Inconclusive, "running the context did not confirm it; try more `--fuel`")
        }
    };
    let text = || {
        format!(
            "The denotations differ at {input}:\n{}\n\nThis context, with either expression as the body of `{}`,\n\n  {}\n\nruns to\n{}\n\n{}: {conclusion}",
            rows(&images),
            pair.hole,
            block.replace('\n', "\n  "),
            rows(&outcomes),
            painted(status, status.verdict()),
        )
    };
    output.result(text, || {
        json!({
            "verdict": status.verdict(),
            "shared": shared(pair),
            "inputs": inputs,
            "input": input,
            "denotations": images,
            "context": block,
            "programs": context.programs.each_ref().map(ToString::to_string),
            "outcomes": outcomes,
        })
    })?;
    Ok(status)
}

fn alike(pair: &Pair, search: &Search, output: &Output) -> Ending {
    let Search { inputs, inconclusive, depth, exhausted, .. } = *search;
    let status =
        if inconclusive == 0 && inputs > 0 { Status::Success } else { Status::Inconclusive };
    let fillings: Vec<_> = search.fillings.iter().map(ToString::to_string).collect();
    let text = || {
        let open: Vec<_> = shared(pair).into_iter().chain(["the result"]).collect();
        let reach = match exhausted {
            true => "every input".into(),
            false => format!(
                "every input of up to {}, and random larger ones,",
                counted(depth, "binding")
            ),
        };
        let unfinished = match inconclusive {
            0 => String::new(),
            _ => format!(", but a budget ran out on {inconclusive} of them"),
        };
        format!(
            "The context may bind {}.\nIt tried {reach} made of {}.\n{}: no difference on {}{unfinished}",
            open.join(", "),
            abridge(&fillings.join(", "), 300),
            painted(status, status.verdict()),
            counted(inputs as usize, "input"),
        )
    };
    output.result(text, || {
        json!({
            "verdict": status.verdict(),
            "shared": shared(pair),
            "inputs": inputs,
            "inconclusive": inconclusive,
            "depth": depth,
            "exhausted": exhausted,
            "values": fillings,
        })
    })?;
    Ok(status)
}

fn shared(pair: &Pair) -> Vec<&str> {
    pair.shared.iter().map(Name::as_str).collect()
}

fn show(pair: &Pair, point: &Point) -> String {
    let names = shared(pair).into_iter().chain(["result"]);
    let entries = names
        .zip(point.components())
        .map(|(x, value)| format!("{x} ↦ {}", abridge(&value.to_string(), 200)));
    format!("⟨{}⟩", entries.collect::<Vec<_>>().join(", "))
}
