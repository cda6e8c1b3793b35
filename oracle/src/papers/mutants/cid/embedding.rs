//! Faults in the embedding of FL in Cid. Each replaces or edits what one of its passes gives.

use super::edit_each;
use crate::evaluate::builtin::unsupported;
use crate::papers::mutants::Mutant;
use crate::{Answer, Error, Program};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::cid;
use educt_semantics::coverage::Coverage;
use educt_semantics::fl::{self, Expr};
use educt_semantics::language::Language::Fl;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_transform::cid_machine;
use educt_transform::translate::embed::{self, Mode, Passing};
use recursive::recursive;

pub(super) const MUTANTS: &[Mutant] = &[
    Mutant {
        name: "embedding/call-by-value",
        description: "Every argument is evaluated at the call, needed or not",
        language: Fl,
        witness: "result = k(1, spin(0)); k(x, y) = x; spin(n) = spin(n)",
        evaluate: |program, meter| Passes { passing: all_values, ..SOUND }.run(program, meter),
    },
    Mutant {
        name: "embedding/either-branch",
        description: "A formal counts as needed if either branch of a conditional needs it",
        language: Fl,
        witness: "result = f(true, spin(0)); f(b, y) = if b then 1 else y; spin(n) = spin(n)",
        evaluate: |program, meter| Passes { passing: either_branch, ..SOUND }.run(program, meter),
    },
    Mutant {
        name: "embedding/two-candidates",
        description: "A dispatcher tells only two functions of its type apart",
        language: Fl,
        witness: "result = at(f) + at(g) + at(h); at(k) = k(0); f(x) = 1; g(x) = 2; h(x) = 4",
        evaluate: |program, meter| Passes { dispatch: two_candidates, ..SOUND }.run(program, meter),
    },
    Mutant {
        name: "embedding/reversed-dispatch",
        description: "A dispatcher passes its arguments on in reverse order",
        language: Fl,
        witness: "result = at(minus); at(k) = k(1, 2); minus(x, y) = x - y",
        evaluate: |program, meter| Passes { dispatch: reversed, ..SOUND }.run(program, meter),
    },
    Mutant {
        name: "embedding/globals-order",
        description: "The array of globals is sorted by name, but indexed in order of first use",
        language: Fl,
        witness: "result = f(0); f(x) = b - a; a = 1 + 1; b = 2 + 2",
        evaluate: |program, meter| Passes { target: sort_globals, ..SOUND }.run(program, meter),
    },
    Mutant {
        name: "embedding/indirect-globals",
        description: "A function that needs the globals only for its callees does not pass them on",
        language: Fl,
        witness: "result = f(0); f(x) = g(x); g(y) = a; a = 1 + 1",
        evaluate: |program, meter| Passes { target: drop_globals, ..SOUND }.run(program, meter),
    },
    Mutant {
        name: "embedding/one-promise",
        description: "The delayed arguments of one body share a name, as if it were an assignment",
        language: Fl,
        witness: "result = k(1 + 1, 0) + k(2 + 2, 0); k(x, b) = if b == 0 then x else 0",
        evaluate: |program, meter| Passes { target: share_promises, ..SOUND }.run(program, meter),
    },
];

struct Passes {
    /// Edits each expression of each dispatcher.
    dispatch: fn(&mut Expr),
    passing: fn(&fl::Program) -> Passing,
    /// Edits each function and the main body of the result.
    target: fn(&mut Term),
}

const SOUND: Passes = Passes { dispatch: |_| {}, passing: Passing::of, target: |_| {} };

impl Passes {
    fn run(self, program: &Program, meter: &Meter) -> Answer {
        let source = program.fl().ok_or_else(|| unsupported(program))?;
        if embed::refuse_lists(source).is_err() {
            return Ok(Limit::Fuel.into());
        }
        let rules = &mut Coverage::default();
        let first_order = embed::defunctionalise(source, rules);
        let first_order = edited(&first_order, source.definitions().len(), self.dispatch);
        let mut target = embed::encode(&first_order, &(self.passing)(&first_order), rules);
        target.operands.iter_mut().for_each(self.target);
        Ok(cid_machine::run(&cid::check(&target, &Default::default()).map_err(Error::from)?, meter))
    }
}

/// `program` with `edit` applied to each expression of its definitions from the `first` on.
fn edited(program: &fl::Program, first: usize, edit: fn(&mut Expr)) -> fl::Program {
    #[recursive]
    fn visit(e: &mut Expr, edit: fn(&mut Expr)) {
        edit(e);
        if let Expr::Op(_, operands, _) | Expr::Call(_, operands) = e {
            operands.iter_mut().for_each(|operand| visit(operand, edit));
        }
    }
    let mut definitions = program.definitions().to_vec();
    definitions[first..].iter_mut().for_each(|d| visit(&mut d.body, edit));
    fl::Program::new(program.signature().clone(), definitions, program.result())
}

fn all_values(program: &fl::Program) -> Passing {
    Passing(vec![Mode::Value; program.signature().names.len()])
}

/// The analysis is shown a strict operator in place of each conditional.
fn either_branch(program: &fl::Program) -> Passing {
    Passing::of(&edited(program, 0, |e| {
        if let Expr::Op(op @ Op::If, ..) = e {
            *op = Op::List;
        }
    }))
}

fn two_candidates(e: &mut Expr) {
    if let Expr::Op(Op::If, outer, _) = e
        && let Expr::Op(Op::If, inner, _) = &outer[2]
    {
        outer[2] = inner[1].clone();
    }
}

fn reversed(e: &mut Expr) {
    if let Expr::Call(_, arguments) = e {
        arguments.reverse();
    }
}

fn is_globals(term: &Term) -> bool {
    matches!(&term.form, Form::Name(name) if name == "globals")
}

fn sort_globals(item: &mut Term) {
    for statement in item.operands.iter_mut().filter(|part| part.form == Form::Equation) {
        if is_globals(&statement.operands[0]) {
            statement.operands[1].operands.sort_by_key(|global| match &global.form {
                Form::Name(name) => Some(name.clone()),
                _ => None,
            });
        }
    }
}

fn drop_globals(item: &mut Term) {
    if item.as_definition().is_some() && item.subterms().all(|e| e.form != Form::Select) {
        edit_each(item, &mut |e| {
            if is_globals(e) {
                *e = Term::constant(0);
            }
        });
    }
}

/// The promises of arguments are named `p` and a number.
fn share_promises(item: &mut Term) {
    let is_promise =
        |name: &str| name.strip_prefix('p').is_some_and(|number| number.parse::<u32>().is_ok());
    edit_each(item, &mut |e| match &mut e.form {
        Form::Name(name) if is_promise(name) => *name = "p0".into(),
        _ => {}
    });
}
