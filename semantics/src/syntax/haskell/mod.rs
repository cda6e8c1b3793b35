//! Haskell's surface syntax. A program is a [`Term`](crate::syntax::Term) whose forms are
//! [`Node`]s, so that one shrinker can edit every language.

mod data;
mod declarations;
mod expressions;
mod fixity;
mod layout;
mod lexer;
mod literals;
mod modules;
mod node;
mod printer;
mod types;

pub use declarations::{parse, parse_zoil};
pub use lexer::{comments, count_tokens};
pub use node::{Associativity, DataHead, Fixity, Node, Notation, node};
pub use printer::print;

pub(crate) use declarations::{Dialect, parse_as};
pub(crate) use literals::escape;
pub(crate) use node::{binders, is_constructor, is_operator, outside, prefix, tuple_name};
