//! Faults in Yaghi's translations, in lambda lifting and in his two methods of evaluation.

mod lifting;
mod methods;
mod translation;

use super::Mutant;
use crate::evaluators::unsupported;
use crate::{Answer, Failure, Program};
use educt_semantics::budget::Meter;
use educt_semantics::iswum;
use educt_semantics::language::Language;

pub(super) fn mutants() -> Vec<Mutant> {
    [translation::mutants(), lifting::mutants(), methods::mutants()].concat()
}

fn mutant(
    name: &'static str,
    description: &'static str,
    witness: &'static str,
    evaluate: fn(&Program, &Meter) -> Answer,
) -> Mutant {
    Mutant { name, description, language: Language::Iswum, witness, evaluate }
}

fn tree(program: &Program) -> Result<&iswum::Program, Failure> {
    program.iswum().ok_or_else(|| unsupported(program))
}

/// A formal that is used one level in.
const OUTER_FORMAL: &str = "F(10) + F(20) where F(X) = H(1) where H(C) = C + X; end; end";

/// A call out of three functions, whose callee then needs its static link.
const CALL_THREE_OUT: &str = "E(5) where E(W) = F(1) where K(V) = V + W;
    F(X) = G(2) where G(Y) = H(3) where H(Z) = K(Z); end; end; end; end";

/// A recursive call from which an outer formal is used.
const RECURSIVE_CALL: &str = "E(5) + E(6) where E(W) = F(1) where
    F(N) = if N <= 0 then W else F(N - 1); end; end";
