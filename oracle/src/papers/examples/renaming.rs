//! Equality of sets of equations, up to their order and to fresh names.

use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Head, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether some renaming of the variables that are not in `source` turns `a` into `b`.
pub(super) fn same(source: &Term, a: &Term, b: &Term) -> bool {
    let heads = source.subterms().filter_map(|term| Some(term.as_definition()?.0));
    let mut fixed: FxHashSet<_> =
        heads.flat_map(|h| h.formals.iter().chain([&h.name])).map(|x| x.text.clone()).collect();
    fixed.insert("result".into());
    let (left, right) = (equations(a), equations(b));
    let mut pairs: Vec<(&Name, &Name)> =
        left.keys().filter(|x| fixed.contains(**x)).map(|&x| (x, x)).collect();
    let (mut next, mut matched) = (0, 0);
    while let Some(&(x, y)) = pairs.get(next) {
        next += 1;
        let (Some((f, a)), Some((g, b))) = (left.get(x), right.get(y)) else { continue };
        matched += 1;
        let mut met: Vec<_> =
            f.formals.iter().zip(&g.formals).map(|(x, y)| (&x.text, &y.text)).collect();
        met.extend(
            a.subterms()
                .zip(b.subterms())
                .filter_map(|(a, b)| a.form.variable().zip(b.form.variable())),
        );
        if f.formals.len() != g.formals.len()
            || !a.subterms().map(shape).eq(b.subterms().map(shape))
        {
            return false;
        }
        for (x, y) in met {
            let conflicts = pairs.iter().any(|&(p, q)| (p == x) != (q == y));
            if conflicts || (x != y && (fixed.contains(x) || fixed.contains(y))) {
                return false;
            }
            if !pairs.contains(&(x, y)) {
                pairs.push((x, y));
            }
        }
    }
    matched == left.len() && matched == right.len()
}

fn equations(program: &Term) -> FxHashMap<&Name, (&Head, &Term)> {
    program
        .operands
        .iter()
        .filter_map(Term::as_definition)
        .map(|(head, body)| (&head.name.text, (head, body)))
        .collect()
}

/// A node without its variable.
fn shape(term: &Term) -> (Form, usize) {
    let form = match &term.form {
        Form::Name(_) | Form::Call(_) => Form::Name(Name::default()),
        Form::SwitchedCall(callee) => {
            Form::SwitchedCall(Box::new((callee.0.clone(), Name::default())))
        }
        other => other.clone(),
    };
    (form, term.operands.len())
}

#[cfg(test)]
mod tests {
    use crate::{Language, Program};

    #[test]
    fn only_fresh_names_and_order_may_differ() {
        let parse = |text| Program::parse(text, Language::Nvil).unwrap();
        let (source, printed) = (parse("result = x; x = 1"), parse("result = x - z; x = 1; z = 2"));
        let same = |text| super::same(source.syntax(), printed.syntax(), parse(text).syntax());
        assert!(same("w = 2; x = 1; result = x - w"));
        assert!(!same("result = y - z; y = 1; z = 2"));
        assert!(!same("result = x - z; x = 1; z = 3"));
        assert!(!same("result = x - x; x = 1; z = 2"));
        assert!(!same("result = x - z; x = 1; z = 2; w = 2"));
    }
}
