//! Graphs in Graphviz's language.

use crate::{Budget, Meter, Program};
use educt_semantics::cid::{self, operational};
use educt_semantics::coverage::Rule;
use educt_semantics::de::{self, Expr, Operator};
use educt_semantics::diagnostic::abridge;
use educt_semantics::syntax::{Term, print};

/// Graphviz takes minutes to lay out more than this, and nobody could read it.
const MOST_NODES: usize = 500;

/// The dataflow net of a program's translation, or the interleavings of a Cid program.
pub(crate) fn graph(program: &Program, budget: Budget) -> String {
    let nets = || program.de().map(net).or_else(|| program.nvil().map(net));
    nets().or_else(|| program.cid().map(|cid| interleavings(cid, budget))).unwrap_or_default()
}

/// `text` as a quoted label that Graphviz reads as nothing but text.
fn label(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '&' => "&amp;".into(),
        '\n' => "\\n".into(),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    format!("label=\"{}\"", abridge(text, 300).chars().map(escape).collect::<String>())
}

fn digraph(direction: &str, mut statements: Vec<String>, is_cut: bool) -> String {
    if is_cut {
        statements.push(format!(
            "{}; labelloc=t",
            label("This graph is cut: the whole is too large to draw.")
        ));
    }
    let body: String = statements.iter().map(|statement| format!("  {statement};\n")).collect();
    format!(
        "digraph educt {{\n  rankdir={direction};\n  node [fontname=monospace];\n  edge [fontname=monospace, fontsize=10];\n{body}}}\n"
    )
}

/// Values flow along the edges, and demands against them (Yaghi 1983, §8).
fn net<O: Operator>(program: &de::Program<O>) -> String {
    let names = program.names.distinct();
    let mut statements = Vec::new();
    let mut drawn = vec![false; names.len()];
    let result = Expr::Var(program.result);
    let mut pending = std::collections::VecDeque::from([(&result, None::<(String, String)>)]);
    let mut nodes = 0;
    while nodes < MOST_NODES
        && let Some((e, consumer)) = pending.pop_front()
    {
        let id = if let Expr::Var(v) = e { format!("v{}", v.0) } else { format!("n{nodes}") };
        statements.extend(
            consumer.map(|(consumer, port)| format!("{id} -> {consumer} [{}]", label(&port))),
        );
        let (text, style, operands) = match e {
            Expr::Var(v) if std::mem::replace(&mut drawn[v.index()], true) => continue,
            Expr::Var(v) => (
                names[*v].to_string(),
                "shape=box, style=bold",
                program.bodies[v.index()].as_slice(),
            ),
            Expr::Const(value) => (value.to_string(), "shape=plaintext", e.operands()),
            Expr::Op(op, ..) => (op.symbol().to_owned(), "shape=circle", e.operands()),
            Expr::Intensional(operator, _) => {
                let applied = print(&operator.to_term(vec![Term::name("")]), O::LANGUAGE);
                (
                    applied.trim_end_matches(['(', ')', ' ']).to_owned(),
                    "style=filled, fillcolor=lightblue",
                    e.operands(),
                )
            }
        };
        nodes += 1;
        statements.push(format!("{id} [{}, {style}]", label(&text)));
        let port = |i: usize| if operands.len() > 1 { i.to_string() } else { String::new() };
        pending.extend(
            operands.iter().enumerate().map(|(i, operand)| (operand, Some((id.clone(), port(i))))),
        );
    }
    digraph("BT", statements, !pending.is_empty())
}

fn interleavings(program: &cid::Program, budget: Budget) -> String {
    let meter = Meter::new(budget.with_fuel(200_000));
    let Ok(start) = operational::Configuration::initial(program, &meter) else {
        return digraph("TB", Vec::new(), true);
    };
    let graph = operational::Interleavings::of(start, &meter);
    let mut statements = Vec::new();
    for (i, configuration) in graph.configurations.iter().enumerate().take(MOST_NODES) {
        let edges = graph.edges.get(i);
        let style = if edges.is_some_and(Vec::is_empty) { ", style=bold" } else { "" };
        statements.push(format!("c{i} [{}, shape=box{style}]", label(&configuration.to_string())));
        for edge in edges
            .into_iter()
            .flatten()
            .filter(|edge| edge.target.is_none_or(|target| target < MOST_NODES))
        {
            let target = edge.target.map_or("Error".into(), |target| format!("c{target}"));
            statements.push(format!("c{i} -> {target} [{}]", label(edge.transition.rule.name())));
        }
    }
    digraph("TB", statements, graph.limit.is_some() || graph.configurations.len() > MOST_NODES)
}
