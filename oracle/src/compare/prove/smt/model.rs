//! Reads the values in a solver's answer to `get-value`.

use crate::program::files::parse_input;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::op::Op;
use educt_semantics::value::{List, Value};
use rustc_hash::FxHashMap;

/// No useful counterexample nests deeper, and the reader recurses.
const DEEPEST: usize = 200;

enum Tree<'a> {
    Word(&'a str),
    Group(Vec<Tree<'a>>),
}

/// The values in `((name value) …)`. `None` if one is irrational, or if that is not its form.
pub(super) fn values(answer: &str, strings: &[Value]) -> Option<Vec<Value>> {
    let spaced = answer.replace('(', " ( ").replace(')', " ) ");
    let Tree::Group(pairs) = tree(&mut spaced.split_whitespace().peekable(), 0)? else {
        return None;
    };
    let of_pair = |pair: &Tree<'_>| match pair {
        Tree::Group(pair) if pair.len() == 2 => value(&pair[1], &FxHashMap::default(), strings),
        _ => None,
    };
    pairs.iter().map(of_pair).collect()
}

fn tree<'a>(
    words: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>,
    depth: usize,
) -> Option<Tree<'a>> {
    match words.next().filter(|_| depth < DEEPEST)? {
        ")" => None,
        "(" => {
            let mut parts = Vec::new();
            while words.next_if_eq(&")").is_none() {
                parts.push(tree(words, depth + 1)?);
            }
            Some(Tree::Group(parts))
        }
        word => Some(Tree::Word(word)),
    }
}

fn value<'a>(
    tree: &Tree<'a>,
    bound: &FxHashMap<&'a str, Value>,
    strings: &[Value],
) -> Option<Value> {
    let (head, parts) = match tree {
        Tree::Word("none") => return Some(Value::List(List::default())),
        Tree::Word(word) => {
            return bound
                .get(word)
                .cloned()
                .or_else(|| Some(parse_input(&format!("x={word}")).ok()?.1));
        }
        Tree::Group(parts) => parts.split_first()?,
    };
    if let (Tree::Word("let"), [Tree::Group(bindings), body]) = (head, parts) {
        let mut inner = bound.clone();
        for binding in bindings {
            let Tree::Group(binding) = binding else { return None };
            let [Tree::Word(name), part] = &binding[..] else { return None };
            inner.insert(name, value(part, bound, strings)?);
        }
        return value(body, &inner, strings);
    }
    let x = parts.iter().map(|part| value(part, bound, strings)).collect::<Option<Vec<_>>>()?;
    let apply = |op: Op| op.apply(&x, &Meter::new(Budget::default())).ok();
    match (head, &x[..]) {
        (Tree::Word("number" | "truth" | "items" | "to_real"), [inner]) => Some(inner.clone()),
        (Tree::Word("-"), [_]) => apply(Op::Neg),
        (Tree::Word("/"), [_, _]) => apply(Op::Divide),
        (Tree::Word("more"), [_, _]) => apply(Op::Cons),
        (Tree::Word("text"), [code]) => {
            let known = code.as_i64().and_then(|code| strings.get(usize::try_from(code).ok()?));
            let mut others = (0..).map(|n| Value::from(&*format!("s{code}{}", "_".repeat(n))));
            known.cloned().or_else(|| others.find(|other| !strings.contains(other)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::values;

    fn read(answer: &str) -> Option<String> {
        let values = values(answer, &["a".into()])?;
        Some(values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn the_forms_of_both_solvers_are_read() {
        let numbers = "((v1 (- 3)) (v2 (number (- (/ 1.0 2.0)))) (v3 (number (/ (- 1) 2))))";
        assert_eq!(read(numbers).unwrap(), "-3 -1/2 -1/2");
        let list = "((v (let ((a!1 (more (text 0) none))) (items (more (text 7) a!1)))))";
        assert_eq!(read(list).unwrap(), "[\"s7\", \"a\"]");
    }

    #[test]
    fn an_irrational_number_and_a_broken_answer_are_no_values() {
        assert_eq!(read("((v (number (root-obj (+ (^ x 2) (- 2)) 1))))"), None);
        assert_eq!(read("((v 1)"), None);
        assert_eq!(read(&"(".repeat(100_000)), None);
    }
}
