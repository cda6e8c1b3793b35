//! Yaghi 1983, *The compilation of a functional language into intensional logic*.

pub mod flo;
pub mod iswum;
