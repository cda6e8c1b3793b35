//! Groups each row of operators by the fixities in scope (Haskell 2010, §10.6).

use super::node::{binders, node};
use super::{Associativity, Fixity, Node};
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::names::Name;
use crate::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::iter::Peekable;

const MINUS: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

/// The fixities that the Prelude gives its operators.
fn standard(name: &str) -> Fixity {
    use Associativity::{Left, Neither, Right};
    let (associativity, precedence) = match name.strip_prefix("Prelude.").unwrap_or(name) {
        "." => (Right, 9),
        "^" => (Right, 8),
        "*" | "/" | "quot" | "rem" | "div" | "mod" => (Left, 7),
        "+" | "-" => (Left, 6),
        ":" | "++" => (Right, 5),
        "==" | "/=" | "<" | "<=" | ">=" | ">" | "elem" | "notElem" => (Neither, 4),
        "&&" => (Right, 3),
        "||" => (Right, 2),
        "$" | "$!" | "seq" => (Right, 0),
        _ => (Left, 9),
    };
    Fixity { associativity, precedence }
}

pub(super) fn resolve(program: &mut Term, dialect: super::Dialect) -> Checked<()> {
    let mut scope = Scope { own: FxHashMap::default(), hidden: Vec::new() };
    for declaration in program.operands.iter().filter_map(node) {
        if let (Node::Fixity(name, fixity), _) = declaration {
            scope.own.insert(format!("Main.{name}").into(), *fixity);
        }
    }
    match dialect {
        // Its own definitions are the ones that have the standard fixities.
        super::Dialect::Prelude => program.operands.iter_mut().try_for_each(|d| scope.visit(d)),
        _ => scope.visit(program),
    }
}

struct Scope {
    own: FxHashMap<Name, Fixity>,
    /// The fixities to restore on leaving the binders that are open.
    hidden: Vec<(Name, Fixity)>,
}

type Row = Peekable<std::vec::IntoIter<Term>>;

/// An operator as far as grouping goes.
type Pending = (Name, Fixity, Span);

impl Scope {
    fn fixity(&self, name: &str) -> Fixity {
        self.own.get(name).copied().unwrap_or_else(|| standard(name))
    }

    fn set(&mut self, name: &Name, fixity: Fixity) {
        let outer = self.fixity(name);
        if outer != fixity {
            self.hidden.push((name.clone(), outer));
            self.own.insert(name.clone(), fixity);
        }
    }

    fn bind(&mut self, pattern: &Term) {
        binders(pattern).into_iter().for_each(|(x, _)| self.set(x, Fixity::default()));
    }

    fn declare(&mut self, declarations: &[Term]) {
        for declaration in declarations.iter().filter_map(node) {
            match declaration {
                (Node::Clause(f), _) => self.set(f, Fixity::default()),
                (Node::Bind, [pattern, _]) => self.bind(pattern),
                _ => {}
            }
        }
        for declaration in declarations.iter().filter_map(node) {
            if let (Node::Fixity(name, fixity), _) = declaration {
                self.set(name, *fixity);
            }
        }
    }

    #[recursive]
    fn visit(&mut self, term: &mut Term) -> Checked<()> {
        let (open, last) = (self.hidden.len(), term.operands.len().saturating_sub(1));
        let parts = term.operands.as_mut_slice();
        match &term.form {
            // A qualifier binds for those after it, so the term that holds it closes its scope.
            Form::Haskell(Node::Generator) => {
                parts.iter_mut().try_for_each(|part| self.visit(part))?;
                self.bind(&parts[0]);
                return Ok(());
            }
            Form::Haskell(Node::Locals) => {
                self.declare(parts);
                return parts.iter_mut().try_for_each(|part| self.visit(part));
            }
            Form::Program | Form::Haskell(Node::Let | Node::Where) => self.declare(parts),
            Form::Haskell(Node::Clause(_) | Node::Lambda | Node::Alternative) => {
                parts[..last].iter().for_each(|pattern| self.bind(pattern));
            }
            _ => {}
        }
        let is_qualified = matches!(term.form, Form::Haskell(Node::Guarded | Node::Comprehension));
        let (afterwards, first) = parts.split_at_mut(is_qualified.into());
        first.iter_mut().chain(afterwards).try_for_each(|part| self.visit(part))?;
        if term.form == Form::Haskell(Node::Operators) {
            *term = Term {
                span: term.span,
                ..self.row(std::mem::take(&mut *term.operands), term.span)?
            };
        }
        self.own.extend(self.hidden.drain(open..).rev());
        Ok(())
    }

    fn operator(&self, term: Option<&Term>) -> Option<Pending> {
        let (Node::Operator(name), _) = node(term?)? else { return None };
        Some((name.clone(), self.fixity(name), term?.span))
    }

    /// A whole row. A section is grouped with a hole for its missing operand, which must end up on top.
    fn row(&self, mut row: Vec<Term>, whole: Span) -> Checked<Term> {
        let (right, left) = (self.operator(row.first()), self.operator(row.last()));
        let hole = || Node::Operators.of([]);
        match (&right, &left) {
            // Only a row with brackets of its own reaches past its last operator.
            (_, Some((.., span))) if right.is_some() || span.end == whole.end => {
                return Err(Diagnostic::at(*span, "this operator lacks its right operand"));
            }
            (Some(_), _) => row.insert(0, hole()),
            (_, Some(_)) => row.push(hole()),
            _ => {}
        }
        let mut whole = self.operand(None, &mut row.into_iter().peekable())?;
        let side = usize::from(left.is_some());
        let Some((name, _, span)) = right.or(left) else { return Ok(whole) };
        if whole.operands.get(side) != Some(&hole()) {
            return Err(Diagnostic::at(
                span,
                format!("`{name}` binds too tightly for a section of this operand"),
            )
            .hint("put the operand in brackets"));
        }
        whole.operands.remove(side);
        Ok([Node::RightSection, Node::LeftSection][side](name).of(whole.operands))
    }

    /// The right operand of `outer`: as much of the row as binds more tightly.
    #[recursive]
    fn operand(&self, outer: Option<&Pending>, row: &mut Row) -> Checked<Term> {
        let mut left = row.next().expect("an operand follows each operator");
        if let Some((Node::Negate, [])) = node(&left) {
            let minus = ("-".into(), MINUS, left.span);
            if let Some(outer) = outer.filter(|outer| outer.1.precedence >= MINUS.precedence) {
                return Err(clash(outer, &minus));
            }
            let operand = self.operand(Some(&minus), row)?;
            left = Node::Negate.at(left.span.to(operand.span), [operand]);
        }
        while let Some(next) = self.operator(row.peek()) {
            if let Some(outer @ (_, first, _)) = outer {
                let is_tie = first.precedence == next.1.precedence;
                if is_tie && (*first != next.1 || first.associativity == Associativity::Neither) {
                    return Err(clash(outer, &next));
                }
                if first.precedence > next.1.precedence
                    || is_tie && first.associativity == Associativity::Left
                {
                    break;
                }
            }
            row.next();
            let right = self.operand(Some(&next), row)?;
            left = Node::Infix(next.0).at(left.span.to(right.span), [left, right]);
        }
        Ok(left)
    }
}

fn clash((a, first, here): &Pending, (b, second, there): &Pending) -> Diagnostic {
    Diagnostic::new(format!("`{a}` and `{b}` cannot be mixed without brackets"))
        .label(*there, second.to_string())
        .label(*here, first.to_string())
}
