//! Free names, which are a program's inputs. Cid has none: its free names are logic variables.

use super::{Form, Head, Ident, Term};
use crate::diagnostic::{Checked, Diagnostic};
use crate::language::Language;
use crate::names::Name;
use crate::value::Value;
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// The first use of each name that is used as a value and bound nowhere around it.
pub fn free_names(program: &Term, language: Language) -> Vec<Ident> {
    let mut walk = Walk::default();
    if language != Language::Cid {
        walk.visit(program);
    }
    walk.free
}

/// Refuses a program that has an input with no value, which is most often a misspelt name.
pub fn refuse_free_names(program: &Term, language: Language) -> Checked<()> {
    let Some(Ident { text, span }) = free_names(program, language).into_iter().next() else {
        return Ok(());
    };
    let heads: Vec<&Head> = program.subterms().filter_map(|t| Some(t.as_definition()?.0)).collect();
    let error = Diagnostic::at(span, format!("`{text}` is not defined"));
    let formal = |head: &&Head| {
        Some((head.formals.iter().find(|x| x.text == text)?.span, head.name.text.clone()))
    };
    if let Some((declared, f)) = heads.iter().find_map(formal) {
        return Err(error
            .label(declared, format!("a formal of `{f}`"))
            .hint(format!("a formal can be used only in the body of its function, `{f}`")));
    }
    let bound = heads.iter().flat_map(|head| head.formals.iter().chain([&head.name]));
    let input = format!("if it is an input, give it a value with `--input {text}=…`");
    let error = error.suggest(&text, bound.map(|x| x.text.as_str()).chain(["true", "false"]));
    let hint = error.hint.as_ref().map_or(input.clone(), |guess| format!("{guess} Or, {input}"));
    Err(error.hint(hint))
}

/// Writes inputs into a program as definitions.
pub fn close(program: &mut Term, language: Language, inputs: &[(Name, Value)]) {
    let define =
        |(x, value): &(Name, Value)| Term::define(x.clone(), [], Term::constant(value.clone()));
    let scope = match (language, program.operands.as_mut_slice()) {
        _ if inputs.is_empty() => return,
        (Language::Iswum, [main]) => {
            if main.form != Form::Where {
                *main = Term::new(Form::Where, [main.clone()]);
            }
            main
        }
        _ => program,
    };
    scope.operands.extend(inputs.iter().map(define));
}

#[derive(Default)]
struct Walk<'t> {
    /// How many binders of each name enclose the current term.
    binders: FxHashMap<&'t Name, isize>,
    seen: FxHashSet<&'t Name>,
    free: Vec<Ident>,
}

impl<'t> Walk<'t> {
    #[recursive]
    fn visit(&mut self, term: &'t Term) {
        if let Form::Name(name) = &term.form
            && self.binders.get(name).is_none_or(|&count| count == 0)
            && self.seen.insert(name)
        {
            self.free.push(Ident { text: name.clone(), span: term.span });
        }
        self.bind(term, 1);
        term.operands.iter().for_each(|operand| self.visit(operand));
        self.bind(term, -1);
    }

    fn bind(&mut self, term: &'t Term, change: isize) {
        let mut count = |x: &'t Ident| *self.binders.entry(&x.text).or_default() += change;
        match &term.form {
            Form::Define(head) => head.formals.iter().for_each(count),
            Form::Program | Form::Where => {
                term.operands.iter().filter_map(Term::as_definition).for_each(|d| count(&d.0.name));
            }
            _ => {}
        }
    }
}
