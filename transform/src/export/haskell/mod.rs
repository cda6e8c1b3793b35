//! FL or Iswum as one Haskell module, for GHC to witness and for other Haskell compilers to be tested on.
//!
//! A well-sorted program over integers and truth values becomes plain equations with their types.
//! Any other runs over one data type of values, whose definition comes with it.

mod iswum;
mod syntax;
mod types;
mod writer;

pub use iswum::export_iswum;
pub use writer::abridged;

use super::spelling::Spelling;
use educt_semantics::fl::{Definition, Expr, Program};
use educt_semantics::names::Names;
use educt_semantics::syntax::Term;
use recursive::recursive;

/// Haskell's type for the integers of a plain module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Integers {
    /// `Integer`, which is always right.
    #[default]
    Unbounded,
    /// `Int`, which is right if every number that the program computes fits.
    Machine,
}

/// Whether a module has a `main`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Main {
    /// It has one, which prints the value of `result`.
    #[default]
    Prints,
    /// It has none, for an implementation without input and output.
    Omitted,
}

/// The choices that a module leaves open.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// The type of integers.
    pub integers: Integers,
    /// Brackets, operators and layout.
    pub spelling: Spelling,
    /// Whether there is a `main`.
    pub main: Main,
}

/// A module whose `result` is the program's value.
pub fn export(program: &Program, style: Style) -> String {
    let (names, sorts) = (names(program), types::plain_sorts(program));
    let equation = |Definition { f, formals, body }: &Definition| {
        let formals = formals.iter().map(|&x| names[x].clone());
        Term::define(names[*f].clone(), formals, renamed(body, &names))
    };
    let signature = |d: &Definition| match &sorts {
        Some(sorts) => types::plain(&sorts[d.f.index()], style.integers),
        None => types::general(program.type_of(d.f)),
    };
    let equations: Vec<_> = program.definitions().iter().map(equation).collect();
    let result = sorts.as_ref().map(|sorts| &sorts[program.result().index()]);
    writer::module(&equations, program.definitions().iter().map(signature), result, style)
}

#[recursive]
fn renamed(e: &Expr, names: &Names) -> Term {
    let all = |operands: &[Expr]| operands.iter().map(|e| renamed(e, names)).collect::<Vec<_>>();
    match e {
        Expr::Var(x) => Term::name(names[*x].clone()),
        Expr::Const(c) => Term::constant(c.clone()),
        Expr::Op(op, operands, _) => Term::op(*op, all(operands)),
        Expr::Call(f, arguments) => Term::call(names[*f].clone(), all(arguments)),
    }
}

/// A suffix keeps a name clear of Haskell's keywords and its Prelude; one with a digit is already.
fn names(program: &Program) -> Names {
    let mut names = Names::default();
    for var in program.signature().names.vars() {
        let name: String = program.name(var).chars().filter(char::is_ascii_alphanumeric).collect();
        let is_numbered = name.len() > 1 && name[1..].bytes().all(|b| b.is_ascii_digit());
        names.fresh(match name.bytes().next() {
            _ if var == program.result() => name,
            Some(b'a'..=b'z') if name.len() == 1 || is_numbered => name,
            Some(b'a'..=b'z') => name + "_",
            _ => format!("v{name}_"),
        });
    }
    names.distinct()
}
