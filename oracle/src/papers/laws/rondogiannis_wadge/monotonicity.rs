//! The part of Theorems 5.1 and 6.2 that finite cases can show: a meaning is monotonic in its
//! environment.

use super::equal;
use crate::Program;
use crate::generate::Choices;
use crate::papers::laws::HangFilter;
use educt_semantics::op::Op;
use educt_semantics::outcome::Element;
use educt_semantics::syntax::Term;

const INSTANCES: usize = 4;

/// Lowers the environment, by making one variable ⊥ everywhere. The meaning must stay or become ⊥,
/// and a case counts if it stays a value.
pub(super) fn check(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    meaning: impl Fn(&Program) -> Element,
) -> HangFilter {
    let above = meaning(program);
    HangFilter::all((0..INSTANCES).filter_map(|_| {
        let mut term = program.syntax().clone();
        let index = choices.below(term.operands.len());
        let name = term.operands[index].as_definition()?.0.name.text.clone();
        *term.operands[index].operands.last_mut()? =
            Term::op(Op::Sub, [true, true].map(Term::constant));
        let below = meaning(&Program::from_syntax(term, program.language()).ok()?);
        below.is_ok().then(|| equal(&below, &above, || format!("with and without ⊥ for `{name}`")))
    }))
}
