//! The edits that the shrinker tries at one node.

mod cid;
mod clauses;
mod formals;

use super::edit::{rebuilt, replace_nth, substituted};
use super::halving::half;
use super::normal;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Head, Term};
use educt_semantics::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// A few bold edits, which remove most of a large program.
    Quick,
    /// Everything, for the last few nodes.
    Thorough,
}

/// Past this size the thorough edits, which are quadratic in number, are not tried.
pub(super) const SMALL: usize = 150;

/// Up to this size the steps do all that the bold cuts would.
pub(super) const TINY: usize = 12;

/// Of more operands or formals than this, only some are tried one by one.
const WIDE: usize = 12;

/// Whole programs that differ from `program` at the node `place`. Some are ill-formed or no smaller.
pub(super) fn at(program: &Term, place: usize, reach: Reach) -> Vec<Term> {
    if crate::program::haskell::is_haskell(program) {
        return super::haskell::at(program, place, reach);
    }
    let Some(node) = program.subterms().nth(place) else { return Vec::new() };
    let thorough = reach == Reach::Thorough && program.size() <= SMALL;
    let mut edits = match node.form {
        Form::Program => Vec::new(),
        Form::Define(_) => promotions(program, node, thorough),
        Form::Where => [simpler(node), clauses::edits(node)].concat(),
        _ => simpler(node),
    };
    if is_variadic(node) && (reach == Reach::Thorough || node.form != Form::Program) {
        edits.extend(shorter(node));
    }
    edits.extend(inlined(program, node));
    if thorough {
        edits.extend(cid::statements(program, node));
    }
    if thorough && !matches!(node.form, Form::Program | Form::Define(_)) {
        // Deeper ones are reached through the nodes between, or seldom at all.
        let inner = node.operands.iter().flat_map(|operand| &operand.operands);
        let inner = inner.flat_map(|t| {
            [t].into_iter().chain(t.operands.iter().filter(|_| t.as_definition().is_some()))
        });
        edits.extend(inner.filter(|t| t.as_definition().is_none()).cloned());
        edits.extend(variations(node));
        edits.extend(other_variables(program, node));
        edits.extend(cid::variables(program, node));
    }
    let mut programs: Vec<Term> =
        edits.into_iter().map(|edit| replace_nth(program, place, edit)).collect();
    if let Some((head, _)) = node.as_definition() {
        programs.extend(formals::removals(program, head));
        programs.extend(cid::promotions(program, node));
    }
    if thorough && matches!(node.form, Form::Const(_)) {
        // Equal constants may have to stay equal.
        let all =
            |n| rebuilt(program, &mut |term| if term == *node { Term::constant(n) } else { term });
        programs.extend([0, 1].map(all));
    }
    // An uncalled function can matter, as it shifts the labels of calls.
    let pruned: Vec<Term> = programs.iter().map(normal::pruned).collect();
    if reach == Reach::Thorough { [pruned, programs].concat() } else { pruned }
}

/// The node without one of its operands or, if they are many, without half of them.
fn shorter(node: &Term) -> impl Iterator<Item = Term> {
    let n = node.operands.len();
    let halves = [n / 2..n, 1..n / 2].into_iter().filter(move |_| n > WIDE);
    halves.chain((0..n).rev().take(WIDE).map(|i| i..i + 1)).map(|range| {
        let mut rest = node.clone();
        rest.operands.drain(range);
        rest
    })
}

fn is_variadic(node: &Term) -> bool {
    use Form::*;
    matches!(
        node.form,
        Program
            | Where
            | Block
            | For(_)
            | Case(_)
            | Actuals(_)
            | Act
            | Op(educt_semantics::op::Op::List)
    )
}

/// The least constants, and the node's own operands.
fn simpler(node: &Term) -> Vec<Term> {
    let mut edits = vec![Term::constant(0), Term::constant(1)];
    if let Form::Op(op) = node.form {
        let constant =
            |t: &Term| if let Form::Const(value) = &t.form { Some(value.clone()) } else { None };
        let operands: Option<Vec<Value>> = node.operands.iter().map(constant).collect();
        let folded =
            operands.and_then(|values| op.apply(&values, &Meter::new(Budget::default())).ok());
        // A list or a fraction would print as more than one node.
        let is_atom = |v: &Value| {
            !matches!(v, Value::List(_)) && !matches!(v, Value::Number(n) if !n.is_integer())
        };
        edits.extend(folded.filter(is_atom).map(Term::constant));
    }
    edits.extend(node.operands.iter().filter(|t| t.as_definition().is_none()).take(WIDE).cloned());
    edits
}

/// Other small constants, and plainer operators.
fn variations(node: &Term) -> Vec<Term> {
    let with = |form| Term::new(form, node.operands.clone());
    let mut edits = vec![Term::constant(false), Term::constant(true), Term::op(Op::List, [])];
    edits.extend([2, -1, 3].map(Term::constant));
    match &node.form {
        Form::Const(Value::Number(n)) => {
            // Counting down from a large number would take for ever.
            let nearer =
                (n.bits() <= 4).then(|| n - &(if n.is_negative() { -1 } else { 1 }).into());
            edits.extend([-n, half(n)].into_iter().chain(nearer).map(Term::constant));
        }
        Form::Const(Value::Str(_)) => edits.extend(["", "a"].map(Term::constant)),
        Form::Op(_) => edits.extend([Op::Add, Op::Sub, Op::Eq].map(|op| with(Form::Op(op)))),
        Form::Switch(q) if q.len() > 1 => edits.extend((0..q.len()).map(|i| {
            with(Form::Switch(
                q.iter().enumerate().filter(|(j, _)| *j != i).map(|(_, q)| *q).collect(),
            ))
        })),
        _ => {}
    }
    if let (Form::Op(op), [a, b]) = (&node.form, node.operands.as_slice())
        && matches!((&a.form, &b.form), (Form::Const(_), Form::Const(_)))
    {
        edits.push(Term::op(*op, [b.clone(), a.clone()]));
    }
    if node.operands.len() > 1 {
        // The simplest ⊥, for a node that only has to be undefined.
        edits.push(Term::op(Op::Not, [Term::constant(0)]));
    }
    edits
}

fn heads(program: &Term) -> impl Iterator<Item = &Head> {
    program.subterms().filter_map(|term| Some(term.as_definition()?.0))
}

/// The node with another variable in its place, which may leave a definition unused.
fn other_variables(program: &Term, node: &Term) -> Vec<Term> {
    let encloses = |definition: &&Term| definition.subterms().any(|t| std::ptr::eq(t, node));
    let formals = program.subterms().filter(|t| t.as_definition().is_some()).filter(encloses);
    let formals = formals.filter_map(Term::as_definition).flat_map(|(head, _)| &head.formals);
    let names = formals.chain(heads(program).map(|head| &head.name)).map(|x| x.text.clone());
    let is_call = matches!(node.form, Form::Call(_));
    names
        .flat_map(|x| {
            [Some(Term::name(x.clone())), is_call.then(|| Term::call(x, node.operands.clone()))]
        })
        .flatten()
        .collect()
}

/// The body of the variable that `node` uses, with the arguments in place of the formals.
fn inlined(program: &Term, node: &Term) -> Option<Term> {
    let name = node.form.variable()?;
    let (head, body) = program
        .subterms()
        .filter_map(Term::as_definition)
        .find(|(head, _)| head.name.text == *name)?;
    let argument =
        |x: &_| node.operands.get(head.formals.iter().position(|formal| formal.text == *x)?);
    (head.formals.len() == node.operands.len()).then(|| substituted(body, argument))
}

/// For `result`: a part of some other definition as its body, which cuts out the way there.
fn promotions(program: &Term, node: &Term, thorough: bool) -> Vec<Term> {
    if node.as_definition().is_none_or(|(head, _)| head.name.text != "result") {
        return Vec::new();
    }
    let one = Term::constant(1);
    let mut edits = Vec::new();
    for (head, body) in program.operands.iter().filter_map(Term::as_definition) {
        let parts = body.subterms().filter(|part| !part.operands.is_empty());
        let formal = |x: &_| head.formals.iter().any(|formal| formal.text == *x).then_some(&one);
        let closed =
            parts.take(if thorough { usize::MAX } else { 1 }).map(|part| substituted(part, formal));
        edits.extend(
            closed
                .map(|body| Term::define("result", [], body))
                .take((if thorough { SMALL } else { WIDE }) - edits.len()),
        );
    }
    edits
}
