//! A checked program. Its names are resolved and its overloading is explicit, but it keeps its
//! lambdas, its nested patterns and its guards.
//!
//! The classes are fixed, so a type alone decides an instance. An overloaded definition therefore
//! takes types, its [`Variable::parameters`], and each use supplies them at a [`Site`].

use super::layered::Layered;
use super::observe::Output;
use super::primitive::Primitive;
use super::types::{Class, Con, DataTypes, Scheme, Type, TypeCon, TypeVar};
use crate::diagnostic::Span;
use crate::names::{Name, Var};
use crate::tree::{Operand, Operands};
use crate::value::Number;
use rustc_hash::FxHashMap;
use std::ops::Index;

/// A well-typed program. It refers to the Prelude, which is checked once and shared.
#[derive(Debug)]
pub struct Program {
    /// Its data types.
    pub data: DataTypes,
    /// The global whose value `main` prints.
    pub result: Var,
    /// How that value is printed.
    pub output: Output,
    pub(super) variables: Layered<Variable>,
    pub(super) sites: Layered<Vec<Type>>,
    pub(super) instances: FxHashMap<(Var, TypeCon), Var>,
    pub(super) prelude: Option<&'static super::prelude::Prelude>,
}

/// What is known of a variable. Each has one binder.
#[derive(Debug)]
pub struct Variable {
    /// Its name.
    pub name: Name,
    /// The type variables that each use supplies.
    pub parameters: Vec<TypeVar>,
    /// Its type, if a declaration binds it.
    pub scheme: Option<Scheme>,
    /// Where its value comes from.
    pub role: Role,
}

/// Where a variable's value comes from.
#[derive(Debug)]
pub enum Role {
    /// A pattern or a local declaration.
    Local,
    /// A top-level definition, or one in a class or an instance.
    Global(Expr),
    /// A method of this class, with its default. Its site has one type.
    Method(Class, Option<Var>),
    /// The language itself.
    Builtin(Builtin),
}

/// The functions that the Prelude cannot define.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `seq`.
    Seq,
    /// `error`.
    Error,
    /// The identity between a `Char` and the `Int` of its code point.
    Coerce,
    /// An operation on integers.
    Primitive(Primitive),
}

impl Builtin {
    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        match self {
            Self::Seq => 2,
            Self::Error | Self::Coerce => 1,
            Self::Primitive(primitive) => primitive.arity(),
        }
    }
}

/// The global that is a method at a type `T t₁ … tₙ`.
#[derive(Clone, Copy, Debug)]
pub enum Implementation {
    /// The instance's own, which is passed t₁ … tₙ.
    Instance(Var),
    /// The class's default, which is passed the whole type.
    Default(Var),
}

/// The types that one use supplies: an index into its [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site(pub(super) u32);

/// An expression.
#[derive(Debug)]
pub struct Expr {
    /// What it is.
    pub kind: Kind,
    /// Where it is written. The Prelude has only empty spans.
    pub span: Span,
}

/// The kinds of [`Expr`].
#[derive(Debug)]
pub enum Kind {
    /// A variable, with a type for each of its parameters.
    Var(Var, Site),
    /// A constructor, which is a function if it has fields.
    Con(Con),
    /// A literal, with its one type, which comes to `Int` or `Integer`.
    Integer(Number, Site),
    /// A character.
    Char(u32),
    /// `[a, …]`, or a string.
    List(Operands<Expr>),
    /// A function and at least one argument. `case e of …` is a [`Kind::Function`] applied to `e`.
    Apply(Operand<Expr>, Operands<Expr>),
    /// At least one clause, all with the same number of patterns, which is not zero.
    Function(Operands<Clause>),
    /// `let`, `if` or guards. It is ⊥ if the body fails.
    Body(Operand<Body>),
}

/// A clause of a function. It fails if a pattern does not match or its body fails.
#[derive(Debug)]
pub struct Clause {
    /// One for each argument.
    pub patterns: Vec<Pattern>,
    /// Its right side.
    pub body: Body,
}

/// A right side, which gives a value or fails.
#[derive(Debug)]
pub enum Body {
    /// It never fails.
    Expr(Expr),
    /// `let` or `where`.
    Let(Bindings, Operand<Body>),
    /// `p <- e`, and the rest if that matches. A condition has the pattern `True`.
    Guard(Pattern, Expr, Operand<Body>),
    /// The first of these that does not fail.
    First(Operands<Body>),
}

/// The definitions of one scope, in groups that are mutually recursive as far as types go. Each can
/// use any other. A pattern binding has become one definition for each of its variables.
#[derive(Debug, Default)]
pub struct Bindings(pub Vec<Vec<Binding>>);

impl Bindings {
    /// All the definitions.
    pub fn iter(&self) -> impl Iterator<Item = &Binding> {
        self.0.iter().flatten()
    }
}

/// A definition.
#[derive(Debug)]
pub struct Binding {
    /// What it defines.
    pub var: Var,
    /// Its value.
    pub body: Expr,
    /// How polymorphic it may be.
    pub generality: Generality,
}

/// How polymorphic a definition may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generality {
    /// As its signature says.
    Declared,
    /// As far as can be inferred.
    Inferred,
    /// Only in variables with no class, by the monomorphism restriction.
    Restricted,
    /// Not at all.
    Monomorphic,
}

/// A pattern.
#[derive(Debug)]
pub struct Pattern {
    /// What it is.
    pub kind: PatternKind,
    /// Where it is written.
    pub span: Span,
}

/// The kinds of [`Pattern`].
#[derive(Debug)]
pub enum PatternKind {
    /// `_`.
    Wildcard,
    /// `x@p`. The pattern `x` is `x@_`.
    As(Var, Operand<Pattern>),
    /// A constructor with a pattern for each field.
    Con(Con, Operands<Pattern>),
    /// A literal, with its one type.
    Integer(Number, Site),
    /// A character.
    Char(u32),
    /// `~p`.
    Lazy(Operand<Pattern>),
    /// `!p`.
    Bang(Operand<Pattern>),
    /// `p :: t`, where `t` has no variables.
    Typed(Operand<Pattern>, Type),
    /// `p`, on what a function gives for the value. `n + k` is one of these.
    View(Operand<Expr>, Operand<Pattern>),
}

impl Pattern {
    /// The variables that it binds.
    pub fn variables(&self) -> Vec<Var> {
        use PatternKind::{As, Bang, Char, Con, Integer, Lazy, Typed, View, Wildcard};
        let (mut variables, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                As(x, p) => {
                    variables.push(*x);
                    pending.push(p);
                }
                Con(_, fields) => pending.extend(fields.iter().rev()),
                Lazy(p) | Bang(p) | Typed(p, _) | View(_, p) => pending.push(p),
                Wildcard | Integer(..) | Char(_) => {}
            }
        }
        variables
    }
}

impl Program {
    /// The global that is `method` at the types that `con` builds, if they are in its class.
    pub fn implementation(&self, method: Var, con: TypeCon) -> Option<Implementation> {
        let Role::Method(class, default) = self[method].role else { return None };
        let inherited = || self.prelude?.program.instances.get(&(method, con));
        match self.instances.get(&(method, con)).or_else(inherited) {
            Some(&own) => Some(Implementation::Instance(own)),
            None => default
                .filter(|_| self.data[con].instances.contains_key(&class))
                .map(Implementation::Default),
        }
    }

    /// The Prelude's variable of this name, whatever the program defines or hides.
    pub fn standard(&self, name: &str) -> Option<Var> {
        self.prelude?.scope.values.get(name)?.first().copied()
    }

    /// The variables that the Prelude does not bind.
    pub fn own_variables(&self) -> impl Iterator<Item = Var> + use<> {
        (self.variables.start()..self.variables.end()).map(Var)
    }

    /// Whether the Prelude binds `x`.
    pub fn is_standard(&self, x: Var) -> bool {
        x.0 < self.variables.start()
    }
}

impl Index<Var> for Program {
    type Output = Variable;
    #[inline]
    fn index(&self, x: Var) -> &Variable {
        &self.variables[x.0]
    }
}

impl Index<Site> for Program {
    type Output = [Type];
    #[inline]
    fn index(&self, site: Site) -> &[Type] {
        &self.sites[site.0]
    }
}

impl Kind {
    pub(super) fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl PatternKind {
    pub(super) fn at(self, span: Span) -> Pattern {
        Pattern { kind: self, span }
    }
}
