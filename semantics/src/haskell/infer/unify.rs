//! Types under inference. A variable carries the classes that it must be in, and the level of the
//! outermost definition that it occurs in, which says when it can be generalised.

use super::Inference;
use crate::diagnostic::{Checked, Diagnostic, Span, abridge, counted};
use crate::haskell::syntax::print;
use crate::haskell::types::{Class, Classes, Quantifier, Type, TypeCon, TypeVar};
use crate::limits::exceeded;
use crate::names::{Name, numbered};
use recursive::recursive;
use smallvec::SmallVec;

/// An index into the table of entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ty(pub(super) u32);

#[derive(Clone)]
pub(super) enum Entry {
    Unknown {
        level: u32,
        classes: Classes,
        span: Span,
    },
    /// A signature's variable, or one that has been generalised.
    Rigid {
        level: u32,
        classes: Classes,
        name: Name,
    },
    /// A constructor, with all its arguments or only the first ones.
    Con(TypeCon, SmallVec<[Ty; 2]>),
    /// `f a`, until `f` is known to start with a constructor.
    Apply(Ty, Ty),
    Same(Ty),
}

enum Fault {
    Mismatch,
    Infinite,
    Escape(Ty),
    Missing(Class, Ty),
    TooLarge,
}

impl Inference<'_> {
    pub(super) fn add(&mut self, entry: Entry) -> Ty {
        self.entries.push(entry);
        Ty(self.entries.len() as u32 - 1)
    }

    pub(super) fn unknown(&mut self, span: Span) -> Ty {
        self.add(Entry::Unknown { level: self.level, classes: Classes::default(), span })
    }

    pub(super) fn con(&mut self, con: TypeCon, arguments: &[Ty]) -> Ty {
        self.add(Entry::Con(con, arguments.into()))
    }

    pub(super) fn function(&mut self, arguments: &[Ty], result: Ty) -> Ty {
        arguments
            .iter()
            .rfold(result, |result, &argument| self.con(TypeCon::FUNCTION, &[argument, result]))
    }

    fn root(&mut self, mut t: Ty) -> Ty {
        while let Entry::Same(parent) = self.entries[t.0 as usize] {
            if let Entry::Same(above) = self.entries[parent.0 as usize] {
                self.entries[t.0 as usize] = Entry::Same(above);
            }
            t = parent;
        }
        if let Entry::Apply(f, argument) = self.entries[t.0 as usize] {
            self.reduce(t, f, argument);
        }
        t
    }

    #[recursive]
    fn reduce(&mut self, whole: Ty, f: Ty, argument: Ty) {
        let f = self.root(f);
        if let Entry::Con(con, mut arguments) = self.entries[f.0 as usize].clone() {
            arguments.push(argument);
            self.entries[whole.0 as usize] = Entry::Con(con, arguments);
        }
    }

    /// One step of a walk over a type, whose shared parts could make it exponentially long.
    fn visit(&mut self, t: Ty) -> Result<(Ty, Entry), Fault> {
        self.work += 1;
        let t = self.root(t);
        if self.work > 4 * self.limits.type_size {
            Err(Fault::TooLarge)
        } else {
            Ok((t, self.entries[t.0 as usize].clone()))
        }
    }

    #[recursive]
    pub(super) fn import(&mut self, t: &Type, parameters: &[Ty]) -> Ty {
        match t {
            Type::Parameter(i) => parameters[*i as usize],
            Type::Var(TypeVar(a)) => Ty(*a),
            Type::Apply(parts) => {
                let [f, a] = [0, 1].map(|i| self.import(&parts[i], parameters));
                self.add(Entry::Apply(f, a))
            }
            Type::Con(con, arguments) | Type::Partial(con, arguments, _) => {
                let arguments = arguments.iter().map(|t| self.import(t, parameters)).collect();
                self.add(Entry::Con(*con, arguments))
            }
        }
    }

    pub(super) fn export(&mut self, t: Ty, parameters: &[Ty], span: Span) -> Checked<Type> {
        self.walk(span, None, |inference| inference.tree(t, parameters))
    }

    #[recursive]
    fn tree(&mut self, t: Ty, parameters: &[Ty]) -> Result<Type, Fault> {
        Ok(match self.visit(t)? {
            (_, Entry::Con(con, arguments)) => {
                let missing = self.program.data[con].arity.saturating_sub(arguments.len());
                let arguments = arguments.into_iter().map(|t| self.tree(t, parameters));
                Type::lacking(con, arguments.collect::<Result<_, _>>()?, missing)
            }
            (_, Entry::Apply(f, a)) => self.tree(f, parameters)?.apply(self.tree(a, parameters)?),
            (a, _) => parameters
                .iter()
                .position(|&b| a == b)
                .map_or(Type::Var(TypeVar(a.0)), |i| Type::Parameter(i as u32)),
        })
    }

    /// The types of the first `count` arguments of a function of type `whole`, and of its result.
    pub(super) fn split(&mut self, whole: Ty, count: usize, span: Span) -> Checked<(Vec<Ty>, Ty)> {
        let (mut arguments, mut result) = (Vec::new(), whole);
        while arguments.len() < count {
            result = self.root(result);
            match &self.entries[result.0 as usize] {
                Entry::Con(TypeCon::FUNCTION, parts) if parts.len() == 2 => {
                    arguments.push(parts[0]);
                    result = parts[1];
                }
                Entry::Unknown { .. } | Entry::Apply(..) => {
                    let parts = [self.unknown(span), self.unknown(span)];
                    let function = self.con(TypeCon::FUNCTION, &parts);
                    self.unify(result, function, span)?;
                }
                _ => {
                    let ([t], given) = (self.describe([whole]), counted(count, "argument"));
                    return Err(Diagnostic::at(
                        span,
                        format!("this has {given}, but the type `{t}` takes {}", arguments.len()),
                    ));
                }
            }
        }
        Ok((arguments, result))
    }

    pub(super) fn unify(&mut self, expected: Ty, found: Ty, span: Span) -> Checked<()> {
        self.walk(span, Some([expected, found]), |inference| inference.equate(expected, found))
    }

    pub(super) fn require(&mut self, t: Ty, class: Class, span: Span) -> Checked<()> {
        self.walk(span, None, |inference| inference.constrain(t, class))
    }

    #[recursive]
    fn equate(&mut self, a: Ty, b: Ty) -> Result<(), Fault> {
        match (self.visit(a)?, self.visit(b)?) {
            ((a, _), (b, _)) if a == b => Ok(()),
            ((_, Entry::Con(c, xs)), (_, Entry::Con(d, ys))) if c == d && xs.len() == ys.len() => {
                xs.into_iter().zip(ys).try_for_each(|(x, y)| self.equate(x, y))
            }
            ((_, Entry::Apply(f, x)), (_, Entry::Apply(g, y))) => {
                self.equate(f, g).and_then(|()| self.equate(x, y))
            }
            ((_, Entry::Apply(f, x)), (_, Entry::Con(con, mut ys)))
            | ((_, Entry::Con(con, mut ys)), (_, Entry::Apply(f, x))) => {
                let y = ys.pop().ok_or(Fault::Mismatch)?;
                let g = self.con(con, &ys);
                self.equate(f, g).and_then(|()| self.equate(x, y))
            }
            ((a, Entry::Unknown { level, classes, span }), (t, _))
            | ((t, _), (a, Entry::Unknown { level, classes, span })) => {
                self.lower(t, a, level)?;
                // An ambiguity is reported where a class was first asked for.
                if let Entry::Unknown { classes: others, span: place, .. } =
                    &mut self.entries[t.0 as usize]
                    && *others == Classes::default()
                {
                    *place = span;
                }
                classes.iter().try_for_each(|class| self.constrain(t, class))?;
                self.entries[a.0 as usize] = Entry::Same(t);
                Ok(())
            }
            _ => Err(Fault::Mismatch),
        }
    }

    /// Makes `t` fit to be the value of `a`, which is of the level `most`.
    #[recursive]
    fn lower(&mut self, t: Ty, a: Ty, most: u32) -> Result<(), Fault> {
        match self.visit(t)? {
            (t, _) if t == a => return Err(Fault::Infinite),
            (t, Entry::Rigid { level, .. }) if level > most => return Err(Fault::Escape(t)),
            (t, Entry::Unknown { level, classes, span }) => {
                self.entries[t.0 as usize] =
                    Entry::Unknown { level: level.min(most), classes, span };
            }
            (_, Entry::Con(_, arguments)) => {
                arguments.into_iter().try_for_each(|t| self.lower(t, a, most))?
            }
            (_, Entry::Apply(f, x)) => {
                [f, x].into_iter().try_for_each(|t| self.lower(t, a, most))?
            }
            _ => {}
        }
        Ok(())
    }

    #[recursive]
    fn constrain(&mut self, t: Ty, class: Class) -> Result<(), Fault> {
        match self.visit(t)? {
            (t, Entry::Unknown { level, classes, span }) => {
                self.entries[t.0 as usize] =
                    Entry::Unknown { level, classes: classes.with(class), span };
                Ok(())
            }
            (_, Entry::Rigid { classes, .. }) if classes.has(class) => Ok(()),
            (_, Entry::Con(con, arguments))
                if let Some(context) = self.program.data[con].instances.get(&class)
                    && arguments.len() == self.program.data[con].arity =>
            {
                context.clone().into_iter().try_for_each(|i| self.constrain(arguments[i], class))
            }
            (t, _) => Err(Fault::Missing(class, t)),
        }
    }

    /// Adds to `found` the variables of `t` that no outer definition has, and makes them rigid.
    pub(super) fn generalise(
        &mut self,
        t: Ty,
        is_restricted: bool,
        found: &mut Vec<(Ty, Quantifier)>,
        span: Span,
    ) -> Checked<()> {
        self.walk(span, None, |inference| {
            let mut pending = vec![t];
            while let Some(t) = pending.pop() {
                match inference.visit(t)? {
                    (_, Entry::Con(_, arguments)) => pending.extend(arguments.into_iter().rev()),
                    (_, Entry::Apply(f, x)) => pending.extend([x, f]),
                    (a, Entry::Unknown { level, classes, span }) if level > inference.level => {
                        let (is_passed, name) =
                            (classes != Classes::default(), numbered("t", found.len()));
                        inference.entries[a.0 as usize] = if is_restricted && is_passed {
                            Entry::Unknown { level: inference.level, classes, span }
                        } else {
                            found.push((a, Quantifier { name: name.clone(), classes, is_passed }));
                            Entry::Rigid { level, classes, name }
                        };
                    }
                    _ => {}
                }
            }
            Ok(())
        })
    }

    /// A numeric variable that nothing decides is `Integer`, and any other with a class is an error (§4.3.4).
    pub(super) fn apply_defaults(&mut self) -> Checked<()> {
        let integer = self.con(TypeCon::INTEGER, &[]);
        for a in 0..self.entries.len() {
            let Entry::Unknown { classes, span, .. } = self.entries[a] else { continue };
            let Some(class) = classes.iter().next() else { continue };
            if !classes.has(Class::Num) || classes.has(Class::Bounded) {
                let class = if classes.has(Class::Bounded) { Class::Bounded } else { class };
                return Err(Diagnostic::at(
                    span,
                    format!(
                        "the type here is ambiguous: nothing says which type in `{class:?}` it is"
                    ),
                )
                .hint("give a type, as in `(… :: Int)` or `(… :: [Int])`"));
            }
            self.entries[a] = Entry::Same(integer);
        }
        Ok(())
    }

    /// Types as they are written, with their unknown parts named alike.
    fn describe<const N: usize>(&mut self, types: [Ty; N]) -> [String; N] {
        let unknowns = std::cell::RefCell::new(Vec::new());
        types.map(|t| {
            self.work = 0;
            let Ok(t) = self.tree(t, &[]) else { return "…".into() };
            let variable = |a: u32| match &self.entries[a as usize] {
                Entry::Rigid { name, .. } => name.clone(),
                _ => {
                    let mut unknowns = unknowns.borrow_mut();
                    let place = unknowns.iter().position(|&b| a == b).unwrap_or(unknowns.len());
                    if place == unknowns.len() {
                        unknowns.push(a);
                    }
                    numbered("t", place + 1)
                }
            };
            abridge(&print(&t.to_term(&|con| self.program.data[con].name.clone(), &variable)), 200)
                .into()
        })
    }

    /// Runs one walk, and explains its fault. `pair` is the type expected and the type found.
    fn walk<T>(
        &mut self,
        span: Span,
        pair: Option<[Ty; 2]>,
        walk: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Checked<T> {
        self.work = 0;
        walk(self).map_err(|fault| {
            let [expected, found] = pair.map(|pair| self.describe(pair)).unwrap_or_default();
            let clash = Diagnostic::at(span, format!("expected the type `{expected}`, found `{found}`"));
            match fault {
                Fault::Mismatch if expected == found => clash.hint(
                    "one name stands for two types: each signature has its own variables, and a program's type is not the Prelude's",
                ),
                Fault::Mismatch => clash,
                Fault::Infinite => clash.hint("they are equal only if a type contains itself"),
                Fault::Escape(a) => {
                    let [a] = self.describe([a]);
                    Diagnostic::at(span, format!("the signature's `{a}` must stand for any type, but here it is tied to one from outside"))
                        .hint("a signature's variables are its own, even under `ScopedTypeVariables`, so leave the inner signature out")
                }
                Fault::Missing(class, t) => {
                    let [name] = self.describe([t]);
                    let error = Diagnostic::at(span, format!("this needs the type `{name}` to be in the class `{class:?}`, and it is not"));
                    match (&self.entries[t.0 as usize], class) {
                        (Entry::Rigid { .. }, _) => error.hint(format!("add `{class:?} {name} =>` to the signature")),
                        (Entry::Con(TypeCon::FUNCTION, _), _) => error.hint("a function may have too few or too many arguments"),
                        (Entry::Con(con, _), Class::Eq | Class::Ord | Class::Show) if con.0 >= self.program.data.types.start() => {
                            error.hint(format!("add `deriving {class:?}` to its declaration"))
                        }
                        _ => error,
                    }
                }
                Fault::TooLarge => exceeded(span, "the size of this type", self.limits.type_size, "--max-type-size"),
            }
        })
    }
}
