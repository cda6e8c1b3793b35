//! Follows demands from `result`, and gives each variable that they reach its role.

use super::{Chain, Classes, Home, Role, Scoping, Shape, Site, Survey, Task, Variable, require};
use crate::optimise::step::{Operator, Step, split};
use educt_semantics::de::{Expr, Program};
use educt_semantics::il::Label;
use educt_semantics::names::Var;
use rustc_hash::FxHashMap;
use std::cell::LazyCell;

/// A run of `call` operators on a variable.
pub(super) struct Call {
    pub callee: Var,
    /// The label of the last operator.
    pub label: Label,
    pub signature: u64,
    g: u32,
}

impl Call {
    /// Reads one from the top of `e`, and adds its operators to `chain`. Their dimensions must fall.
    pub fn read<O: Operator>(mut e: &Expr<O>, chain: &mut Chain) -> Option<Self> {
        let mut signature = 0_u64;
        loop {
            let (step @ Step::Call { label, dimension, g }, [operand]) = split(e)? else {
                return None;
            };
            require(dimension < signature.trailing_zeros())?;
            signature |= 1 << dimension;
            chain.push(step);
            match operand {
                &Expr::Var(callee) => return Some(Self { callee, label, signature, g }),
                _ => e = operand,
            }
        }
    }
}

impl<'p, O: Operator> Survey<'p, O> {
    pub(super) fn take(shape: Shape, program: &'p Program<O>, scoping: Scoping) -> Option<Self> {
        let variables = program.names.len();
        let mut survey = Self {
            shape,
            program,
            scoping,
            variables: vec![Variable::default(); variables],
            sites: Vec::with_capacity(variables),
            site_at: FxHashMap::with_capacity_and_hasher(variables, Default::default()),
            reads: Vec::with_capacity(2 * variables),
            callees: Classes::new(variables),
            positions: Classes::new(variables),
            tasks: Vec::with_capacity(32),
            size: 0,
        };
        require(program.body(program.result).is_some())?;
        survey.nullary(program.result, None)?;
        // Functions that share an arm each read it, which could take quadratic time.
        let text = LazyCell::new(|| {
            program.equations().map(|(_, e)| e.subexpressions().count()).sum::<usize>()
        });
        while let Some(task) = survey.tasks.pop() {
            survey.size += 1;
            require(survey.size < 1_000_000 || survey.size < 16 * *text)?;
            match task {
                Task::Read(scope, e) => survey.read(scope, e)?,
                Task::Pass(site, formal) => survey.pass(site, formal)?,
            }
        }
        survey.settle_homes()?;
        Some(survey)
    }

    /// The record that the equation for `scope` is evaluated in.
    pub(super) fn record(&self, scope: Var) -> Home {
        let variable = &self.variables[scope.index()];
        if matches!(variable.role, Role::Function | Role::FunctionFormal) {
            Some(scope)
        } else {
            variable.home
        }
    }

    /// The record that is `g` static tails from `home`.
    fn outer(&self, home: Home, g: u32) -> Option<Home> {
        require(g == 0 || self.scoping == Scoping::Static)?;
        (0..g).try_fold(home, |home, _| Some(self.variables[home?.index()].home))
    }

    fn read(&mut self, scope: Var, mut e: &'p Expr<O>) -> Option<()> {
        let mut gammas = 0;
        while let Some((Step::Gamma, [operand])) = split(e) {
            (gammas, e) = (gammas + 1, operand);
        }
        let home = self.outer(self.record(scope), gammas)?;
        match e {
            Expr::Const(_) => {}
            Expr::Var(var) if self.program.body(*var).is_none() => {}
            &Expr::Var(var) => {
                self.reads.push((var, scope));
                self.nullary(var, home)?;
            }
            _ if gammas > 0 => return None,
            Expr::Op(_, operands, _) => {
                self.tasks.extend(operands.iter().map(|e| Task::Read(scope, e)))
            }
            Expr::Intensional(..) => {
                let mut chain = Chain::new();
                let call = Call::read(e, &mut chain)?;
                self.call(scope, scope, &call, chain)?;
            }
        }
        Some(())
    }

    /// Notes that `var` is read at a record of `home`.
    pub(super) fn nullary(&mut self, var: Var, home: Home) -> Option<()> {
        let role = if self.selects(var) {
            Role::Formal
        } else if self.scoping == Scoping::Static && home.is_some() {
            Role::Local
        } else {
            Role::Global
        };
        self.declare(var, role, home, 0)
    }

    /// Notes a call in the equation for `scope`, of a variable that the equation for `reader` can see.
    pub(super) fn call(
        &mut self,
        scope: Var,
        reader: Var,
        call: &Call,
        chain: Chain,
    ) -> Option<()> {
        let (callee, home) = (call.callee, self.outer(self.record(reader), call.g)?);
        let role = if self.selects(callee) { Role::FunctionFormal } else { Role::Function };
        if role == Role::FunctionFormal {
            self.reads.push((callee, reader));
        }
        self.declare(callee, role, home, call.signature)?;
        let site = *self.site_at.entry((scope, callee, call.label)).or_insert(self.sites.len());
        if let Some(known) = self.sites.get_mut(site) {
            known.uses += 1;
            return require(known.chain == chain);
        }
        self.sites.push(Site { scope, callee, chain, uses: 1, actuals: Default::default() });
        let variable = &mut self.variables[callee.index()];
        variable.sites.push(site);
        self.tasks.extend(variable.formals.iter().map(|&formal| Task::Pass(site, formal)));
        Some(())
    }

    fn selects(&self, var: Var) -> bool {
        self.program.body(var).and_then(split).is_some_and(|(step, _)| step.selects())
    }

    /// Gives a variable its role the first time, and checks that it keeps it.
    fn declare(&mut self, var: Var, role: Role, home: Home, signature: u64) -> Option<()> {
        let is_formal = matches!(role, Role::Formal | Role::FunctionFormal);
        let variable = &mut self.variables[var.index()];
        if variable.role != Role::Unreached {
            let anywhere = self.scoping == Scoping::Dynamic && !is_formal;
            let same = variable.role == role && variable.signature == signature;
            return require(same && (anywhere || variable.home == home));
        }
        (variable.role, variable.home, variable.signature) = (role, home, signature);
        if is_formal {
            let owner = &mut self.variables[home?.index()];
            owner.formals.push(var);
            self.tasks.extend(owner.sites.iter().map(|&site| Task::Pass(site, var)));
        } else {
            self.tasks.push(Task::Read(var, self.program.body(var)?));
        }
        Some(())
    }
}
