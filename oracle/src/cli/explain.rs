//! `educt explain`

use super::options::{Reading, Spending};
use super::output::Output;
use super::{Ending, Status};
use crate::evaluate::Fuel;
use crate::explain::{dot, page};
use serde_json::json;
use std::path::PathBuf;

/// Write one self-contained HTML page that shows how a program is translated and evaluated
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt explain apply.fl --out apply.html
  educt explain apply.fl --dot | dot -Tsvg > net.svg")]
pub(super) struct Explain {
    /// The program, or - for standard input
    file: PathBuf,

    /// Write a Graphviz graph instead: the dataflow net or, for Cid, the interleavings
    #[arg(long)]
    dot: bool,

    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE", value_parser = super::options::report_file())]
    out: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,
}

impl Explain {
    pub(super) fn execute(self, output: &Output) -> Ending {
        // A page should come in seconds, even for a program that never ends.
        const FUEL: u64 = 2_000_000;
        let document = self.reading.read(&self.file)?;
        document.refuse_idle_inputs()?;
        let mut budgets = self.spending.budgets(&self.reading);
        if budgets.fuel == Fuel::Ample {
            budgets.fuel = Fuel::Fixed(FUEL);
        }
        let (format, text) = match self.dot {
            true => ("dot", dot::graph(&document.open_program()?, budgets.budget)),
            false => ("html", page::render(&document, &document.program()?, budgets)),
        };
        match &self.out {
            None => {
                output.result(|| text.trim_end(), || json!({ "format": format, "text": text }))?
            }
            Some(path) => {
                crate::program::files::replace(path, &text)?;
                output.result(
                    || format!("wrote {}", path.display()),
                    || json!({ "format": format, "file": path.display().to_string() }),
                )?;
            }
        }
        Ok(Status::Success)
    }
}
