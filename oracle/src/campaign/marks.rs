//! Traits of generated programs. Their shares show whether a campaign tested anything of interest.

use crate::Program;
use educt_semantics::cid::closure;
use educt_semantics::coverage::Coverage;
use educt_semantics::fl::denotational::Clause;
use educt_semantics::flo::Equation;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::Form;
use educt_transform::yaghi::Rule;

/// Each trait that a program of this language can have, and whether this one has it.
pub(super) fn of(
    program: &Program,
    meaning: Option<&Outcome>,
    fired: &Coverage,
) -> Vec<(&'static str, bool)> {
    let mut marks = vec![
        ("have a value", matches!(meaning, Some(Outcome::Value(_)))),
        ("are undefined", matches!(meaning, Some(Outcome::Undefined(_)))),
    ];
    if program.language() == Language::Fl {
        let higher_order = Clause::CALLS[1..].iter().any(|&call| fired.contains(call));
        marks.push(("call a function of order 2 or more", higher_order));
    }
    if program.language() == Language::Cid {
        let has_loop = program.syntax().subterms().any(|term| matches!(term.form, Form::For(_)));
        marks.extend([
            ("are errors", matches!(meaning, Some(Outcome::Error(_)))),
            ("have a loop", has_loop),
            ("have recursion", crate::profile::is_recursive(program.syntax())),
            ("make a cyclic array", fired.contains(closure::Clause::Cut)),
            (
                "pass information back through an argument",
                fired.contains(closure::Clause::Backwards),
            ),
        ]);
    }
    if program.language() == Language::Iswum {
        marks.push(("call out of three functions or more", fired.contains(Equation::Gggcall)));
        marks.push(("use a formal of an enclosing function", fired.contains(Rule::GlobalFormal)));
        marks.push(("use a name five or more levels out", fired.contains(Rule::Distant)));
    }
    marks
}
