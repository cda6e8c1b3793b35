//! Derived instances (Haskell 2010, §11). They are built with their types, and need no inference.

use super::Checker;
use super::build::{apply, clause, conditional, constructed, function, named, text};
use super::data::Derivation;
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::haskell::types::{Class, Classes, Con, Type, TypeCon, TypeVar};
use crate::haskell::{Clause, Expr, Kind, Pattern, PatternKind, Role};
use crate::names::Var;
use crate::tree::Operands;

const NOWHERE: Span = Span { start: 0, end: 0 };

fn con(k: Con) -> Expr {
    Kind::Con(k).at(NOWHERE)
}

fn wildcard() -> Pattern {
    PatternKind::Wildcard.at(NOWHERE)
}

impl Checker<'_> {
    pub(super) fn derive(&mut self, derivations: &[Derivation]) -> Checked<()> {
        for &(t, class, span) in derivations {
            if self.program.data.types[t.0].instances.insert(class, Vec::new()).is_some() {
                return Err(Diagnostic::at(span, format!("`{class:?}` is derived twice")));
            }
        }
        // The contexts are the least that suffice.
        while derivations
            .iter()
            .try_fold(false, |grew, derivation| Ok(self.widen_context(derivation)? || grew))?
        {
        }
        for &(t, class, _) in derivations {
            let constructors = self.program.data[t].constructors.clone();
            let methods = match class {
                Class::Eq => self.derive_eq(&constructors),
                Class::Ord => self.derive_ord(&constructors),
                Class::Show => self.derive_show(&constructors),
                Class::Enum => self.derive_enum(&constructors),
                _ => self.derive_bounded(&constructors),
            };
            for (name, body) in methods {
                let (method, x) = (self.standard(name), self.fresh(name));
                self.program.instances.insert((method, t), x);
                self.program.variables[x.0].parameters =
                    (0..self.program.data[t].arity as u32).map(TypeVar).collect();
                self.program.variables[x.0].role = Role::Global(body);
            }
        }
        Ok(())
    }

    /// Adds what the fields need to an instance's context, and says whether that was anything.
    fn widen_context(&mut self, &(t, class, span): &Derivation) -> Checked<bool> {
        let data = &self.program.data;
        let refuse = |why: String| {
            Err(Diagnostic::at(
                span,
                format!("`{}` cannot derive `{class:?}`: {why}", data[t].name),
            ))
        };
        let mut pending: Vec<_> = data[t]
            .constructors
            .iter()
            .flat_map(|&k| &data[k].fields)
            .map(|field| &field.of)
            .collect();
        match (class, data[t].constructors.len()) {
            (Class::Num | Class::Real | Class::Integral, _) => {
                return refuse("only Eq, Ord, Show, Enum and Bounded are derived".into());
            }
            (_, 0) => return refuse("it has no constructors".into()),
            (Class::Enum, _) | (Class::Bounded, 2..) if !pending.is_empty() => {
                return refuse("a constructor has fields".into());
            }
            _ => {}
        }
        if let Some(above) = Classes::default()
            .with(class)
            .iter()
            .find(|class| !data[t].instances.contains_key(class))
        {
            return refuse(format!("it does not derive `{above:?}`"));
        }
        let mut needed = Vec::new();
        while let Some(field) = pending.pop() {
            match field {
                Type::Con(other, arguments) => match data[*other].instances.get(&class) {
                    Some(context) => pending.extend(context.iter().map(|&i| &arguments[i])),
                    None if *other == TypeCon::FUNCTION => {
                        return refuse("a field holds a function".into());
                    }
                    None => {
                        return refuse(format!(
                            "a field holds `{}`, which is not in that class",
                            data[*other].name
                        ));
                    }
                },
                Type::Partial(..) | Type::Apply(_) => {
                    let what = "`deriving` for a field whose type variable takes arguments";
                    return Err(crate::haskell::syntax::outside(span, what));
                }
                Type::Parameter(i) | Type::Var(TypeVar(i)) => needed.push(*i as usize),
            }
        }
        needed.sort_unstable();
        needed.dedup();
        let before = self.program.data.types[t.0].instances.insert(class, needed.clone());
        Ok(before != Some(needed))
    }

    /// The Prelude's `name` at the types `at`, applied.
    fn typed_call(
        &mut self,
        name: &str,
        at: impl Into<Vec<Type>>,
        arguments: impl Into<Operands<Expr>>,
    ) -> Expr {
        apply(Kind::Var(self.standard(name), self.site(at)).at(NOWHERE), arguments, NOWHERE)
    }

    fn int(&mut self, n: usize) -> Expr {
        Kind::Integer((n as i64).into(), self.site([Type::bare(TypeCon::INT)])).at(NOWHERE)
    }

    fn mentions<const N: usize>(&mut self, variables: [Var; N]) -> [Expr; N] {
        variables.map(|x| self.mention(x, NOWHERE))
    }

    fn field_types(&self, k: Con) -> Vec<Type> {
        let data = &self.program.data;
        let variables: Vec<_> =
            (0..data.type_of(k).arity as u32).map(|i| Type::Var(TypeVar(i))).collect();
        data[k].fields.iter().map(|field| field.of.substitute(&variables)).collect()
    }

    /// `K x… · K y…`: `method` on each pair of fields, joined from the right, or `none` if there are none.
    fn pairwise(
        &mut self,
        k: Con,
        method: &str,
        none: Con,
        mut join: impl FnMut(&mut Self, Expr, Expr) -> Expr,
    ) -> Clause {
        let ((left, xs), (right, ys)) = (self.opened(k, NOWHERE), self.opened(k, NOWHERE));
        let mut rest = None;
        for (t, pair) in self.field_types(k).into_iter().zip(xs.into_iter().zip(ys)).rev() {
            let operands = self.mentions(pair.into());
            let first = self.typed_call(method, [t], operands);
            rest = Some(match rest {
                Some(rest) => join(self, first, rest),
                None => first,
            });
        }
        clause([left, right], rest.unwrap_or_else(|| con(none)))
    }

    fn derive_eq(&mut self, constructors: &[Con]) -> Vec<(&'static str, Expr)> {
        let and = |_: &mut Self, first, rest| conditional(first, rest, con(Con::FALSE), NOWHERE);
        let mut clauses: Vec<_> =
            constructors.iter().map(|&k| self.pairwise(k, "==", Con::TRUE, and)).collect();
        clauses.push(clause([wildcard(), wildcard()], con(Con::FALSE)));
        vec![("==", function(clauses, NOWHERE))]
    }

    /// The function from a value to the place of its constructor.
    fn place(&mut self, constructors: &[Con]) -> Expr {
        let clauses = constructors
            .iter()
            .enumerate()
            .map(|(i, &k)| clause([self.opened(k, NOWHERE).0], self.int(i)));
        function(Vec::from_iter(clauses), NOWHERE)
    }

    fn derive_ord(&mut self, constructors: &[Con]) -> Vec<(&'static str, Expr)> {
        let then = |checker: &mut Self, first, rest| {
            let order = checker.fresh("order");
            let decided = clause([named(order, NOWHERE)], checker.mention(order, NOWHERE));
            apply(
                function([clause([constructed(Con::EQ, [], NOWHERE)], rest), decided], NOWHERE),
                [first],
                NOWHERE,
            )
        };
        let mut clauses: Vec<_> =
            constructors.iter().map(|&k| self.pairwise(k, "compare", Con::EQ, then)).collect();
        let pair = [self.fresh("x"), self.fresh("y")];
        let places = self.mentions(pair).map(|x| apply(self.place(constructors), [x], NOWHERE));
        let by_place = self.typed_call("compare", [Type::bare(TypeCon::INT)], places);
        clauses.push(clause(pair.map(|x| named(x, NOWHERE)), by_place));
        vec![("compare", function(clauses, NOWHERE))]
    }

    fn derive_show(&mut self, constructors: &[Con]) -> Vec<(&'static str, Expr)> {
        let clauses = constructors.iter().map(|&k| {
            let (shape, (pattern, fields)) =
                (self.program.data[k].shape(), self.opened(k, NOWHERE));
            let (d, s, after) = (self.fresh("d"), self.fresh("s"), self.fresh("s"));
            let (mut shown, types) = (self.mention(after, NOWHERE), self.field_types(k));
            for (i, before) in shape.texts.iter().enumerate().rev() {
                if let Some(&x) = fields.get(i) {
                    let arguments = [self.int(shape.inner.into()), self.mention(x, NOWHERE), shown];
                    shown = self.typed_call("showsPrec", [types[i].clone()], arguments);
                }
                shown = self.typed_call(
                    "++",
                    [],
                    [text(before.chars().map(u32::from), NOWHERE), shown],
                );
            }
            let operands = [self.mention(d, NOWHERE), self.int(shape.precedence.into())];
            let needs_brackets = match shape.precedence {
                11 => con(Con::FALSE),
                _ => self.typed_call(">", [Type::bare(TypeCon::INT)], operands),
            };
            let inside = function([clause([named(after, NOWHERE)], shown)], NOWHERE);
            let arguments = [needs_brackets, inside, self.mention(s, NOWHERE)];
            clause(
                [named(d, NOWHERE), pattern, named(s, NOWHERE)],
                self.typed_call("showParen", [], arguments),
            )
        });
        vec![("showsPrec", function(Vec::from_iter(clauses), NOWHERE))]
    }

    fn derive_enum(&mut self, constructors: &[Con]) -> Vec<(&'static str, Expr)> {
        let (first, last) = (constructors[0], constructors[constructors.len() - 1]);
        let data = self.program.data[first].data;
        let t = Type::Con(
            data,
            (0..self.program.data[data].arity as u32).map(|i| Type::Var(TypeVar(i))).collect(),
        );
        let site = self.site([Type::bare(TypeCon::INT)]);
        let numbered = (0_i64..)
            .zip(constructors)
            .map(|(i, &k)| clause([PatternKind::Integer(i.into(), site).at(NOWHERE)], con(k)));
        let x = self.fresh("x");
        let range = [self.mention(x, NOWHERE), con(last)];
        let onwards =
            clause([named(x, NOWHERE)], self.typed_call("enumFromTo", [t.clone()], range));
        vec![
            ("fromEnum", self.place(constructors)),
            ("toEnum", function(Vec::from_iter(numbered), NOWHERE)),
            ("enumFrom", function([onwards], NOWHERE)),
            ("enumFromThen", self.typed_call("within'", [t], [con(first), con(last)])),
        ]
    }

    fn derive_bounded(&mut self, constructors: &[Con]) -> Vec<(&'static str, Expr)> {
        let ends =
            [("minBound", constructors[0]), ("maxBound", constructors[constructors.len() - 1])];
        Vec::from(ends.map(|(name, k)| {
            let fields = self.field_types(k).into_iter().map(|t| self.typed_call(name, [t], []));
            (name, apply(con(k), Vec::from_iter(fields), NOWHERE))
        }))
    }
}
