//! Matches each call with the arms that it selects, and finds the position of each formal.
//!
//! A formal `h` that is a function has arms such as `actuals_0^1.call_0^0(inc)`. Each is a call of
//! `inc` that hands on the formals of `h`. Formals have no order in the text; those that are handed
//! to one another must get the same position.

use super::discover::Call;
use super::{Actual, Chain, Role, Survey, Task, require};
use crate::optimise::records::Local;
use crate::optimise::step::{Operator, Step, split};
use educt_semantics::de::Expr;
use educt_semantics::il::Dimension;
use educt_semantics::names::Var;

/// A partition of the variables.
pub struct Classes(Vec<u32>);

impl Classes {
    pub(super) fn new(variables: usize) -> Self {
        Self((0..variables as u32).collect())
    }

    /// Puts two variables in one class.
    pub fn join(&mut self, a: Var, b: Var) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }

    fn find(&mut self, var: Var) -> usize {
        let mut at = var.index();
        while self.0[at] as usize != at {
            self.0[at] = self.0[self.0[at] as usize];
            at = self.0[at] as usize;
        }
        at
    }
}

/// The position of each formal, and the arity of each variable that is called.
pub(super) struct Layout {
    pub position: Vec<Local>,
    pub arity: Vec<Local>,
}

impl<'p, O: Operator> Survey<'p, O> {
    /// Finds what a site passes for a formal of its callee.
    pub(super) fn pass(&mut self, site: usize, formal: Var) -> Option<()> {
        let (selector, arms) = split(self.program.body(formal)?)?;
        let dimension = selector.dimension();
        let (scope, chain) = (self.sites[site].scope, &self.sites[site].chain);
        let last = chain.iter().rposition(|step| step.dimension() == dimension)?;
        let Step::Call { label, .. } = chain[last] else { return None };
        require(
            self.variables[self.sites[site].callee.index()].signature.checked_shr(dimension)? & 1
                == 1,
        )?;
        let is_lowest = last + 1 == chain.len();

        let mut arm = arms.get(label as usize)?;
        let mut undone = Chain::new();
        if selector != Step::Act && !matches!(arm, Expr::Const(_)) {
            for step in chain[..=last].iter().rev() {
                let (inverse, [operand]) = split(arm)? else { return None };
                require(step.inverse() == Some(inverse))?;
                undone.push(inverse);
                arm = operand;
            }
        }

        let hands_on = self.variables[scope.index()].role == Role::FunctionFormal;
        let actual = if self.variables[formal.index()].role == Role::FunctionFormal {
            let function = self.function_arm(formal, dimension, scope, arm, undone)?;
            if hands_on {
                require(self.variables[function.index()].role == Role::FunctionFormal)?;
                (self.shape.align)(&mut self.positions, formal, function, dimension);
            }
            Actual::Function(function)
        } else {
            // A value is found at the very world of the call, so every operator must be undone.
            require(is_lowest)?;
            if hands_on {
                let &Expr::Var(handed) = arm else { return None };
                self.nullary(handed, Some(scope))?;
                require(self.variables[handed.index()].role == Role::Formal)?;
                (self.shape.align)(&mut self.positions, formal, handed, dimension);
            } else {
                self.tasks.push(Task::Read(scope, arm));
            }
            Actual::Value(arm)
        };
        self.sites[site].actuals.push((formal, actual));
        Some(())
    }

    /// The function that an arm of `formal` calls, after `undone` has led back to `scope`.
    ///
    /// The lists below `dimension` are those of whoever calls `formal`. So the arm may add labels
    /// only there, and another formal that it calls must be selected in the same dimension.
    fn function_arm(
        &mut self,
        formal: Var,
        dimension: Dimension,
        scope: Var,
        arm: &Expr<O>,
        mut undone: Chain,
    ) -> Option<Var> {
        let call = Call::read(arm, &mut undone)?;
        require(
            call.signature == self.variables[formal.index()].signature
                && call.signature >> dimension == 0,
        )?;
        if let Some((selector @ Step::Case(_), _)) = split(self.program.body(call.callee)?) {
            require(selector.dimension() == dimension)?;
        }
        self.call(formal, scope, &call, undone)?;
        self.callees.join(formal, call.callee);
        Some(call.callee)
    }

    /// Numbers the positions, alike for all functions that can be passed for one formal.
    pub(super) fn layout(&mut self) -> Option<Layout> {
        let variables = self.variables.len();
        let (mut position, mut arity) = (vec![Local::MAX; variables], vec![0; variables]);
        for var in self.program.names.vars() {
            let variable = &self.variables[var.index()];
            if let (Role::Formal | Role::FunctionFormal, Some(owner)) =
                (variable.role, variable.home)
            {
                let first = self.positions.find(var);
                if first == var.index() {
                    let taken = &mut arity[self.callees.find(owner)];
                    position[first] = *taken;
                    *taken += 1;
                }
                position[var.index()] = position[first];
            }
        }
        let mut holder = vec![None; variables];
        let mut arguments = 0;
        for var in self.program.names.vars() {
            let variable = &self.variables[var.index()];
            // What is called stays a function, even if it reads no formal.
            let least = Local::from(!variable.sites.is_empty());
            arity[var.index()] = arity[self.callees.find(var)].max(least);
            arguments += arity[var.index()] as usize * variable.sites.len();
            for formal in &variable.formals {
                require(holder[position[formal.index()] as usize].replace(var) != Some(var))?;
            }
        }
        require(arguments <= self.growth_limit())?;
        Some(Layout { position, arity })
    }
}
