//! How elements and environments are stored. Nothing here changes a meaning.

use super::{Demand, Element, Value};
use crate::budget::{Limit, Meter};
use crate::diagnostic::Origin;
use crate::haskell::observe::{Head, Heap};
use crate::haskell::primitive::{Scalar, stuck};
use crate::haskell::types::{Ground, GroundList, Grounds, TypeVar};
use crate::haskell::{Expr, Kind, Pattern, Program, Site};
use crate::names::Var;
use crate::outcome::{Bottom, Cause, Reason};
use recursive::recursive;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// An element of D: an index into [`Domain::elements`].
#[derive(Clone, Copy)]
pub(super) struct Thunk(pub(super) u32);

pub(super) type Thunks = SmallVec<[Thunk; 4]>;

pub(super) enum State<'p> {
    /// ⟦e⟧(u).
    Delayed(&'p Expr, Environment),
    /// What matching the pattern against the element binds the variable to.
    Part(Var, &'p Pattern, Thunk, Environment),
    Pending,
    Known(Element<'p>),
}

/// The number of its newest link, counting from 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Environment(pub(super) u32);

pub(super) const EMPTY: Environment = Environment(0);

#[derive(Clone, Copy)]
pub(super) enum Link<'p> {
    Value(Var, Thunk),
    Overloaded(Var, &'p Expr, Environment),
    Type(TypeVar, Ground),
}

pub(super) struct Domain<'p> {
    pub(super) program: &'p Program,
    pub(super) meter: &'p Meter,
    pub(super) elements: Vec<State<'p>>,
    pub(super) links: Vec<(Link<'p>, Environment)>,
    /// The value of each global or overloaded definition at the types that it has been used at.
    pub(super) instances: FxHashMap<(Var, Environment, GroundList), Thunk>,
    pub(super) grounds: Grounds,
    /// What has been evaluated, if someone asks.
    pub(super) demand: Option<Demand>,
}

/// Adds to a table whose indices are 32 bits wide, and gives its new length.
fn store<T>(table: &mut Vec<T>, entry: T, meter: &Meter) -> Result<u32, Limit> {
    meter.allocate(size_of::<T>() as u64)?;
    table.push(entry);
    table.len().try_into().map_err(|_| Limit::Memory)
}

fn chain<'a, 'p>(
    links: &'a [(Link<'p>, Environment)],
    mut u: Environment,
) -> impl Iterator<Item = &'a Link<'p>> {
    std::iter::from_fn(move || {
        let (link, outer) = &links[u.0.checked_sub(1)? as usize];
        u = *outer;
        Some(link)
    })
}

impl<'p> Domain<'p> {
    pub(super) fn new(program: &'p Program, meter: &'p Meter) -> Self {
        let (elements, links, instances, grounds) = Default::default();
        Self { program, meter, elements, links, instances, grounds, demand: None }
    }

    pub(super) fn element(&mut self, state: State<'p>) -> Result<Thunk, Limit> {
        Ok(Thunk(store(&mut self.elements, state, self.meter)? - 1))
    }

    pub(super) fn extend(&mut self, u: Environment, link: Link<'p>) -> Result<Environment, Limit> {
        store(&mut self.links, (link, u), self.meter).map(Environment)
    }

    pub(super) fn lookup(&self, x: Var, u: Environment) -> Link<'p> {
        let binds =
            |link: &&Link| matches!(link, Link::Value(y, _) | Link::Overloaded(y, ..) if *y == x);
        *chain(&self.links, u).find(binds).expect("a variable is in scope")
    }

    pub(super) fn types(&mut self, site: Site, u: Environment) -> GroundList {
        let variable = |a| {
            let found = chain(&self.links, u).find_map(|link| match link {
                Link::Type(b, t) if b.0 == a => Some(*t),
                _ => None,
            });
            found.unwrap_or(Ground::UNIT)
        };
        self.program[site].iter().map(|t| self.grounds.of(t, &variable)).collect()
    }

    /// ⟦e⟧(u) as an object to pass. A variable is passed as it is, so it stays one step from its value.
    pub(super) fn delay(&mut self, e: &'p Expr, u: Environment) -> Result<Thunk, Limit> {
        match e.kind {
            Kind::Var(x, site) if self.program[site].is_empty() => {
                self.variable(x, GroundList::new(), u)
            }
            _ => self.element(State::Delayed(e, u)),
        }
    }

    /// ⟦e⟧(u[a ↦ t, …]), for the parameters `a` of the definition `x = e`.
    pub(super) fn instance(
        &mut self,
        x: Var,
        types: GroundList,
        e: &'p Expr,
        mut u: Environment,
    ) -> Result<Thunk, Limit> {
        let key = (x, u, types);
        if let Some(&d) = self.instances.get(&key) {
            return Ok(d);
        }
        for (&a, &t) in self.program[x].parameters.iter().zip(&key.2) {
            u = self.extend(u, Link::Type(a, t))?;
        }
        self.meter.allocate(128)?;
        let d = self.element(State::Delayed(e, u))?;
        self.instances.insert(key, d);
        Ok(d)
    }

    #[recursive]
    pub(super) fn force(&mut self, Thunk(d): Thunk) -> Element<'p> {
        if let State::Known(element) = &self.elements[d as usize] {
            return element.clone();
        }
        let element = match std::mem::replace(&mut self.elements[d as usize], State::Pending) {
            State::Delayed(e, u) => self.expression(e, u).inspect(|d| self.note_value(e, d)),
            State::Part(x, p, whole, u) => self.part(x, p, whole, u),
            _ => Err(Reason::new(Cause::Cycle, "this value needs itself").into()),
        };
        self.elements[d as usize] = State::Known(element.clone());
        element
    }

    fn part(&mut self, x: Var, p: &'p Pattern, whole: Thunk, u: Environment) -> Element<'p> {
        let _frame = self.meter.frame()?;
        let mismatch = || stuck("this lazy pattern does not match").at(Origin(p.span));
        let u = self.pattern(p, whole, u)?.ok_or_else(mismatch)?;
        let d = self.variable(x, GroundList::new(), u)?;
        self.force(d)
    }

    pub(super) fn scalar(&mut self, d: Thunk) -> Result<Scalar, Bottom> {
        let Value::Scalar(scalar) = self.force(d)? else {
            unreachable!("the program is well typed")
        };
        Ok(scalar)
    }
}

impl Heap for Domain<'_> {
    type Thunk = Thunk;

    fn head(&mut self, d: &Thunk) -> Result<Head<Thunk>, Bottom> {
        Ok(match self.force(*d)? {
            Value::Scalar(scalar) => Head::Scalar(scalar),
            Value::Data(k, fields) => Head::Data(k, fields.into_vec()),
            Value::Function(..) => Head::Function,
        })
    }
}
