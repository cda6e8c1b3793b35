//! Prints a program of the core language.

use super::core::{Arm, Definition, Expr, Program, variables};
use educt_semantics::haskell::syntax::Node;
use educt_semantics::haskell::types::Con;
use educt_semantics::haskell::zoil::Spelling;
use educt_semantics::names::{Names, Var};
use educt_semantics::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::FxHashSet;

impl Program {
    /// Distinct names for the variables that it binds. Those that a stage has dropped take none.
    fn spellings(&self) -> Names {
        let mut bound = FxHashSet::default();
        for Definition { name, formals, body } in &self.definitions {
            bound.extend(formals.iter().chain([name]).copied());
            body.parts().for_each(|e| e.binders(&mut bound));
        }
        let mut names = Names::default();
        for x in self.names.vars() {
            names.fresh(if bound.contains(&x) { self.names[x].as_str() } else { "" });
        }
        names.distinct()
    }

    /// The program in Haskell's notation, for reading.
    pub fn to_term(&self) -> Term {
        let (names, mut all) = (self.spellings(), Spelling(&self.data).declarations(&self.output));
        all.extend(self.definitions.iter().map(|Definition { name, formals, body }| {
            let parts =
                variables(formals).map(|x| self.term(&x, &names)).chain([self.term(body, &names)]);
            Node::Clause(names[*name].clone()).of(Vec::from_iter(parts))
        }));
        Term::new(Form::Program, all)
    }

    #[recursive]
    fn term(&self, e: &Expr, names: &Names) -> Term {
        let (term, spelling) = (|e: &Expr| self.term(e, names), Spelling(&self.data));
        let name = |x: &Var| Spelling::call(names[*x].clone(), []);
        let constructed = |k: Con, fields: Vec<Term>| match k {
            Con::CONS => Node::Infix(":".into()).of(fields),
            _ if self.data[k].data.is_tuple() && !fields.is_empty() => Node::Tuple.of(fields),
            _ => Spelling::applied(spelling.constructor(k), fields),
        };
        match e {
            Expr::Var(x) => name(x),
            Expr::Literal(scalar) => Spelling::literal(scalar),
            Expr::Primitive(primitive, operands, _) => {
                Spelling::call(primitive.to_string(), operands.iter().map(term))
            }
            Expr::Error(None, _) => Spelling::call("undefined", []),
            Expr::Error(Some(e), _) => Spelling::call("error", [term(e)]),
            Expr::Construct(k, fields) => constructed(*k, fields.iter().map(term).collect()),
            Expr::Call(f, arguments, _) => Spelling::applied(name(f), arguments.iter().map(term)),
            Expr::Apply(f, arguments, _) => Spelling::applied(term(f), arguments.iter().map(term)),
            Expr::Lambda(xs, e) => {
                Node::Lambda.of(Vec::from_iter(xs.iter().map(name).chain([term(e)])))
            }
            Expr::Let(all, e) => {
                let all = all.iter().map(|(x, e)| Node::Clause(names[*x].clone()).of([term(e)]));
                Node::Let.of(Vec::from_iter([term(e)].into_iter().chain(all)))
            }
            Expr::Case(e, arms) => {
                let arms = arms.iter().map(|Arm { constructor, fields, body }| {
                    let pattern =
                        constructor.map(|k| constructed(k, fields.iter().map(name).collect()));
                    Node::Alternative.of([pattern.unwrap_or(Node::Wildcard.of([])), term(body)])
                });
                Node::Case.of(Vec::from_iter([term(e)].into_iter().chain(arms)))
            }
        }
    }
}
