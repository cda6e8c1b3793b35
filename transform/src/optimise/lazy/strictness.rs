//! Strictness analysis. A formal or a local is strict if its function or its body is ⊥ whenever it is,
//! and the pass says so with a `seq` at the start.
//!
//! Only the outermost constructor is ever computed early, and a constructor needs none of its
//! fields, so partly defined data stays as it is. `seq`, a bang and a strict field are each a `case`.

use super::{Optimisation, graph, joins, places};
use crate::translate::generalised::core::{Arm, Definition, Expr, Program};
use educt_semantics::budget::Meter;
use educt_semantics::names::Var;
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each formal, whether it is among those that the function starts by computing with `seq`.
pub fn strict_formals(Definition { formals, body, .. }: &Definition) -> Vec<bool> {
    let (mut strict, mut body) = (vec![false; formals.len()], body);
    while let Expr::Case(e, arms) = body
        && let (Expr::Var(x), [Arm { constructor: None, body: rest, .. }]) = (&**e, arms.as_slice())
        && let Some(i) = formals.iter().position(|formal| formal == x)
    {
        (strict[i], body) = (true, rest);
    }
    strict
}

/// The variables that an expression needs if it has a value. `None` if it never has one.
type Needs = Option<FxHashSet<Var>>;

fn both(a: Needs, b: Needs) -> Needs {
    let (a, b) = (a?, b?);
    let (mut larger, smaller) = if a.len() < b.len() { (b, a) } else { (a, b) };
    larger.extend(smaller);
    Some(larger)
}

fn either(a: Needs, b: Needs) -> Needs {
    match (a, b) {
        (Some(a), Some(b)) => Some(&a & &b),
        (a, b) => a.or(b),
    }
}

#[derive(Default)]
struct Analysis {
    /// Which formals each function needs. One that is not here is not yet known to return.
    functions: FxHashMap<Var, Vec<bool>>,
    /// What the definition of each local needs.
    locals: FxHashMap<Var, Needs>,
    strict_locals: FxHashSet<Var>,
}

pub(super) fn run(program: &mut Program, meter: &Meter) {
    let mut analysis = Analysis::default();
    graph(program, &places(program)).fixpoint(&mut |place| {
        let Definition { name, formals, body } = &program.definitions[place];
        analysis.locals.clear();
        let Some(needs) = analysis.needs(body) else { return false };
        let strict = Vec::from_iter(formals.iter().map(|x| needs.contains(x)));
        analysis.functions.insert(*name, strict.clone()) != Some(strict)
    });
    for definition in &mut program.definitions {
        // A jump is cheaper still, and computing it first would cost a loop its tail call.
        let joins = joins(&definition.body);
        definition.body.walk(|e| {
            if let Expr::Let(definitions, body) = e
                && let [(x, value)] = definitions.as_slice()
                && analysis.strict_locals.contains(x)
                && !joins.contains(x)
                && !matches!(value, Expr::Construct(..))
                && !matches!(&**body, Expr::Case(e, _) if matches!(**e, Expr::Var(y) if y == *x))
            {
                meter.fire(Optimisation::StrictLocal);
                **body = Expr::Var(*x).seq(body.take());
            }
        });
        let Some(strict) = analysis.functions.get(&definition.name) else { continue };
        if *strict != strict_formals(definition) {
            meter.fire(Optimisation::StrictFormal);
            for (&x, _) in
                definition.formals.iter().zip(strict).filter(|(_, strict)| **strict).rev()
            {
                definition.body = Expr::Var(x).seq(definition.body.take());
            }
        }
    }
}

impl Analysis {
    /// It visits lazy parts too, for the `let`s inside them.
    #[recursive]
    fn needs(&mut self, e: &Expr) -> Needs {
        let nothing = Some(FxHashSet::default());
        match e {
            Expr::Var(x) => both(
                Some(FxHashSet::from_iter([*x])),
                self.locals.get(x).cloned().unwrap_or(nothing),
            ),
            Expr::Literal(_) => nothing,
            Expr::Error(..) => None,
            Expr::Primitive(_, operands, _) => {
                operands.iter().map(|e| self.needs(e)).fold(nothing, both)
            }
            Expr::Construct(_, fields) => {
                fields.iter().for_each(|e| _ = self.needs(e));
                nothing
            }
            Expr::Call(f, arguments, _) => {
                let needs = Vec::from_iter(arguments.iter().map(|e| self.needs(e)));
                let strict =
                    needs.into_iter().zip(self.functions.get(f)?).filter(|(_, strict)| **strict);
                strict.map(|(needs, _)| needs).fold(nothing, both)
            }
            Expr::Case(e, arms) => {
                both(self.needs(e), arms.iter().map(|arm| self.needs(&arm.body)).fold(None, either))
            }
            Expr::Let(definitions, body) => {
                for (x, e) in definitions {
                    let needs = self.needs(e);
                    self.locals.insert(*x, needs);
                }
                let needs = self.needs(body);
                for (x, _) in definitions {
                    match &needs {
                        Some(needs) if needs.contains(x) => self.strict_locals.insert(*x),
                        _ => self.strict_locals.remove(x),
                    };
                }
                needs
            }
            Expr::Apply(..) | Expr::Lambda(..) => unreachable!("the program is first-order"),
        }
    }
}
