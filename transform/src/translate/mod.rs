//! Translations from one of the languages to another.

pub mod embed;
pub mod generalised;
pub mod intensionalise;
pub mod yaghi;
