//! Figure 2. A transition is an axiom, applied under the rules that lead down to its redex.

use super::{Base, Binding, Configuration, Halt};
use crate::budget::{Limit, Meter};
use crate::cid::{Expr, Func, Kind};
use crate::names::Var;
use crate::outcome::Bottom;
use crate::rules;
use crate::value::Value;
use recursive::recursive;
use smallvec::SmallVec;
use std::rc::Rc;

rules! {
    /// The rules of Figure 2, by their names there.
    pub enum Rule in "Cid operational" {
        Identifier = "Identifiers 1",
        OpLeft = "Basic Operations 1",
        OpRight = "Basic Operations 2",
        Op = "Basic Operations 3",
        CondTest = "Conditional 1",
        CondTrue = "Conditional 2",
        CondFalse = "Conditional 3",
        ArraySize = "Array 1",
        Array = "Array 2",
        SelectArray = "Array Selection 1",
        SelectIndex = "Array Selection 2",
        Select = "Array Selection 3",
        Application = "Application 1",
        InDefinition = "Definitions 1",
        DefineIdentifier = "Definitions 2",
        DefineConstant = "Definitions 3",
        DefineArray = "Definitions 4",
    }
}

/// The part of a configuration that a transition rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    /// The definition with this key in D.
    Definition(u64),
    /// e
    Expression,
}

/// An enabled transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    /// Its axiom.
    pub rule: Rule,
    /// Where it happens.
    pub site: Site,
    /// The operands to follow from there to the redex.
    path: Path,
}

type Path = SmallVec<[u8; 16]>;

/// The rules with a premise: for each operand that may be rewritten, the rule that allows it. There
/// is none for a branch, nor for an argument, which waits until it is in a definition.
pub(super) fn congruences(e: &Expr) -> &'static [Rule] {
    match e.kind {
        Kind::Op(..) => &[Rule::OpLeft, Rule::OpRight],
        Kind::Cond(_) => &[Rule::CondTest],
        Kind::Array(_) => &[Rule::ArraySize],
        Kind::Select(_) => &[Rule::SelectArray, Rule::SelectIndex],
        Kind::Const(_) | Kind::Var(_) | Kind::Elements(_) | Kind::Apply(..) => &[],
    }
}

/// What an axiom for expressions does to its redex.
enum Contraction {
    Replace(Kind),
    Choose(usize),
    Allocate(u64),
    Apply(Func),
}

impl Configuration<'_> {
    /// Every enabled transition. There are none in a terminal configuration.
    pub fn enabled(&self, meter: &Meter) -> Result<Vec<Transition>, Limit> {
        let mut found = Vec::with_capacity(16);
        let mut path = Path::new();
        for (&key, definition) in &self.definitions {
            let site = Site::Definition(key);
            let rule = unification(&definition.expression);
            found.extend(rule.map(|rule| Transition { rule, site, path: Path::new() }));
            self.search(&definition.expression, site, &mut path, &mut found, meter)?;
        }
        self.search(&self.expression, Site::Expression, &mut path, &mut found, meter)?;
        Ok(found)
    }

    #[recursive]
    fn search(
        &self,
        e: &Expr,
        site: Site,
        path: &mut Path,
        found: &mut Vec<Transition>,
        meter: &Meter,
    ) -> Result<(), Limit> {
        let _frame = meter.frame()?;
        if let Some((rule, _)) = self.axiom(e, meter)? {
            meter.spend(path.len() as u64 / 4)?;
            found.push(Transition { rule, site, path: path.clone() });
            return Ok(());
        }
        for (i, operand) in e.operands()[..congruences(e).len()].iter().enumerate() {
            if !matches!(operand.kind, Kind::Const(_) | Kind::Elements(_)) {
                path.push(i as u8);
                self.search(operand, site, path, found, meter)?;
                path.pop();
            }
        }
        Ok(())
    }

    /// The axiom for expressions that applies to `e` itself, if any.
    fn axiom(&self, e: &Expr, meter: &Meter) -> Result<Option<(Rule, Contraction)>, Limit> {
        use Contraction::{Allocate, Apply, Choose, Replace};
        let operand = |i: usize| e.operands().get(i).map(|operand| &operand.kind);
        Ok(match (&e.kind, operand(0), operand(1)) {
            (Kind::Var(x), ..) => {
                self.environment.get(*x).map(|base| (Rule::Identifier, Replace(base.into())))
            }
            (Kind::Op(op, _), Some(Kind::Const(m)), Some(Kind::Const(n))) => {
                match op.apply(&[m.clone(), n.clone()], meter) {
                    Ok(r) => Some((Rule::Op, Replace(Kind::Const(r)))),
                    Err(Bottom::Exhausted(limit)) => return Err(limit),
                    Err(_) => None,
                }
            }
            (Kind::Cond(_), Some(Kind::Const(Value::Bool(true))), _) => {
                Some((Rule::CondTrue, Choose(1)))
            }
            (Kind::Cond(_), Some(Kind::Const(Value::Bool(false))), _) => {
                Some((Rule::CondFalse, Choose(2)))
            }
            (Kind::Array(_), Some(Kind::Const(n)), _) => {
                positive(n).map(|n| (Rule::Array, Allocate(n)))
            }
            (Kind::Select(_), Some(Kind::Elements(all)), Some(Kind::Const(i))) => {
                let element = positive(i).and_then(|i| all.get(usize::try_from(i - 1).ok()?));
                element.map(|&l| (Rule::Select, Replace(Kind::Var(l))))
            }
            (Kind::Apply(f, _), ..) => Some((Rule::Application, Apply(*f))),
            _ => None,
        })
    }

    /// Takes a transition that was enabled here or in an earlier configuration, and says whether it
    /// still was. Only `x = y` has two transitions that disable each other.
    ///
    /// After a [`Halt`] the configuration serves only to name identifiers.
    pub fn take(&mut self, transition: &Transition, meter: &Meter) -> Result<bool, Halt> {
        meter.spend(1)?;
        let Site::Definition(key) = transition.site else {
            let mut e = std::mem::take(&mut self.expression);
            let taken = self.rewrite(Rc::make_mut(&mut e), transition, meter);
            self.expression = e;
            return Ok(taken?);
        };
        let Some(mut definition) = self.definitions.remove(&key) else { return Ok(false) };
        if unification(&definition.expression) != Some(transition.rule) {
            let taken =
                self.rewrite(&mut Rc::make_mut(&mut definition).expression, transition, meter);
            meter.fire(Rule::InDefinition);
            self.definitions.insert(key, definition);
            return Ok(taken?);
        }
        meter.fire(transition.rule);
        let (variable, origin) = (definition.variable, definition.origin);
        let binding = |base| Binding { variable, base, origin };
        let mut unified = match &definition.expression.kind {
            Kind::Var(y) => self.environment.alias(variable, *y, meter),
            Kind::Const(c) => self.environment.bind(binding(Base::Const(c.clone())), meter),
            Kind::Elements(ls) => self.environment.bind(binding(Base::Array(ls.clone())), meter),
            _ => return Ok(false),
        };
        if let Err(Halt::Error(clash)) = &mut unified {
            clash.occasion = origin;
        }
        unified.map(|()| true)
    }

    fn rewrite(
        &mut self,
        mut e: &mut Expr,
        transition: &Transition,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        for &i in &transition.path {
            let Some(&rule) = congruences(e).get(usize::from(i)) else { return Ok(false) };
            meter.fire(rule);
            e = &mut e.operands_mut()[usize::from(i)];
        }
        let axiom = self.axiom(e, meter)?.filter(|(rule, _)| *rule == transition.rule);
        let Some((rule, contraction)) = axiom else { return Ok(false) };
        meter.fire(rule);
        let mut operand = |i: usize| std::mem::take(&mut e.operands_mut()[i]);
        match contraction {
            Contraction::Replace(kind) => e.kind = kind,
            Contraction::Choose(branch) => *e = operand(branch),
            Contraction::Allocate(n) if n > meter.budget().array_size => {
                return Err(Limit::ArraySize);
            }
            Contraction::Allocate(n) => {
                e.kind =
                    Kind::Elements(self.environment.take(n as usize, meter)?.map(Var).collect());
            }
            Contraction::Apply(f) => *e = self.apply(f, operand(0), meter)?,
        }
        Ok(true)
    }
}

/// The axiom for definitions that applies to `x = e`, if `e` is a base value.
fn unification(e: &Expr) -> Option<Rule> {
    match e.kind {
        Kind::Var(_) => Some(Rule::DefineIdentifier),
        Kind::Const(_) => Some(Rule::DefineConstant),
        Kind::Elements(_) => Some(Rule::DefineArray),
        _ => None,
    }
}

/// A positive integer, or `u64::MAX` for one too large for a machine.
fn positive(value: &Value) -> Option<u64> {
    let Value::Number(n) = value else { return None };
    let size = n.as_i64().map_or(u64::MAX, i64::unsigned_abs);
    (n.is_integer() && !n.is_negative() && size > 0).then_some(size)
}
