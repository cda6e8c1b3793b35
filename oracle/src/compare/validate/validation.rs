//! What a comparison of two programs found.

use crate::Counts;
use crate::campaign::verdict::Status;
use educt_semantics::diagnostic::{abridge, counted};
use educt_semantics::names::Name;
use educt_semantics::outcome::Outcome;
use educt_semantics::value::Value;
use std::collections::BTreeSet;
use std::fmt;

/// Both programs on one choice of inputs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The value of each input.
    pub inputs: Vec<(Name, Value)>,
    /// The source's outcome.
    pub source: Outcome,
    /// The target's outcome.
    pub target: Outcome,
}

impl Case {
    pub(crate) fn differs(&self) -> bool {
        self.source.contradicts(&self.target)
    }

    pub(super) fn is_undecided(&self) -> bool {
        !self.differs() && !self.source.agrees_with(&self.target)
    }

    /// Whether one has a value and the other ran out.
    pub(crate) fn is_one_sided(&self) -> bool {
        self.is_undecided() && (is_defined(&self.source) || is_defined(&self.target))
    }

    /// The size of its largest integer.
    pub(super) fn magnitude(&self) -> u64 {
        let size = |(_, value): &(Name, Value)| match value {
            Value::Number(n) if n.is_integer() => n.as_i64().map_or(u64::MAX, i64::unsigned_abs),
            _ => 0,
        };
        self.inputs.iter().map(size).max().unwrap_or(0)
    }

    /// Such as `A=1 and B=2`.
    pub(crate) fn choice(&self) -> String {
        let given: Vec<_> = self.inputs.iter().map(|(x, value)| format!("{x}={value}")).collect();
        given.join(" and ")
    }
}

fn is_defined(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Value(_) | Outcome::Error(_))
}

/// What a [`Validator`](super::Validator) found. It displays as one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Validation {
    /// The choices of inputs by verdict.
    pub counts: Counts,
    /// How many of those that agreed made both programs undefined.
    pub undefined: u64,
    /// The choice on which they differ, or else the first on which only one has a value. With no
    /// inputs it is the one run.
    pub case: Option<Case>,
    /// The choices on which a budget ran out.
    pub undecided: Vec<Case>,
    inputs: Vec<Name>,
    names: [String; 2],
    /// The depth to which an infinite value was compared, if there was one.
    depth: Option<usize>,
}

impl Validation {
    pub(super) fn new(inputs: &BTreeSet<Name>, names: [&String; 2]) -> Self {
        Self {
            counts: Counts::default(),
            undefined: 0,
            case: None,
            undecided: Vec::new(),
            inputs: inputs.iter().cloned().collect(),
            names: names.map(String::clone),
            depth: None,
        }
    }

    pub(super) fn add(&mut self, case: Case) {
        let agrees = case.source.agrees_with(&case.target);
        let is_first_difference = case.differs() && !self.failed();
        self.counts.count(agrees, case.differs());
        self.undefined += u64::from(agrees && !is_defined(&case.source));
        if let Outcome::Value(value) = &case.source {
            self.depth = self.depth.or(value.elided_at());
        }
        self.undecided.extend(case.is_undecided().then(|| case.clone()));
        if self.inputs.is_empty()
            || is_first_difference
            || (case.is_one_sided() && self.case.is_none())
        {
            self.case = Some(case);
        }
    }

    /// Whether the two agreed on every choice that was tried, and had a value on some.
    pub fn passed(&self) -> bool {
        self.status() == Status::Success
    }

    /// Whether the two differ on some choice.
    pub fn failed(&self) -> bool {
        self.counts.disagreed > 0
    }

    pub(crate) fn status(&self) -> Status {
        match self.counts {
            Counts { disagreed: 1.., .. } => Status::Disagreed,
            Counts { agreed: 0, .. } | Counts { inconclusive: 1.., .. } => Status::Inconclusive,
            // Most ill-sorted inputs make any two programs undefined, which says little about them.
            Counts { agreed, .. } if agreed == self.undefined && !self.inputs.is_empty() => {
                Status::Inconclusive
            }
            _ => Status::Success,
        }
    }
}

impl fmt::Display for Validation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_NAMED: usize = 10;
        let brief = |outcome: &Outcome| abridge(&outcome.to_string(), 400).into_owned();
        let [source, target] = &self.names;
        match &self.case {
            Some(case) if self.passed() => write!(f, "both mean {}", brief(&case.source))?,
            Some(case) => {
                if !case.inputs.is_empty() {
                    write!(f, "with {}, ", case.choice())?;
                }
                let (ours, theirs) = (brief(&case.source), brief(&case.target));
                write!(f, "{source} gives {ours} and {target} gives {theirs}")?;
            }
            None => write!(
                f,
                "of {} of {}, {} gave the same value and {} made both undefined",
                counted(self.counts.programs as usize, "sampled choice"),
                self.inputs.iter().map(Name::as_str).collect::<Vec<_>>().join(", "),
                self.counts.agreed - self.undefined,
                self.undefined,
            )?,
        }
        if !self.failed() && !self.inputs.is_empty() && !self.undecided.is_empty() {
            let named: Vec<_> = self.undecided.iter().take(MOST_NAMED).map(Case::choice).collect();
            let more = if self.undecided.len() > MOST_NAMED { ", …" } else { "" };
            write!(
                f,
                "; a budget ran out on {}: {}{more}",
                self.undecided.len(),
                named.join(", ")
            )?;
        }
        self.depth.iter().try_for_each(|depth| write!(f, ", compared to depth {depth}"))
    }
}
