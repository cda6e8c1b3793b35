//! Rondogiannis and Wadge 1999, *Higher-order functional languages and intensional logic*.

pub mod fl;
pub mod il;
pub mod nvil;
