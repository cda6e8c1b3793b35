//! Shrinks and saves a program on which a subject was refuted, or failed.

use super::subjects::Subject;
use super::{Attempt, ProofFinding, Run};
use crate::compare::prove::open::{closed, reopened};
use crate::compare::prove::{Settings, inputs_of};
use crate::message::escape;
use crate::program::files::{self, Input};
use crate::shrink::{Effort, shrink};
use crate::{Domain, Error, Failure, Program};
use educt_semantics::budget::Meter;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::mem::discriminant;
use std::path::Path;
use std::time::Instant;

/// One fault is refuted on many programs, so only the first few are shrunk and saved.
const MOST_INVESTIGATED: u64 = 10;

impl Run<'_> {
    pub(super) fn investigate(&self, program: &Program, index: u64, fault: &Attempt<'_>) {
        let counts = self.report().counts;
        let most = self.campaign.max_findings.map_or(MOST_INVESTIGATED, |_| u64::MAX);
        if counts.refuted + counts.failed > most && !self.report().findings.is_empty() {
            return;
        }
        // The counterexample that is shown must be found even if the campaign's time is up.
        let settings = Settings { deadline: None, ..self.settings };
        let described = |program: &Program| describe(fault.subject, program, index, &settings);
        let shrunk = self.shrunk(program, fault).and_then(|small| described(&small));
        let mut finding = shrunk.or_else(|| described(program)).unwrap_or_else(|| {
            let why = "it was at fault once, and not when it was run again".into();
            ProofFinding::new(fault.subject, index, why, program, None)
        });
        let mut report = self.report();
        let is_wanted = self.campaign.max_findings.is_none_or(|most| report.findings.len() < most);
        if is_wanted && report.findings.iter().all(|other| other.source != finding.source) {
            let saved =
                self.campaign.out.as_ref().map(|out| finding.save(out, self.campaign.domain));
            report.trouble =
                report.trouble.take().or(saved.and_then(Result::err).map(|e| e.message().into()));
            report.findings.push(finding);
        }
    }

    /// The shrinker takes closed programs, so the inputs travel with the program as definitions.
    fn shrunk(&self, program: &Program, fault: &Attempt<'_>) -> Option<Program> {
        let Settings { domain, limits, budget, .. } = self.settings;
        let names = inputs_of(std::slice::from_ref(program));
        let case = fault.result.as_ref().ok().and_then(|proof| proof.counterexample());
        let mut inputs: Vec<Input> = names.iter().map(|x| (x.clone(), domain.simplest())).collect();
        for (name, value) in &mut inputs {
            let found = case.and_then(|case| case.inputs.iter().find(|(x, _)| x == name));
            found.into_iter().for_each(|(_, found)| *value = found.clone());
        }
        let is_at_fault = |candidate: &Program| {
            let (open, inputs) = reopened(candidate, &names)?;
            let source = fault.subject.source(&open).ok()?;
            let outcome =
                |p: &Program| Some(closed(p, &inputs, &limits)?.meaning(&Meter::new(budget)));
            Some(match (fault.subject.target(&source), &fault.result) {
                (Ok(target), Ok(_)) if inputs.iter().all(|(_, value)| domain.has(value)) => {
                    let [source, target] = [source, target].map(|p| outcome(&p));
                    source?.contradicts(&target?)
                }
                (Err(failure), Err(first)) => discriminant(&failure) == discriminant(first),
                _ => false,
            })
        };
        let started = Instant::now();
        let stop = || started.elapsed() >= self.campaign.shrink_time || self.settings.is_over();
        let whole = closed(program, &inputs, &limits)?;
        let small = shrink(&whole, &self.profile, &Effort { jobs: 1, stop: &stop }, |p| {
            is_at_fault(p) == Some(true)
        });
        Some(reopened(&small, &names)?.0)
    }
}

/// The finding, if `subject` is at fault on `program`.
fn describe(
    subject: Subject<'_>,
    program: &Program,
    index: u64,
    settings: &Settings<'_>,
) -> Option<ProofFinding> {
    let failed = |failure: Failure, source| {
        ProofFinding::new(subject, index, failure.to_string(), source, None)
    };
    let source = match subject.source(program) {
        Ok(source) => source,
        Err(failure) => return Some(failed(failure, program)),
    };
    let target = match subject.target(&source) {
        Ok(target) => target,
        Err(failure) => return Some(failed(failure, &source)),
    };
    let proof = settings.prove(&[source.clone(), target.clone()]);
    let finding = ProofFinding::new(subject, index, proof.to_string(), &source, Some(&target));
    proof.counterexample().map(|_| finding)
}

impl ProofFinding {
    fn new(
        subject: Subject<'_>,
        index: u64,
        fault: String,
        source: &Program,
        target: Option<&Program>,
    ) -> Self {
        Self {
            subject: subject.name().into(),
            index,
            fault,
            source: source.to_string(),
            target: target.map(Program::to_string),
            files: Vec::new(),
            replay: None,
            extensions: [source, target.unwrap_or(source)].map(|p| p.language().extension()),
        }
    }

    fn save(&mut self, folder: &Path, domain: Domain) -> Result<(), Error> {
        let kind = if self.target.is_some() { "refuted" } else { "failed" };
        let stem =
            format!("{kind}-{:012x}", FxBuildHasher.hash_one((&self.source, &self.target)) >> 16);
        let texts = [("source", Some(&self.source)), ("target", self.target.as_ref())];
        for ((side, text), extension) in texts.into_iter().zip(self.extensions) {
            let Some(text) = text else { continue };
            let path = folder.join(format!("{stem}-{side}.{extension}"));
            let fault =
                self.fault.replace(char::is_control, " ").replace(['\u{2028}', '\u{2029}'], " ");
            files::replace(&path, &format!("// {kind}: {fault}\n{text}"))?;
            self.files.push(path);
        }
        if let [source, target] = &self.files[..] {
            let domain =
                if domain == Domain::Any { String::new() } else { format!(" --domain={domain}") };
            self.replay = Some(format!(
                "educt prove {} {}{domain}",
                escape::shell(source),
                escape::shell(target)
            ));
        }
        Ok(())
    }
}
