//! A program as text of a dialect: `lower` chooses the forms, and `printer` fills their templates.

mod lower;
mod order;
mod printer;

use super::form::Kind;
use super::template::Slot;
use super::{Order, Rules};
use crate::{Feature, Profile, Program};
use educt_semantics::diagnostic::{Checked, Diagnostic};
use educt_semantics::fl::sorts::{self, Sort};
use educt_semantics::language::Language;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::tree::Operands;
use educt_transform::export::spelling::{Dice, Spelling, as_read};
use recursive::recursive;

/// A form, with what goes in each of its slots.
#[derive(Clone)]
struct Node {
    kind: Kind,
    dice: Dice,
    parts: Operands<(Slot, Part)>,
}

#[derive(Clone)]
enum Part {
    /// Written as it is.
    Text(String),
    Nodes(Vec<Node>),
}

pub(super) fn text(rules: &Rules, program: &Program, spelling: Spelling) -> Checked<String> {
    let sorts = match rules.forms.is_typed() {
        true => Some(definition_sorts(program)?),
        false => None,
    };
    let lowered = |term: &Term, language| {
        lower::program(rules, &as_read(term), language, sorts.as_deref(), Dice::new(spelling))
    };
    let node = match program.language() {
        Language::Fl => lowered(program.syntax(), Language::Fl)?,
        Language::Iswum => {
            let is_safe = rules.order == Order::Written || survives_eager_locals(program, rules);
            let nested = is_safe.then(|| lowered(program.syntax(), Language::Iswum).ok()).flatten();
            // Lambda lifting does away with whichever clause the dialect cannot write.
            nested.map_or_else(|| lowered(&lifted(program)?.to_il().to_term(), Language::Fl), Ok)?
        }
        Language::Haskell if let Some(source) = program.haskell() => {
            if !rules.profile.has(Feature::Laziness) {
                return Err(Diagnostic::new("a strict dialect cannot write Haskell")
                    .hint("`nix` and `jsonnet` are lazy"));
            }
            lowered(&super::haskell::encoded(source), Language::Iswum)?
        }
        language => {
            return Err(Diagnostic::new(format!("a dialect cannot write {language}")).hint(
                "dialects write FL, Iswum and Haskell; `--to json` gives the tree of any language",
            ));
        }
    };
    printer::print(rules, &node)
}

fn lifted(program: &Program) -> Checked<&educt_semantics::fl::Program> {
    program.fl().ok_or_else(|| program.refusal(crate::Target::Fl))
}

/// The sort of each definition in the order of the text. Iswum's main expression is the first.
fn definition_sorts(program: &Program) -> Checked<Vec<Sort>> {
    let fl = lifted(program)?;
    let sorts = sorts::infer(fl)
        .ok_or_else(|| Diagnostic::new("the program mixes sorts, so the dialect cannot type it"))?;
    Ok(fl.definitions().iter().map(|d| sorts[d.f.index()].clone()).collect())
}

/// Whether the program keeps a value if each local value is computed on entry to its clause. A
/// profile does not promise that: it speaks of arguments and globals.
fn survives_eager_locals(program: &Program, rules: &Rules) -> bool {
    #[recursive]
    fn eager(term: &Term) -> Term {
        let mut operands: Vec<_> = term.operands.iter().map(eager).collect();
        let locals = term.operands.iter().filter_map(Term::as_definition);
        for (head, _) in locals.filter(|(head, _)| head.formals.is_empty()) {
            let needed = Term::op(Op::Eq, [(); 2].map(|()| Term::name(head.name.text.clone())));
            let subject = std::mem::replace(&mut operands[0], Term::constant(0));
            operands[0] = Term::op(Op::If, [needed, subject, Term::constant(0)]);
        }
        Term::new(term.form.clone(), operands)
    }
    let main = &program.syntax().operands[0];
    let mut inner = main.operands.iter().flat_map(Term::subterms);
    let strict = Profile::default().without(Feature::Laziness).without(Feature::Undefined);
    let strict = rules.profile.int_bits.into_iter().fold(strict, Profile::int_bits);
    let strict = rules.profile.max_depth.into_iter().fold(strict, Profile::max_depth);
    !inner.any(|term| term.form == Form::Where)
        || Program::closed(eager(program.syntax()), Language::Iswum)
            .is_ok_and(|p| strict.admits(&p))
}
