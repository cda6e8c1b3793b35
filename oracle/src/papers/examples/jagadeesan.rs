//! The examples of Jagadeesan, Pingali and Panangaden 1991.

use super::{Claim, Example, File};
use crate::Error;
use crate::compare::equivalence::{self, Context, Pair, Search, core};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::cid::closure::{self, Image, Point};
use educt_semantics::observation::Observation;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::parse_outcome;
use std::cell::RefCell;
use std::rc::Rc;

pub(super) fn examples() -> Vec<Example> {
    macro_rules! example {
        ($name:literal, $section:literal, $claims:expr) => {
            Example {
                name: $name,
                citation: concat!("Jagadeesan, Pingali and Panangaden 1991, ", $section),
                source: File {
                    paper: "jagadeesan-pingali-panangaden-1991",
                    name: concat!($name, ".cid"),
                },
                claims: $claims,
            }
        };
    }
    vec![
        example!("inverse-permute", "§2.1", |file| {
            Ok(vec![
                outcome("outcome", file)?,
                outcome("expression (1)", file.sibling("inverse-permute-1.cid"))?,
                outcome("expression (2)", file.sibling("inverse-permute-2.cid"))?,
                outcome("expression (3)", file.sibling("inverse-permute-3.cid"))?,
                outcome("expression (4)", file.sibling("inverse-permute-4.cid"))?,
                outcome("with one element more", file.sibling("inverse-permute-longer.cid"))?
                    .implied(),
                outcome("applied twice to [2, 3, 1]", file.sibling("inverse-permute-twice.cid"))?
                    .implied(),
            ])
        }),
        example!("unsolved", "§2.1", |file| Ok(vec![outcome("y is not deduced from x", file)?])),
        example!("even-odd", "§2.1", only_outcome),
        example!("new-fill-even", "§3", |file| Ok(vec![outcome("outcome", file)?.implied()])),
        example!("cyclic", "§4.2", cyclic),
        example!("store", "§4.3", |file| {
            let substituted = file.sibling("store-substituted.cid");
            Ok(vec![
                outcome("outcome", file)?,
                outcome("with array(2) put for x", substituted)?.implied(),
            ])
        }),
        example!("constraints", "§5.1", only_outcome),
        example!("clash", "§5.1", only_outcome),
        example!("array-3", "§5.1, Figure 3", figure_3),
        example!("iterates", "§5.1", iterates),
        example!("least", "§6", only_outcome),
        example!("named", "§7", substitution),
    ]
}

fn meter() -> Meter {
    Meter::new(Budget::default())
}

/// That every evaluator gives the outcome in the file, the closure semantics exactly too.
fn outcome(what: &str, file: File) -> Result<Claim, Error> {
    let claim = Claim::outcome(file)?;
    let exact = closure::evaluate(core(&file.program()?), &meter()).is_definite();
    Ok(Claim { what: what.into(), reproduced: claim.reproduced && exact, ..claim })
}

fn only_outcome(file: File) -> Result<Vec<Claim>, Error> {
    Ok(vec![outcome("outcome", file)?])
}

fn cyclic(file: File) -> Result<Vec<Claim>, Error> {
    let outcome = Claim { what: "outcome, to depth 8".into(), ..Claim::outcome(file)? };
    let limit = closure::evaluate(core(&file.program()?), &meter()).to_string();
    let limit = Claim::text("the closure semantics' limit", outcome.paper.clone(), limit);
    Ok(vec![outcome, limit])
}

fn figure_3(file: File) -> Result<Vec<Claim>, Error> {
    let program = file.program()?;
    let at = |input: &str, output: &str| {
        let value = match parse_outcome(input, &Default::default()) {
            Ok(Outcome::Value(value)) => value,
            _ => Observation::Unbound,
        };
        let point = Point { env: Vec::new(), value };
        let ours = match equivalence::meaning(&[], &core(&program).main, &point, Budget::default())
        {
            Image::Exact(image) => image.value.to_string(),
            Image::AtLeast(_, image) => format!("at least {}", image.value),
            Image::Top(_) => "⊤".into(),
        };
        Claim::text(&format!("the closure operator at {input}"), output, ours)
    };
    Ok(vec![at("⊥", "[_, _, _]"), at("[2, _, 3]", "[2, _, 3]"), at("2", "⊤"), at("[_, _]", "⊤")])
}

fn iterates(file: File) -> Result<Vec<Claim>, Error> {
    let lines = Rc::new(RefCell::new(Vec::new()));
    let sink = lines.clone();
    let keep = move |line: &str| {
        sink.borrow_mut().extend(line.find("env⊥").map(|start| line[start..].to_owned()))
    };
    closure::evaluate(core(&file.program()?), &meter().traced(keep));
    let iterates =
        Claim::text("iterates", file.sibling("iterates.trace").lines(), lines.borrow().join("\n"));
    Ok(vec![iterates, outcome("outcome", file)?])
}

fn substitution(file: File) -> Result<Vec<Claim>, Error> {
    let (named, substituted) = (file.program()?, file.sibling("substituted.cid").program()?);
    let (pair, budget) = (Pair::new([&named, &substituted], Vec::new()), Budget::default());
    let difference = Search::run(&pair, equivalence::meaning, 1000, budget).difference;
    let differ = difference
        .is_some_and(|difference| Context::new(&pair, &difference, budget).distinguishes());
    let ours = if differ { "changes the meaning" } else { "changes nothing" };
    Ok(vec![Claim::text("putting array(5) for x", "changes the meaning", ours)])
}
