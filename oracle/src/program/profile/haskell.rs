//! What the features and the bounds of a profile mean for the Haskell subset.

use super::admission::has_cycle;
use super::{Feature, Profile};
use crate::Program;
use crate::program::haskell::{Part, bound_by, defined_by, mention, mentions, places};
use educt_semantics::haskell::syntax::{Node, node};
use educt_semantics::haskell::types::{Type, TypeCon};
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// The operator of the other languages that a form of Haskell is, or names.
pub(super) fn operator(term: &Term) -> Option<Op> {
    match node(term)?.0 {
        Node::If => Some(Op::If),
        Node::Negate => Some(Op::Neg),
        _ => mention(term).and_then(|name| Some(NAMES.iter().find(|(_, x)| x == name)?.0)),
    }
}

/// `:` and list literals are not here, since patterns and types have them too.
const NAMES: [(Op, &str); 19] = [
    (Op::Add, "+"),
    (Op::Sub, "-"),
    (Op::Mul, "*"),
    (Op::Div, "div"),
    (Op::Div, "quot"),
    (Op::Mod, "mod"),
    (Op::Mod, "rem"),
    (Op::Eq, "=="),
    (Op::Ne, "/="),
    (Op::Lt, "<"),
    (Op::Le, "<="),
    (Op::Gt, ">"),
    (Op::Ge, ">="),
    (Op::And, "&&"),
    (Op::Or, "||"),
    (Op::Not, "not"),
    (Op::Neg, "negate"),
    (Op::Hd, "head"),
    (Op::Tl, "tail"),
];

/// The terms that `ways` gives for an operator with its operands, in Haskell's forms.
pub(super) fn spellings(term: &Term, ways: fn(&Term) -> Vec<Term>) -> Vec<Term> {
    let arm =
        |truth: &str, e: &Term| Node::Alternative.of([Node::Con(truth.into()).of([]), e.clone()]);
    match (node(term), operator(term)) {
        (Some((Node::If, [a, b, c])), _) => {
            vec![Node::Case.of([a.clone(), arm("True", b), arm("False", c)])]
        }
        (Some((Node::Infix(_) | Node::Negate, operands)), Some(op)) => {
            ways(&Term::op(op, operands.to_vec())).into_iter().map(in_haskell).collect()
        }
        _ => Vec::new(),
    }
}

#[recursive]
fn in_haskell(term: Term) -> Term {
    use educt_semantics::syntax::Form;
    use educt_semantics::value::Value;
    let name = |op| NAMES.iter().find(|(known, _)| *known == op).map_or("", |(_, name)| name);
    let operands = |term: Term| Vec::from_iter(term.operands.into_iter().map(in_haskell));
    match &term.form {
        Form::Const(Value::Number(n)) if n.is_negative() => {
            Node::Negate.of([Node::Integer(-n).of([])])
        }
        Form::Const(Value::Number(n)) => Node::Integer(n.clone()).of([]),
        Form::Const(Value::Bool(truth)) => {
            Node::Con(["False", "True"][usize::from(*truth)].into()).of([])
        }
        Form::Op(Op::If) => Node::If.of(operands(term)),
        Form::Op(Op::Neg) => Node::Negate.of(operands(term)),
        Form::Op(Op::Not) => {
            Node::Apply.of([vec![Node::Var("not".into()).of([])], operands(term)].concat())
        }
        &Form::Op(op) => Node::Infix(name(op).into()).of(operands(term)),
        _ => term,
    }
}

impl Profile {
    /// Whether each form of a Haskell or ZOIL text is one that the profile has.
    pub(crate) fn admits_haskell_forms(&self, program: &Term) -> bool {
        places(program).into_iter().all(|(term, part)| {
            part == Part::Type || self.admits_node(term, part) && !self.lacks_spelling(term)
        })
    }

    fn admits_node(&self, term: &Term, part: Part) -> bool {
        let has = |op| self.has(Feature::Lists) && (part == Part::Pattern || self.has_operator(op));
        match (node(term), mention(term).map(Name::as_str)) {
            (Some((Node::Integer(n), _)), _) => self.admits_value(&n.clone().into()),
            (Some((Node::List, [_, ..])), _) => has(Op::List),
            (_, Some(":")) => has(Op::Cons),
            (Some((Node::List | Node::Range { .. } | Node::Comprehension, _)), _)
            | (_, Some("[]" | "repeat" | "replicate" | "iterate")) => self.has(Feature::Lists),
            (Some((Node::Text(_) | Node::Char(_), _)), _)
            | (_, Some("show" | "shows" | "showsPrec")) => self.has(Feature::Strings),
            (_, Some("div" | "mod" | "quot" | "rem" | "divMod" | "quotRem")) => {
                self.has(Feature::Div)
            }
            (Some((Node::Clause(_) | Node::Lambda, [patterns @ .., _])), _) => {
                self.max_arity.is_none_or(|most| patterns.len() <= most as usize)
            }
            _ => true,
        }
    }

    pub(super) fn admits_haskell_text(&self, program: &Program) -> bool {
        let term = program.syntax();
        let is_global = |item: &Term| match node(item) {
            Some((Node::Clause(name), [_])) => name != "main" && name != "result",
            form => matches!(form, Some((Node::Bind, _))),
        };
        // ZOIL is bounded only through its source.
        let Some(checked) = program.haskell() else { return true };
        let order = || {
            let standard = mentions(term).filter_map(|name| checked.standard(name));
            let schemes =
                checked.own_variables().chain(standard).filter_map(|x| checked[x].scheme.as_ref());
            let has_lambda = term.subterms().any(|t| matches!(node(t), Some((Node::Lambda, _))));
            schemes.map(|scheme| order(&scheme.body)).fold(2 * u32::from(has_lambda), u32::max)
        };
        self.admits_haskell_forms(term)
            && self.max_nodes.is_none_or(|most| program.size() <= most as usize)
            && self.max_order.is_none_or(|most| order() <= most)
            && (self.has(Feature::Globals) || !term.operands.iter().any(is_global))
            && (self.has(Feature::ReusedNames) || !hides_a_name(term, &mut FxHashSet::default()))
            && (self.has(Feature::Recursion) || !is_recursive(term))
    }
}

#[recursive]
fn order(t: &Type) -> u32 {
    let Type::Con(con, parts) = t else { return 0 };
    let step = |i| u32::from(*con == TypeCon::FUNCTION && i == 0);
    parts.iter().enumerate().map(|(i, part)| order(part) + step(i)).max().unwrap_or(0)
}

/// Whether a variable is bound inside the scope of another of its name.
#[recursive]
fn hides_a_name<'t>(term: &'t Term, outer: &mut FxHashSet<&'t Name>) -> bool {
    let bound = FxHashSet::from_iter(bound_by(term));
    let hides = !bound.is_disjoint(outer) || {
        outer.extend(&bound);
        term.operands.iter().any(|operand| hides_a_name(operand, outer))
    };
    bound.iter().for_each(|name| _ = outer.remove(name));
    hides
}

fn is_recursive(program: &Term) -> bool {
    let mut uses = FxHashMap::<&Name, FxHashSet<&Name>>::default();
    for term in program.subterms() {
        if let Some((Node::Clause(_) | Node::Bind, [.., body])) = node(term) {
            defined_by(term)
                .into_iter()
                .for_each(|x| uses.entry(x).or_default().extend(mentions(body)));
        }
    }
    has_cycle(uses)
}
