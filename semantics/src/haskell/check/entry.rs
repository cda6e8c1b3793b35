//! What a program prints: the `e` of `main = print e`, or else `result`.

use super::Checker;
use crate::diagnostic::{Checked, Diagnostic};
use crate::haskell::Expr;
use crate::haskell::syntax::{Node, node, outside};
use crate::syntax::Term;
use recursive::recursive;

pub(super) fn is_main(declaration: &Term) -> bool {
    matches!(node(declaration), Some((Node::Clause(name) | Node::Signature(name), _)) if name == "main")
}

impl Checker<'_> {
    /// The expression whose value is printed, and whether that is a string to print as it is.
    pub(super) fn entry(
        &mut self,
        main: &[&Term],
        declarations: &[&Term],
    ) -> Checked<(Expr, bool)> {
        if let Some((_, [t, ..])) =
            main.iter().copied().filter_map(node).find(|d| matches!(d.0, Node::Signature(_)))
            && !matches!(node(t), Some((Node::Apply, [io, _])) if is_named(io, "IO"))
        {
            return Err(Diagnostic::at(t.span, "the type of `main` is `IO ()`"));
        }
        let mut clauses = main.iter().filter(|d| matches!(node(d), Some((Node::Clause(_), _))));
        let (Some(&clause), second) = (clauses.next(), clauses.next()) else {
            let mut defined = declarations.iter().flat_map(|d| super::bindings::defined_by(d));
            let (name, span) = defined.find(|(name, _)| *name == "result").ok_or_else(|| {
                Diagnostic::new("the program defines neither `main` nor `result`")
                    .hint("add `main = print …`, or `result = …`")
            })?;
            let result = self.variable(name, span)?;
            return Ok((self.mention(result, span), false));
        };
        if let Some(second) = second {
            super::scope::distinct([clause, second].map(|d| d.span).map(|span| (&MAIN, span)))?;
        }
        let [action] = clause.operands.as_slice() else {
            return Err(Diagnostic::at(clause.span, "`main` takes no arguments"));
        };
        let is_own = |name: &str| {
            let binds = |t: &Term| super::bindings::defined_by(t).iter().any(|(x, _)| *x == name);
            clause.subterms().any(binds)
                || self.scope.values.get(name).is_some_and(|own| !own.is_empty())
        };
        let is_used = |name: &str| {
            action
                .subterms()
                .any(|t| matches!(node(t), Some((Node::Var(x) | Node::Infix(x), _)) if x == name))
        };
        if let Some(name) =
            ["print", "putStr", "putStrLn"].into_iter().find(|name| is_own(name) && is_used(name))
        {
            return Err(outside(
                action.span,
                format_args!("a `main` that uses the program's own `{name}`"),
            ));
        }
        let (value, is_text) = match printed(action, Manner::Value) {
            Ok(value) if !(is_own("show") && is_used("show")) => (value, false),
            _ => (printed(action, Manner::Text)?, true),
        };
        let body = self.scoped(|checker| checker.body(&value))?;
        Ok((super::build::body(body, value.span), is_text))
    }
}

static MAIN: crate::names::Name = crate::names::Name::new_static("main");

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    /// The value that the action shows.
    Value,
    /// The string that it writes.
    Text,
}

fn is_named(term: &Term, name: &str) -> bool {
    matches!(node(term), Some((Node::Var(x) | Node::Con(x), _)) if x.strip_prefix("Prelude.").unwrap_or(x) == name)
}

/// The outermost function of an application, and its argument: `f` and `g x` for `f . g $ x`.
#[recursive]
fn application(term: &Term) -> Option<(Term, Term)> {
    let (mut f, mut argument) = match node(term)? {
        (Node::Apply, [f, x]) => (f, x.clone()),
        (Node::Infix(op), [f, x]) if op == "$" => (f, x.clone()),
        // Printing needs the value anyway.
        (Node::Infix(op), [f, x]) if op == "$!" && f.operands.is_empty() => (f, x.clone()),
        _ => return None,
    };
    while let Some((Node::Infix(op), [outer, inner])) = node(f)
        && op == "."
    {
        (f, argument) = (outer, Node::Apply.at(term.span, [inner.clone(), argument]));
    }
    match node(f) {
        Some((Node::Var(_), _)) => Some((f.clone(), argument)),
        _ => None,
    }
}

/// The action with each `print e` at its ends replaced by what it prints.
#[recursive]
fn printed(action: &Term, manner: Manner) -> Checked<Term> {
    let branches = match node(action) {
        Some((Node::Where | Node::Let | Node::Guarded, _)) => 0..1,
        Some((Node::Guards, guards)) => 0..guards.len(),
        Some((Node::If | Node::Case | Node::Alternative, parts)) => 1..parts.len(),
        Some((Node::Infix(op), _)) if op == "seq" => 1..2,
        _ => 0..0,
    };
    if branches.len() > 1 && manner == Manner::Value {
        return Err(Diagnostic::new("branches may print values of different types"));
    }
    if !branches.is_empty() {
        let part = |(i, part): (usize, &Term)| {
            if branches.contains(&i) { printed(part, manner) } else { Ok(part.clone()) }
        };
        let operands = action.operands.iter().enumerate().map(part).collect::<Checked<_>>()?;
        return Ok(Term { form: action.form.clone(), operands, span: action.span });
    }
    let refusal = || outside(action.span, "an action other than `print …` or `putStrLn …`");
    let (f, argument) = application(action).ok_or_else(refusal)?;
    let writes = is_named(&f, "putStrLn") || is_named(&f, "putStr");
    match manner {
        Manner::Value if is_named(&f, "print") => Ok(argument),
        Manner::Text if is_named(&f, "print") => Ok(Node::Apply
            .at(action.span, [Node::Var("Prelude.show".into()).at(f.span, []), argument])),
        Manner::Value if writes => application(&argument)
            .filter(|(g, _)| is_named(g, "show"))
            .map(|(_, e)| e)
            .ok_or_else(refusal),
        Manner::Text if writes => Ok(argument),
        _ => Err(refusal()),
    }
}
