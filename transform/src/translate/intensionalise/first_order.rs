//! The form in which §2 writes the translation of a first-order program.

use educt_semantics::il::Switch;
use educt_semantics::nvil;
use educt_semantics::syntax::{Form, Term};

/// The program with each `case(actuals_0(a), actuals_1(b))` written as `actuals(a, b)`.
pub fn first_order_form(program: &nvil::Program) -> Term {
    let mut term = program.to_term();
    for body in term.operands.iter_mut().flat_map(|definition| definition.operands.iter_mut()) {
        let Form::Case(m) = body.form else { continue };
        let actual = |(arm, i): (&Term, _)| match (&arm.form, arm.operands.as_slice()) {
            (Form::Switch(q), [e]) if q[0] == Switch::Actuals(i, m) => Some(match &q[1..] {
                [] => e.clone(),
                rest => Term::new(Form::Switch(rest.into()), [e.clone()]),
            }),
            _ => None,
        };
        if let Some(actuals) = body.operands.iter().zip(0..).map(actual).collect::<Option<Vec<_>>>()
        {
            *body = Term::new(Form::Actuals(m), actuals);
        }
    }
    term
}
