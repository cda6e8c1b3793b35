//! Everything in a program that has a length, and how to take parts out of it.

use super::isolate::stand_in;
use super::subterms::heir;
use crate::shrink::view::{Binder, Edit, Place, Trace, Types, View};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Dimension, Form, Label, Switch, Term};
use educt_semantics::value::Value;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub(super) struct Sequence {
    pub(super) length: usize,
    pub(super) parts: Parts,
}

pub(super) enum Parts {
    /// Elements, statements or definitions.
    Operands(Vec<Place>),
    /// Nodes of one form, each inside the one before, and the operand by which each goes on.
    Chain(Vec<(Place, Place)>),
    /// Those of the string here.
    Characters(Place),
    /// Those of the functions of one type, whose definitions and calls are here.
    Formals(Vec<Place>),
    /// Those of one dimension, with the arms that they select.
    Labels(Dimension),
    /// The units of the integer here, which may count the parts of another sequence.
    Counter(Place),
}

pub(super) type Edits = FxHashMap<Place, Edit>;

pub(super) fn all(view: &View<'_>) -> Vec<Sequence> {
    let types = Types::of(view.nodes[0].term);
    let mut sequences = Vec::new();
    let mut add = |length, parts| sequences.push(Sequence { length, parts });
    let mut classes = BTreeMap::<_, (usize, Vec<Place>)>::new();
    let mut labels = BTreeMap::<Dimension, usize>::new();
    let mut is_chained = vec![false; view.nodes.len()];
    for (place, node) in view.nodes.iter().enumerate() {
        let width = node.term.operands.len();
        let mut function = |name, arity: usize| {
            let (most, places) = classes.entry(types.class(name)).or_default();
            *most = arity.max(*most);
            places.push(place);
        };
        let mut arms = |m| _ = labels.entry(m).and_modify(|n| *n = width.max(*n)).or_insert(width);
        match &node.term.form {
            Form::Op(Op::List) => add(width, Parts::Operands(view.operands(place).collect())),
            Form::Program | Form::Where | Form::Block | Form::For(_) => {
                let is_item = |&i: &Place| !view.is_expression(i);
                let main = view.main().filter(|_| place == 0);
                let items = view.operands(place).filter(is_item).filter(|&i| Some(i) != main);
                let items: Vec<_> = items.collect();
                add(items.len(), Parts::Operands(items));
            }
            Form::Const(Value::Str(text)) => add(text.chars().count(), Parts::Characters(place)),
            Form::Define(head) => function(&head.name.text, head.formals.len()),
            Form::Call(f) => function(f, width),
            Form::SwitchedCall(callee) => function(&callee.1, width),
            Form::Case(m) | Form::Actuals(m) => arms(*m),
            Form::Act => arms(0),
            _ => {}
        }
        let link = |i| Some((i, heir(view, i).filter(|_| *view.form(i) == node.term.form)?));
        if !is_chained[place] {
            let chain: Vec<_> = std::iter::successors(link(place), |&(_, i)| link(i)).collect();
            chain.iter().for_each(|&(i, _)| is_chained[i] = true);
            if chain.len() > 2 {
                add(chain.len(), Parts::Chain(chain));
            }
        }
    }
    classes.into_values().for_each(|(arity, places)| add(arity, Parts::Formals(places)));
    labels.into_iter().for_each(|(m, count)| add(count, Parts::Labels(m)));
    sequences.retain(|sequence| sequence.length > 0);
    sequences
}

impl Sequence {
    /// Adds the edits that take out the parts marked in `gone`.
    pub(super) fn shorten(&self, view: &View<'_>, trace: &Trace, gone: &[bool], edits: &mut Edits) {
        let constant = |value: Value| Edit::Put(Term::constant(value));
        match &self.parts {
            Parts::Operands(places) => drop_marked(places.iter().copied(), gone, edits),
            Parts::Chain(links) => {
                marked(links, gone, true).for_each(|&(i, heir)| add(edits, i, Edit::Hoist(heir)));
            }
            &Parts::Characters(place) => {
                if let Form::Const(Value::Str(text)) = view.form(place) {
                    let rest: String = marked(text.chars(), gone, false).collect();
                    add(edits, place, constant(rest.as_str().into()));
                }
            }
            &Parts::Counter(place) => {
                add(edits, place, constant((marked(gone, gone, false).count() as i64).into()));
            }
            Parts::Formals(places) => {
                for &place in places {
                    match view.form(place) {
                        Form::Define(_) => drop_formals(view, trace, place, gone, edits),
                        _ => drop_marked(view.operands(place), gone, edits),
                    }
                }
            }
            &Parts::Labels(m) => drop_labels(view, m, gone, edits),
        }
    }
}

/// The items whose mark is `mark`.
fn marked<T>(
    items: impl IntoIterator<Item = T>,
    gone: &[bool],
    mark: bool,
) -> impl Iterator<Item = T> {
    items.into_iter().zip(gone).filter_map(move |(item, &gone)| (gone == mark).then_some(item))
}

/// A node that is dropped stays dropped.
fn add(edits: &mut Edits, place: Place, edit: Edit) {
    if !matches!(edits.get(&place), Some(Edit::Drop)) {
        edits.insert(place, edit);
    }
}

fn drop_marked(places: impl Iterator<Item = Place>, gone: &[bool], edits: &mut Edits) {
    edits.extend(marked(places, gone, true).map(|place| (place, Edit::Drop)));
}

fn drop_formals(view: &View<'_>, trace: &Trace, f: Place, gone: &[bool], edits: &mut Edits) {
    let Form::Define(head) = view.form(f) else { return };
    let body = f + 1..view.nodes[f].end;
    let formal = |i: Place| match view.nodes[i].binder {
        Some(Binder::Formal(scope, position)) if scope == f => Some(position),
        _ => None,
    };
    // Where a recursive call shifts the formals along, the one that is next in line closes the gap.
    let recursion = body.clone().find(|&i| view.nodes[i].binder == Some(Binder::Definition(f)));
    let passed = |i| formal(i).filter(|_| matches!(view.form(i), Form::Name(_)));
    let shifts: Vec<_> = recursion.into_iter().flat_map(|i| view.operands(i)).map(passed).collect();
    for place in body {
        let Some(position) = formal(place).filter(|&i| gone[i]) else { continue };
        let line = std::iter::successors(Some(position), |&i| *shifts.get(i)?);
        let edit = match line.take(gone.len()).find(|&i| !gone[i]) {
            Some(next) => Edit::Reform(Form::Call(head.formals[next].text.clone())),
            None => stand_in(view, trace, place),
        };
        add(edits, place, edit);
    }
    let mut head = head.clone();
    head.formals = marked(head.formals, gone, false).collect();
    add(edits, f, Edit::Reform(Form::Define(head)));
}

fn drop_labels(view: &View<'_>, m: Dimension, gone: &[bool], edits: &mut Edits) {
    let kept: Vec<Label> = marked(0.., gone, false).collect();
    let rank = |label: &mut Label| *label = kept.partition_point(|other| other < label) as Label;
    let relabel = |q: &mut [Switch]| {
        for Switch::Call(label, dimension) | Switch::Actuals(label, dimension) in q {
            if *dimension == m {
                rank(label);
            }
        }
    };
    for place in 0..view.nodes.len() {
        // Another dimension may have changed it already.
        let mut form = match edits.get(&place) {
            Some(Edit::Reform(form)) => form.clone(),
            Some(_) => continue,
            None => view.form(place).clone(),
        };
        match &mut form {
            Form::Switch(q) => relabel(q),
            Form::SwitchedCall(callee) => relabel(&mut callee.0),
            Form::Gcall { label, .. } => rank(label),
            Form::Case(own) | Form::Actuals(own) if *own != m => continue,
            Form::Case(_) | Form::Actuals(_) | Form::Act => {
                drop_marked(view.operands(place), gone, edits);
                // None is left without an arm.
                if view.operands(place).zip(gone).all(|(_, &gone)| gone) {
                    edits.insert(place, Edit::Put(Term::constant(0)));
                }
                continue;
            }
            _ => continue,
        }
        edits.insert(place, Edit::Reform(form));
    }
}
