//! The values that a run gives each node, so that a cut can put the right constant in its place.
//!
//! This is a guide and no semantics: it goes on past ⊥, and knows of Cid only the equations that read
//! as definitions. Where it is wrong, a candidate is wasted.

use super::{Binder, Place, View};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Label, Switch, Term};
use educt_semantics::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(crate) enum Seen {
    Never,
    /// It was reached, but gave no value.
    Stuck,
    Always(Value),
    /// The first of several values.
    Varied(Value),
    /// It passes a function, which first was this definition.
    Function(Place),
}

impl Seen {
    pub(crate) fn value(&self) -> Option<&Value> {
        if let Self::Always(value) | Self::Varied(value) = self { Some(value) } else { None }
    }
}

/// `value` as an expression, if that takes at most `room` nodes.
pub(crate) fn literal(value: &Value, mut room: usize) -> Option<Term> {
    #[recursive]
    fn build(value: &Value, room: &mut usize) -> Option<Term> {
        let mut take = |nodes| room.checked_sub(nodes).map(|rest| *room = rest);
        take(1)?;
        match value {
            Value::List(list) => {
                let elements = list.iter().map(|element| build(element, room));
                Some(Term::op(Op::List, elements.collect::<Option<Vec<_>>>()?))
            }
            // A fraction is read back as a division.
            Value::Number(n) if !n.is_integer() => {
                take(2)?;
                let (numerator, denominator) = n.to_ratio().into_raw();
                let parts = [numerator, denominator].map(|n| Value::Number(n.into()));
                Some(Term::op(Op::Divide, parts.map(Term::constant)))
            }
            atom => Some(Term::constant(atom.clone())),
        }
    }
    build(value, &mut room)
}

/// What a run showed.
pub(crate) struct Trace {
    pub(crate) seen: Vec<Seen>,
    /// For each call of a formal, the definition that it first called.
    pub(crate) callees: FxHashMap<Place, Place>,
}

impl View<'_> {
    pub(crate) fn trace(&self, fuel: u64) -> Trace {
        let mut run = Run {
            view: self,
            meter: &Meter::new(Budget::default().with_fuel(fuel)),
            trace: Trace {
                seen: vec![Seen::Never; self.nodes.len()],
                callees: FxHashMap::default(),
            },
            frames: vec![Frame { scope: 0, outer: 0, arguments: Vec::new() }],
            links: vec![Link::default()],
            interned: FxHashMap::default(),
            memo: FxHashMap::default(),
        };
        self.main().and_then(|main| run.evaluate(main, Context::default()));
        run.trace
    }
}

/// A list of labels for each of the first dimensions, or one b-list. The empty one is link 0.
type World = [u32; 8];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Link {
    label: Label,
    dynamic: u32,
    lexical: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Context {
    frame: usize,
    world: World,
}

/// An expression or a function, and where it is to be evaluated.
type Closure = (Place, Context);

struct Frame {
    scope: Place,
    outer: usize,
    arguments: Vec<Closure>,
}

struct Run<'v, 't> {
    view: &'v View<'t>,
    meter: &'v Meter,
    trace: Trace,
    frames: Vec<Frame>,
    links: Vec<Link>,
    interned: FxHashMap<Link, u32>,
    memo: FxHashMap<Closure, Option<Value>>,
}

impl Run<'_, '_> {
    #[recursive]
    fn evaluate(&mut self, place: Place, at: Context) -> Option<Value> {
        let _frame = self.meter.frame().ok()?;
        let value = self.compute(place, at);
        let seen = &mut self.trace.seen[place];
        *seen = match (std::mem::replace(seen, Seen::Never), &value) {
            (Seen::Never, None) => Seen::Stuck,
            (Seen::Never, Some(value)) => Seen::Always(value.clone()),
            (Seen::Stuck, Some(value)) => Seen::Varied(value.clone()),
            // Comparing lists could cost more than the run.
            (Seen::Always(first), _)
                if matches!(first, Value::List(_)) || Some(&first) != value.as_ref() =>
            {
                Seen::Varied(first)
            }
            (same, _) => same,
        };
        value
    }

    fn compute(&mut self, place: Place, at: Context) -> Option<Value> {
        let view = self.view;
        let mut operands = view.operands(place);
        match view.form(place) {
            Form::Const(value) => Some(value.clone()),
            Form::Define(_) => self.evaluate(place + 1, at),
            Form::Equation if view.nodes[place].defines => self.evaluate(view.body(place), at),
            Form::Name(_) => self.look_up(place, at).and_then(|closure| self.force(closure)),
            Form::Call(_) => self.call(place, at, at),
            Form::SwitchedCall(callee) => {
                self.switched(&callee.0, at).and_then(|there| self.call(place, there, at))
            }
            Form::Op(op) if !op.is_strict() => {
                let test = self.evaluate(operands.next()?, at)?;
                match (op, op.truth(&test).ok()?) {
                    (Op::Or, true) | (Op::And, false) => Some(test),
                    (Op::If, false) => self.evaluate(operands.nth(1)?, at),
                    _ => self.evaluate(operands.next()?, at),
                }
            }
            Form::Op(op) => op.apply(&self.all(place, at)?, self.meter).ok(),
            Form::Where => {
                let inside = self.enter(place, at, Vec::new());
                self.evaluate(place + 1, inside)
            }
            Form::Block => {
                let inside = self.enter(place, at, Vec::new());
                operands.fold(None, |_, part| self.force((part, inside)))
            }
            // The first turn and the last stand for all.
            Form::For(_) => {
                for bound in [operands.next()?, operands.next()?] {
                    self.force((bound, at));
                    let inside = self.enter(place, at, vec![(bound, at)]);
                    operands.clone().for_each(|statement| _ = self.force((statement, inside)));
                }
                None
            }
            Form::Select => match self.all(place, at)?.as_slice() {
                [Value::List(array), i] => {
                    let i = usize::try_from(i.as_i64()?).ok()?.checked_sub(1)?;
                    array.iter().nth(i).cloned()
                }
                _ => None,
            },
            Form::Switch(q) => {
                self.switched(q, at).and_then(|there| self.evaluate(place + 1, there))
            }
            &Form::Case(m) => self.evaluate(operands.nth(self.top(m, at)?.label as usize)?, at),
            &Form::Actuals(m) => self.actual(place, m, at),
            Form::Act => self.actual(place, 0, at),
            Form::Gamma => self.evaluate(place + 1, at.with(0, self.top(0, at)?.lexical)),
            &Form::Gcall { g, label } => {
                let outward = |link, _| (link > 0).then(|| self.links[link as usize].lexical);
                let lexical = (0..g).try_fold(at.world[0], outward)?;
                let link = self.intern(Link { label, dynamic: at.world[0], lexical });
                self.evaluate(place + 1, at.with(0, link))
            }
            _ => self.all(place, at).and(None),
        }
    }

    fn all(&mut self, place: Place, at: Context) -> Option<Vec<Value>> {
        let values: Vec<_> = self.view.operands(place).map(|i| self.evaluate(i, at)).collect();
        values.into_iter().collect()
    }

    fn force(&mut self, closure: Closure) -> Option<Value> {
        if let Some(known) = self.memo.get(&closure) {
            return known.clone();
        }
        self.memo.insert(closure, None);
        let value = self.evaluate(closure.0, closure.1);
        self.memo.insert(closure, value.clone());
        value
    }

    fn enter(&mut self, scope: Place, at: Context, arguments: Vec<Closure>) -> Context {
        self.frames.push(Frame { scope, outer: at.frame, arguments });
        Context { frame: self.frames.len() - 1, ..at }
    }

    fn look_up(&self, place: Place, at: Context) -> Option<Closure> {
        let frame_of = |scope| {
            let outer = |&frame: &usize| (frame > 0).then(|| self.frames[frame].outer);
            std::iter::successors(Some(at.frame), outer).find(|&f| self.frames[f].scope == scope)
        };
        match self.view.nodes[place].binder? {
            Binder::Formal(scope, i) => self.frames[frame_of(scope)?].arguments.get(i).copied(),
            Binder::Definition(d) => {
                Some((d, Context { frame: frame_of(self.view.nodes[d].parent)?, ..at }))
            }
        }
    }

    fn call(&mut self, place: Place, callee: Context, at: Context) -> Option<Value> {
        let (f, there) = self.look_up(place, callee).filter(|(f, _)| self.view.is_function(*f))?;
        self.trace.callees.entry(place).or_insert(f);
        self.meter.spend(self.view.nodes[place].term.operands.len() as u64 / 4).ok()?;
        let operands = self.view.operands(place);
        let arguments = operands.map(|i| self.function(i, at).unwrap_or((i, at))).collect();
        let inside = self.enter(f, there, arguments);
        if let Seen::Never = self.trace.seen[f] {
            self.trace.seen[f] = Seen::Stuck;
        }
        self.evaluate(f + 1, inside)
    }

    /// The function that the argument at `place` passes, if it passes one.
    #[recursive]
    fn function(&mut self, place: Place, at: Context) -> Option<Closure> {
        let closure = match self.view.form(place) {
            Form::Name(_) => self.look_up(place, at).filter(|(f, _)| self.view.is_function(*f)),
            Form::Switch(q) => self.switched(q, at).and_then(|at| self.function(place + 1, at)),
            _ => None,
        }?;
        if let Seen::Never = self.trace.seen[place] {
            self.trace.seen[place] = Seen::Function(closure.0);
        }
        Some(closure)
    }

    fn actual(&mut self, place: Place, m: u32, at: Context) -> Option<Value> {
        let link = self.top(m, at)?;
        self.evaluate(self.view.operands(place).nth(link.label as usize)?, at.with(m, link.dynamic))
    }

    fn switched(&mut self, q: &[Switch], at: Context) -> Option<Context> {
        q.iter().try_fold(at, |at, switch| match *switch {
            Switch::Call(label, m) => {
                let dynamic = *at.world.get(m as usize)?;
                Some(at.with(m, self.intern(Link { label, dynamic, lexical: 0 })))
            }
            Switch::Actuals(label, m) => {
                Some(at.with(m, self.top(m, at).filter(|top| top.label == label)?.dynamic))
            }
        })
    }

    fn top(&self, m: u32, at: Context) -> Option<Link> {
        at.world.get(m as usize).filter(|&&link| link > 0).map(|&link| self.links[link as usize])
    }

    fn intern(&mut self, link: Link) -> u32 {
        *self.interned.entry(link).or_insert_with(|| {
            self.links.push(link);
            self.links.len() as u32 - 1
        })
    }
}

impl Context {
    fn with(mut self, m: u32, link: u32) -> Self {
        self.world[m as usize] = link;
        self
    }
}
