//! `educt fuzz --prove`

use super::Fuzz;
use crate::campaign::junit::{self, TestCase};
use crate::cli::output::{self, Output, painted};
use crate::cli::{Ending, Status, options};
use crate::evaluate::{Budgets, Fuel, external, pass::Optimised};
use crate::program::files;
use crate::{Command, Domain, Error, Language, Pass, ProofCampaign, ProofReport};
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Proofs")]
pub(super) struct Proving {
    /// Turn constants into inputs, and prove --optimizer, or each of our passes, for all their values.
    /// --timeout also bounds each query [default: 2s]
    #[arg(long, conflicts_with_all = ["with", "against", "serve", "emit", "dialect", "exhaustive", "from", "shard", "known", "ignore"])]
    pub(super) prove: bool,

    /// Only these of our own: passes by name, `translation`, or `pipeline` for all the passes in a row
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = subject, requires = "prove", conflicts_with = "optimizer")]
    pass: Vec<String>,

    /// The values that each input may have, or a range of integers such as 0..20 [default: any]
    #[arg(long, value_name = "VALUES", value_parser = options::Domains, allow_hyphen_values = true, requires = "prove")]
    domain: Option<Domain>,

    /// z3, cvc5, or a command that reads SMT-LIB [default: the first of z3 and cvc5 on the path]
    #[arg(long, value_name = "CMD", requires = "prove")]
    solver: Option<String>,
}

fn subject(name: &str) -> Result<String, String> {
    let names = ProofCampaign::subjects();
    names
        .iter()
        .find(|known| *known == name)
        .cloned()
        .ok_or_else(|| format!("expected one of {}", names.join(", ")))
}

impl Fuzz {
    fn proof_campaign(&self) -> Result<ProofCampaign, Error> {
        const DEFAULT_TIME: Duration = Duration::from_secs(5);
        options::indices(self.start, self.count.unwrap_or(0))?;
        let (mut languages, profile) = (self.languages(), self.features.profile());
        let has_proofs = |language: &Language| {
            !matches!(language, Language::Cid | Language::Haskell | Language::Zoil)
        };
        languages.retain(|language| has_proofs(language) || self.lang.contains(language));
        languages.iter().try_for_each(|&language| crate::compare::prove::admit(language))?;
        let command = |template| self.subjects.set_up(Command::new(template), &profile);
        let pass = self.subjects.optimizer.as_ref().map(command).transpose()?;
        let pass = pass.map(|command| Arc::new(command) as Arc<dyn Pass>);
        for (pass, &language) in pass.iter().cycle().zip(&languages) {
            external::try_out(&Optimised(pass.clone()), language, false)?;
        }
        let usual = ProofCampaign::new(languages[0]);
        let Budgets { mut budget, fuel } =
            self.spending.apply(Budgets { budget: usual.budget, fuel: Fuel::Campaign });
        budget.number_bits = self.max_number_bits.unwrap_or(budget.number_bits);
        Ok(ProofCampaign {
            languages,
            pass,
            only: self.proving.pass.clone(),
            profile,
            seed: self.seed.unwrap_or_else(|| fastrand::u32(..).into()),
            start: self.start,
            count: self.count,
            time: self.time.or(self.count.is_none().then_some(DEFAULT_TIME)),
            shrink_time: self.shrink_time.unwrap_or(usual.shrink_time),
            jobs: options::jobs(self.jobs),
            max_findings: self.max_findings.map(usize::from),
            out: Some(self.out.clone()),
            domain: self.proving.domain.unwrap_or(usual.domain),
            solver: self.proving.solver.clone(),
            timeout: self.subjects.timeout.unwrap_or(usual.timeout),
            budget: if let Fuel::Fixed(fuel) = fuel { budget.with_fuel(fuel) } else { budget },
        })
    }

    /// The status, and the summary's last line.
    fn judge_proofs(&self, report: &ProofReport) -> (Status, String) {
        let share = 100.0 * report.counts.proved as f64 / report.counts.programs as f64;
        match (report.status(), self.reports.min_agreed) {
            (Status::Success, Some(least)) if share < least => (
                Status::Inconclusive,
                format!("inconclusive: {share:.1}% were proved, which is under {least}%"),
            ),
            (Status::Success, _) => (Status::Success, "passed".into()),
            (Status::Disagreed, _) => (Status::Disagreed, "failed".into()),
            (status, _) => (status, status.verdict().into()),
        }
    }

    pub(super) fn prove(&self, output: &Output) -> Ending {
        let campaign = self.proof_campaign()?;
        let bar = output::progress_bar(self.count, "programs");
        let report = campaign.watch(&|| bar.inc(1))?;
        bar.finish_and_clear();
        let (status, verdict) = self.judge_proofs(&report);
        let mut json = serde_json::json!(report);
        json["verdict"] = status.verdict().into();
        output.result(|| format!("{report}\n{}", painted(status, &verdict)), || &json)?;
        if let Some(path) = &self.reports.report {
            files::replace(path, &(output::to_json(&json)? + "\n"))?;
        }
        if let Some(path) = &self.reports.junit {
            let whole = TestCase::whole("proofs", status, &format!("{report}\n{verdict}"));
            files::replace(path, &junit::suite("educt fuzz", vec![whole]))?;
        }
        Ok(status)
    }
}
