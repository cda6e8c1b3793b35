//! The HTML page. Every piece of program text goes through `escape`.

use super::steps::{self, Kind, Row, Steps};
use crate::campaign::harness::{Harness, Selection};
use crate::campaign::verdict::Verdict;
use crate::evaluate::Budgets;
use crate::evaluate::builtin;
use crate::message::escape::markup as escape;
use crate::program::files::Document;
use crate::program::stages::{Stage, earlier_stages};
use crate::{Budget, Language, Meter, Outcome, Program, Target};
use educt_semantics::cid;
use educt_semantics::diagnostic::abridge;

const LONGEST_PROGRAM: usize = 40_000;

pub(crate) fn render(document: &Document, program: &Program, budgets: Budgets) -> String {
    let computation = match program.cid().filter(|_| program.language() == Language::Cid) {
        Some(cid) => format!(
            "<h2>Two semantics</h2><div class=\"columns wrap\"><section><h3>Operational: the configurations of a fair schedule</h3>{}</section>\
             <section class=\"narrow\"><h3>Closure operators: the iterates of Lemma 4</h3>{}</section></div>",
            stepper(&steps::configurations(cid, budgets.budget), None),
            iterates(cid, budgets.budget),
        ),
        None => {
            let tree =
                steps::demands(program, budgets.budget).map(|steps| stepper(&steps, Some("tag")));
            format!(
                "<h2>Demands</h2><p>Eduction asks for <code>result</code> at the empty tag. Each row is a demand, or its answer.</p>{}",
                tree.unwrap_or_default()
            )
        }
    };
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">\n\
         <title>{name} · educt</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <h1>{name} <small>{language}</small></h1>\n\
         <h2>Outcomes</h2>\n{outcomes}\n<h2>Translation</h2>\n<div class=\"columns\">{stages}</div>\n{computation}\n\
         <script>\n{script}</script>\n</body>\n</html>\n",
        name = escape(&document.name),
        language = program.language(),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        outcomes = outcomes(document, program, budgets),
        stages = stages(document, program),
    )
}

fn notice(text: &str) -> String {
    format!("<p class=\"notice\">{text}</p>")
}

fn outcomes(document: &Document, program: &Program, budgets: Budgets) -> String {
    let (harness, stated) =
        (Harness::new(builtin::all(), budgets), document.expected_outcome().ok().flatten());
    let comparison = harness.compare(program, Selection::All, stated.as_ref());
    let (class, verdict) = match comparison.verdict {
        Verdict::Agreed => ("agreed", "The evaluators agree.".to_owned()),
        Verdict::Inconclusive => (
            "inconclusive",
            "Inconclusive: no two evaluators reached a definite outcome.".to_owned(),
        ),
        Verdict::Disagreed(disagreement) => (
            "disagreed",
            format!(
                "A disagreement: {} ({}).",
                harness.name(disagreement.member),
                disagreement.kind
            ),
        ),
    };
    let row = |name: &str, outcome: &str, steps: String, remark: &str| {
        let [name, outcome, remark] =
            [name, outcome, remark].map(|text| escape(&abridge(text, 300)));
        format!(
            "<tr><th>{name}</th><td><code>{outcome}</code></td><td class=\"number\">{steps}</td><td>{remark}</td></tr>\n"
        )
    };
    let rows = comparison.runs.iter().map(|t| {
        let (outcome, remark) = match &t.answer {
            Ok(outcome @ (Outcome::Undefined(why) | Outcome::Error(why))) => {
                (outcome.to_string(), why.message.to_string())
            }
            Ok(outcome @ Outcome::Unknown(limit, _)) => (outcome.to_string(), limit.to_string()),
            Ok(outcome) => (outcome.to_string(), String::new()),
            Err(failure) => (String::new(), failure.to_string()),
        };
        row(harness.name(t.member), &outcome, t.steps.to_string(), &remark)
    });
    let expected = stated
        .iter()
        .map(|outcome| row("the file expects", &outcome.to_string(), String::new(), ""));
    format!(
        "<p class=\"verdict {class}\">{}</p><table><tr><th>evaluator</th><th>outcome</th><th class=\"number\">steps</th><th></th></tr>\n{}</table>",
        escape(&verdict),
        expected.chain(rows).collect::<String>()
    )
}

fn stages(document: &Document, program: &Program) -> String {
    let target = Target::default_for(program.language());
    let mut stages = earlier_stages(program, target);
    stages[0].program.clone_from(&document.text);
    if !matches!(program.language(), Language::Nvil | Language::De) {
        let title = if target == Target::Cid {
            "Desugared to core Cid".into()
        } else {
            format!("The result, in {target}")
        };
        stages.extend(program.translate(target).map(|program| Stage { title, program }));
    }
    let column = |Stage { title, program }: &Stage| {
        let shown = abridge(program, LONGEST_PROGRAM);
        let cut = if shown == *program {
            String::new()
        } else {
            notice("Cut here. <code>educt translate --steps</code> prints it all.")
        };
        format!(
            "<section><h3>{title}</h3><pre>{}</pre>{cut}</section>\n",
            escape(&shown.replace("\r\n", "\n").replace('\r', "\n"))
        )
    };
    stages.iter().map(column).collect()
}

/// Rows to step through. They are a tree that folds if they have a second column, named `aside`.
fn stepper(Steps { rows, is_cut }: &Steps, aside: Option<&str>) -> String {
    const DEEPEST_INDENT: usize = 24;
    let row = |Row { depth, kind, text, aside }: &Row| {
        let (class, lead) = match kind {
            Kind::Opening => (
                "opening",
                "<button class=\"fold\" aria-label=\"Fold\" aria-expanded=\"true\"></button>",
            ),
            Kind::Rewrite => ("rewrite", ""),
            Kind::Answer => ("answer", ""),
        };
        let (indent, text, aside) = (DEEPEST_INDENT.min(*depth), escape(text), escape(aside));
        format!(
            "<li class=\"{class}\" data-depth=\"{depth}\" style=\"--indent:{indent}\"><span>{lead}<code>{text}</code></span><code class=\"aside\">{aside}</code></li>\n"
        )
    };
    let folding = aside.map(|title| format!("<button data-fold=\"all\">Fold all</button><button data-fold=\"none\">Unfold all</button><b>{title}</b>"));
    let cut = is_cut.then(|| {
        notice(&format!(
            "The computation is cut after {} steps. <code>educt run --trace</code> prints it all.",
            rows.len()
        ))
    });
    format!(
        "<div class=\"stepper{}\" tabindex=\"0\"><nav><button data-move=\"first\">First</button><button data-move=\"back\">Back</button>\
         <button data-move=\"next\">Next</button><button data-move=\"last\">Last</button><output></output>{}</nav>\n<ol>\n{}</ol></div>{}",
        if aside.is_some() { " tree" } else { "" },
        folding.unwrap_or_default(),
        rows.iter().map(row).collect::<String>(),
        cut.unwrap_or_default(),
    )
}

/// A row for each iterate: what it adds to the environment before it.
fn iterates(program: &cid::Program, budget: Budget) -> String {
    const MOST: usize = 100;
    let meter = Meter::new(budget.with_fuel(2_000_000));
    let (iterates, names) =
        (cid::closure::iterates(program, &meter), program.main.names.distinct());
    let row = |round: usize| {
        let is_new = |&i: &usize| round > 0 && iterates[round - 1].get(i) != iterates[round].get(i);
        let binding = |(x, i): (_, usize)| {
            format!("{} ↦ {}", names[x], abridge(&iterates[round][i].to_string(), 200))
        };
        let changes: Vec<_> = names
            .vars()
            .zip(0..iterates[round].len())
            .filter(|(_, i)| is_new(i))
            .take(MOST)
            .map(binding)
            .collect();
        let nothing = if round == 0 { "every variable is ⊥" } else { "no variable changes" };
        let text = if changes.is_empty() {
            nothing.into()
        } else {
            format!("<code>{}</code>", escape(&changes.join("\n")))
        };
        format!("<tr><th class=\"number\">{round}</th><td>{text}</td></tr>\n")
    };
    let is_cut = iterates.len() > MOST || meter.steps() > meter.budget().fuel;
    format!(
        "<table id=\"iterates\"><tr><th>round</th><th>what the environment gains</th></tr>\n{}</table>{}",
        (0..iterates.len().min(MOST)).map(row).collect::<String>(),
        if is_cut { notice("The chain is cut here, and goes on.") } else { String::new() },
    )
}
