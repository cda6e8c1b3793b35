//! The surface tree.

use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::names::Name;
use crate::op::Op;
use crate::syntax::{Dimension, ISeq, Label};
use crate::tree::Operands;
use crate::value::Value;
use rustc_hash::FxHashMap;

/// A program, a definition, a statement or an expression, as written.
#[derive(Clone, Debug)]
pub struct Term {
    /// What it is.
    pub form: Form,
    /// Its parts, as the form describes them.
    pub operands: Operands<Term>,
    /// Where it is written.
    pub span: Span,
}

/// The kinds of [`Term`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A whole file: definitions, and for Iswum and Cid one main expression.
    Program,
    /// `f(x, y) = body`, or Cid's `def`. The operand is the body.
    Define(Box<Head>),
    /// A literal.
    Const(Value),
    /// A variable.
    Name(Name),
    /// An operator and its operands. In Cid, [`Op::List`] is an array of its operands.
    Op(Op),
    /// `f(a, b)`, with at least one operand.
    Call(Name),
    /// IL's `Q(a)`.
    Switch(ISeq),
    /// IL's `Q(f)(a, b)`, with at least one operand.
    SwitchedCall(Box<(ISeq, Name)>),
    /// IL's `case^m(a, b)`.
    Case(Dimension),
    /// `actuals(a, b)`, the first-order form of a `case` of `actuals_i`.
    Actuals(Dimension),
    /// Iswum's `subject where … end`: the subject, then the definitions.
    Where,
    /// DE's `gamma a`.
    Gamma,
    /// DE's `act(a, b)`.
    Act,
    /// DE's `call_i a`, `gcall_i a` and so on.
    Gcall {
        /// The number of `g`s.
        g: u32,
        /// The label `i`.
        label: Label,
    },
    /// Cid's `array(a)`.
    Array,
    /// Cid's `a[b]`.
    Select,
    /// Cid's `{statements in e}`: the statements, then `e`, which is `0` if it is left out.
    Block,
    /// Cid's statement `a = b`.
    Equation,
    /// Cid's `for i from a to b do statements od`: `a`, `b`, then the statements.
    For(Name),
    /// A form of the Haskell subset or of ZOIL, which share none with the others.
    Haskell(crate::syntax::haskell::Node),
}

/// A name at a place.
#[derive(Clone, Debug, Eq)]
pub struct Ident {
    /// The name.
    pub text: Name,
    /// Where it is written.
    pub span: Span,
}

/// The left side of a definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Head {
    /// The variable defined.
    pub name: Ident,
    /// Its formals; none for a nullary variable.
    pub formals: Vec<Ident>,
}

impl Ident {
    /// The error for defining this name in a scope that already defines it, at `first`.
    pub(crate) fn defined_twice(&self, first: Span) -> Diagnostic {
        Diagnostic::new(format!("`{}` is defined twice", self.text))
            .label(self.span, "again here")
            .label(first, "first here")
            .hint("rename or remove one of the two")
    }
}

impl Head {
    pub(crate) fn check_formals(&self) -> Checked<()> {
        if self.formals.len() < 2 {
            return Ok(());
        }
        let mut seen = FxHashMap::with_capacity_and_hasher(self.formals.len(), Default::default());
        self.formals.iter().try_for_each(|x| match seen.insert(&x.text, x.span) {
            None => Ok(()),
            Some(first) => {
                let message = format!("`{}` has two formals named `{}`", self.name.text, x.text);
                Err(Diagnostic::new(message)
                    .label(x.span, "again here")
                    .label(first, "first here")
                    .hint("rename one of the two"))
            }
        })
    }
}

impl Term {
    /// A term that was not read from a file.
    pub fn new(form: Form, operands: impl Into<Operands<Term>>) -> Self {
        Self { form, operands: operands.into(), span: Span::default() }
    }

    /// A literal.
    pub fn constant(value: impl Into<Value>) -> Self {
        Self::new(Form::Const(value.into()), [])
    }

    /// A variable.
    pub fn name(name: impl Into<Name>) -> Self {
        Self::new(Form::Name(name.into()), [])
    }

    /// An operator applied.
    pub fn op(op: Op, operands: impl Into<Operands<Term>>) -> Self {
        Self::new(Form::Op(op), operands)
    }

    /// A call, or the bare name if there are no arguments.
    pub fn call(name: impl Into<Name>, arguments: impl Into<Operands<Term>>) -> Self {
        let arguments = arguments.into();
        let form = if arguments.is_empty() { Form::Name } else { Form::Call };
        Self::new(form(name.into()), arguments)
    }

    /// A definition.
    pub fn define(
        name: impl Into<Name>,
        formals: impl IntoIterator<Item = Name>,
        body: Self,
    ) -> Self {
        let ident = |text| Ident { text, span: Span::default() };
        let formals = formals.into_iter().map(ident).collect();
        Self::new(Form::Define(Box::new(Head { name: ident(name.into()), formals })), [body])
    }

    /// The head and the body, if this is a definition.
    pub fn as_definition(&self) -> Option<(&Head, &Self)> {
        match (&self.form, self.operands.as_slice()) {
            (Form::Define(head), [body]) => Some((head, body)),
            _ => None,
        }
    }

    /// The head and the body, or the error for finding something else where a definition belongs.
    #[doc(hidden)]
    pub fn expect_definition(&self) -> Checked<(&Head, &Self)> {
        self.as_definition().ok_or_else(|| Diagnostic::at(self.span, "expected a definition"))
    }

    /// The error for a form that the language does not have, or not in this place.
    #[doc(hidden)]
    pub fn misplaced(&self, language: crate::language::Language) -> Diagnostic {
        Diagnostic::at(self.span, format!("this is not an expression of {language}"))
    }

    /// This term and all inside it, each before its operands.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = Vec::with_capacity(32);
        pending.push(self);
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.operands.iter().rev());
            Some(term)
        })
    }

    /// The number of nodes: definitions, statements and expressions.
    pub fn size(&self) -> usize {
        self.subterms().count() - usize::from(self.form == Form::Program)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form && self.operands == other.operands
    }
}

impl Eq for Term {}

impl std::hash::Hash for Term {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.form, &self.operands).hash(state);
    }
}

impl PartialEq for Ident {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl std::hash::Hash for Ident {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl Form {
    /// The variable that it uses or calls.
    pub fn variable(&self) -> Option<&Name> {
        match self {
            Self::Name(name) | Self::Call(name) => Some(name),
            Self::SwitchedCall(callee) => Some(&callee.1),
            _ => None,
        }
    }
}
