//! The untyped core language of the translation's stages.
//!
//! Each variable has one binder in the whole program, so no substitution can capture. A `Char` is
//! an `Int`, a `newtype` is its field, and a strict field is a `Case` before the `Construct`.

use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::{Origin, Span};
use educt_semantics::haskell::observe::Output;
use educt_semantics::haskell::primitive::{Primitive, Scalar};
use educt_semantics::haskell::types::{Con, DataTypes};
use educt_semantics::names::{Names, Var};
use educt_semantics::tree::{Operand, Operands};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The type of all closures.
pub(super) const CLOSURE: &str = "Closure''";

/// Top-level definitions.
#[derive(Clone, Debug)]
pub struct Program {
    /// The variables.
    pub names: Names,
    /// The data types, with those that the translation adds for closures and for types.
    pub data: DataTypes,
    /// The definitions.
    pub definitions: Vec<Definition>,
    /// The definition, with no formals, whose value is printed.
    pub result: Var,
    /// How it is printed.
    pub output: Output,
    /// The rules that the stages so far have used.
    pub rules: Coverage,
}

/// `f x … = e`. With no formals it is a global, which is computed at most once.
#[derive(Clone, Debug)]
pub struct Definition {
    /// `f`.
    pub name: Var,
    /// `x …`.
    pub formals: Vec<Var>,
    /// `e`.
    pub body: Expr,
}

/// An expression. Arguments, fields and `Let` are lazy and shared.
#[derive(Clone, Debug)]
pub enum Expr {
    /// A variable.
    Var(Var),
    /// A number or a character.
    Literal(Scalar),
    /// A strict operation. A comparison gives [`Con::TRUE`] or [`Con::FALSE`].
    Primitive(Primitive, Operands<Expr>, Origin),
    /// ⊥: `error` with its message, or a match that fails.
    Error(Option<Operand<Expr>>, Origin),
    /// A constructor with all its fields.
    Construct(Con, Operands<Expr>),
    /// A top-level function with all its arguments.
    Call(Var, Operands<Expr>, Origin),
    /// Any function, with at least one argument.
    Apply(Operand<Expr>, Operands<Expr>, Origin),
    /// A function of at least one variable.
    Lambda(Vec<Var>, Operand<Expr>),
    /// Definitions that may be recursive.
    Let(Operands<(Var, Expr)>, Operand<Expr>),
    /// It always evaluates the expression, so with only a default arm it is `seq`.
    Case(Operand<Expr>, Operands<Arm>),
}

/// An arm of a `case`.
#[derive(Clone, Debug)]
pub struct Arm {
    /// Its constructor. The default arm has none, and comes last.
    pub constructor: Option<Con>,
    /// A variable for each field.
    pub fields: Vec<Var>,
    /// Its value.
    pub body: Expr,
}

impl Arm {
    pub(super) fn default(body: Expr) -> Self {
        Self { constructor: None, fields: Vec::new(), body }
    }
}

/// `own`, or `outer` for what is written in the Prelude or made up by a stage.
pub(crate) fn innermost(own: Origin, outer: Origin) -> Origin {
    if own.0 == Span::default() { outer } else { own }
}

pub(crate) fn variables(xs: &[Var]) -> impl Iterator<Item = Expr> {
    xs.iter().copied().map(Expr::Var)
}

impl Expr {
    pub(super) const FAIL: Self = Self::Error(None, Origin(Span { start: 0, end: 0 }));

    /// The expression applied to any number of arguments.
    pub(super) fn apply(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        self.apply_at(arguments, Origin::default())
    }

    pub(super) fn apply_at(
        self,
        arguments: impl IntoIterator<Item = Self>,
        origin: Origin,
    ) -> Self {
        let (f, mut all, origin) = match self {
            Self::Apply(f, earlier, own) => (f.into_inner(), earlier, innermost(own, origin)),
            f => (f, Operands::default(), origin),
        };
        all.extend(arguments);
        if all.is_empty() { f } else { Self::Apply(f.into(), all, origin) }
    }

    pub(crate) fn within(self, definitions: Vec<(Var, Self)>) -> Self {
        if definitions.is_empty() { self } else { Self::Let(definitions.into(), self.into()) }
    }

    pub(crate) fn seq(self, then: Self) -> Self {
        Self::Case(self.into(), [Arm::default(then)].into())
    }

    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::FAIL)
    }

    /// The expressions directly inside it.
    pub fn children(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Var(_) | Self::Literal(_) | Self::Error(None, _) => Vec::new(),
            Self::Error(Some(e), _) | Self::Lambda(_, e) => vec![e],
            Self::Primitive(_, all, _) | Self::Construct(_, all) | Self::Call(_, all, _) => {
                all.iter_mut().collect()
            }
            Self::Apply(f, all, _) => [&mut **f].into_iter().chain(all.iter_mut()).collect(),
            Self::Let(all, e) => all.iter_mut().map(|(_, e)| e).chain([&mut **e]).collect(),
            Self::Case(e, arms) => {
                [&mut **e].into_iter().chain(arms.iter_mut().map(|arm| &mut arm.body)).collect()
            }
        }
    }

    /// This expression and all inside it, each before its children.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = smallvec::SmallVec::<[&Self; 16]>::from_elem(self, 1);
        std::iter::from_fn(move || {
            let e = pending.pop()?;
            match e {
                Self::Var(_) | Self::Literal(_) | Self::Error(None, _) => {}
                Self::Error(Some(e), _) | Self::Lambda(_, e) => pending.push(e),
                Self::Primitive(_, all, _) | Self::Construct(_, all) | Self::Call(_, all, _) => {
                    pending.extend(all)
                }
                Self::Apply(f, all, _) => pending.extend(all.iter().chain([&**f])),
                Self::Let(all, e) => pending.extend(all.iter().map(|(_, e)| e).chain([&**e])),
                Self::Case(e, arms) => {
                    pending.extend(arms.iter().map(|arm| &arm.body).chain([&**e]))
                }
            }
            Some(e)
        })
    }

    /// Each use of a variable or a function, bound here or not.
    pub fn mentioned(&self) -> impl Iterator<Item = Var> {
        self.parts().filter_map(|e| match e {
            Self::Var(x) | Self::Call(x, ..) => Some(*x),
            _ => None,
        })
    }

    /// Whether it uses `x`.
    pub fn mentions(&self, x: Var) -> bool {
        self.mentioned().any(|y| y == x)
    }

    /// Shows `visit` this expression and all inside it, each before its children.
    pub fn walk(&mut self, mut visit: impl FnMut(&mut Self)) {
        let mut pending = vec![self];
        while let Some(e) = pending.pop() {
            visit(e);
            pending.extend(e.children());
        }
    }

    /// Each use of `x`.
    pub(crate) fn uses(&mut self, x: Var) -> Vec<&mut Self> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(e) = pending.pop() {
            if matches!(e, Self::Var(y) if *y == x) {
                found.push(e)
            } else {
                pending.extend(e.children())
            }
        }
        found
    }

    /// The variables that it uses and does not bind, other than `globals`.
    pub(crate) fn free(&mut self, globals: &FxHashSet<Var>) -> BTreeSet<Var> {
        let (mut free, mut bound) = (BTreeSet::new(), FxHashSet::default());
        self.walk(|e| match e {
            Self::Var(x) if !globals.contains(x) && !bound.contains(x) => _ = free.insert(*x),
            _ => e.binders(&mut bound),
        });
        free
    }

    /// Adds the variables that its outermost form binds.
    pub(crate) fn binders(&self, bound: &mut FxHashSet<Var>) {
        match self {
            Self::Lambda(xs, _) => bound.extend(xs.iter().copied()),
            Self::Let(all, _) => bound.extend(all.iter().map(|(x, _)| *x)),
            Self::Case(_, arms) => {
                bound.extend(arms.iter().flat_map(|arm| arm.fields.iter().copied()))
            }
            _ => {}
        }
    }
}

impl Definition {
    /// A top-level function whose first formals are fresh copies of the `captured` variables.
    pub(crate) fn closed(
        name: Var,
        captured: &[Var],
        formals: &[Var],
        mut body: Expr,
        names: &mut Names,
    ) -> Self {
        let copies: FxHashMap<_, _> =
            captured.iter().map(|&x| (x, names.fresh(names[x].clone()))).collect();
        body.walk(|e| {
            if let Expr::Var(x) = e
                && let Some(copy) = copies.get(x)
            {
                *x = *copy;
            }
        });
        Self {
            name,
            formals: captured.iter().map(|x| copies[x]).chain(formals.iter().copied()).collect(),
            body,
        }
    }
}

impl Program {
    /// Whether defunctionalisation made this constructor.
    pub fn is_closure(data: &DataTypes, k: Con) -> bool {
        data.type_of(k).name == CLOSURE
    }

    pub(crate) fn globals(&self) -> FxHashSet<Var> {
        self.definitions.iter().map(|definition| definition.name).collect()
    }
}
