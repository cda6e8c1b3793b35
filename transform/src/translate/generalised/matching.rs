//! Compiles nested patterns and guards to flat `case`s, column by column. No right side is copied:
//! where a match can fail in several places, what comes next gets a name.

use super::Rule;
use super::core::{Arm, Expr};
use super::desugar::{Desugarer, Local};
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::primitive::{Operator, Primitive, Scalar};
use educt_semantics::haskell::types::Con;
use educt_semantics::haskell::{Body, Clause, Pattern, PatternKind};
use educt_semantics::names::Var;
use recursive::recursive;
use std::collections::BTreeMap;

/// A clause, as far as it is still to be matched.
struct Row<'p> {
    /// Each variable and its pattern, the next one last.
    tests: Vec<(Var, &'p Pattern)>,
    goal: Goal<'p>,
}

#[derive(Clone, Copy)]
enum Goal<'p> {
    Body(&'p Body),
    /// A variable of a lazy pattern.
    Part(Var),
}

impl Row<'_> {
    /// The variable and the constructor that it tests next, if that is what it does.
    fn examines(&self) -> Option<(Var, Con)> {
        let &(x, Pattern { kind: PatternKind::Con(k, _), .. }) = self.tests.last()? else {
            return None;
        };
        Some((x, *k))
    }
}

impl<'p> Desugarer<'p> {
    pub(super) fn clauses(&mut self, xs: &[Var], clauses: &'p [Clause]) -> Expr {
        let row = |c: &'p Clause| Row {
            tests: xs.iter().copied().zip(&c.patterns).rev().collect(),
            goal: Goal::Body(&c.body),
        };
        let fail = Expr::Error(None, Origin(clauses[0].patterns[0].span));
        self.rows(clauses.iter().map(row).collect(), &fail)
    }

    /// The value of `body`, or `fail` if it fails. That is a variable or ⊥, so it may be copied.
    #[recursive]
    pub(super) fn body(&mut self, body: &'p Body, fail: &Expr) -> Expr {
        match body {
            Body::Expr(e) => self.expression(e),
            Body::Let(bindings, body) => self.local(bindings, |this| this.body(body, fail)),
            Body::Guard(p, e, body) => match (&p.kind, self.expression(e)) {
                (PatternKind::Con(Con::TRUE, _), Expr::Construct(Con::TRUE, _)) => {
                    self.body(body, fail)
                }
                (_, e) => self.named(vec![e], |this, x| {
                    this.rows(vec![Row { tests: vec![(x[0], p)], goal: Goal::Body(body) }], fail)
                }),
            },
            Body::First(bodies) => bodies.iter().rfold(fail.clone(), |rest, body| {
                self.or_else(rest, |this, fail| this.body(body, fail))
            }),
        }
    }

    /// `first`, which goes on to `second` where it fails.
    fn or_else(&mut self, second: Expr, first: impl FnOnce(&mut Self, &Expr) -> Expr) -> Expr {
        if matches!(second, Expr::Var(_) | Expr::Error(None, _)) {
            return first(self, &second);
        }
        let next = self.names.fresh("next");
        let mut first = first(self, &Expr::Var(next));
        match first.uses(next).as_mut_slice() {
            [] => {}
            [only] => **only = second,
            _ => {
                self.rules.insert(Rule::Fallthrough);
                return first.within(vec![(next, second)]);
            }
        }
        first
    }

    #[recursive]
    fn rows(&mut self, rows: Vec<Row<'p>>, fail: &Expr) -> Expr {
        let mut groups: Vec<Vec<Row<'p>>> = Vec::new();
        for mut row in rows {
            self.skip_irrefutable(&mut row);
            let examined = |row: &Row| row.examines().map(|(x, _)| x);
            match groups.last_mut() {
                Some(group)
                    if examined(&row).is_some() && examined(&row) == examined(&group[0]) =>
                {
                    group.push(row)
                }
                _ => groups.push(vec![row]),
            }
        }
        groups.into_iter().rfold(fail.clone(), |rest, mut group| {
            self.or_else(rest, |this, fail| match group[0].examines() {
                Some((x, _)) => this.constructors(x, group, fail),
                None => this.row(group.remove(0), fail),
            })
        })
    }

    /// Binds variables, up to the first pattern that has something to do at run time.
    fn skip_irrefutable(&mut self, row: &mut Row<'p>) {
        while let Some((x, p)) = row.tests.last_mut() {
            match &p.kind {
                PatternKind::Wildcard => _ = row.tests.pop(),
                PatternKind::As(y, inner) => {
                    self.locals.insert(*y, Local::Bound(*x));
                    *p = inner;
                }
                PatternKind::Typed(inner, _) => *p = inner,
                PatternKind::Con(k, fields) if self.data.type_of(*k).is_newtype => *p = &fields[0],
                _ => break,
            }
        }
    }

    /// One `case` for rows that all examine `x` next. Rows with different constructors commute.
    fn constructors(&mut self, x: Var, rows: Vec<Row<'p>>, fail: &Expr) -> Expr {
        let mut sorted = BTreeMap::<Con, (Vec<Var>, Vec<Row<'p>>)>::new();
        for mut row in rows {
            let Some((_, Pattern { kind: PatternKind::Con(k, patterns), .. })) = row.tests.pop()
            else {
                continue;
            };
            let name = |p: &Pattern| {
                if let PatternKind::As(y, _) = p.kind {
                    self.copy(y)
                } else {
                    self.names.fresh("x")
                }
            };
            let (fields, rows) = sorted
                .entry(*k)
                .or_insert_with(|| (patterns.iter().map(name).collect(), Vec::new()));
            row.tests.extend(fields.iter().copied().zip(patterns.iter()).rev());
            rows.push(row);
        }
        let is_complete =
            sorted.keys().all(|&k| self.data.type_of(k).constructors.len() == sorted.len());
        let arms = sorted.into_iter().map(|(k, (fields, rows))| Arm {
            constructor: Some(k),
            fields,
            body: self.rows(rows, fail),
        });
        Expr::Case(
            Expr::Var(x).into(),
            arms.chain((!is_complete).then(|| Arm::default(fail.clone()))).collect(),
        )
    }

    /// A row whose next pattern, if it has one, is not a constructor.
    fn row(&mut self, mut row: Row<'p>, fail: &Expr) -> Expr {
        let Some((x, p)) = row.tests.pop() else {
            return match row.goal {
                Goal::Body(body) => self.body(body, fail),
                Goal::Part(y) => {
                    let part = self.variable(y, Vec::new());
                    self.call(part, Vec::new())
                }
            };
        };
        let equal = match &p.kind {
            PatternKind::Bang(p) => {
                row.tests.push((x, p));
                return Expr::Var(x).seq(self.rows(vec![row], fail));
            }
            PatternKind::Lazy(p) => {
                self.rules.insert(Rule::LazyPattern);
                let ys = p.variables();
                let select = |&y: &Var| {
                    (
                        self.copy(y),
                        self.rows(
                            vec![Row { tests: vec![(x, &**p)], goal: Goal::Part(y) }],
                            &Expr::Error(None, Origin(p.span)),
                        ),
                    )
                };
                let parts: Vec<_> = ys.iter().map(select).collect();
                self.locals
                    .extend(ys.into_iter().zip(parts.iter().map(|(copy, _)| Local::Bound(*copy))));
                return self.rows(vec![row], fail).within(parts);
            }
            PatternKind::View(f, p) => {
                let view = self.application(f, vec![Expr::Var(x)]);
                return self.named(vec![view], |this, x| {
                    row.tests.push((x[0], p));
                    this.rows(vec![row], fail)
                });
            }
            PatternKind::Integer(n, site) => {
                let operands = vec![Expr::Var(x), self.literal(n, *site)];
                self.method("==", *site, operands)
            }
            PatternKind::Char(c) => Expr::Primitive(
                Primitive::Int(Operator::Eq),
                [Expr::Var(x), Expr::Literal(Scalar::Int((*c).into()))].into(),
                Origin(p.span),
            ),
            _ => unreachable!("the other patterns are skipped or grouped"),
        };
        let matched = Arm {
            constructor: Some(Con::TRUE),
            fields: Vec::new(),
            body: self.rows(vec![row], fail),
        };
        Expr::Case(equal.into(), [matched, Arm::default(fail.clone())].into())
    }
}
