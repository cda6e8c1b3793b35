//! Reads ZOIL.

use super::{Equation, Expr, Program};
use crate::diagnostic::{Checked, Diagnostic};
use crate::haskell::check::Checker;
use crate::haskell::observe::Output;
use crate::haskell::prelude::prelude;
use crate::haskell::primitive::{Primitive, Scalar};
use crate::haskell::syntax::{Node, node};
use crate::haskell::types::Con;
use crate::limits::{Limits, Strictness};
use crate::names::{Names, Var, find_result};
use crate::syntax::Term;
use crate::value::Number;
use recursive::recursive;
use rustc_hash::FxHashMap;

/// Checks that each name is defined once and each operator has its operands. There are no types,
/// except that the signature of `result` says how to print it. Without one it is a text.
pub fn check(term: &Term, limits: &Limits) -> Checked<Program> {
    let mut types = Checker::new(term, Some(prelude()), Strictness::Lenient, limits)?;
    types.data_types(&Vec::from_iter(&term.operands))?;
    let (mut names, mut scope, mut bodies) = (Names::default(), FxHashMap::default(), Vec::new());
    let mut output = Output::Text;
    for declaration in &term.operands {
        let (name, body, is_global) = match node(declaration) {
            Some((Node::Data(_) | Node::Fixity(..), _)) => continue,
            Some((Node::Signature(name), [t])) if name == "result" => {
                output = Output::Shown(types.type_(t, &["a".into()])?);
                continue;
            }
            Some((Node::Clause(name), [body])) => (name, body, false),
            Some((Node::Clause(word), [x, body]))
                if word == "global"
                    && let Some((Node::Var(name), _)) = node(x) =>
            {
                (name, body, true)
            }
            _ => {
                return Err(Diagnostic::at(declaration.span, "expected `x = …` or `global x = …`"));
            }
        };
        if super::is_reserved(name)
            || scope.insert(name.as_str(), names.fresh(name.clone())).is_some()
        {
            return Err(Diagnostic::at(declaration.span, format!("`{name}` is defined already")));
        }
        bodies.push((body, is_global));
    }
    let result = find_result(&scope)?;
    let mut reader = Reader { types, scope, fields: FxHashMap::default() };
    let equation = |(body, is_global)| Ok(Equation { body: reader.expression(body)?, is_global });
    let equations = bodies.into_iter().map(equation).collect::<Checked<_>>()?;
    Ok(Program {
        names,
        equations,
        fields: reader.fields,
        data: reader.types.program.data,
        result,
        output,
    })
}

struct Reader<'t> {
    types: Checker<'t>,
    scope: FxHashMap<&'t str, Var>,
    fields: FxHashMap<Con, Vec<Var>>,
}

fn number(term: &Term) -> Option<Number> {
    match node(term)? {
        (Node::Integer(n), _) => Some(n.clone()),
        (Node::Negate, [n]) if let (Node::Integer(n), _) = node(n)? => Some(-n),
        _ => None,
    }
}

impl Reader<'_> {
    #[recursive]
    fn expression(&mut self, term: &Term) -> Checked<Expr> {
        let refusal = || Diagnostic::at(term.span, "this is not an expression of ZOIL");
        let (head, operands) = match node(term).ok_or_else(refusal)? {
            _ if let Some(n) = number(term) => return Ok(Expr::Literal(Scalar::wrapped(&n))),
            (Node::Case, [e, arms @ ..]) => {
                let e = self.expression(e)?.into();
                return Ok(Expr::Case(
                    e,
                    arms.iter().map(|arm| self.arm(arm)).collect::<Checked<_>>()?,
                ));
            }
            (Node::Apply, [head, operands @ ..]) => (head, operands),
            (_, operands) => (term, &operands[..0]),
        };
        let name = match node(head).ok_or_else(refusal)? {
            (Node::Var(name), _) => name.as_str(),
            (Node::Con(name), _) => {
                let k = self.types.constructor(name, head.span)?;
                let field =
                    |x| if let Expr::Var(x) = self.expression(x)? { Ok(x) } else { Err(refusal()) };
                let fields = operands.iter().map(field).collect::<Checked<Vec<_>>>()?;
                if fields.len() != self.types.program.data[k].fields.len()
                    || *self.fields.entry(k).or_insert(fields.clone()) != fields
                {
                    return Err(Diagnostic::at(
                        term.span,
                        format!("`{name}` needs one name for each field, the same everywhere"),
                    ));
                }
                return Ok(Expr::Constructor(k));
            }
            _ => return Err(refusal()),
        };
        let index = |stem| name.strip_prefix(stem)?.parse().ok();
        Ok(match (name, operands) {
            ("undefined", []) => Expr::Error(None),
            ("error", [e]) => Expr::Error(Some(self.expression(e)?.into())),
            ("integer", [n]) => Expr::Literal(Scalar::Integer(number(n).ok_or_else(refusal)?)),
            ("actuals", _) => {
                Expr::Actuals(operands.iter().map(|e| self.expression(e)).collect::<Checked<_>>()?)
            }
            (_, [e]) if let Some(label) = index("call_") => {
                Expr::Call(label, self.expression(e)?.into())
            }
            (_, [e]) if let Some(depth) = index("#") => {
                Expr::Examined(depth, self.expression(e)?.into())
            }
            (_, []) => {
                let unknown = || {
                    Diagnostic::at(term.span, format!("`{name}` is not defined"))
                        .suggest(name, self.scope.keys().copied())
                };
                Expr::Var(*self.scope.get(name).ok_or_else(unknown)?)
            }
            _ => {
                let primitive = Primitive::named(name)
                    .filter(|p| p.arity() == operands.len())
                    .ok_or_else(refusal)?;
                Expr::Primitive(
                    primitive,
                    operands.iter().map(|e| self.expression(e)).collect::<Checked<_>>()?,
                )
            }
        })
    }

    fn arm(&mut self, term: &Term) -> Checked<(Option<Con>, Expr)> {
        match term.operands.as_slice() {
            [p, e] if let Some((Node::Con(k), _)) = node(p) => {
                Ok((Some(self.types.constructor(k, p.span)?), self.expression(e)?))
            }
            [p, e] if let Some((Node::Wildcard, _)) = node(p) => Ok((None, self.expression(e)?)),
            _ => Err(Diagnostic::at(term.span, "an arm starts with a bare constructor or `_`")),
        }
    }
}
