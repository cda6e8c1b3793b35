//! The surface syntax of all six languages: one tree, one parser and one printer.
//!
//! A [`Term`] keeps a program as written, reused names and sugar included, so generators and the
//! shrinker work on it. Each language's `check` turns it into that language's own tree.

pub mod direct;
pub mod language;

pub mod haskell;
mod lexer;
mod naming;
mod parser;
mod precedence;
mod printer;
mod scope;
mod switch;
mod term;
mod words;

pub(crate) use lexer::empty_parentheses;
pub use lexer::{comments, count_tokens};
pub use parser::{parse, parse_outcome};
pub use printer::print;
pub use scope::{close, free_names, refuse_free_names};
pub use switch::{Dimension, ISeq, Label, Switch, inverse};
pub use term::{Form, Head, Ident, Term};
pub use words::is_reserved;
