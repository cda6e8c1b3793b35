//! Closures that hold only constants. Each is one global, so that a function can be copied for it
//! however deep it is, and even if it refers to itself, as a grammar of combinators does.

use super::super::{Optimisation, Pass};
use super::{Fact, Rewriter};
use crate::translate::generalised::core::{Definition, Expr};
use educt_semantics::haskell::primitive::Scalar;
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Var;
use rustc_hash::FxHashMap;

/// A recursion can wrap a constant without end, so one pass nests them only so deep.
const DEEPEST: usize = 12;

#[derive(PartialEq, Eq, Hash)]
enum Field {
    Global(Var),
    Int(i64),
    Integer(i64),
    Nullary(Con),
}

#[derive(Default)]
pub(super) struct Constants {
    names: FxHashMap<(Con, Vec<Field>), Var>,
    /// Each constant closure, with how many that this pass made lie inside one another in it.
    depths: FxHashMap<Var, usize>,
    /// Those that this pass made.
    pub definitions: Vec<Definition>,
}

impl Constants {
    pub fn has(&self, x: Var) -> bool {
        self.depths.contains_key(&x)
    }
}

impl<'p> Rewriter<'p> {
    fn constant_fields(&self, fields: &[Expr]) -> Option<Vec<Field>> {
        let field = |e: &Expr| match e {
            Expr::Var(x) if self.places.contains_key(x) || self.constants.has(*x) => {
                Some(Field::Global(*x))
            }
            Expr::Literal(Scalar::Int(n)) => Some(Field::Int(*n)),
            Expr::Literal(Scalar::Integer(n)) => n.as_i64().map(Field::Integer),
            Expr::Construct(k, fields) if fields.is_empty() => Some(Field::Nullary(*k)),
            _ => None,
        };
        fields.iter().map(field).collect::<Option<Vec<_>>>().filter(|fields| !fields.is_empty())
    }

    /// Whether the old global at `place` is a constant closure. If so it is kept, and known.
    pub(super) fn is_constant_closure(&mut self, place: usize) -> bool {
        let Definition { name, body, .. } = &self.program.definitions[place];
        let Expr::Construct(k, fields) = body else { return false };
        if !self.constants.has(*name) {
            let key = self.constant_fields(fields).filter(|_| self.is_closure(*k));
            let Some(key) = key else { return false };
            self.constants.depths.insert(*name, 0);
            self.constants.names.entry((*k, key)).or_insert(*name);
            self.want(place);
            let fields = fields.iter().map(|field| match *field {
                Expr::Var(x) => self.kept_global(x),
                _ => field.clone(),
            });
            let fields = fields.collect();
            self.facts.insert(*name, Fact::Data(*k, fields));
        }
        true
    }

    #[recursive::recursive]
    fn kept_global(&mut self, x: Var) -> Expr {
        let place = self.places[&x];
        if !self.is_constant_closure(place) {
            self.want(place);
        }
        Expr::Var(x)
    }

    /// A constructor on its old fields. `specialise` names it if it is a constant closure.
    pub(super) fn construct(&mut self, k: Con, old: &'p [Expr]) -> Expr {
        let fields = self.all(old);
        // A number that was computed may be a counter, with a new value at each copy.
        let is_computed = |(old, new)| {
            matches!((old, new), (&Expr::Var(_) | &Expr::Primitive(..), &Expr::Literal(_)))
        };
        let depth =
            |e: &Expr| if let Expr::Var(x) = e { self.constants.depths.get(x) } else { None };
        let depth = 1 + fields.iter().filter_map(depth).max().unwrap_or(&0);
        let may_be_named = self.pass == Pass::Specialise
            && self.is_closure(k)
            && depth <= DEEPEST
            && !old.iter().zip(&fields).any(is_computed);
        let Some(key) = may_be_named.then(|| self.constant_fields(&fields)).flatten() else {
            return Expr::Construct(k, fields.into());
        };
        self.meter.fire(Optimisation::ConstantClosure);
        Expr::Var(*self.constants.names.entry((k, key)).or_insert_with(|| {
            let name = self.names.fresh("constant");
            self.constants.depths.insert(name, depth);
            self.facts.insert(name, Fact::Data(k, fields.clone()));
            let body = Expr::Construct(k, fields.into());
            self.constants.definitions.push(Definition { name, formals: Vec::new(), body });
            name
        }))
    }
}
