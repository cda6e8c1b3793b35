//! Traits of generated programs. Their shares show whether a campaign tested anything of interest.

use crate::Program;
use educt_semantics::cid::closure;
use educt_semantics::coverage::{Coverage, Rule};
use educt_semantics::fl::denotational::Clause;
use educt_semantics::flo::Equation;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::Form;
use educt_transform::translate::yaghi;

/// Whether one of `rules` fired; `None` if the evaluator that has them did not run.
fn any<R: Rule>(fired: &Coverage, rules: &[R]) -> Option<bool> {
    fired.meets(R::family()).then(|| rules.iter().any(|&rule| fired.contains(rule)))
}

/// Each trait that a program of this language can have, and whether this one has it, if that is known.
pub(super) fn of(
    program: &Program,
    meaning: Option<&Outcome>,
    fired: &Coverage,
) -> Vec<(&'static str, Option<bool>)> {
    let term = program.syntax();
    let mut marks = match program.language() {
        Language::Fl => {
            vec![("call a function of order 2 or more", any(fired, &Clause::CALLS[1..]))]
        }
        Language::Iswum => vec![
            ("call out of three functions or more", any(fired, &[Equation::Gggcall])),
            ("use a formal of an enclosing function", any(fired, &[yaghi::Rule::GlobalFormal])),
            ("use a name five or more levels out", any(fired, &[yaghi::Rule::Distant])),
        ],
        Language::Cid => vec![
            ("are errors", Some(matches!(meaning, Some(Outcome::Error(_))))),
            ("have a loop", Some(term.subterms().any(|term| matches!(term.form, Form::For(_))))),
            ("have recursion", Some(crate::program::profile::is_recursive(term))),
            ("make a cyclic array", any(fired, &[closure::Clause::Cut])),
            (
                "pass information back through an argument",
                any(fired, &[closure::Clause::Backwards]),
            ),
        ],
        _ => Vec::new(),
    };
    marks.push(("have a value", Some(matches!(meaning, Some(Outcome::Value(_))))));
    marks.push(("are undefined", Some(matches!(meaning, Some(Outcome::Undefined(_))))));
    marks
}
