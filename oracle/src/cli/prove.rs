//! `educt prove`

use super::options::{self, Reading};
use super::output::{Output, painted};
use super::validate::case_json;
use super::{Ending, signals};
use crate::program::files;
use crate::{Conclusion, Domain, Prover};
use serde_json::json;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

/// Prove that two programs mean the same for all inputs, or find inputs on which they differ
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt prove fib.fl optimised.nvil
  educt prove before.fl after.fl --domain integers --solver cvc5 --timeout 30s

The programs may be in any two of FL, IL, NVIL, Iswum and DE.
Exit status: 0 proved, 1 refuted, 2 bad input or usage, 3 neither.")]
pub(super) struct Prove {
    /// The program whose meaning is taken as right
    source: PathBuf,

    /// The program that must mean the same
    target: PathBuf,

    /// The values that each input may have, or a range of integers such as 0..20
    #[arg(long, value_name = "VALUES", default_value = "any", value_parser = options::Domains, allow_hyphen_values = true)]
    domain: Domain,

    /// z3, cvc5, or a command that reads SMT-LIB from the file {} or its standard input [default: the
    /// first of z3 and cvc5 on the path]
    #[arg(long, value_name = "CMD")]
    solver: Option<String>,

    /// How long the solver may take on one query [default: 2s]
    #[arg(long, value_name = "TIME", value_parser = options::duration)]
    timeout: Option<Duration>,

    /// Write the query, in SMT-LIB
    #[arg(long, value_name = "FILE", value_parser = options::report_file())]
    smt: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    /// The steps that the reference may take on one choice of inputs [default: 2M]
    #[arg(long, value_name = "N", value_parser = options::count, help_heading = "Limits")]
    fuel: Option<u64>,
}

impl Prove {
    fn prover(&self) -> Result<Prover, crate::Error> {
        let documents = [self.reading.read(&self.source)?, self.reading.read(&self.target)?];
        documents[0].refuse_idle_inputs().or_else(|_| documents[1].refuse_idle_inputs())?;
        let mut prover = Prover::new(documents).domain(self.domain);
        (prover.limits, prover.given) = (self.reading.limits(), self.reading.input.clone());
        prover.budget.number_bits = prover.limits.number_bits;
        prover.budget.fuel = self.fuel.unwrap_or(prover.budget.fuel);
        let prover = self.solver.iter().fold(prover, Prover::solver);
        let prover = self.timeout.into_iter().fold(prover, Prover::timeout);
        Ok(if self.smt.is_some() { prover.smt() } else { prover })
    }

    pub(super) fn execute(self, output: &Output) -> Ending {
        let prover = self.prover()?;
        signals::watch()?;
        let proof = prover.run()?;
        if let Some((path, smt)) = self.smt.as_ref().zip(proof.smt.as_ref()) {
            files::replace(path, smt)?;
        }
        let (method, doubt) = match &proof.conclusion {
            Conclusion::Proved(method) => (Some(method), None),
            Conclusion::Refuted(_) => (None, None),
            Conclusion::Neither(doubt) => (None, Some(doubt)),
        };
        let fixed = proof.fixed.iter().map(|(name, value)| (name.as_str(), value.to_string()));
        output.result(
            || format!("{}: {proof}", painted(proof.status(), proof.verdict())),
            || {
                json!({
                    "verdict": proof.verdict(), "method": method, "vacuous": proof.is_vacuous,
                    "inputs": proof.inputs.iter().map(|name| name.as_str()).collect::<Vec<_>>(),
                    "fixed": fixed.collect::<BTreeMap<_, _>>(),
                    "case": proof.counterexample().map(case_json),
                    "reason": doubt.map(|doubt| &doubt.reason),
                    "depth": doubt.and_then(|doubt| doubt.depth),
                    "suspect": doubt.and_then(|doubt| doubt.suspect.as_ref()).map(case_json),
                    "queries": proof.queries,
                })
            },
        )?;
        Ok(proof.status())
    }
}
