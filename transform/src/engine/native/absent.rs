//! What stands for machine code in a build without the feature `native`.

use super::{Left, Memory, Program, Refusal, Scope};
use educt_semantics::budget::{Limit, Meter};

pub enum Executable {}

impl Executable {
    pub fn compile(_: Program, _: Scope, _: &Meter) -> Result<Self, Refusal> {
        Err(Refusal::LeftOut)
    }

    pub fn starts_at(&self, _: usize) -> bool {
        match *self {}
    }

    pub fn headroom(&self) -> usize {
        match *self {}
    }

    pub fn enter<W>(&mut self, _: Memory<'_, W>, _: &Meter) -> Result<Left<W>, Limit> {
        match *self {}
    }

    pub fn record(&self, _: &Meter) {
        match *self {}
    }
}
