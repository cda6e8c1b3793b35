//! Full abstraction made useful (Jagadeesan, Pingali and Panangaden 1991, Theorem 3): where the
//! denotations of two Cid expressions differ, a context tells the two apart when it runs.

mod context;
mod search;

pub(crate) use context::Context;
pub(crate) use search::{Difference, Search};

use crate::Program;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::chain::Approximant;
use educt_semantics::cid::closure::{self, Image, Point};
use educt_semantics::cid::{self, Body, Function};
use educt_semantics::language::Language;
use educt_semantics::names::{Name, numbered};
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashSet;

/// ℰ⟦body⟧ at a point. A law puts a faulty one in its place to show that it can fail.
pub(crate) type Meaning = fn(&[Function], &Body, &Point, Budget) -> Image;

/// The closure semantics.
pub(crate) fn meaning(functions: &[Function], body: &Body, point: &Point, budget: Budget) -> Image {
    closure::meaning(functions, body, Approximant::Limit, point, &Meter::new(budget))
}

/// Whether nothing of `point` is elided, as the depths of an infinite array are.
pub(crate) fn is_whole(point: &Point) -> bool {
    point.components().all(|value| value.elided_at().is_none())
}

/// Two expressions, each made the body of a function of the variables that a context may touch.
pub(crate) struct Pair {
    /// Those variables.
    pub(crate) shared: Vec<Name>,
    /// The name of that function.
    pub(crate) hole: Name,
    /// Each expression's `def`s, that function the last.
    definitions: [Vec<Term>; 2],
    /// Every name in either program.
    taken: FxHashSet<Name>,
}

/// The variables of the main body that a program's text names.
fn variables(program: &Program) -> Vec<Name> {
    let written: FxHashSet<&Name> =
        main(program).subterms().filter_map(|t| t.form.variable()).collect();
    let names = &core(program).main.names;
    names.vars().map(|x| &names[x]).filter(|name| written.contains(name)).cloned().collect()
}

fn main(program: &Program) -> &Term {
    let mut items = program.syntax().operands.iter();
    items.find(|item| item.as_definition().is_none()).expect("a Cid program has a main expression")
}

impl Pair {
    /// The variables that either main expression uses and has no statement `x = e` for.
    pub(crate) fn free_variables(programs: [&Program; 2]) -> Vec<Name> {
        let mut free = Vec::new();
        for program in programs {
            let equations = main(program).subterms().filter(|term| term.form == Form::Equation);
            let defined: FxHashSet<_> =
                equations.filter_map(|term| term.operands[0].form.variable()).collect();
            free.extend(variables(program).into_iter().filter(|x| !defined.contains(x)));
        }
        let mut seen = FxHashSet::default();
        free.retain(|x| seen.insert(x.clone()));
        free
    }

    /// Whether `name` is a variable of either main expression.
    pub(crate) fn has_variable(programs: [&Program; 2], name: &Name) -> bool {
        programs.iter().any(|program| variables(program).contains(name))
    }

    /// The main expressions of two Cid programs. Their other variables are their own.
    pub(crate) fn new(programs: [&Program; 2], shared: Vec<Name>) -> Self {
        let names =
            programs.iter().flat_map(|program| program.syntax().subterms()).filter_map(|term| {
                term.as_definition().map(|(head, _)| &head.name.text).or(term.form.variable())
            });
        let taken = names.cloned().collect();
        let mut pair =
            Self { shared, hole: Name::default(), definitions: Default::default(), taken };
        let hole = pair.unused("hole").next();
        pair.hole = hole.unwrap_or_default();
        pair.definitions = programs.map(|program| {
            // A formal would capture a name that this program has only inside a loop.
            let (own, mut spare) =
                (FxHashSet::from_iter(variables(program)), pair.unused("unused"));
            let wanted = pair.shared.iter().map(|x| own.get(x).cloned());
            let wanted = wanted.chain(pair.shared.is_empty().then_some(None));
            let formals: Vec<_> = wanted.filter_map(|x| x.or_else(|| spare.next())).collect();
            let hole = Term::define(pair.hole.clone(), formals, main(program).clone());
            let functions =
                program.syntax().operands.iter().filter(|item| item.as_definition().is_some());
            functions.cloned().chain([hole]).collect()
        });
        pair
    }

    /// `stem`, `stem1`, `stem2` and so on, less those that either program has.
    fn unused(&self, stem: &'static str) -> impl Iterator<Item = Name> {
        let names = [Name::from(stem)].into_iter().chain((1..).map(move |i| numbered(stem, i)));
        names.filter(|name| !self.taken.contains(name))
    }

    /// What stands for either expression in a context.
    fn call(&self) -> Term {
        let none = self.shared.is_empty().then(|| Term::constant(0));
        let arguments: Vec<_> = self.shared.iter().cloned().map(Term::name).chain(none).collect();
        Term::call(self.hole.clone(), arguments)
    }

    /// The programs that put each expression into the hole of `main`.
    fn fill(&self, main: &Term) -> [Program; 2] {
        self.definitions.each_ref().map(|definitions| {
            let items: Vec<_> = definitions.iter().chain([main]).cloned().collect();
            let program = Program::from_syntax(Term::new(Form::Program, items), Language::Cid);
            program.expect("a main expression is as good a body for a function")
        })
    }
}

/// The core of a program that is known to be in Cid.
pub(crate) fn core(program: &Program) -> &cid::Program {
    program.cid().expect("a Cid program has a core")
}
