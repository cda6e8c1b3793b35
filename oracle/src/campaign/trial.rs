//! Examines one program of a campaign. Waiting out a hang can take seconds and a gigabyte, and the
//! wait grows with the program, so a suspected hang is shrunk first and then waited out.

use super::Fault;
use crate::cross_check::{Attendance, Examination, Panel};
use crate::verdict::{Dissent, Kind, Testimony, Verdict};
use crate::{Profile, Program};

pub(super) struct Trial<'a> {
    panel: &'a Panel,
    wary: Panel,
    profile: &'a Profile,
}

/// A smaller program that shows the same hang, and what the whole panel said of it.
pub(super) type Proof = (Program, Vec<Testimony>);

impl<'a> Trial<'a> {
    pub(super) fn new(panel: &'a Panel, profile: &'a Profile) -> Self {
        Self { panel, wary: panel.wary(), profile }
    }

    pub(super) fn examine(
        &self,
        program: &Program,
        attendance: Attendance,
        stop: impl Fn() -> bool,
    ) -> (Examination, Option<Proof>) {
        let first = self.wary.examine(program, attendance, None);
        let Some(dissent) = suspicion(&first) else { return (first, None) };
        let fault = Fault { panel: self.panel, program, testimonies: &first.testimonies, dissent };
        let small = fault.shrink(self.profile, stop);
        let second = self.panel.examine(&small, Attendance::All, None);
        match second.verdict {
            Verdict::Disagreed(d) if d == dissent => (first, Some((small, second.testimonies))),
            _ => (self.panel.examine(program, attendance, None), None),
        }
    }
}

/// A hang that is counted in steps. One that is counted in seconds has had its whole time-out.
fn suspicion(examination: &Examination) -> Option<Dissent> {
    let Verdict::Disagreed(dissent) = examination.verdict else { return None };
    let spent = examination.testimonies.iter().any(|t| t.member == dissent.member && t.steps > 0);
    (dissent.kind == Kind::Hang && spent).then_some(dissent)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluator::Allowance;
    use crate::{Answer, Budget, Evaluator, Language, Meter};
    use std::sync::Arc;

    /// Takes this many times the reference's steps.
    struct Slower(u64);

    impl Evaluator for Slower {
        fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
            let own = Meter::new(Budget::default().with_fuel(100_000));
            let outcome = program.meaning(&own);
            meter.spend(own.steps() * self.0)?;
            Ok(outcome)
        }
    }

    #[test]
    fn a_suspicion_becomes_a_hang_only_with_full_patience() {
        let text = "result = f(500); f(n) = if n == 0 then 0 else 1 + f(n - 1)";
        let (program, profile) = (Program::parse(text, Language::Fl).unwrap(), Profile::default());
        let verdict = |times| {
            let panel = Panel::references(&[Language::Fl], Allowance::campaign())
                .testing(Arc::new(Slower(times)));
            let trial = Trial::new(&panel, &profile);
            assert!(suspicion(&trial.wary.examine(&program, Attendance::All, None)).is_some());
            trial.examine(&program, Attendance::All, || false).0.verdict
        };
        assert!(matches!(verdict(900), Verdict::Agreed));
        assert!(matches!(verdict(1100), Verdict::Disagreed(d) if d.kind == Kind::Hang));
    }
}
