//! The examples of Rondogiannis and Wadge 1999.

use super::{Claim, Example, File};
use crate::{Error, Program};
use educt_semantics::budget::{Budget, Meter};
use educt_transform::educe::eduction::{Event, ListStore, Step, observe};
use educt_transform::translate::intensionalise::{Translation, first_order_form};

pub(super) fn examples() -> Vec<Example> {
    let example = |name, citation, file, claims| Example {
        name,
        citation,
        source: File { paper: "rondogiannis-wadge-1999", name: file },
        claims,
    };
    vec![
        example("first-order", "Rondogiannis and Wadge 1999, §2", "first-order.fl", first_order),
        example("map", "Rondogiannis and Wadge 1999, §3.1", "map.fl", |file| {
            Ok(vec![Claim::implied_outcome(file)?])
        }),
        example("apply", "Rondogiannis and Wadge 1999, §3.2", "apply.fl", apply),
        example("ffac", "Rondogiannis and Wadge 1999, §3.3", "ffac.fl", |file| {
            second_order(file, "ffac.il", "ffac.nvil", Claim::implied_outcome(file)?)
        }),
        example("twice", "Rondogiannis and Wadge 1999, §12", "twice.fl", |file| {
            Ok(vec![
                Claim::refusal("not a program of FL", file, "partial application"),
                Claim::implied_outcome(file.sibling("twice.hs"))?,
            ])
        }),
    ]
}

fn translation(program: &Program) -> &Translation {
    program.translation().expect("every FL program has a translation")
}

fn first_order(file: File) -> Result<Vec<Claim>, Error> {
    let source = file.program()?;
    let target = &translation(&source).target;
    let ours = first_order_form(target);
    let mut demands = Vec::new();
    observe::<ListStore>(target, &Meter::new(Budget::default()), &mut |step| {
        if let Event::Demand { expression, tag } = step.event {
            demands.push(format!("EVAL({expression}, {tag})"));
        }
    });
    let printed = file.sibling("first-order.trace").lines();
    let made: Vec<_> =
        printed.lines().filter(|line| demands.iter().any(|ours| ours == line)).collect();
    Ok(vec![
        Claim::translation("translation", &source, file.sibling("first-order.nvil"), &ours)?,
        Claim::text("demands and tags", &printed, made.join("\n")),
        Claim::outcome(file)?,
    ])
}

fn second_order(
    file: File,
    first: &'static str,
    last: &'static str,
    outcome: Claim,
) -> Result<Vec<Claim>, Error> {
    let source = file.program()?;
    let Translation { stages, target, .. } = translation(&source);
    Ok(vec![
        Claim::translation(
            "after the first step",
            &source,
            file.sibling(first),
            &stages[0].to_term(),
        )?,
        Claim::translation("final program", &source, file.sibling(last), &target.to_term())?,
        outcome,
    ])
}

fn apply(file: File) -> Result<Vec<Claim>, Error> {
    let mut operands: Vec<Vec<String>> = Vec::new();
    let mut answered = true;
    observe::<ListStore>(
        &translation(&file.program()?).target,
        &Meter::new(Budget::default()),
        &mut |Step { depth, event }| match event {
            Event::Demand { expression, tag } if depth > 0 => {
                if std::mem::take(&mut answered) {
                    operands.push(Vec::new());
                }
                operands
                    .last_mut()
                    .into_iter()
                    .for_each(|lines| lines.push(format!("EVAL({expression}, {tag})")));
            }
            Event::Demand { .. } => {}
            _ => answered = depth == 1,
        },
    );
    let second = operands.get(1).map(|lines| lines.join("\n")).unwrap_or_default();
    let mut claims = second_order(file, "apply.il", "apply.nvil", Claim::outcome(file)?)?;
    claims.insert(
        2,
        Claim::text(
            "demands and tags of the second call",
            file.sibling("apply.trace").lines(),
            second,
        ),
    );
    Ok(claims)
}
