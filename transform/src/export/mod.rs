//! Programs in languages that others implement.

pub mod haskell;
pub mod prolog;
pub mod spelling;
