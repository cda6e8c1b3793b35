//! What reading and running a program may spend, and the account of what it did.

pub mod budget;
pub mod coverage;
pub mod limits;
pub mod table;
