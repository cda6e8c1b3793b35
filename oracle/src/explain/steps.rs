//! The first steps of a computation, as rows for the page.

use crate::Program;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::cid::{self, operational::Schedule};
use educt_semantics::diagnostic::abridge;
use educt_semantics::outcome::Outcome;
use educt_transform::educe::eduction::{BListStore, Event, ListStore, Step, observe};
use std::cell::RefCell;
use std::rc::Rc;

pub(super) const MOST_ROWS: usize = 2000;
const LONGEST_TEXT: usize = 600;

pub(super) struct Row {
    pub(super) depth: usize,
    pub(super) kind: Kind,
    pub(super) text: String,
    /// A tag, or a remark.
    pub(super) aside: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// The first demand for an operand. The rows up to its answer fold under it.
    Opening,
    /// A demand or configuration that the one before it rewrites to.
    Rewrite,
    Answer,
}

pub(super) struct Steps {
    pub(super) rows: Vec<Row>,
    /// Whether the computation goes on after the last row.
    pub(super) is_cut: bool,
}

impl Steps {
    fn new(mut rows: Vec<Row>, outcome: &Outcome) -> Self {
        let is_cut = rows.len() > MOST_ROWS || !outcome.is_definite();
        rows.truncate(MOST_ROWS);
        if let (Outcome::Undefined(reason) | Outcome::Error(reason), false) = (outcome, is_cut) {
            rows.push(row(0, Kind::Answer, &outcome.to_string(), &reason.message));
        }
        Self { rows, is_cut }
    }
}

fn row(depth: usize, kind: Kind, text: &str, aside: &str) -> Row {
    Row {
        depth,
        kind,
        text: abridge(text, LONGEST_TEXT).into(),
        aside: abridge(aside, LONGEST_TEXT).into(),
    }
}

/// The demand tree of plain eduction, in the order of evaluation.
pub(super) fn demands(program: &Program, budget: Budget) -> Option<Steps> {
    let meter = Meter::new(budget.with_fuel(2 * MOST_ROWS as u64));
    if let Some(target) = program.zoil() {
        let rows = Rc::new(std::cell::RefCell::new(Vec::new()));
        let traced = rows.clone();
        let meter = meter.traced(move |line| {
            let demand =
                line.strip_prefix("EVAL(").and_then(|line| line.strip_suffix(')')).unwrap_or(line);
            let cut = demand
                .rfind(" = ⟨")
                .and_then(|end| demand[..end].rfind(", "))
                .unwrap_or(demand.len());
            traced.borrow_mut().push(row(
                0,
                Kind::Rewrite,
                &demand[..cut],
                demand[cut..].trim_start_matches(", "),
            ));
        });
        let outcome = educt_transform::educe::generalised::educe(target, &meter);
        return Some(Steps::new(rows.take(), &outcome));
    }
    let (mut rows, mut open) = (Vec::new(), 0);
    let mut record = |Step { depth, event }| {
        let kind = if depth < open { Kind::Rewrite } else { Kind::Opening };
        open = depth + usize::from(matches!(event, Event::Demand { .. }));
        rows.push(match event {
            Event::Demand { expression, tag } => row(depth, kind, &expression, &tag),
            Event::Computed(value) => row(depth, Kind::Answer, &value.abridged(LONGEST_TEXT), ""),
            Event::Stored(value) => {
                row(depth, Kind::Answer, &value.abridged(LONGEST_TEXT), "from the warehouse")
            }
        });
    };
    let outcome = match program.de() {
        Some(de) => observe::<BListStore>(de, &meter, &mut record),
        None => observe::<ListStore>(program.nvil()?, &meter, &mut record),
    };
    Some(Steps::new(rows, &outcome))
}

/// The configurations of Cid's fair schedule.
pub(super) fn configurations(program: &cid::Program, budget: Budget) -> Steps {
    let rows = Rc::new(RefCell::new(Vec::new()));
    let sink = Rc::clone(&rows);
    let meter = Meter::new(budget.with_fuel(5 * MOST_ROWS as u64));
    let meter = meter.traced(move |line| sink.borrow_mut().push(row(0, Kind::Rewrite, line, "")));
    let outcome = cid::operational::evaluate(program, Schedule::Fair, &meter);
    Steps::new(rows.take(), &outcome)
}
