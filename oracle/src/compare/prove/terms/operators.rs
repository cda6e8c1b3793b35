//! 𝒞(c) on terms. Each rule here holds whatever the variables and the functions mean, ⊥ included.

use super::{Limited, Node, Sorts, Term, Terms};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::op::Op;
use educt_semantics::outcome::Bottom;
use educt_semantics::value::Value;

/// An operator whose result would be larger stays as it is.
const LARGEST_NUMBER_BITS: u64 = 1 << 13;

impl Terms {
    /// As [`Op::interpret`]: it asks `meaning` only for the operands that can be needed.
    pub(crate) fn interpret<S: AsMut<Self>, E>(
        state: &mut S,
        op: Op,
        operands: &[E],
        mut meaning: impl FnMut(&mut S, &E) -> Limited<Term>,
    ) -> Limited<Term> {
        let mut values: Vec<Term> = Vec::with_capacity(operands.len());
        for (position, e) in operands.iter().enumerate() {
            let terms = state.as_mut();
            let first_may_be = |sorts| terms.sorts(values[0]).meets(sorts);
            let can_be_needed = match (op, position) {
                (_, 0) => true,
                (Op::If | Op::And, 1) => first_may_be(Sorts::TRUE),
                (Op::If | Op::Or, _) => first_may_be(Sorts::FALSE),
                _ => first_may_be(Sorts::DEFINED),
            };
            values.push(if can_be_needed { meaning(state, e)? } else { terms.undefined() });
        }
        Ok(state.as_mut().op(op, &values))
    }

    /// Any operator, in terms of the core ones.
    pub(crate) fn op(&mut self, op: Op, operands: &[Term]) -> Term {
        let mut not = |op, a, b| {
            let opposite = self.strict(op, &[a, b]);
            self.strict(Op::Not, &[opposite])
        };
        match (op, operands) {
            (Op::Ne, &[a, b]) => not(Op::Eq, a, b),
            (Op::Le, &[a, b]) => not(Op::Lt, b, a),
            (Op::Ge, &[a, b]) => not(Op::Lt, a, b),
            (Op::Gt, &[a, b]) => self.strict(Op::Lt, &[b, a]),
            (Op::If, &[a, b, c]) => self.conditional(a, b, c),
            (Op::Or, &[a, b]) => {
                let yes = self.constant(&true.into());
                self.conditional(a, yes, b)
            }
            (Op::And, &[a, b]) => {
                let no = self.constant(&false.into());
                self.conditional(a, b, no)
            }
            (Op::Neg, &[a]) => {
                let zero = self.constant(&0.into());
                self.strict(Op::Sub, &[zero, a])
            }
            (Op::List, _) => {
                let empty = self.empty_list();
                operands.iter().rfold(empty, |tail, &head| self.strict(Op::Cons, &[head, tail]))
            }
            _ => self.strict(op, operands),
        }
    }

    fn conditional(&mut self, a: Term, b: Term, c: Term) -> Term {
        let (test, undefined) = (self.sorts(a), self.undefined());
        let b = if test.meets(Sorts::TRUE) { b } else { undefined };
        let c = if test.meets(Sorts::FALSE) { c } else { undefined };
        let branches = [self.sorts(b), self.sorts(c)];
        match test {
            Sorts::TRUE => b,
            Sorts::FALSE => c,
            Sorts::TRUTH if b == c => b,
            _ if branches == [Sorts::TRUE, Sorts::FALSE] && test.values_are(Sorts::TRUTH) => a,
            _ => {
                let only = if b == undefined { Some(c) } else { (c == undefined).then_some(b) };
                let sorts = Sorts::after(Op::If, &[test, branches[0], branches[1]]);
                self.bounded(Op::If, &[a, b, c], sorts, only.map(|t| self.entry(t).bound))
            }
        }
    }

    fn strict(&mut self, op: Op, operands: &[Term]) -> Term {
        if let Some(operand) = self.identity(op, operands) {
            return operand;
        }
        let sorts: Vec<_> = operands.iter().map(|&a| self.sorts(a)).collect();
        let mut sorts = Sorts::after(op, &sorts);
        let bounds: Vec<_> = operands.iter().map(|&a| self.entry(a).bound).collect();
        if matches!(op, Op::Divide | Op::Div | Op::Mod) {
            match self.node(bounds[1]) {
                Node::Const(divisor) if divisor.as_i64() == Some(0) => sorts = Sorts::UNDEFINED,
                Node::Const(_) => {}
                _ => sorts = sorts | Sorts::UNDEFINED,
            }
        }
        let bound = (sorts != Sorts::UNDEFINED).then(|| self.known_result(op, &bounds));
        self.bounded(op, operands, sorts, bound.flatten())
    }

    /// The operand that the operator leaves as it is, if there is one.
    fn identity(&self, op: Op, operands: &[Term]) -> Option<Term> {
        let unit = Some(i64::from(op == Op::Mul));
        let is_unit = |t| matches!(self.node(t), Node::Const(c) if c.as_i64() == unit);
        let within = |t, sorts| self.sorts(t).values_are(sorts).then_some(t);
        match (op, operands) {
            (Op::Add | Op::Sub | Op::Mul, &[a, b]) if is_unit(b) => within(a, Sorts::NUMBER),
            (Op::Add | Op::Mul, &[a, b]) if is_unit(a) => within(b, Sorts::NUMBER),
            (Op::Not, &[a]) => match self.node(a) {
                Node::Op(Op::Not, inner) => within(inner[0], Sorts::TRUTH),
                _ => None,
            },
            _ => None,
        }
    }

    /// What a strict operator gives if it gives anything, where its operands show that.
    fn known_result(&mut self, op: Op, operands: &[Term]) -> Option<Term> {
        let is_literal = |t| self.entry(t).is_literal;
        let truth = match (op, operands) {
            (Op::Cons, _) => return None,
            (Op::Hd | Op::Tl, &[list]) => {
                let Node::Op(Op::Cons, cell) = self.node(list) else { return None };
                return Some(self.entry(cell[usize::from(op == Op::Tl)]).bound);
            }
            (Op::Eq, &[a, b]) if a == b || (is_literal(a) && is_literal(b)) => a == b,
            (Op::Lt, [a, b]) if a == b => false,
            _ => return self.computed(op, operands),
        };
        Some(self.constant(&truth.into()))
    }

    /// The reference's own result on constants.
    fn computed(&mut self, op: Op, operands: &[Term]) -> Option<Term> {
        let constant = |&t: &Term| match self.node(t) {
            Node::Const(value) => Some(value.clone()),
            _ => None,
        };
        let values: Vec<Value> = operands.iter().map(constant).collect::<Option<_>>()?;
        let mut budget = Budget::default();
        budget.number_bits = LARGEST_NUMBER_BITS;
        match op.apply(&values, &Meter::new(budget)) {
            Ok(value) => Some(self.constant(&value)),
            Err(Bottom::Certain(_)) => Some(self.undefined()),
            Err(_) => None,
        }
    }

    /// The operator applied, given that the result is within `sorts`, and is ⊥ or else `bound`.
    fn bounded(&mut self, op: Op, operands: &[Term], sorts: Sorts, bound: Option<Term>) -> Term {
        let sorts = bound.map_or(sorts, |bound| sorts & (self.sorts(bound) | Sorts::UNDEFINED));
        let bound = match sorts - Sorts::UNDEFINED {
            Sorts::NONE => return self.undefined(),
            Sorts::TRUE => Some(self.constant(&true.into())),
            Sorts::FALSE => Some(self.constant(&false.into())),
            Sorts::EMPTY => Some(self.empty_list()),
            _ => bound,
        };
        match bound {
            Some(bound) if !sorts.meets(Sorts::UNDEFINED) => bound,
            _ => self.intern(Node::Op(op, operands.into()), sorts, bound),
        }
    }
}
