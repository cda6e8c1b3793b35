//! From surface syntax to a first-order program whose names are resolved (§1).

use super::{Definition, Expr, Place, Program};
use crate::diagnostic::{Checked, Diagnostic, Origin, Span, counted};
use crate::language::Language;
use crate::limits::{Limits, Strictness, exceeded};
use crate::names::{Names, Var};
use crate::syntax::{Form, Head, Ident, Term};
use crate::tree::Operands;
use recursive::recursive;
use rustc_hash::FxHashMap;

/// A translation writes a γ for each level between a use and its definition, so its size is bounded
/// by bounding their total, to this many times the limit on nesting.
const REACH_PER_NESTING: usize = 200;

/// Checks a program of Iswum. A free nullary name becomes an input.
pub fn check(term: &Term, strictness: Strictness, limits: &Limits) -> Checked<Program> {
    let [main] = term.operands.as_slice() else {
        return Err(Diagnostic::at(term.span, "an Iswum program is one expression"));
    };
    let most_reach = limits.nesting.saturating_mul(REACH_PER_NESTING);
    let mut checker = Checker { strictness, most_reach, ..Checker::default() };
    let main = checker.body(main)?;
    if strictness == Strictness::Strict {
        checker.refuse_reused_names()?;
    }
    let Checker { names, variables, .. } = checker;
    let (places, origins) = variables.iter().map(|v| (v.place, Origin(v.span))).unzip();
    Ok(Program { names, places, origins, main })
}

struct Variable {
    place: Option<Place>,
    span: Span,
    arity: usize,
    /// What its name means outside its scope.
    shadowed: Option<Var>,
}

#[derive(Default)]
struct Checker<'t> {
    strictness: Strictness,
    names: Names,
    variables: Vec<Variable>,
    visible: FxHashMap<&'t str, Var>,
    /// How many scopes are open.
    scope: u32,
    /// The scopes between each use so far and its binder, in total.
    reach: usize,
    most_reach: usize,
}

impl<'t> Checker<'t> {
    /// A program or the right side of a function's definition, where §1 allows a where-clause.
    #[recursive]
    fn body(&mut self, term: &'t Term) -> Checked<Expr> {
        let (Form::Where, [subject, written @ ..]) = (&term.form, term.operands.as_slice()) else {
            return self.simple(term);
        };
        let written = written.iter().map(Term::expect_definition).collect::<Checked<Vec<_>>>()?;
        let binders = written.iter().map(|(head, _)| (&head.name, head.formals.len()));
        self.scoped(binders, |checker, locals| {
            let subject = checker.body(subject)?;
            let definitions = written.iter().zip(locals);
            let definitions =
                definitions.map(|(&(head, body), f)| checker.definition(f, head, body));
            Ok(Expr::Where(subject.into(), definitions.collect::<Checked<_>>()?))
        })
    }

    fn definition(&mut self, f: Var, head: &'t Head, body: &'t Term) -> Checked<Definition> {
        if !head.formals.is_empty() {
            head.check_formals()?;
            return self.scoped(head.formals.iter().map(|x| (x, 0)), |checker, formals| {
                Ok(Definition { f, body: checker.body(body)?, formals })
            });
        }
        if body.form == Form::Where && self.strictness == Strictness::Strict {
            let message = format!("a where-clause defines the nullary `{}`", head.name.text);
            return Err(Diagnostic::at(head.name.span, message).hint(CLAUSES));
        }
        Ok(Definition { f, formals: Vec::new(), body: self.body(body)? })
    }

    #[recursive]
    fn simple(&mut self, term: &'t Term) -> Checked<Expr> {
        match (&term.form, term.operands.len()) {
            (Form::Const(c), 0) => Ok(Expr::Const(c.clone())),
            (Form::Name(v), 0) => Ok(Expr::Var(self.variable(v, term)?)),
            (Form::Op(op), n) if op.arity().is_none_or(|arity| arity == n) => {
                Ok(Expr::Op(*op, self.operands(term)?, Origin(term.span)))
            }
            (Form::Call(f), 1..) => Ok(Expr::Call(self.variable(f, term)?, self.operands(term)?)),
            (Form::Where, 1..) => match self.strictness {
                Strictness::Lenient => self.body(term),
                Strictness::Strict => {
                    Err(Diagnostic::at(term.span, "a where-clause is an operand").hint(CLAUSES))
                }
            },
            _ => Err(term.misplaced(Language::Iswum)),
        }
    }

    fn operands(&mut self, term: &'t Term) -> Checked<Operands<Expr>> {
        let mut operands = Vec::with_capacity(term.operands.len());
        for operand in &term.operands {
            operands.push(self.simple(operand)?);
        }
        Ok(operands.into())
    }

    /// Runs `inside` with these names, of these arities, bound in a new scope.
    fn scoped<T>(
        &mut self,
        binders: impl Iterator<Item = (&'t Ident, usize)> + Clone,
        inside: impl FnOnce(&mut Self, Vec<Var>) -> Checked<T>,
    ) -> Checked<T> {
        self.scope += 1;
        let first = self.variables.len();
        let bound = binders.clone().zip(0..).map(|((name, arity), position)| {
            let place = Some(Place { scope: self.scope, position });
            let var = self.introduce(&name.text, name.span, arity, place);
            match self.variables[var.index()].shadowed {
                Some(twin) if twin.index() >= first => {
                    Err(name.defined_twice(self.variables[twin.index()].span))
                }
                _ => Ok(var),
            }
        });
        let bound = bound.collect::<Checked<_>>()?;
        let checked = inside(self, bound);
        for ((name, _), variable) in binders.zip(&self.variables[first..]) {
            match variable.shadowed {
                Some(outer) => self.visible.insert(&name.text, outer),
                None => self.visible.remove(name.text.as_str()),
            };
        }
        self.scope -= 1;
        checked
    }

    fn introduce(&mut self, name: &'t str, span: Span, arity: usize, place: Option<Place>) -> Var {
        let var = self.names.fresh(name);
        let shadowed = self.visible.insert(name, var);
        self.variables.push(Variable { place, span, arity, shadowed });
        var
    }

    /// The variable that `name` means in `usage`, which is the name alone or a call of it.
    fn variable(&mut self, name: &'t str, usage: &Term) -> Checked<Var> {
        let (given, span) = (usage.operands.len(), usage.span);
        let var = match self.visible.get(name) {
            Some(&var) => var,
            None if given == 0 => self.introduce(name, span, 0, None),
            None => {
                let error = Diagnostic::at(span, format!("the function `{name}` is not defined"));
                return Err(error.suggest(name, self.visible.keys().copied().chain(["hd", "tl"])));
            }
        };
        let variable = &self.variables[var.index()];
        if variable.arity != given {
            return Err(wrong_arity(name, variable, given, span));
        }
        self.reach += (self.scope - variable.place.map_or(0, |place| place.scope)) as usize;
        if self.reach > self.most_reach {
            let what = "the total number of scopes between uses and their definitions";
            return Err(exceeded(span, what, self.most_reach, "--max-nesting"));
        }
        Ok(var)
    }

    fn refuse_reused_names(&self) -> Checked<()> {
        let spans = self.variables.iter().map(|variable| variable.span);
        let rule = "`--strict` wants each name used for one thing in the whole program (§1)";
        self.names.refuse_reuse(spans).map_err(|error| error.hint(rule))
    }
}

const CLAUSES: &str =
    "`--strict` allows a where-clause only around the program or a function's body (§1)";

fn wrong_arity(name: &str, variable: &Variable, given: usize, span: Span) -> Diagnostic {
    let takes = counted(variable.arity, "argument");
    let (message, hint) = match (variable.arity, given) {
        (0, _) => (
            format!("`{name}` is called, but it is not a function"),
            "Iswum is first-order (§1): a formal or a nullary variable is a value",
        ),
        (_, 0) => (
            format!("the function `{name}` is used as a value, but it takes {takes}"),
            "Iswum is first-order (§1): a function can only be called. FL can pass one",
        ),
        _ => (
            format!("`{name}` takes {takes}, but it is given {given}"),
            "give it one argument for each formal",
        ),
    };
    Diagnostic::at(span, message).label(variable.span, "introduced here").hint(hint)
}
