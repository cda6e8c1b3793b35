//! The Prelude's functions, each in a form that is defined and ends for all arguments of its type.

use super::Choices;
use super::scope::Entry;
use super::types::{Class, Head, STANDARD, Type};
use crate::program::profile::spelling::operators;
use crate::{Feature, Profile};
use educt_semantics::haskell::syntax::{Node, node, parse};
use educt_semantics::limits::Limits;
use educt_semantics::syntax::Term;
use std::sync::LazyLock;

/// The entries that one program may use: those of the profile, less a random part.
pub(super) fn draw(choices: &mut Choices<'_, '_>, profile: &Profile) -> Vec<&'static Entry> {
    static TABLE: LazyLock<Vec<Row>> = LazyLock::new(table);
    let bits = super::super::mix(choices.below(1 << 16) as u64);
    let has_all_operators = operators().all(|(op, _)| profile.has_operator(op));
    let allows = |row: &Row| {
        let order = profile.max_order.is_none_or(|most| row.entry.of.order() <= most);
        order
            && row.needs.iter().all(|&feature| profile.has(feature))
            && (has_all_operators
                || profile.admits_haskell_forms(&profile.respell(row.sample.clone())))
    };
    let drawn =
        TABLE.iter().enumerate().filter(|(i, row)| bits >> (i % 61) & 3 != 0 && allows(row));
    drawn.map(|(_, row)| &row.entry).collect()
}

struct Row {
    entry: Entry,
    needs: Vec<Feature>,
    /// A program with its text.
    sample: Term,
}

fn table() -> Vec<Row> {
    let (mut rows, mut section) = (Vec::new(), None);
    for line in
        include_str!("library.txt").lines().filter(|l| !l.is_empty() && !l.starts_with("--"))
    {
        let Some((signature, forms)) = line.split_once(" | ") else {
            section = Feature::ALL.iter().copied().find(|feature| feature.name() == line);
            continue;
        };
        let module = read(&format!("x :: {signature}"));
        let (t, context) = module.operands[0].operands.split_first().expect("it has a type");
        let t = type_of(t);
        let class = |i| {
            let is_on = |constraint: &&Term| type_of(&constraint.operands[1]).head == Head::Any(i);
            match context.iter().find(is_on).and_then(|c| node(&c.operands[0])) {
                Some((Node::Con(name), _)) if name == "Ord" => Class::Ord,
                Some(_) => Class::Integral,
                None => Class::Any,
            }
        };
        let variables = (0..).take_while(|&i| t.has(&|head| head == Head::Any(i)));
        let quantifiers: Vec<_> = variables.map(class).collect();
        let implied = [
            (Head::List, Feature::Lists),
            (Head::Stream, Feature::Lists),
            (Head::Stream, Feature::Laziness),
            (Head::Char, Feature::Strings),
        ];
        let implied = implied.into_iter().filter(|&(head, _)| t.has(&|other| other == head));
        let needs: Vec<_> = implied.map(|(_, feature)| feature).chain(section).collect();
        rows.extend(forms.split(" ; ").map(|form| Row {
            entry: Entry::new(form.trim(), t.clone()).for_all(quantifiers.clone()),
            needs: needs.clone(),
            sample: read(&format!("x = {}", form.replace(['#', '@', '?'], "x"))),
        }));
    }
    rows
}

fn read(text: &str) -> Term {
    parse(text, &Limits::default()).expect("each line of the table parses")
}

fn type_of(term: &Term) -> Type {
    let of = |head, parts: &[Term]| Type::of(head, Vec::from_iter(parts.iter().map(type_of)));
    match node(term).expect("a type is Haskell") {
        (Node::Var(a), _) => Type::bare(Head::Any(usize::from(a.as_bytes()[0] - b'a'))),
        (Node::Infix(_), parts) => of(Head::Function, parts),
        (Node::List, parts) => of(Head::List, parts),
        (Node::Apply, [head, parts @ ..]) => of(type_of(head).head, parts),
        (Node::Con(name), _) => Type::bare(match name.as_str() {
            "Int" => Head::Int,
            "Integer" => Head::Integer,
            "Char" => Head::Char,
            "Stream" => Head::Stream,
            name => Head::Data(STANDARD.iter().position(|&known| known == name).expect("a type")),
        }),
        (_, parts) => of(Head::Tuple, parts),
    }
}
