//! Takes the worlds out of an intensional program, so that its recursion is over values alone.
//!
//! A definition is evaluated at an unknown world, its *entry*, one dimension at a time. Operators
//! that move to a world built on the entry, and back, are carried out. An expression that must look
//! into the entry is a *read*, and becomes a formal. A use of the definition passes, for each read,
//! that same expression evaluated where the use stands. So at every world a variable means its new
//! function of what its reads mean there. Nothing is assumed of the program's shape, or of which
//! worlds a run can reach.

use super::equations::{Equations, Expr, Formal, Lambda};
use crate::compare::prove::terms::{Exhausted, Limited, Terms};
use educt_semantics::il::{Dimension, Label, Switch};
use educt_semantics::{flo, nvil};
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Past these, a program is taken to have endless reads or levels.
const LONGEST_DETOUR: usize = 12;
const DEEPEST_LEVEL: u32 = 200;
const DEEPEST_ARM: u32 = 2000;

/// An equal program with no intensional operators, or `None` if `program` has none.
pub(super) fn eliminate(program: &Equations, terms: &mut Terms) -> Limited<Option<Equations>> {
    let Some(axis) = Axis::lowest(program) else { return Ok(None) };
    let simpler = Elimination::run(program, axis, terms)?;
    Ok(Some(eliminate(&simpler, terms)?.unwrap_or(simpler)))
}

/// The part of the world that one round takes out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Axis {
    List(Dimension),
    /// B-lists whose static tails the program never follows.
    DynamicLinks,
    /// B-lists. A definition is copied for each level, so it is known where `stl` reaches Λ.
    StaticLinks,
}

impl Axis {
    fn lowest(program: &Equations) -> Option<Self> {
        let axes = program.expressions().filter_map(|e| match e {
            Expr::Flo(flo::Operator::Gamma | flo::Operator::Call { g: 1.., .. }, _) => {
                Some((0, Self::StaticLinks))
            }
            Expr::Flo(..) => Some((1, Self::DynamicLinks)),
            Expr::Nvil(psi, _) => Some((psi.dimension(), Self::List(psi.dimension()))),
            _ => None,
        });
        axes.min_by_key(|&(rank, _)| rank).map(|(_, axis)| axis)
    }

    /// Whether `e` starts by looking at the latest call.
    fn is_read_by(self, e: &Expr) -> bool {
        use nvil::Operator::{Case, Switch as Move};
        match e {
            Expr::Nvil(Case(m) | Move(Switch::Actuals(_, m)), _) => self == Self::List(*m),
            _ => matches!(e, Expr::Flo(flo::Operator::Act, _)),
        }
    }
}

/// A world, on the axis.
#[derive(Clone)]
enum Place {
    Origin,
    /// The entry after `up` static tails. It has this level, which is not 0.
    Entry {
        up: u32,
        level: u32,
    },
    Link(Rc<Link>),
}

struct Link {
    label: Label,
    dtl: educt_semantics::tree::Operand<Place>,
    stl: educt_semantics::tree::Operand<Place>,
    level: u32,
}

impl Place {
    fn level(&self) -> u32 {
        match self {
            Self::Origin => 0,
            Self::Entry { level, .. } => *level,
            Self::Link(link) => link.level,
        }
    }

    /// stlʲ, unless that leads past Λ.
    fn outer(&self, j: u32) -> Option<Self> {
        (0..j).try_fold(self.clone(), |place, _| match place {
            Self::Origin => None,
            Self::Entry { level: 1, .. } => Some(Self::Origin),
            Self::Entry { up, level } => Some(Self::Entry { up: up + 1, level: level - 1 }),
            Self::Link(link) => Some((*link.stl).clone()),
        })
    }

    /// link(label, self, stlʲ(self))
    fn link(&self, label: Label, j: u32) -> Option<Self> {
        let stl = self.outer(j)?;
        let (level, dtl) = (stl.level() + 1, self.clone().into());
        Some(Self::Link(Rc::new(Link { label, dtl, stl: stl.into(), level })))
    }
}

/// The operators of other dimensions that lead here from the entry. They stay in the program, and
/// what is under them is needed only if their checks pass, so an operator cancels its inverse.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Detour(Vec<Switch>);

impl Detour {
    fn then(&self, more: &[Switch]) -> Self {
        let mut path = self.0.clone();
        for &q in more {
            let end = path.partition_point(|p| p.dimension() <= q.dimension());
            match end.checked_sub(1).filter(|&last| path[last] == q.inverse()) {
                Some(last) => _ = path.remove(last),
                None => path.insert(end, q),
            }
        }
        Self(path)
    }
}

/// An expression at the entry or a static tail of it, as a function of its free formals.
struct Read<'p> {
    e: &'p Expr,
    up: u32,
    detour: Detour,
    free: Vec<Formal>,
    formal: Formal,
}

struct Function<'p> {
    formals: &'p [Formal],
    source: &'p Expr,
    entry: Place,
    reads: Vec<Rc<Read<'p>>>,
    callers: BTreeSet<usize>,
    body: Expr,
}

struct Elimination<'p, 't> {
    program: &'p Equations,
    axis: Axis,
    terms: &'t mut Terms,
    names: u32,
    /// The main expression is the first.
    functions: Vec<Function<'p>>,
    by_definition_and_level: FxHashMap<(usize, u32), usize>,
    /// Those whose bodies may lack an argument.
    stale: BTreeSet<usize>,
    current: usize,
    open_arms: u32,
}

impl<'p> Elimination<'p, '_> {
    fn run(program: &Equations, axis: Axis, terms: &mut Terms) -> Limited<Equations> {
        let (functions, by_definition_and_level, stale, current, open_arms) = Default::default();
        let names = program.names;
        let mut this = Elimination {
            program,
            axis,
            terms,
            names,
            functions,
            by_definition_and_level,
            stale,
            current,
            open_arms,
        };
        this.add(&[], &program.main, Place::Origin);
        while let Some(index) = this.stale.pop_last() {
            let Function { source, ref entry, .. } = this.functions[index];
            let entry = entry.clone();
            this.current = index;
            this.functions[index].body = this.expression(source, &entry, &Detour::default())?;
        }
        let define = |function: Function<'_>| {
            let reads = function.reads.iter().map(|read| read.formal);
            let formals = function.formals.iter().copied().chain(reads).collect();
            Lambda { formals, body: function.body.into() }
        };
        let definitions = this.functions.into_iter().map(define).collect();
        Ok(Equations { definitions, main: Expr::Call(0, [].into()), names: this.names })
    }

    fn add(&mut self, formals: &'p [Formal], source: &'p Expr, entry: Place) -> usize {
        let (reads, callers) = Default::default();
        self.functions.push(Function {
            formals,
            source,
            entry,
            reads,
            callers,
            body: Expr::Undefined,
        });
        self.stale.insert(self.functions.len() - 1);
        self.functions.len() - 1
    }

    #[recursive]
    fn expression(&mut self, e: &'p Expr, place: &Place, detour: &Detour) -> Limited<Expr> {
        use nvil::Operator::{Case, Switch as Move};
        self.terms.spend()?;
        let (operand, moved) = match e {
            Expr::Undefined | Expr::Const(_) | Expr::Input(_) | Expr::Formal(_) | Expr::At(..) => {
                return Ok(e.clone());
            }
            Expr::Lambda(lambda) => {
                let body = self.expression(&lambda.body, place, detour)?;
                return Ok(Expr::lambda(lambda.formals.clone(), body));
            }
            Expr::Op(op, x) => return Ok(Expr::Op(*op, self.each(x, place, detour)?.into())),
            Expr::Apply(x) => return Ok(Expr::Apply(self.each(x, place, detour)?.into())),
            Expr::Call(f, arguments) => return self.call(*f, arguments, place, detour),
            Expr::Nvil(psi, x) if self.axis != Axis::List(psi.dimension()) => {
                let inside = if let Move(q) = psi { &detour.then(&[*q]) } else { detour };
                return Ok(Expr::Nvil(*psi, self.each(x, place, inside)?.into()));
            }
            Expr::Nvil(Move(Switch::Call(i, _)), x) => (x.first(), place.link(*i, 0)),
            Expr::Flo(flo::Operator::Call { g, label }, x) => (x.first(), place.link(*label, *g)),
            Expr::Flo(flo::Operator::Gamma, x) => (x.first(), place.outer(1)),
            Expr::Nvil(_, x) | Expr::Flo(_, x) => match place {
                Place::Origin => (None, None),
                Place::Entry { up, .. } => return self.read(e, *up, detour),
                Place::Link(link) => {
                    let (arm, caller) = (x.get(link.label as usize), Some((*link.dtl).clone()));
                    match e {
                        Expr::Nvil(Case(_), _) => (arm, Some(place.clone())),
                        Expr::Nvil(Move(Switch::Actuals(i, _)), _) => {
                            (x.first().filter(|_| *i == link.label), caller)
                        }
                        _ => (arm, caller),
                    }
                }
            },
        };
        operand
            .zip(moved)
            .map_or(Ok(Expr::Undefined), |(e, there)| self.expression(e, &there, detour))
    }

    fn each(&mut self, x: &'p [Expr], place: &Place, detour: &Detour) -> Limited<Vec<Expr>> {
        x.iter().map(|e| self.expression(e, place, detour)).collect()
    }

    fn read(&mut self, e: &'p Expr, up: u32, detour: &Detour) -> Limited<Expr> {
        let function = &mut self.functions[self.current];
        let is_same = |r: &Rc<Read<'_>>| std::ptr::eq(r.e, e) && r.up == up && r.detour == *detour;
        let position = function.reads.iter().position(is_same).unwrap_or(function.reads.len());
        if position == function.reads.len() {
            if detour.0.len() > LONGEST_DETOUR {
                return Err(Exhausted);
            }
            let (free, formal) = (e.free_formals(), Formal::Named(self.names));
            self.names += 1;
            function.reads.push(Rc::new(Read { e, up, detour: detour.clone(), free, formal }));
            self.stale.extend(&function.callers);
        }
        let Read { free, formal, .. } = &*function.reads[position];
        Ok(Expr::apply(Expr::Formal(*formal), free.iter().copied().map(Expr::Formal)))
    }

    fn call(&mut self, f: usize, x: &'p [Expr], place: &Place, detour: &Detour) -> Limited<Expr> {
        let Lambda { formals, body } = &self.program.definitions[f];
        let mut arguments = self.each(x, place, detour)?;
        let level = if self.axis == Axis::StaticLinks { place.level() } else { 1 };
        if level > DEEPEST_LEVEL || self.open_arms > DEEPEST_ARM {
            return Err(Exhausted);
        }
        self.open_arms += 1;
        // A formal of the source would become a function that only returns its read.
        let call = if self.axis.is_read_by(body) {
            let body = self.expression(body, place, detour)?;
            Expr::apply(Expr::lambda(formals.clone(), body), arguments)
        } else {
            let callee =
                self.by_definition_and_level.get(&(f, level)).copied().unwrap_or_else(|| {
                    let entry =
                        if level == 0 { Place::Origin } else { Place::Entry { up: 0, level } };
                    self.add(formals, body, entry)
                });
            self.by_definition_and_level.insert((f, level), callee);
            self.functions[callee].callers.insert(self.current);
            for read in self.functions[callee].reads.clone() {
                let there = place.outer(read.up).expect("it has the level of the callee's entry");
                let actual = self.expression(read.e, &there, &detour.then(&read.detour.0))?;
                let actual = Expr::switched(&read.detour.0, actual);
                arguments.push(Expr::lambda(read.free.clone(), actual));
            }
            Expr::Call(callee, arguments.into())
        };
        self.open_arms -= 1;
        Ok(call)
    }
}
