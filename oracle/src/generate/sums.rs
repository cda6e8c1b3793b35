//! Lists of operators on constants at the [edges](super::edges) of machine words. An optimiser folds
//! these, which it cannot do in a [table](super::tables). Each operator gets the pairs that are hard for it.

use super::Choices;
use super::edges::Width;
use super::ground::binary;
use educt_semantics::language::Language;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Number;

const LENGTH: usize = 16;

/// A program of FL, Iswum or Cid.
pub(super) fn program(language: Language, choices: &mut Choices<'_, '_>) -> Term {
    let list = Term::op(Op::List, Vec::from_iter((0..LENGTH).map(|_| sum(choices))));
    let item = if language == Language::Fl { Term::define("result", [], list) } else { list };
    Term::new(Form::Program, [item])
}

fn sum(choices: &mut Choices<'_, '_>) -> Term {
    use Op::*;
    const TESTS: [Op; 6] = [Lt, Le, Gt, Ge, Eq, Ne];
    let width = Width::draw(choices);
    let step = Number::from(choices.pick(&[1, -1, 1, -1, 2, -3]));
    let edge = width.edge(choices);
    let (operators, [a, b]): (&[Op], _) = match choices.below(9) {
        0 | 1 => (&[Mul], width.factors(choices)),
        2 | 3 => (&[Add, Sub, Mul, Div, Mod, Divide], [edge, step]),
        4 | 5 => (&TESTS, [&edge + &step, edge]),
        6 => (&[Add, Sub, Div, Mod, Divide], [edge, width.edge(choices)]),
        7 => (&[Add, Sub, Mul, Div, Mod, Divide, Lt], [width.any(choices), width.any(choices)]),
        // Fractions so near that only the exact cross products tell them apart.
        _ => {
            let [a, b] = width
                .factors(choices)
                .map(|below| binary(Divide, Term::constant(&below + &step), Term::constant(below)));
            return binary(choices.pick(&[Lt, Ge, Eq, Add, Sub, Mul]), a, b);
        }
    };
    binary(choices.pick(operators), Term::constant(a), Term::constant(b))
}
