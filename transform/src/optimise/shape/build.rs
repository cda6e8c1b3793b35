//! Turns a survey into records.

use super::discover::Call;
use super::formals::Layout;
use super::{Actual, Chain, Role, Survey};
use crate::optimise::records::{Fun, Function, Kind, Local, Member, Node, Records};
use crate::optimise::step::{Operator, Step, split};
use crate::optimise::{DeOptimisation, NvilOptimisation};
use educt_semantics::budget::Meter;
use educt_semantics::de::Expr;
use educt_semantics::names::Var;
use educt_semantics::op::Op;
use recursive::recursive;
use smallvec::{SmallVec, smallvec};

/// The state of a local, or of a call that an equation has more than once.
#[derive(Clone, Copy)]
enum Slot {
    Absent,
    /// At this place among the open locals.
    Open(usize),
    At(Local),
}

/// The equations that one node binds.
enum Binding {
    Let(Member),
    Letrec(Vec<Member>),
}

struct Builder<'s, 'p, O> {
    survey: &'s Survey<'p, O>,
    layout: Layout,
    meter: &'s Meter,
    records: Records,
    /// The variable of each function, in the order in which they were met.
    functions: Vec<Var>,
    numbers: Vec<Option<Fun>>,
    /// For each variable, then for each site.
    slots: Vec<Slot>,
    /// The locals of the current function, each after those that it needs.
    equations: Vec<Binding>,
    /// The locals whose equations are being built, or lead back to one that is, with their slots.
    /// This is the stack of Tarjan's search for strongly connected components.
    open: Vec<(usize, Member)>,
    /// The first place in `open` that the current equation leads back to.
    earliest: usize,
    locals: Local,
}

impl<O: Operator> Survey<'_, O> {
    pub(super) fn build(mut self, meter: &Meter) -> Option<Records> {
        let mut builder = Builder {
            layout: self.layout()?,
            survey: &self,
            meter,
            records: Records::new(self.program, self.size),
            functions: Vec::new(),
            numbers: vec![None; self.variables.len()],
            slots: vec![Slot::Absent; self.variables.len() + self.sites.len()],
            equations: Vec::new(),
            open: Vec::new(),
            earliest: usize::MAX,
            locals: 0,
        };
        builder.number(self.program.result);
        while let Some(&var) = builder.functions.get(builder.records.functions.len()) {
            let function = builder.function(var)?;
            builder.records.functions.push(function);
        }
        Some(builder.records)
    }
}

impl<O: Operator> Builder<'_, '_, O> {
    fn number(&mut self, var: Var) -> Fun {
        *self.numbers[var.index()].get_or_insert_with(|| {
            self.functions.push(var);
            self.functions.len() as Fun - 1
        })
    }

    fn function(&mut self, name: Var) -> Option<Function> {
        let variable = &self.survey.variables[name.index()];
        let mut formals: SmallVec<_> = smallvec![name; self.layout.arity[name.index()] as usize];
        for &formal in &variable.formals {
            let position = self.layout.position[formal.index()];
            *formals.get_mut(position as usize)? = formal;
            self.slots[formal.index()] = Slot::At(position);
        }
        for &lifted in &variable.lifted {
            self.meter.fire(DeOptimisation::LiftVariable);
            self.slots[lifted.index()] = Slot::At(formals.len() as Local);
            formals.push(lifted);
        }
        self.locals = formals.len() as Local;
        let mut body = self.expression(name, self.survey.program.body(name)?)?;
        while let Some(binding) = self.equations.pop() {
            body = match binding {
                Binding::Let(Member { local, name, definition }) => {
                    self.records.node(Kind::Let(local, name), &[definition, body])
                }
                Binding::Letrec(members) => self.records.letrec(&members, body),
            };
        }
        variable.lifted.iter().for_each(|lifted| self.slots[lifted.index()] = Slot::Absent);
        Some(Function { name, formals, locals: self.locals, body })
    }

    #[inline]
    fn expression(&mut self, scope: Var, e: &Expr<O>) -> Option<Node> {
        match e {
            Expr::Const(value) => Some(self.records.constant(value.clone())),
            &Expr::Var(var) => self.variable(var),
            _ => self.compound(scope, e),
        }
    }

    #[recursive]
    fn compound(&mut self, scope: Var, e: &Expr<O>) -> Option<Node> {
        if let &Expr::Op(op, ref written, origin) = e {
            let mut operands = SmallVec::<[Node; 3]>::new();
            for operand in written {
                operands.push(self.expression(scope, operand)?);
            }
            match op {
                Op::And => operands.push(self.records.constant(false)),
                Op::Or => operands.insert(1, self.records.constant(true)),
                _ => {}
            }
            let kind = if op.is_strict() { Kind::Op(op, origin) } else { Kind::If(op, origin) };
            return Some(self.records.node(kind, &operands));
        }
        if let Some((Step::Gamma, [operand])) = split(e) {
            return self.expression(scope, operand);
        }
        let call = Call::read(e, &mut Chain::new())?;
        let site = self.survey.site_at[&(scope, call.callee, call.label)];
        if self.survey.sites[site].uses == 1 {
            return self.call(site);
        }
        // Yaghi's translation gives each call its own label, so no campaign on DE is held to this.
        if !O::STATIC_TAILS {
            self.meter.fire(NvilOptimisation::ShareCall);
        }
        self.local(self.numbers.len() + site, call.callee, |builder| builder.call(site))
    }

    fn variable(&mut self, var: Var) -> Option<Node> {
        let Some(body) = self.survey.program.body(var) else {
            return Some(Kind::Input(var).into());
        };
        match self.survey.variables[var.index()].role {
            Role::Global => Some(Kind::Call(self.number(var)).into()),
            Role::Function => Some(Kind::Function(self.number(var)).into()),
            _ => self.local(var.index(), var, |builder| builder.expression(var, body)),
        }
    }

    /// The local in `slot`, whose equation `define` builds if the record has none for it yet.
    #[inline]
    fn local(
        &mut self,
        slot: usize,
        name: Var,
        define: impl FnOnce(&mut Self) -> Option<Node>,
    ) -> Option<Node> {
        match self.slots[slot] {
            Slot::At(local) => Some(Kind::Local(local).into()),
            Slot::Open(place) => {
                self.earliest = self.earliest.min(place);
                Some(Kind::Local(self.open[place].1.local).into())
            }
            Slot::Absent => self.define(slot, name, define),
        }
    }

    #[recursive]
    fn define(
        &mut self,
        slot: usize,
        name: Var,
        define: impl FnOnce(&mut Self) -> Option<Node>,
    ) -> Option<Node> {
        let (local, place) = (self.locals, self.open.len());
        self.locals += 1;
        self.slots[slot] = Slot::Open(place);
        self.open.push((slot, Member { local, name, definition: Records::UNUSED.into() }));
        let outer = std::mem::replace(&mut self.earliest, usize::MAX);
        self.open[place].1.definition = define(self)?;
        if self.earliest >= place {
            let mut members = self.open.drain(place..).map(|(slot, member)| {
                self.slots[slot] = Slot::At(member.local);
                member
            });
            self.equations.push(if self.earliest == place {
                Binding::Letrec(members.collect())
            } else {
                Binding::Let(members.next()?)
            });
            self.earliest = usize::MAX;
        }
        self.earliest = self.earliest.min(outer);
        Some(Kind::Local(local).into())
    }

    fn call(&mut self, site: usize) -> Option<Node> {
        let site = &self.survey.sites[site];
        let callee = &self.survey.variables[site.callee.index()];
        let arity = self.layout.arity[site.callee.index()] as usize;
        let mut arguments: SmallVec<[Node; 6]> = smallvec![Records::UNUSED.into(); arity];
        for &(formal, actual) in &site.actuals {
            *arguments.get_mut(self.layout.position[formal.index()] as usize)? = match actual {
                Actual::Value(e) => self.expression(site.scope, e)?,
                Actual::Function(var) => self.variable(var)?,
            };
        }
        for &lifted in &callee.lifted {
            arguments.push(self.variable(lifted)?);
        }
        let kind = if callee.role == Role::Function {
            Kind::Call(self.number(site.callee))
        } else {
            arguments.insert(0, self.variable(site.callee)?);
            Kind::Apply
        };
        Some(self.records.node(kind, &arguments))
    }
}
