//! Turns a closed program into one with inputs, and back.

use super::inputs_of;
use crate::Program;
use crate::generate::Choices;
use crate::program::files::Input;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::names::{Name, numbered};
use educt_semantics::syntax::{self, Form, Term};
use recursive::recursive;
use rustc_hash::FxHashSet;

const MOST_INPUTS: usize = 4;

/// `program` with one to four of its constants turned into inputs, and the values that they had. Any
/// constant is as likely as another, so one that counts a recursion down is opened too.
pub(crate) fn opened(program: &Program, choices: &mut Choices<'_, '_>) -> (Program, Vec<Input>) {
    let mut term = program.syntax().clone();
    let count = term.subterms().filter(|part| matches!(part.form, Form::Const(_))).count();
    let wanted = choices.between(1, MOST_INPUTS).min(count);
    let chosen: FxHashSet<usize> = (0..wanted).map(|_| choices.below(count)).collect();
    let heads = program.syntax().subterms().filter_map(|part| Some(part.as_definition()?.0));
    let taken: FxHashSet<&Name> =
        heads.flat_map(|head| head.formals.iter().chain([&head.name])).map(|x| &x.text).collect();
    let mut names = (1..).map(|n| numbered("N", n)).filter(|name| !taken.contains(name));
    let (mut inputs, mut positions) = (Vec::new(), 0..);
    visit(&mut term, &mut |part| {
        if let Form::Const(value) = &part.form
            && positions.next().is_some_and(|position| chosen.contains(&position))
            && let Some(name) = names.next()
        {
            inputs.push((name.clone(), value.clone()));
            part.form = Form::Name(name);
        }
    });
    checked(term, program).map_or_else(|| (program.clone(), Vec::new()), |open| (open, inputs))
}

/// `program` with a definition for each of `inputs` that it has.
pub(super) fn closed(program: &Program, inputs: &[Input], limits: &Limits) -> Option<Program> {
    let (mut term, language) = (program.syntax().clone(), program.language());
    let (free, mut needed) = (inputs_of(std::slice::from_ref(program)), inputs.to_vec());
    needed.retain(|(name, _)| free.contains(name));
    syntax::close(&mut term, language, &needed);
    Program::check(term, language, Strictness::Lenient, limits).ok()
}

/// `program` without its definitions of `names` as constants, and those constants.
pub(super) fn reopened(program: &Program, names: &[Name]) -> Option<(Program, Vec<Input>)> {
    let (mut term, mut inputs) = (program.syntax().clone(), Vec::new());
    visit(&mut term, &mut |scope| {
        scope.operands.retain(|part| match part.as_definition() {
            Some((head, Term { form: Form::Const(value), .. }))
                if head.formals.is_empty() && names.contains(&head.name.text) =>
            {
                inputs.push((head.name.text.clone(), value.clone()));
                false
            }
            _ => true,
        });
        if scope.form == Form::Where && scope.operands.len() == 1 {
            *scope = scope.operands.remove(0);
        }
    });
    inputs.sort_by(|a, b| a.0.cmp(&b.0));
    Some((checked(term, program)?, inputs))
}

fn checked(term: Term, like: &Program) -> Option<Program> {
    Program::check(term, like.language(), Strictness::Lenient, &Limits::default()).ok()
}

/// Calls `edit` on each part of `term`, the innermost first.
#[recursive]
pub(super) fn visit(term: &mut Term, edit: &mut dyn FnMut(&mut Term)) {
    term.operands.iter_mut().for_each(|part| visit(part, edit));
    edit(term);
}
