//! The forms of Haskell's surface tree.

use crate::diagnostic::{Diagnostic, Span};
use crate::names::Name;
use crate::syntax::{Form, Term};
use crate::tree::Operands;
use crate::value::Number;
use std::fmt::Display;
use std::sync::Arc;

/// A form of Haskell. Each variant says what the operands of its term are. A whole file is a
/// [`Form::Program`] of declarations. Patterns and types use the forms of expressions that look the
/// same, and `[]`, `:`, `()` and `(,)` are constructors like any other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Node {
    /// `{-# LANGUAGE name #-}`.
    Extension(Name),
    /// `import Prelude (…)`: the names listed, each a `Var`, a `Con`, or a `Con` applied to names.
    Import {
        /// Whether the names are the ones left out.
        hiding: bool,
        /// Whether the names are written only as `Prelude.name`.
        qualified: bool,
    },
    /// `data` or `newtype`: its `Constructor`s.
    Data(Box<DataHead>),
    /// A constructor in its declaration: its `Field`s.
    Constructor(Name, Notation),
    /// A field with its label, if any: its type, under `Bang` if it is strict.
    Field(Option<Name>),
    /// `type T a = t`: the parameters, then `t`.
    Synonym(Name),
    /// `x :: (C a, …) => t`: `t`, then the constraints.
    Signature(Name),
    /// `infixl 6 op`.
    Fixity(Name, Fixity),
    /// The Prelude's `class C a where …`: the declarations.
    Class(Name),
    /// The Prelude's `instance C t where …`: a `Signature` of `C` with `t`, then the declarations.
    Instance,
    /// `f p … = rhs`: the patterns, of which a variable has none, then the right side.
    Clause(Name),
    /// `p = rhs`.
    Bind,

    /// The right side `rhs where …`: `rhs`, which is an expression or `Guards`, then declarations.
    Where,
    /// A right side of `Guarded` expressions.
    Guards,
    /// `| q, … = e`: `e`, then the qualifiers. A qualifier is a `Generator`, `Locals` or a condition.
    Guarded,
    /// The qualifier `p <- e`.
    Generator,
    /// The qualifier `let …`: the declarations.
    Locals,

    /// A variable, or a type variable.
    Var(Name),
    /// A constructor, or a type constructor.
    Con(Name),
    /// An integer that is not negative.
    Integer(Number),
    /// A character, by its code point.
    Char(u32),
    /// A string.
    Text(Arc<[u32]>),
    /// A function, then at least one argument.
    Apply,
    /// `a op b`, or the type `a -> b`.
    Infix(Name),
    /// `-a`.
    Negate,
    /// `(a op)`.
    LeftSection(Name),
    /// `(op a)`.
    RightSection(Name),
    /// `\p … -> e`: the patterns, then `e`.
    Lambda,
    /// `let … in e`: `e`, then the declarations.
    Let,
    /// `if a then b else c`.
    If,
    /// `case e of …`: `e`, then the `Alternative`s.
    Case,
    /// `p -> rhs`.
    Alternative,
    /// A tuple of at least two.
    Tuple,
    /// `[a, …]`, or the type `[a]`.
    List,
    /// `[a, b .. c]`: those of the three that are there.
    Range {
        /// Whether `b` is there.
        then: bool,
        /// Whether `c` is there.
        to: bool,
    },
    /// `[e | q, …]`: `e`, then the qualifiers.
    Comprehension,
    /// `e :: (C a, …) => t`: `e`, `t`, then the constraints.
    Typed,
    /// `e { … }`, which builds, updates or matches a record: `e`, then the `Assign`s.
    Record,
    /// `label = e`.
    Assign(Name),

    /// `_`.
    Wildcard,
    /// `x@p`.
    As(Name),
    /// `~p`.
    Lazy,
    /// `!p`.
    Bang,

    /// Operands and `Operator`s in a row. Only the parser sees it, until fixities are known.
    Operators,
    /// An operator in such a row.
    Operator(Name),
}

/// What a `data` declaration says besides its constructors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataHead {
    /// The type.
    pub name: Name,
    /// Its type variables.
    pub parameters: Vec<Name>,
    /// Whether it is a `newtype`.
    pub is_newtype: bool,
    /// The classes after `deriving`.
    pub deriving: Vec<Name>,
}

/// How a constructor is declared, which is how `show` writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// `K a b`.
    Prefix,
    /// `a :+ b`.
    Infix,
    /// `K { x :: a }`.
    Record,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fixity {
    /// Which way it groups.
    pub associativity: Associativity,
    /// From 0 to 9.
    pub precedence: u8,
}

/// Which way a row of operators of one precedence groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `infixl`.
    Left,
    /// `infixr`.
    Right,
    /// `infix`.
    Neither,
}

impl Default for Fixity {
    fn default() -> Self {
        Self { associativity: Associativity::Left, precedence: 9 }
    }
}

impl Display for Fixity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let keyword = ["infixl", "infixr", "infix"][self.associativity as usize];
        write!(f, "{keyword} {}", self.precedence)
    }
}

impl Node {
    /// The term of this form with these operands.
    pub fn of(self, operands: impl Into<Operands<Term>>) -> Term {
        Term::new(Form::Haskell(self), operands)
    }

    pub(crate) fn at(self, span: Span, operands: impl Into<Operands<Term>>) -> Term {
        Term { form: Form::Haskell(self), operands: operands.into(), span }
    }
}

/// The form and the operands of a term, if it is Haskell.
pub fn node(term: &Term) -> Option<(&Node, &[Term])> {
    match &term.form {
        Form::Haskell(node) => Some((node, &term.operands)),
        _ => None,
    }
}

/// The variables of a pattern, from left to right.
pub(crate) fn binders(pattern: &Term) -> Vec<(&Name, Span)> {
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(term) = pending.pop() {
        let Some((form, mut parts)) = node(term) else { continue };
        match form {
            Node::Var(x) | Node::As(x) => found.push((x, term.span)),
            Node::Typed => parts = &parts[..parts.len().min(1)],
            _ => {}
        }
        pending.extend(parts.iter().rev());
    }
    found
}

/// The refusal of a part of Haskell that the subset lacks.
pub(crate) fn outside(span: Span, what: impl Display) -> Diagnostic {
    Diagnostic::at(span, format!("{what} is outside the subset of Haskell that educt reads"))
        .hint("docs/haskell.md lists what the subset has")
}

fn initial(name: &str) -> char {
    let bare = name.strip_prefix("Prelude.").or(name.strip_prefix("Main."));
    bare.unwrap_or(name).chars().next().unwrap_or('_')
}

pub(crate) fn is_operator(name: &str) -> bool {
    let is_depth = name.starts_with('#') && name.ends_with(|c: char| c.is_ascii_digit());
    super::lexer::is_symbol(initial(name)) && !is_depth
}

pub(crate) fn is_constructor(name: &str) -> bool {
    matches!(initial(name), ':' | '(' | '[') || initial(name).is_uppercase()
}

/// A name as it is written before its arguments.
pub(crate) fn prefix(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.into() }
}

pub(crate) fn tuple_name(size: usize) -> Name {
    format!("({})", ",".repeat(size.saturating_sub(1))).into()
}
