//! The meaning of FL and Iswum as they are written, with environments of names.
//!
//! Every other evaluator starts from a tree whose names `check` has resolved. This one starts from
//! the [`Term`] and uses nothing of `check`, so a campaign that compares them tests the resolvers.
//!
//! A program of FL is read as `result where … end`. No function returns a function, so a scope never
//! outlives the call that made it.

use crate::budget::Meter;
use crate::diagnostic::Origin;
use crate::names::Name;
use crate::outcome::{Bottom, Element};
use crate::syntax::{Form, Ident, Term};
use crate::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

crate::rules! {
    /// What a name turns out to mean.
    pub enum Lookup in "direct scopes" {
        Formal = "a formal",
        Definition = "a definition",
    }
}

/// The meaning of a well-formed program of FL or Iswum.
pub fn meaning(program: &Term, meter: &Meter) -> Element {
    let interpreter = Interpreter { meter, positions: RefCell::default() };
    match program.operands.as_slice() {
        [main] if main.as_definition().is_none() => interpreter.evaluate(main, None),
        definitions => interpreter.clause(program, &Term::name("result"), definitions, None),
    }
}

struct Interpreter<'m> {
    meter: &'m Meter,
    /// The names that each clause or definition binds, by its address, so that they are listed once.
    positions: RefCell<FxHashMap<*const Term, Positions>>,
}

type Positions = Rc<FxHashMap<Name, usize>>;

type Environment<'a> = Option<&'a Scope<'a>>;

struct Scope<'a> {
    outer: Environment<'a>,
    positions: Positions,
    bindings: Bindings<'a>,
}

enum Bindings<'a> {
    Definitions(&'a [Term], &'a [Slot]),
    Arguments(&'a [Closure<'a>]),
}

/// What a name stands for: a definition or an argument, and the environment where that is written.
#[derive(Clone, Copy)]
struct Closure<'a> {
    term: &'a Term,
    environment: Environment<'a>,
    slot: &'a Slot,
}

/// The value of a closure without formals, which is computed when it is first needed.
#[derive(Default)]
struct Slot {
    begun: Cell<bool>,
    value: OnceCell<Value>,
}

impl Interpreter<'_> {
    #[recursive]
    fn evaluate(&self, term: &Term, environment: Environment<'_>) -> Element {
        let _frame = self.meter.frame()?;
        match (&term.form, term.operands.as_slice()) {
            (Form::Const(c), _) => Ok(c.clone()),
            (Form::Op(op), operands) => {
                let operand = |e: &Term| self.evaluate(e, environment);
                op.interpret(operands, Origin(term.span), self.meter, operand)
            }
            (Form::Name(x), _) => self.force(x, self.look_up(x, environment)?),
            (Form::Call(f), actuals) => self.call(f, actuals, environment),
            (Form::Where, [subject, definitions @ ..]) => {
                self.clause(term, subject, definitions, environment)
            }
            _ => unreachable!("the program is one of FL or Iswum"),
        }
    }

    /// The innermost binding of `name`. The definitions of a clause are inside its own scope.
    fn look_up<'a>(&self, name: &Name, mut at: Environment<'a>) -> Result<Closure<'a>, Bottom> {
        let mut passed = 0;
        while let Some(scope) = at {
            if let Some(&i) = scope.positions.get(name) {
                self.meter.spend(passed / 4)?;
                return Ok(match scope.bindings {
                    Bindings::Arguments(arguments) => {
                        self.meter.fire(Lookup::Formal);
                        arguments[i]
                    }
                    Bindings::Definitions(definitions, slots) => {
                        self.meter.fire(Lookup::Definition);
                        Closure { term: &definitions[i], environment: at, slot: &slots[i] }
                    }
                });
            }
            (at, passed) = (scope.outer, passed + 1);
        }
        Err(Bottom::unbound(name))
    }

    fn force(&self, name: &Name, Closure { term, environment, slot }: Closure<'_>) -> Element {
        if let Some(value) = slot.value.get() {
            return Ok(value.clone());
        }
        // ⊥ ends the whole evaluation, so a slot that was begun and has no value is still in progress.
        if slot.begun.replace(true) {
            return Err(Bottom::cycle(name));
        }
        let body = term.as_definition().map_or(term, |(_, body)| body);
        let value = self.evaluate(body, environment)?;
        Ok(slot.value.get_or_init(|| value).clone())
    }

    /// The body is read where the function is defined, and each actual where the call is.
    fn call(&self, f: &Name, actuals: &[Term], caller: Environment<'_>) -> Element {
        let callee = self.look_up(f, caller)?;
        let (head, body) = callee.term.as_definition().ok_or_else(|| Bottom::unbound(f))?;
        self.with_slots(actuals.len(), |slots| {
            let argument = |(term, slot)| {
                let delayed = Closure { term, environment: caller, slot };
                // A name is passed as what it stands for, which may be a function.
                match &term.form {
                    Form::Name(x) => self.look_up(x, caller).unwrap_or(delayed),
                    _ => delayed,
                }
            };
            let arguments: Vec<_> = actuals.iter().zip(slots).map(argument).collect();
            let scope = Scope {
                outer: callee.environment,
                positions: self.positions(callee.term, head.formals.iter()),
                bindings: Bindings::Arguments(&arguments),
            };
            self.evaluate(body, Some(&scope))
        })
    }

    fn clause(
        &self,
        clause: &Term,
        subject: &Term,
        definitions: &[Term],
        outer: Environment<'_>,
    ) -> Element {
        let names = definitions.iter().filter_map(Term::as_definition).map(|(head, _)| &head.name);
        let positions = self.positions(clause, names);
        self.with_slots(definitions.len(), |slots| {
            let bindings = Bindings::Definitions(definitions, slots);
            self.evaluate(subject, Some(&Scope { outer, positions, bindings }))
        })
    }

    fn positions<'t>(&self, binder: &Term, names: impl Iterator<Item = &'t Ident>) -> Positions {
        let list = || Rc::new(names.map(|name| name.text.clone()).zip(0..).collect());
        self.positions.borrow_mut().entry(binder).or_insert_with(list).clone()
    }

    fn with_slots(&self, count: usize, inside: impl FnOnce(&[Slot]) -> Element) -> Element {
        let bytes = (count * (size_of::<Slot>() + size_of::<Closure<'_>>())) as u64;
        self.meter.spend(count as u64 / 4)?;
        self.meter.allocate(bytes)?;
        let element = inside(&(0..count).map(|_| Slot::default()).collect::<Vec<_>>());
        self.meter.release(bytes);
        element
    }
}
