//! Jagadeesan, Pingali and Panangaden 1991, *A fully abstract semantics for a first-order functional
//! language with logic variables*.

pub mod cid;
