//! The examples of Yaghi 1983.

use super::{Basis, Claim, Example, File};
use crate::{Error, Program};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::diagnostic::Checked;
use educt_semantics::flo;
use educt_semantics::iswum;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::outcome::Outcome;
use educt_transform::educe::eduction::{BListStore, educe};
use educt_transform::educe::rewrite::rewrite;
use educt_transform::translate::yaghi::{to_flo, to_fun0};
use std::cell::RefCell;
use std::rc::Rc;

pub(super) fn examples() -> Vec<Example> {
    let example = |name, citation, file, claims| Example {
        name,
        citation,
        source: File { paper: "yaghi-1983", name: file },
        claims,
    };
    vec![
        example("square", "Yaghi 1983, §0", "square.iswum", |file| {
            Ok(vec![into_fun0(file, "square.de")?, Claim::implied_outcome(file)?])
        }),
        example("nullary-clause", "Yaghi 1983, §1", "nullary-clause.iswum", |file| {
            Ok(vec![strictly(file, Some("nullary `X`"))?, Claim::implied_outcome(file)?])
        }),
        example("clause", "Yaghi 1983, §1", "clause.iswum", |file| {
            Ok(vec![strictly(file, None)?, Claim::implied_outcome(file)?])
        }),
        example("reused-name", "Yaghi 1983, §1", "reused-name.iswum", |file| {
            Ok(vec![strictly(file, Some("`A` is reused"))?, Claim::implied_outcome(file)?])
        }),
        example("fibb", "Yaghi 1983, §1", "fibb.iswum", |file| {
            let negative = Claim::outcome(file.sibling("fibb-negative.iswum"))?;
            Ok(vec![
                Claim { what: "the tenth Fibonacci number".into(), ..Claim::outcome(file)? }
                    .implied(),
                Claim { what: "outcome for N = -1".into(), ..negative },
            ])
        }),
        example("fun0", "Yaghi 1983, §5", "fun0.iswum", |file| {
            Ok(vec![into_fun0(file, "fun0.de")?, Claim::implied_outcome(file)?])
        }),
        example("factorial", "Yaghi 1983, §5", "factorial.iswum", |file| {
            Ok(vec![into_fun0(file, "factorial.de")?, Claim::outcome(file)?])
        }),
        example("globals", "Yaghi 1983, §6", "globals.iswum", globals),
        example("nested", "Yaghi 1983, §7.1", "nested.iswum", |file| {
            Ok(vec![into_flo(file, "nested.de")?, Claim::implied_outcome(file)?])
        }),
        example("fifty", "Yaghi 1983, §8", "fifty.iswum", |file| {
            Ok(vec![
                into_flo(file, "fifty.de")?,
                derivation("reduction", file, "fifty.reduction", rewrite)?,
                derivation("demands and tags", file, "fifty.demands", educe::<BListStore>)?,
                Claim::outcome(file)?,
            ])
        }),
    ]
}

fn tree(program: &Program) -> &iswum::Program {
    program.iswum().expect("the examples are in Iswum")
}

fn into_fun0(file: File, printed: &'static str) -> Result<Claim, Error> {
    let source = file.program()?;
    let ours = to_fun0(tree(&source))?.target.to_term();
    Claim::translation("translation into FUN0", &source, file.sibling(printed), &ours)
}

fn into_flo(file: File, printed: &'static str) -> Result<Claim, Error> {
    let source = file.program()?;
    let ours = to_flo(tree(&source)).target.to_term();
    Claim::translation("translation into Flo", &source, file.sibling(printed), &ours)
}

/// That `checked` is refused for `cause`, or accepted if there is none.
fn admission<T>(what: &str, checked: Checked<T>, cause: Option<&str>) -> Claim {
    let ours = checked.map_or_else(|why| format!("refused ({why})"), |_| "accepted".into());
    let paper = if cause.is_some() { "refused" } else { "accepted" }.into();
    Claim {
        what: what.into(),
        paper,
        reproduced: ours.contains(cause.unwrap_or("accepted")),
        ours,
        basis: Basis::Printed,
    }
}

fn strictly(file: File, cause: Option<&str>) -> Result<Claim, Error> {
    let checked = iswum::check(file.program()?.syntax(), Strictness::Strict, &Limits::default());
    Ok(admission("as strict Iswum", checked, cause))
}

fn globals(file: File) -> Result<Vec<Claim>, Error> {
    let source = file.program()?;
    Ok(vec![
        admission("translation into FUN0", to_fun0(tree(&source)), Some("nullary global `A`")),
        Claim::implied_outcome(file)?,
    ])
}

/// That each chain of equations in `printed` is one of the trace's, in which the paper skips steps
/// and leaves some of the rules unnamed.
fn derivation(
    what: &str,
    file: File,
    printed: &'static str,
    method: fn(&flo::Program, &Meter) -> Outcome,
) -> Result<Claim, Error> {
    let trace = Rc::new(RefCell::new(String::new()));
    let sink = trace.clone();
    let meter = Meter::new(Budget::default())
        .traced(move |line| *sink.borrow_mut() += &format!("{line}\n"));
    method(&to_flo(tree(&file.program()?)).target, &meter);
    let (paper, trace) = (file.sibling(printed).lines(), trace.take());
    let traced = chains(&trace);
    let mut ours = Vec::new();
    for chain in chains(&paper) {
        let mut steps = traced.iter().find(|known| known[0] == chain[0]).into_iter().flatten();
        let unnamed = |step: &'_ str| step.split("  (").next().map(str::to_owned);
        ours.extend(chain.iter().filter_map(|&line| {
            steps.find_map(|&step| {
                if step == line { Some(step.into()) } else { unnamed(step).filter(|s| s == line) }
            })
        }));
    }
    Ok(Claim::text(what, &paper, ours.join("\n")))
}

/// Each term of a trace with the equations that continue it, which have the same indentation.
fn chains(trace: &str) -> Vec<Vec<&str>> {
    let mut chains: Vec<(usize, Vec<&str>)> = Vec::new();
    for line in trace.lines() {
        let text = line.trim_start();
        let indent = line.len() - text.len();
        match chains.iter_mut().rfind(|(known, _)| *known == indent) {
            Some((_, chain)) if text.starts_with('=') => chain.push(text),
            _ => chains.push((indent, vec![text])),
        }
    }
    chains.into_iter().map(|(_, chain)| chain).collect()
}
