//! The reduction method (Yaghi 1983, §8.1): the equations of a program, the rules of §6.3 and those
//! of the algebra, applied to the term `result` until a constant is left.
//!
//! Each step replaces the leftmost outermost redex and builds the new term. No value outlives the
//! term that it stands in, so an actual is reduced again at each use, as in call-by-name.

mod repetition;
mod rules;
mod trace;
mod zipper;

pub use rules::{Paper, Rule, Rules, contract, distribute};

use educt_semantics::budget::{Limit, Meter};
use educt_semantics::coverage::Rule as _;
use educt_semantics::diagnostic::Origin;
use educt_semantics::flo::{Expr, Program};
use educt_semantics::names::Var;
use educt_semantics::op::Op;
use educt_semantics::outcome::{Bottom, Element, Outcome};
use educt_semantics::tree::Operands;
use educt_semantics::value::Value;
use recursive::recursive;
use repetition::Repetition;
use trace::Derivation;
use zipper::Zipper;

/// Reduces `result`.
pub fn rewrite(program: &Program, meter: &Meter) -> Outcome {
    rewrite_with(program, &Paper, meter)
}

/// The same with other rules.
#[doc(hidden)]
pub fn rewrite_with(program: &Program, rules: &impl Rules, meter: &Meter) -> Outcome {
    let size = |body: &Option<Expr>| body.iter().flat_map(Expr::subexpressions).count() as u64;
    let mut reduction = Reduction {
        program,
        rules,
        meter,
        sizes: program.bodies.iter().map(size).collect(),
        derivation: meter.is_traced().then(|| Derivation::new(program)),
        steps: 0,
    };
    let element = reduction.derive(Expr::Var(program.result), Repetition::default(), 0);
    meter.record("rewrites", reduction.steps);
    Outcome::of(element, meter)
}

/// A node of a term, in the allocation that holds it.
const NODE_BYTES: u64 = 64;

/// A rewrite costs one step, and one more for each so many nodes that it builds.
const NODES_PER_STEP: u64 = 4;

struct Reduction<'a, R> {
    program: &'a Program,
    rules: &'a R,
    meter: &'a Meter,
    /// The nodes in each variable's right side.
    sizes: Vec<u64>,
    derivation: Option<Derivation>,
    steps: u64,
}

/// A chain of equations t₀ = t₁ = …, of which only the last term is kept.
struct Chain {
    term: Zipper,
    repetition: Repetition,
    /// How many chains wait for its value.
    depth: usize,
    /// The nodes that it has built. They are charged as memory until it ends.
    built: u64,
}

impl<R: Rules> Reduction<'_, R> {
    /// The constant that `term` reduces to.
    #[recursive]
    fn derive(&mut self, term: Expr, repetition: Repetition, depth: usize) -> Element {
        let meter = self.meter;
        let _frame = meter.frame()?;
        let mut chain = Chain { term: Zipper::new(term), repetition, depth, built: 0 };
        if let Some(derivation) = &self.derivation {
            meter.trace(|| derivation.start(&chain.term.whole(), depth));
        }
        let element = self.normalise(&mut chain);
        meter.release(chain.built * NODE_BYTES);
        element
    }

    fn normalise(&mut self, chain: &mut Chain) -> Element {
        loop {
            let (rule, contractum, nodes) = match chain.term.take_focus()? {
                Expr::Var(v) => self.substitute(v, chain)?,
                e => match (chain.term.take_innermost_call(), e) {
                    (Some(call), e) => {
                        let (rule, contractum) = contract(self.rules, call, e)?;
                        let nodes = rule.builds(call, &contractum);
                        (rule, contractum, nodes)
                    }
                    (None, Expr::Const(c)) => return Ok(c),
                    (None, Expr::Op(psi, x, origin)) => {
                        (Rule::Algebra, self.operate(psi, x, origin, chain)?, 0)
                    }
                    // No call is left to cancel this `gamma` or `act`, so no rule applies.
                    (None, Expr::Intensional(theta, _)) => return Err(theta.undefined(None)),
                    (None, Expr::Var(_)) => unreachable!("a variable is substituted above"),
                },
            };
            chain.term.put(contractum);
            self.step(rule, nodes, chain)?;
        }
    }

    /// An equation of the program, read from left to right.
    fn substitute(&self, v: Var, chain: &mut Chain) -> Result<(Rule, Expr, u64), Bottom> {
        let name = &self.program.names[v];
        let body = self.program.body(v).ok_or_else(|| Bottom::unbound(name))?;
        if chain.repetition.meets_again(chain.term.calls(), v) {
            return Err(Bottom::cycle(name));
        }
        Ok((Rule::Substitution, body.clone(), self.sizes[v.index()]))
    }

    /// The rules of the algebra, once the operands that `psi` needs are constants.
    fn operate(
        &mut self,
        psi: Op,
        mut x: Operands<Expr>,
        origin: Origin,
        chain: &mut Chain,
    ) -> Result<Expr, Bottom> {
        let needed = if psi.is_strict() { x.len() } else { 1 };
        let is_reduced = x[..needed].iter().all(|e| matches!(e, Expr::Const(_)));
        let values = self.operands(x.drain(..needed), chain).map_err(|b| b.at(origin))?;
        if !is_reduced {
            if self.derivation.is_some() {
                let operands = values.iter().cloned().map(Expr::Const).chain(x.iter().cloned());
                chain.term.put(Expr::Op(psi, operands.collect(), origin));
            }
            self.step(Rule::Derived, 0, chain)?;
        }
        if psi.is_strict() {
            return Ok(Expr::Const(psi.apply(&values, self.meter).map_err(|b| b.at(origin))?));
        }
        Ok(match (psi, psi.truth(&values[0]).map_err(|b| b.at(origin))?) {
            (Op::And, decided @ false) | (Op::Or, decided @ true) => Expr::Const(decided.into()),
            (Op::If, false) => x.swap_remove(1),
            _ => x.swap_remove(0),
        })
    }

    /// Gives each operand a chain of its own. Like the paper for `call₁ B * call₁ B`, it derives an
    /// operand once if the next is the same term.
    fn operands(
        &mut self,
        operands: impl Iterator<Item = Expr>,
        chain: &Chain,
    ) -> Result<Vec<Value>, Bottom> {
        let (mut operands, mut values) = (operands.peekable(), Vec::new());
        while let Some(e) = operands.next() {
            let copies = 1 + std::iter::from_fn(|| operands.next_if_eq(&e)).count();
            let value = match e {
                Expr::Const(c) => c,
                e => self.derive(e, chain.repetition.clone(), chain.depth + 1)?,
            };
            values.extend(std::iter::repeat_n(value, copies));
        }
        Ok(values)
    }

    /// Accounts for the step that gave the chain its last term.
    fn step(&mut self, rule: Rule, nodes: u64, chain: &mut Chain) -> Result<(), Limit> {
        self.steps += 1;
        self.meter.fire(rule);
        if let Some(derivation) = &self.derivation {
            self.meter.trace(|| derivation.step(&chain.term.whole(), rule.name(), chain.depth));
        }
        chain.built += nodes;
        self.meter.allocate(nodes * NODE_BYTES)?;
        self.meter.spend(1 + nodes / NODES_PER_STEP)
    }
}
