//! Equations as Haskell text. Their names are Haskell's already.

use super::syntax::{self, Level, Syntax};
use super::{Main, Style};
use crate::export::spelling::{Dice, as_read};
use educt_semantics::fl::sorts::Sort;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;

const VALUES: &str = include_str!("Values.hs");

/// Past this depth lines start no further right, which keeps the text linear in the program.
const DEEPEST_INDENT: usize = 32;

/// A term, and the source of the choices in its spelling.
type Node<'t> = (&'t Term, Dice);

/// A module with a comment in place of the definitions that every module of its kind starts with.
pub fn abridged(module: &str) -> String {
    let comment = "-- The type V and its operators come first.\n";
    module.strip_prefix(VALUES).map_or(module.into(), |own| comment.to_owned() + own.trim_start())
}

/// A module that defines `result`. `signatures` has the type of each definition, local ones included,
/// in the order of the source. `plain` is the sort of `result` if the module is plain.
pub(super) fn module(
    equations: &[Term],
    signatures: impl Iterator<Item = String>,
    plain: Option<&Sort>,
    style: Style,
) -> String {
    let (equations, dice) =
        (Vec::from_iter(equations.iter().map(as_read)), Dice::new(style.spelling));
    let all = equations.iter().flat_map(Term::subterms).filter(|t| t.as_definition().is_some());
    let signatures = all.map(std::ptr::from_ref).zip(signatures).collect();
    let mut writer =
        Writer { signatures, is_plain: plain.is_some(), depth: 0, text: String::new() };
    let main = match plain {
        Some(Sort::Bool) => "putStrLn (if result then \"true\" else \"false\")",
        Some(_) => "print result",
        None => {
            writer.put(VALUES).put("\n");
            "report result"
        }
    };
    equations.iter().for_each(|equation| _ = writer.definition(equation, dice, "").put("\n\n"));
    match style.main {
        Main::Prints => _ = writer.put("main :: IO ()\nmain = ").put(main).put("\n"),
        Main::Omitted => _ = writer.text.pop(),
    }
    writer.text
}

struct Writer {
    /// By the address of the definition.
    signatures: FxHashMap<*const Term, String>,
    is_plain: bool,
    /// How many clauses are open.
    depth: usize,
    text: String,
}

impl Writer {
    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn newline(&mut self) -> &mut Self {
        let margin = "  ".repeat(self.depth.min(DEEPEST_INDENT));
        self.put("\n").put(&margin)
    }

    /// A signature and an equation, each closed by `end`.
    #[recursive]
    fn definition(&mut self, definition: &Term, dice: Dice, end: &str) -> &mut Self {
        let dice = dice.of_operand(0, definition);
        let Some((head, body)) = definition.as_definition() else { return self };
        let signature = self.signatures.remove(&std::ptr::from_ref(definition)).unwrap_or_default();
        let bare = signature.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        self.put(&head.name.text).put(" :: ").put(bare.unwrap_or(&signature)).put(end);
        self.newline().put(&head.name.text);
        head.formals.iter().for_each(|x| _ = self.put(" ").put(&x.text));
        match (&body.form, body.operands.as_slice()) {
            (Form::Where, [_, locals @ ..]) => self
                .put(" = ")
                .enclosed((body, dice), 0)
                .put(" where ")
                .clause(locals, dice)
                .put(end),
            _ => self.put(" = ").enclosed((definition, dice), 0).put(end),
        }
    }

    /// Braces turn Haskell's layout rule off, so the margins mean nothing.
    fn clause(&mut self, definitions: &[Term], dice: Dice) -> &mut Self {
        self.depth += 1;
        self.put("{");
        definitions
            .iter()
            .for_each(|definition| _ = self.newline().definition(definition, dice, ";"));
        self.depth -= 1;
        self.put(" }")
    }

    /// What stands before an operand. A line that starts with a blank continues the one before.
    fn gap(&mut self, dice: Dice, place: usize) -> &mut Self {
        match dice.gap(place, 3) {
            0 => self.put(" "),
            1 => self.put("  "),
            _ => self.newline().put("    "),
        }
    }

    /// Operand number `index` of `e`, in brackets if it binds less tightly than `least`. `is_last`
    /// says that nothing follows which a conditional or a `let` would swallow.
    fn operand(&mut self, at: Node<'_>, index: usize, least: Level, is_last: bool) -> &mut Self {
        let e = &at.0.operands[index];
        let dice = at.1.of_operand(index, e);
        let fits = match syntax::of(e, dice, self.is_plain).level() {
            Level::Open => is_last && least < Level::Atom,
            level => level >= least,
        };
        if fits && !dice.adds_brackets() {
            self.expression((e, dice), is_last)
        } else {
            self.put("(").expression((e, dice), true).put(")")
        }
    }

    /// An operand with a mark or a keyword on each side.
    fn enclosed(&mut self, at: Node<'_>, index: usize) -> &mut Self {
        self.operand(at, index, Level::Open, true)
    }

    #[recursive]
    fn expression(&mut self, at @ (e, dice): Node<'_>, is_last: bool) -> &mut Self {
        match syntax::of(e, dice, self.is_plain) {
            Syntax::Literal(value, _) if !self.is_plain => self.put(&general_constant(value)),
            Syntax::Literal(Value::Bool(truth), _) => {
                self.put(if *truth { "True" } else { "False" })
            }
            Syntax::Literal(number, _) => self.put(&number.to_string()),
            Syntax::Variable(x) => self.put(x),
            Syntax::Application(f) => (0..e.operands.len()).fold(self.put(&f), |writer, i| {
                writer.gap(dice, i).operand(at, i, Level::Atom, false)
            }),
            Syntax::Infix(symbol, [_, left, right]) => {
                self.operand(at, 0, left, false).put(" ").put(symbol).gap(dice, 1);
                self.operand(at, 1, right, is_last)
            }
            Syntax::Minus(sign) => self.put(sign).operand(at, 0, Level::Product, is_last),
            Syntax::If => {
                self.put("if ").enclosed(at, 0).gap(dice, 1).put("then ").enclosed(at, 1);
                self.gap(dice, 2).put("else ").enclosed(at, 2)
            }
            Syntax::List => {
                self.put("opList [");
                for index in 0..e.operands.len() {
                    self.put(if index == 0 { "" } else { ", " }).enclosed(at, index);
                }
                self.put("]")
            }
            Syntax::Let => {
                self.put("let ").clause(&e.operands[1..], dice).put(" in ").enclosed(at, 0)
            }
        }
    }
}

fn general_constant(value: &Value) -> String {
    match value {
        Value::Number(n) if n.is_negative() => format!("N ({n})"),
        Value::Number(n) => format!("N {n}"),
        Value::Bool(truth) => format!("B {}", if *truth { "True" } else { "False" }),
        Value::Str(text) => {
            let escape = |c: char| match c {
                ' ' | 'a'..='z' | 'A'..='Z' | '0'..='9' => c.to_string(),
                _ => format!("\\{}\\&", c as u32),
            };
            format!("S \"{}\"", text.chars().map(escape).collect::<String>())
        }
        _ => "stuck".into(),
    }
}
