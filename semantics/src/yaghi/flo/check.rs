//! From surface syntax to a compatible set of nullary equations (§2).

use super::{Expr, Operator, Program};
use crate::diagnostic::{Checked, Diagnostic, Origin};
use crate::language::Language;
use crate::names::{Names, Var, find_result};
use crate::syntax::{Form, Term};
use crate::tree::Operands;
use recursive::recursive;
use rustc_hash::FxHashMap;

const NULLARY: &str =
    "DE has no functions: `call_i F` calls F, and `act` gives a formal its values";

/// Checks a program of DE. A free name becomes an input.
pub fn check(term: &Term) -> Checked<Program> {
    let written = term.operands.iter().map(Term::expect_definition).collect::<Checked<Vec<_>>>()?;
    let mut names = Names::default();
    let scope = names.declare(written.iter().map(|(head, _)| *head))?;
    let result = find_result(&scope)?;
    let mut checker = Checker { names, scope };
    let bodies = written.iter().map(|(head, body)| {
        if head.formals.is_empty() {
            return checker.expression(body).map(Some);
        }
        let message = format!("`{}` has formals, but DE's variables are nullary", head.name.text);
        Err(Diagnostic::at(head.name.span, message).hint(NULLARY))
    });
    let mut bodies = bodies.collect::<Checked<Vec<_>>>()?;
    bodies.resize(checker.names.len(), None);
    Ok(Program { names: checker.names, bodies, result })
}

struct Checker<'t> {
    names: Names,
    scope: FxHashMap<&'t str, Var>,
}

impl<'t> Checker<'t> {
    #[recursive]
    fn expression(&mut self, term: &'t Term) -> Checked<Expr> {
        let operator = match (&term.form, term.operands.len()) {
            (Form::Const(c), 0) => return Ok(Expr::Const(c.clone())),
            (Form::Name(v), 0) => {
                let input = || self.names.fresh(v.clone());
                return Ok(Expr::Var(*self.scope.entry(v).or_insert_with(input)));
            }
            (Form::Op(op), n) if op.arity().is_none_or(|arity| arity == n) => {
                return Ok(Expr::Op(*op, self.operands(term)?, Origin(term.span)));
            }
            (Form::Gamma, 1) => Operator::Gamma,
            (Form::Act, _) => Operator::Act,
            (&Form::Gcall { g, label }, 1) => Operator::Call { g, label },
            (Form::Call(f), _) => {
                let message = format!("`{f}` is given arguments, but DE's variables are nullary");
                return Err(Diagnostic::at(term.span, message).hint(NULLARY));
            }
            _ => return Err(term.misplaced(Language::De)),
        };
        Ok(Expr::Intensional(operator, self.operands(term)?))
    }

    fn operands(&mut self, term: &'t Term) -> Checked<Operands<Expr>> {
        term.operands.iter().map(|operand| self.expression(operand)).collect()
    }
}
