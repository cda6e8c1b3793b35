//! Tables of arithmetic: a few operators, each on every pair from two lists of [edges](super::edges).
//! A fast path is often wrong for one pair only, and a loop tries far more than the text could hold.

use super::Choices;
use super::edges::Width;
use educt_semantics::language::Language;
use educt_semantics::value::Number;

/// How many expressions a table has.
const COLUMNS: usize = 6;

/// The text of a program in FL, Iswum or Haskell.
pub(super) fn text(language: Language, choices: &mut Choices<'_, '_>) -> String {
    let (width, is_haskell) = (Width::draw(choices), language == Language::Haskell);
    let list =
        |numbers: &[Number]| Vec::from_iter(numbers.iter().map(Number::to_string)).join(", ");
    let operands: [Vec<_>; 2] = [width.lefts(choices).into(), width.rights(choices).into()];
    let [lefts, rights] = [list(&operands[0]), list(&operands[1])];
    // Each column is the last arm of a loop, where an optimiser knows of its operands only
    // what a fence tells it.
    let mut column = String::new();
    for k in 1..=COLUMNS {
        let mut cell = cell(width, is_haskell, choices);
        if choices.chance(1, 3) {
            cell = fenced(cell, &operands, choices);
        }
        if choices.chance(1, 5) {
            cell = if is_haskell {
                format!("either' k {cell} {cell}")
            } else {
                format!("either(k, {cell}, {cell})")
            };
        }
        column = if k == 1 { cell } else { format!("if k == {k} then {cell} else {column}") };
    }
    if is_haskell {
        let of = choices.pick(&["Int", "Integer"]);
        return format!(
            "cells :: Int -> {of} -> {of} -> [{of}]\n\
             cells k a b = if k == 0 then [] else let !c = {column} in c : cells (k - 1) a b\n\
             either' :: Int -> a -> a -> a\n\
             either' n x y = if n == 0 then x else either' (n - 1) y x\n\
             main = print [cells {COLUMNS} a b | a <- [{lefts}], b <- [{rights}]]"
        );
    }
    let main = format!("rows([{lefts}], [{rights}])");
    let definitions = format!(
        "rows(xs, ys) = if xs == [] then [] else row(hd(xs), ys) : rows(tl(xs), ys);
         row(z, zs) = if zs == [] then [] else cells({COLUMNS}, z, hd(zs)) : row(z, tl(zs));
         cells(k, a, b) = if k == 0 then [] else ({column}) : cells(k - 1, a, b);
         either(n, x, y) = if n == 0 then x else either(n - 1, y, x);"
    );
    match language {
        Language::Iswum => format!("{main} where {definitions} end"),
        _ => format!("result = {main}; {definitions}"),
    }
}

/// `cell` behind tests that bound its operands, from which a compiler may infer that it cannot overflow
/// or be negative. Each bound lies at an operand or next to it, where such an inference is off by one.
fn fenced(mut cell: String, operands: &[Vec<Number>; 2], choices: &mut Choices<'_, '_>) -> String {
    for (name, numbers) in ["a", "b"].into_iter().zip(operands) {
        let [x, y] = [(); 2].map(|()| &numbers[choices.below(numbers.len())]);
        for (bound, step, [weak, strict]) in
            [(x.min(y), -1, [">=", ">"]), (x.max(y), 1, ["<=", "<"])]
        {
            let beyond = bound + &step.into();
            cell = match choices.below(6) {
                0 => format!("(if {name} {weak} ({bound}) then {cell} else {name})"),
                1 => format!("(if {name} {strict} ({beyond}) then {cell} else {name})"),
                2 => format!("(if ({bound}) {strict} {name} then {name} else {cell})"),
                3 => format!("(if ({beyond}) {weak} {name} then {name} else {cell})"),
                _ => cell,
            };
        }
    }
    cell
}

/// An integer made from `a`, `b` and constants. Only `a` can be zero, and it is never a divisor.
fn cell(width: Width, is_haskell: bool, choices: &mut Choices<'_, '_>) -> String {
    let divisions: &[_] =
        if is_haskell { &["`div`", "`mod`", "`quot`", "`rem`"] } else { &["div", "mod"] };
    let operation = |left: String, choices: &mut Choices<'_, '_>| {
        let (division, constant) =
            (choices.pick(divisions), format!("({})", width.constant(choices)));
        let operator = choices.pick(&["+", "-", "*", division, division]);
        match choices.below(9) {
            0..=3 => format!("({left} {operator} b)"),
            4..=6 => format!("({left} {operator} {constant})"),
            7 if operator == division => format!("({constant} {operator} b)"),
            7 => format!("({constant} {operator} {left})"),
            _ => format!("(-{left})"),
        }
    };
    let first = operation("a".into(), choices);
    match choices.below(8) {
        0 => operation(first, choices),
        1 => {
            let (test, constant) =
                (choices.pick(&["<", "<=", "==", ">", ">="]), width.constant(choices));
            let left = choices.pick(&["a".into(), first]);
            format!(
                "(if {left} {test} {} then a else b)",
                choices.pick(&["b".into(), format!("({constant})")])
            )
        }
        _ => first,
    }
}
