//! The reduction method (Yaghi 1983, §8.1): the equations of a program and the rules of §6.3,
//! applied from `result` until a constant is left.
//!
//! Rule 0 moves operators inwards and Rules 1 to 4 cancel the innermost, so the term being reduced
//! is always a prefix of calls around a piece of the program. As in the paper's derivation, an
//! equation once derived is used again, not derived again.

mod trace;

use crate::codes::{Code, Codes, EMPTY};
use crate::pointwise::operate;
use educt_semantics::budget::Meter;
use educt_semantics::coverage;
use educt_semantics::flo::{Expr, Operator, Program};
use educt_semantics::il::Label;
use educt_semantics::names::Var;
use educt_semantics::outcome::{Bottom, Element, Outcome};
use educt_semantics::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;
use trace::{Derivation, Redex};

educt_semantics::rules! {
    /// What justifies a step of a derivation.
    pub enum Rule in "rewrite" {
        Substitution = "Substitution",
        Distribute = "Rule 0",
        CallAct = "Rule 1",
        GcallAct = "Rule 2",
        CallGamma = "Rule 3",
        GcallGamma = "Rule 4",
        Algebra = "Algebra",
        Derived = "Derived above",
    }
}

/// The right sides of the rules of §6.3. The defaults are the correct ones.
#[doc(hidden)]
pub trait Rules {
    /// Rules 1 and 2: gʳcallᵢ(act(X₀, …, Xₙ₋₁)) = Xᵢ.
    fn actual<'e, E>(&self, _r: u32, i: Label, x: &'e [E]) -> Option<&'e E> {
        x.get(i as usize)
    }

    /// Rules 3 and 4: gʳcallᵢ(γX) = γʳX. This is the number of γs on the right.
    fn gammas(&self, r: u32) -> u32 {
        r
    }
}

/// The rules of §6.3.
#[doc(hidden)]
pub struct Paper;

impl Rules for Paper {}

/// Reduces `result`.
pub fn rewrite(program: &Program, meter: &Meter) -> Outcome {
    rewrite_with(program, &Paper, meter)
}

/// The same with other rules.
#[doc(hidden)]
pub fn rewrite_with(program: &Program, rules: &impl Rules, meter: &Meter) -> Outcome {
    let mut reduction = Reduction {
        program,
        rules,
        meter,
        prefixes: Codes::default(),
        values: FxHashMap::default(),
        cancelled: FxHashMap::default(),
        derivation: meter.is_traced().then(|| Derivation::new(program)),
        steps: 0,
    };
    let element = reduction.derive(EMPTY, &Expr::Var(program.result), 0);
    meter.record("rewrites", reduction.steps);
    meter.record("derived equations", (reduction.values.len() + reduction.cancelled.len()) as u64);
    Outcome::of(element, meter)
}

/// gʳcallᵢ inside the prefix `outer`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    outer: Code,
    r: u32,
    i: Label,
    /// How many γs the prefix can cancel.
    level: u32,
}

struct Reduction<'a, R> {
    program: &'a Program,
    rules: &'a R,
    meter: &'a Meter,
    prefixes: Codes<Call>,
    /// Equations `prefix V = c`. `None` marks one that is being derived.
    values: FxHashMap<(Code, Var), Option<Value>>,
    /// Equations `prefix γX = shorter X`, for every X.
    cancelled: FxHashMap<Code, Code>,
    derivation: Option<Derivation>,
    steps: u64,
}

/// An entry of either table of equations, with its share of a table that may be doubling.
const EQUATION_BYTES: u64 = 128;

impl<R: Rules> Reduction<'_, R> {
    /// Starts a chain of equations from `prefix e`. `depth` chains wait for its value.
    fn derive(&mut self, prefix: Code, e: &Expr, depth: usize) -> Element {
        if let Some(derivation) = &self.derivation {
            self.meter
                .trace(|| derivation.start(&self.prefixes, Redex::Around(prefix, 0, e), depth));
        }
        self.reduce(prefix, e, depth)
    }

    #[recursive]
    fn reduce(&mut self, prefix: Code, e: &Expr, depth: usize) -> Element {
        let meter = self.meter;
        let _frame = meter.frame()?;
        match e {
            Expr::Var(v) => self.substitute(prefix, *v, depth),
            Expr::Const(c) => {
                if prefix != EMPTY {
                    self.step(Rule::Distribute, Redex::Constant(c), depth);
                }
                Ok(c.clone())
            }
            Expr::Op(psi, x, origin) => {
                if prefix != EMPTY {
                    self.step(Rule::Distribute, Redex::Distributed(*psi, prefix, x), depth);
                }
                let operand = |x: &Expr| match x {
                    Expr::Const(c) if prefix == EMPTY => Ok(c.clone()),
                    _ => self.derive(prefix, x, depth + 1),
                };
                let value = operate(*psi, x, meter, operand).map_err(|b| b.at(*origin))?;
                self.step(Rule::Algebra, Redex::Constant(&value), depth);
                Ok(value)
            }
            Expr::Intensional(theta @ Operator::Call { g, label }, x) => {
                // The rules fail where a `g` leads past Λ: they would drop this ⊥.
                let level = self.prefixes.cell(prefix).map_or(0, |call| call.level);
                let level = level.checked_sub(*g).ok_or_else(|| theta.undefined(None))? + 1;
                let call = Call { outer: prefix, r: *g, i: *label, level };
                let longer = self.prefixes.code(call, meter)?;
                self.reduce(longer, &x[0], depth)
            }
            Expr::Intensional(Operator::Act, x) => {
                let Call { outer, r, i, .. } = self.innermost(prefix, Operator::Act)?;
                let x =
                    self.rules.actual(r, i, x).ok_or_else(|| Operator::Act.undefined(Some(i)))?;
                let rule = if r == 0 { Rule::CallAct } else { Rule::GcallAct };
                self.step(rule, Redex::Around(outer, 0, x), depth);
                self.reduce(outer, x, depth)
            }
            Expr::Intensional(Operator::Gamma, x) => {
                let shorter = self.cancel(prefix, 0, &x[0], depth)?;
                self.reduce(shorter, &x[0], depth)
            }
        }
    }

    fn substitute(&mut self, prefix: Code, v: Var, depth: usize) -> Element {
        let (name, body) = (&self.program.names[v], self.program.body(v));
        if let Some(known) = self.values.get(&(prefix, v)) {
            let value = known.clone().ok_or_else(|| Bottom::cycle(name))?;
            self.step(Rule::Derived, Redex::Constant(&value), depth);
            return Ok(value);
        }
        let body = body.ok_or_else(|| Bottom::unbound(name))?;
        self.meter.allocate(EQUATION_BYTES)?;
        self.values.insert((prefix, v), None);
        self.step(Rule::Substitution, Redex::Around(prefix, 0, body), depth);
        let value = self.reduce(prefix, body, depth)?;
        self.values.insert((prefix, v), Some(value.clone()));
        Ok(value)
    }

    /// Rules 3 and 4, until `prefix γ γⁿ x` is `shorter γⁿ x`. It gives the shorter prefix.
    #[recursive]
    fn cancel(&mut self, prefix: Code, n: u32, x: &Expr, depth: usize) -> Result<Code, Bottom> {
        let _frame = self.meter.frame()?;
        if let Some(&shorter) = self.cancelled.get(&prefix) {
            self.step(Rule::Derived, Redex::Around(shorter, n, x), depth);
            return Ok(shorter);
        }
        let Call { outer, r, .. } = self.innermost(prefix, Operator::Gamma)?;
        let gammas = self.rules.gammas(r);
        let rule = if r == 0 { Rule::CallGamma } else { Rule::GcallGamma };
        self.step(rule, Redex::Around(outer, n + gammas, x), depth);
        let shorter = (n..n + gammas).try_rfold(outer, |p, n| self.cancel(p, n, x, depth))?;
        if r > 0 {
            self.meter.allocate(EQUATION_BYTES)?;
            self.cancelled.insert(prefix, shorter);
        }
        Ok(shorter)
    }

    /// The call that `theta` cancels with. With none, no rule applies and the term is ⊥.
    fn innermost(&self, prefix: Code, theta: Operator) -> Result<Call, Bottom> {
        self.prefixes.cell(prefix).ok_or_else(|| theta.undefined(None))
    }

    #[inline]
    fn step(&mut self, rule: Rule, result: Redex<'_>, depth: usize) {
        self.steps += 1;
        self.meter.fire(rule);
        if let Some(derivation) = &self.derivation {
            let name = coverage::Rule::name(rule);
            self.meter.trace(|| derivation.step(&self.prefixes, result, name, depth));
        }
    }
}
