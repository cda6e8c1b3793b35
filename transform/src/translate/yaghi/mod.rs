//! From Iswum to DE (Yaghi 1983, §5 and §7), and to FL by lambda lifting.

mod compile;
mod levels;
mod lift;

pub use compile::{Kind, Reference, Rule, Translation, compile, to_flo, to_fun0};
pub use levels::Level;
pub use lift::{Captures, Lift, Lifted, lift, lift_with};
