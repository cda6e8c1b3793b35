//! Resolves overloading by copying a definition for each list of types that it is used at.
//!
//! Polymorphic recursion can ask for copies without end. Past a bound, one generic copy takes its
//! types as data, and finds each method by a `case` on them.

use super::Rule;
use super::core::{Arm, Expr};
use super::desugar::{Desugarer, Local};
use educt_semantics::haskell::primitive::Scalar;
use educt_semantics::haskell::types::{Con, Type, TypeCon};
use educt_semantics::haskell::{self, Builtin, Implementation, Kind, Role, Site};
use educt_semantics::names::Var;
use educt_semantics::value::Number;
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;

const MOST_COPIES: usize = 64;
const LARGEST_TYPES: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Ty {
    Con(TypeCon, Rc<[Ty]>),
    /// The type that this variable holds at run time.
    Dynamic(Var),
}

/// What is applied. The first two have forms of their own once they have all their arguments.
pub(super) enum Callee {
    Con(Con),
    Builtin(Builtin),
    Value(Expr),
}

/// The types of a copy, or `None` for the generic one.
type Key = Option<Vec<Ty>>;

/// The copies that one `let`, or the top level, has been asked for.
#[derive(Default)]
pub(super) struct Scope<'p> {
    copies: FxHashMap<Var, FxHashMap<Key, Var>>,
    pending: VecDeque<(Var, Var, &'p haskell::Expr, Key)>,
}

/// The types and the methods that generic copies need.
#[derive(Default)]
pub(super) struct Reification {
    tags: Vec<(TypeCon, Con)>,
    dispatchers: Vec<Dispatcher>,
}

struct Dispatcher {
    method: Var,
    name: Var,
    arms: Vec<Arm>,
    /// How many of the tags it has looked at.
    covered: usize,
}

fn is_small_and_static(types: &[Ty]) -> bool {
    let mut pending = Vec::from_iter(types);
    for _ in 0..LARGEST_TYPES {
        match pending.pop() {
            None => return true,
            Some(Ty::Con(_, arguments)) => pending.extend(arguments.iter()),
            Some(Ty::Dynamic(_)) => break,
        }
    }
    false
}

impl<'p> Desugarer<'p> {
    pub(super) fn site(&self, site: Site) -> Vec<Ty> {
        self.source[site].iter().map(|t| self.ty(t)).collect()
    }

    #[recursive]
    fn ty(&self, t: &Type) -> Ty {
        match t {
            Type::Con(con, arguments) => {
                Ty::Con(*con, arguments.iter().map(|t| self.ty(t)).collect())
            }
            Type::Var(a) if let Some(t) = self.types.get(a) => t.clone(),
            _ => Ty::Con(TypeCon::UNIT, [].into()),
        }
    }

    pub(super) fn literal(&mut self, n: &Number, site: Site) -> Expr {
        let integer = Expr::Literal(Scalar::Integer(n.clone()));
        match self.site(site)[0] {
            Ty::Con(TypeCon::INT, _) => Expr::Literal(Scalar::wrapped(n)),
            Ty::Con(..) => integer,
            Ty::Dynamic(_) => self.method("fromInteger", site, vec![integer]),
        }
    }

    pub(super) fn method(&mut self, name: &str, site: Site, arguments: Vec<Expr>) -> Expr {
        let method = self.source.standard(name).expect("the Prelude has its methods");
        let callee = self.variable(method, self.site(site));
        self.call(callee, arguments)
    }

    pub(super) fn variable(&mut self, x: Var, types: Vec<Ty>) -> Callee {
        let source = self.source;
        match &source[x].role {
            Role::Builtin(builtin) => Callee::Builtin(*builtin),
            Role::Local => match self.locals[&x] {
                Local::Bound(copy) => Callee::Value(Expr::Var(copy)),
                Local::Defined(scope, e) => self.request(scope, x, e, types),
            },
            // So `+` at `Int` is the primitive itself, and `otherwise` is `True`.
            Role::Global(e) => match e.kind {
                Kind::Var(y, _)
                    if source.is_standard(x)
                        && let Role::Builtin(builtin) = source[y].role =>
                {
                    Callee::Builtin(builtin)
                }
                Kind::Con(k) if source.is_standard(x) => Callee::Con(k),
                _ => self.request(0, x, e, types),
            },
            Role::Method(..) => match &types[0] {
                Ty::Dynamic(t) => {
                    Callee::Value(Expr::Var(self.dispatcher(x)).apply([Expr::Var(*t)]))
                }
                Ty::Con(con, arguments) => {
                    match source.implementation(x, *con).expect("the type is in the class") {
                        Implementation::Instance(x) => self.variable(x, arguments.to_vec()),
                        Implementation::Default(x) => self.variable(x, types),
                    }
                }
            },
        }
    }

    fn request(&mut self, scope: usize, x: Var, e: &'p haskell::Expr, types: Vec<Ty>) -> Callee {
        let (copies, exact) =
            (self.scopes[scope].copies.entry(x).or_default(), Some(types.clone()));
        let is_copied = is_small_and_static(&types)
            && (copies.len() < MOST_COPIES || copies.contains_key(&exact));
        if !types.is_empty() {
            self.rules.insert(if is_copied { Rule::Copy } else { Rule::Generic });
        }
        let key = exact.filter(|_| is_copied);
        let copy = copies.get(&key).copied().unwrap_or_else(|| {
            let copy = self.copy(x);
            self.scopes[scope].copies.entry(x).or_default().insert(key.clone(), copy);
            self.scopes[scope].pending.push_back((copy, x, e, key));
            copy
        });
        Callee::Value(
            Expr::Var(copy).apply(types.iter().filter(|_| !is_copied).map(|t| self.reified(t))),
        )
    }

    /// Makes the copies that a scope has been asked for, and those that they ask for in turn.
    pub(super) fn drain(&mut self, scope: usize) -> Vec<(Var, Expr)> {
        let mut definitions = Vec::new();
        while let Some((copy, x, e, key)) = self.scopes[scope].pending.pop_front() {
            let parameters = &self.source[x].parameters;
            let formals = self.fresh(if key.is_none() { parameters.len() } else { 0 });
            let types = key.unwrap_or_else(|| formals.iter().copied().map(Ty::Dynamic).collect());
            self.types.extend(parameters.iter().copied().zip(types));
            let body = self.expression(e);
            parameters.iter().for_each(|a| _ = self.types.remove(a));
            definitions.push((
                copy,
                if formals.is_empty() { body } else { Expr::Lambda(formals, body.into()) },
            ));
        }
        definitions
    }

    #[recursive]
    fn reified(&mut self, t: &Ty) -> Expr {
        let (con, arguments) = match t {
            Ty::Dynamic(x) => return Expr::Var(*x),
            Ty::Con(con, arguments) => (*con, arguments),
        };
        let tags = &mut self.reification.tags;
        let tag = tags.iter().find(|(known, _)| *known == con).map(|&(_, tag)| tag).unwrap_or_else(
            || {
                let all = tags.first().map(|&(_, tag)| self.data[tag].data);
                let all = all.unwrap_or_else(|| self.data.add_type("Type''".into(), 0));
                let fields = arguments.iter().map(|_| Type::bare(all));
                tags.push((
                    con,
                    self.data.add_constructor(all, format!("Type''{}", con.0).into(), fields),
                ));
                tags[tags.len() - 1].1
            },
        );
        Expr::Construct(tag, arguments.iter().map(|t| self.reified(t)).collect())
    }

    fn dispatcher(&mut self, method: Var) -> Var {
        let known = self.reification.dispatchers.iter().find(|known| known.method == method);
        known.map(|known| known.name).unwrap_or_else(|| {
            let name = self.copy(method);
            self.reification.dispatchers.push(Dispatcher {
                method,
                name,
                arms: Vec::new(),
                covered: 0,
            });
            name
        })
    }

    /// Has one dispatcher look at one more type, unless all have looked at all.
    pub(super) fn extend_dispatchers(&mut self) -> bool {
        let Reification { tags, dispatchers } = &mut self.reification;
        let Some(i) = dispatchers.iter().position(|d| d.covered < tags.len()) else { return false };
        let (method, (con, tag)) = (dispatchers[i].method, tags[dispatchers[i].covered]);
        dispatchers[i].covered += 1;
        if self.source.implementation(method, con).is_some() {
            let fields = self.fresh(self.data[tag].fields.len());
            let callee = self.variable(
                method,
                vec![Ty::Con(con, fields.iter().copied().map(Ty::Dynamic).collect())],
            );
            let body = self.call(callee, Vec::new());
            self.reification.dispatchers[i].arms.push(Arm { constructor: Some(tag), fields, body });
        }
        true
    }

    pub(super) fn dispatchers(&mut self) -> Vec<(Var, Expr)> {
        let define = |Dispatcher { name, arms, .. }| {
            let t = self.names.fresh("t");
            (name, Expr::Lambda(vec![t], Expr::Case(Expr::Var(t).into(), arms.into()).into()))
        };
        self.reification.dispatchers.drain(..).map(define).collect()
    }
}
