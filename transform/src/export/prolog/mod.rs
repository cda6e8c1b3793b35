//! Cid as a stand-alone program for SWI-Prolog, whose coroutines, rational trees and arithmetic then
//! serve as an outside witness.
//!
//! The output is ASCII. Of the source's text, only letters and digits reach it unescaped.

mod text;

use educt_semantics::cid::{Body, Expr, Func, Function, Kind, Program};
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use std::collections::BTreeSet;
use text::{constant, word};

const RUNTIME: &str = include_str!("runtime.pl");

/// A file that prints the outcome of `program` when `swipl` runs it.
pub fn export(program: &Program) -> String {
    let mut writer =
        Writer { program, names: &program.main.names, text: RUNTIME.to_owned(), numbered: 0 };
    writer.body("program(Result)", &program.main);
    for (f, Function { body, .. }) in (0..).map(Func).zip(&program.functions) {
        let formal = variable(&body.names, Function::FORMAL);
        writer.body(&format!("{}({formal}, Result)", writer.predicate(f)), body);
    }
    writer.text
}

fn variable(names: &Names, x: Var) -> String {
    format!("V{}_{}", x.0, word(&names[x]))
}

struct Writer<'p> {
    program: &'p Program,
    /// The variables of the body being written.
    names: &'p Names,
    text: String,
    /// How many temporaries and conditionals there are so far.
    numbered: usize,
}

/// The body of a clause.
#[derive(Default)]
struct Goals {
    goals: Vec<String>,
    mentioned: BTreeSet<Var>,
}

impl<'p> Writer<'p> {
    fn predicate(&self, f: Func) -> String {
        format!("def{}_{}", f.0, word(&self.program.functions[f.index()].name))
    }

    fn body(&mut self, head: &str, body: &'p Body) {
        self.names = &body.names;
        let mut goals = Goals::default();
        for definition in &body.definitions {
            let x = self.mention(definition.variable, &mut goals);
            self.equate(&x, &definition.expression, &mut goals);
        }
        self.equate("Result", &body.result, &mut goals);
        self.text += &format!("\n{head} :-\n    {}.\n", goals.goals.join(",\n    "));
    }

    /// Adds the goals for `x = e`.
    #[recursive]
    fn equate(&mut self, x: &str, e: &Expr, goals: &mut Goals) {
        let goal = match &e.kind {
            Kind::Const(_) | Kind::Var(_) | Kind::Elements(_) => {
                format!("{x} = {}", self.term(e, goals))
            }
            Kind::Op(op, both) => {
                format!("operate('{}', {}, {x})", op.symbol(), self.terms(&**both, goals))
            }
            Kind::Array(size) => format!("allocate({}, {x})", self.term(size, goals)),
            Kind::Select(both) => format!("element({}, {x})", self.terms(&**both, goals)),
            Kind::Apply(f, argument) => {
                format!("later({}({}, {x}))", self.predicate(*f), self.term(argument, goals))
            }
            Kind::Cond(all) => self.conditional(x, all, goals),
        };
        goals.goals.push(goal);
    }

    /// A conditional is a predicate of its own, which is called once the test has a value.
    fn conditional(&mut self, x: &str, [test, yes, no]: &[Expr; 3], goals: &mut Goals) -> String {
        let (name, test) = (self.number("if"), self.term(test, goals));
        let [yes, no] = [yes, no].map(|branch| {
            let mut goals = Goals::default();
            self.equate("Result", branch, &mut goals);
            goals
        });
        let shared = &yes.mentioned | &no.mentioned;
        let shared: Vec<_> = shared.into_iter().map(|x| self.mention(x, goals)).collect();
        // SWI-Prolog bounds the arity of a predicate but not of a term, so they travel in one.
        let shared = format!("shared({})", shared.join(", "));
        self.text += "\n";
        for (truth, Goals { goals, .. }) in [(true, yes), (false, no)] {
            let goals = goals.join(",\n    ");
            self.text += &format!("{name}({truth}, {shared}, Result) :- !,\n    {goals}.\n");
        }
        self.text += &format!("{name}(_, _, _).\n");
        format!("freeze({test}, {name}({test}, {shared}, {x}))")
    }

    /// A term for the value of `e`.
    fn term(&mut self, e: &Expr, goals: &mut Goals) -> String {
        match &e.kind {
            Kind::Const(c) => constant(c),
            Kind::Var(x) => self.mention(*x, goals),
            Kind::Elements(all) => {
                let all: Vec<_> = all.iter().map(|&x| self.mention(x, goals)).collect();
                format!("a({})", all.join(", "))
            }
            _ => {
                let temporary = self.number("T");
                self.equate(&temporary, e, goals);
                temporary
            }
        }
    }

    fn terms(&mut self, all: &[Expr], goals: &mut Goals) -> String {
        all.iter().map(|e| self.term(e, goals)).collect::<Vec<_>>().join(", ")
    }

    fn mention(&self, x: Var, goals: &mut Goals) -> String {
        goals.mentioned.insert(x);
        variable(self.names, x)
    }

    fn number(&mut self, stem: &str) -> String {
        self.numbered += 1;
        format!("{stem}{}", self.numbered)
    }
}
