//! Lambda lifting: every definition moves to the top, and takes as extra formals those of the
//! enclosing functions that it needs. The result is a first-order program of FL.
//!
//! A nullary local that needs a formal becomes a function, so its uses no longer share one value.

use super::levels::{Levels, Renaming};
use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::Checked;
use educt_semantics::fl;
use educt_semantics::il::{Signature, Type};
use educt_semantics::iswum::{Expr, Program};
use educt_semantics::limits::{Limits, exceeded_overall};
use educt_semantics::names::Var;
use recursive::recursive;

educt_semantics::rules! {
    /// What lifting does to a definition.
    pub enum Lift in "lambda lifting" {
        Closed = "needs no formal",
        Function = "function gains formals",
        Nullary = "nullary becomes a function",
    }
}

/// For each variable, the formals of enclosing functions that its definition needs, by itself or
/// through other definitions.
#[doc(hidden)]
pub struct Captures(pub Vec<Vec<Var>>);

/// A program of FL, and the rules that made it.
#[derive(Clone, Debug)]
pub struct Lifted {
    /// The program.
    pub target: fl::Program,
    /// The rules that were used.
    pub rules: Coverage,
}

/// The program as one of FL. It is refused only if the result would be huge.
pub fn lift(program: &Program, limits: &Limits) -> Checked<Lifted> {
    Ok(lift_with(program, &Captures::of(program, limits)?))
}

impl Captures {
    /// Follows each formal from its uses back through the definitions that lead to them, as far as
    /// its own function.
    pub fn of(program: &Program, limits: &Limits) -> Checked<Self> {
        let definitions = Levels::of(program).definitions;
        let mut users = vec![Vec::new(); program.names().len()];
        let mut pending = Vec::new();
        for d in &definitions {
            pending.push(&d.body);
            while let Some(e) = pending.pop() {
                pending.extend(e.operands());
                if let Expr::Var(v) | Expr::Call(v, _) = e {
                    users[v.index()].push(d.f);
                }
            }
        }
        let mut captures = vec![Vec::new(); users.len()];
        let (mut extra, mut needy) = (0, Vec::new());
        for (owner, x) in definitions.iter().flat_map(|d| d.formals.iter().map(|&x| (d.f, x))) {
            needy.extend_from_slice(&users[x.index()]);
            while let Some(f) = needy.pop() {
                if f != owner && captures[f.index()].last() != Some(&x) {
                    captures[f.index()].push(x);
                    needy.extend_from_slice(&users[f.index()]);
                    extra += 1 + users[f.index()].len();
                }
            }
            // Each use of a definition passes all that it captures, which can be cubic in the source.
            if extra > limits.translation_size {
                let what = "the number of arguments that lambda lifting adds";
                return Err(exceeded_overall(
                    what,
                    limits.translation_size,
                    "--max-translation-size",
                ));
            }
        }
        Ok(Self(captures))
    }
}

/// Lifts with the given analysis. The captured formals come after a function's own.
#[doc(hidden)]
pub fn lift_with(program: &Program, Captures(captures): &Captures) -> Lifted {
    let levels = Levels::of(program);
    let mut lifter = Lifter { renaming: levels.renaming(program), captures };
    let result = lifter.renaming.result;
    let body = lifter.expression(program.main());
    let mut definitions = vec![fl::Definition { f: result, formals: Vec::new(), body }];
    let mut rules = Coverage::default();
    for d in &levels.definitions {
        let captured = &captures[d.f.index()];
        rules.insert(match (captured.is_empty(), d.formals.is_empty()) {
            (true, _) => Lift::Closed,
            (false, true) => Lift::Nullary,
            (false, false) => Lift::Function,
        });
        // FL's formals are all distinct, so each definition gets its own copies.
        let originals: Vec<_> = captured.iter().map(|&x| lifter.renaming.refresh(x)).collect();
        let formals = d.formals.iter().chain(captured).map(|&x| lifter.renaming.of(x)).collect();
        let (f, body) = (lifter.renaming.of(d.f), lifter.expression(&d.body));
        definitions.push(fl::Definition { f, formals, body });
        captured.iter().zip(originals).for_each(|(&x, old)| lifter.renaming.restore(x, old));
    }
    let names = lifter.renaming.names;
    let mut types = vec![Type::GROUND; names.len()];
    for d in &definitions {
        types[d.f.index()] = Type::function(vec![Type::GROUND; d.formals.len()]);
    }
    Lifted { target: fl::Program::new(Signature { names, types }, definitions, result), rules }
}

struct Lifter<'a> {
    renaming: Renaming,
    captures: &'a [Vec<Var>],
}

impl Lifter<'_> {
    #[recursive]
    fn expression(&self, e: &Expr) -> fl::Expr {
        let operands = e.operands().iter().map(|operand| self.expression(operand));
        match e {
            Expr::Const(c) => fl::Expr::Const(c.clone()),
            Expr::Op(op, _, origin) => fl::Expr::Op(*op, operands.collect(), *origin),
            Expr::Where(subject, _) => self.expression(subject),
            Expr::Var(v) if self.captures[v.index()].is_empty() => self.variable(v),
            Expr::Var(f) | Expr::Call(f, _) => {
                let captured = self.captures[f.index()].iter().map(|x| self.variable(x));
                fl::Expr::Call(self.renaming.of(*f), operands.chain(captured).collect())
            }
        }
    }

    fn variable(&self, v: &Var) -> fl::Expr {
        fl::Expr::Var(self.renaming.of(*v))
    }
}
