//! `Step_m` (§7.2 to §7.5): from an m-order program to an (m − 1)-order one.

use super::labels::{Numbering, labels};
use educt_semantics::coverage::Coverage;
use educt_semantics::il::{
    Binding, Definition, Dimension, Expr, ISeq, Label, Program, Signature, Switch, Type, inverse,
};
use educt_semantics::names::{Name, Var};
use educt_semantics::tree::Operands;
use recursive::recursive;

educt_semantics::rules! {
    /// The rules of §7.
    pub enum Rule in "FL translation" {
        HighCall = "ℰ: call of order m",
        LowCall = "ℰ: call of lower order",
        SharedLabel = "label: identical calls",
        Case = "𝒟: case body",
        Inverse = "inv: Q is not empty",
        GroundFormal = "𝒜: ground formal",
        FunctionFormal = "𝒜: formal of function type",
        NoCalls = "𝒜: function never called",
    }
}

/// The choices in one step.
#[derive(Clone, Copy)]
pub struct Scheme {
    /// The dimension of the new operators.
    pub dimension: Dimension,
    /// How calls get their labels.
    pub numbering: Numbering,
    /// The way back from a call with the operators Q to its arguments, given its `actuals_i`.
    pub inv: fn(Switch, &[Switch]) -> ISeq,
}

impl Scheme {
    /// The paper's, for `Step_m`.
    pub fn of(m: u32) -> Self {
        let inv = |actuals, q: &[Switch]| [actuals].into_iter().chain(inverse(q)).collect();
        Self { dimension: m - 1, numbering: Numbering::DistinctCalls, inv }
    }
}

/// `Step_m(P) = 𝒟_m(P) ∪ 𝒜_m(P)`
pub fn step(program: &Program, m: u32, scheme: Scheme, rules: &mut Coverage) -> Program {
    let mut step = Step {
        program,
        m,
        scheme,
        labels: labels(program, m, scheme.numbering).into_iter(),
        params: vec![Vec::new(); program.signature().names.len()],
        signature: program.signature().clone(),
        rules,
    };
    let mut definitions: Vec<_> =
        program.definitions().iter().map(|d| step.definition(d)).collect();
    for &x in program.definitions().iter().flat_map(|d| &d.formals) {
        if step.is_high(x) {
            definitions.push(step.new_definition(x));
        }
    }
    Program::new(step.signature, definitions, program.result())
}

struct Step<'p> {
    program: &'p Program,
    m: u32,
    scheme: Scheme,
    labels: std::vec::IntoIter<Label>,
    /// `params(P, f, x)` for each formal x in `high(f, m)`, by label.
    params: Vec<Vec<Option<Expr>>>,
    signature: Signature,
    rules: &'p mut Coverage,
}

impl Step<'_> {
    /// Whether the formal `x` is in `high(f, m)`, and so not in `low(f, m)`.
    fn is_high(&self, x: Var) -> bool {
        self.program.type_of(x).order() + 1 == self.m
    }

    /// 𝒟*_m (§7.3).
    fn definition(&mut self, Definition { f, formals, body }: &Definition) -> Definition {
        let low: Vec<Var> = formals.iter().copied().filter(|&x| !self.is_high(x)).collect();
        if low.len() < formals.len() {
            let parameters = low.iter().map(|&x| self.program.type_of(x).clone()).collect();
            self.signature.types[f.index()] = Type::function(parameters);
        }
        Definition { f: *f, formals: low, body: self.expression(body) }
    }

    /// ℰ_P,m (§7.2).
    #[recursive]
    fn expression(&mut self, e: &Expr) -> Expr {
        match e {
            Expr::Var(_) | Expr::Const(_) => e.clone(),
            Expr::Op(c, operands, origin) => Expr::Op(*c, self.all(operands), *origin),
            Expr::Call(q, f, arguments) => match self.program.binding(*f) {
                Binding::Defined(index) if self.program.type_of(*f).order() == self.m => {
                    self.high_call(q, &self.program.definitions()[index], arguments)
                }
                _ => {
                    self.rules.insert(Rule::LowCall);
                    Expr::Call(self.on_variable(q, *f), *f, self.all(arguments))
                }
            },
            Expr::Switch(q, e) => match **e {
                Expr::Var(x) => Expr::switched(self.on_variable(q, x), Expr::Var(x)),
                _ => Expr::switched(q.clone(), self.expression(e)),
            },
            // §7.3 has this rule for dimension m alone, but every dimension needs it.
            Expr::Case(m, arms) => {
                self.rules.insert(Rule::Case);
                Expr::Case(*m, self.all(arms))
            }
        }
    }

    fn all(&mut self, expressions: &[Expr]) -> Operands<Expr> {
        expressions.iter().map(|e| self.expression(e)).collect()
    }

    /// A formal is the same at every world until it gets a definition. So where hand-written IL
    /// applies Q to one, Q⁻¹ must undo the move; the checks of Q remain.
    fn on_variable(&self, q: &ISeq, x: Var) -> ISeq {
        match self.program.binding(x) {
            Binding::Formal(_) if self.is_high(x) => q.iter().copied().chain(inverse(q)).collect(),
            _ => q.clone(),
        }
    }

    /// The third rule of §7.2, which also gathers `inv(C_i, x)` (§7.4) for each removed argument.
    fn high_call(&mut self, q: &ISeq, callee: &Definition, arguments: &[Expr]) -> Expr {
        self.rules.insert(Rule::HighCall);
        let i = self.labels.next().expect("every call has a label");
        let call = Switch::Call(i, self.scheme.dimension);
        let mut low = Vec::new();
        for (&x, argument) in callee.formals.iter().zip(arguments) {
            let argument = self.expression(argument);
            if !self.is_high(x) {
                low.push(argument);
                continue;
            }
            let params = &mut self.params[x.index()];
            params.resize(params.len().max(i as usize + 1), None);
            let back = (self.scheme.inv)(call.inverse(), q);
            if params[i as usize].replace(Expr::switched(back, argument)).is_some() {
                self.rules.insert(Rule::SharedLabel);
            }
        }
        if !q.is_empty() {
            self.rules.insert(Rule::Inverse);
        }
        Expr::call(q.iter().copied().chain([call]).collect(), callee.f, low.into())
    }

    /// 𝒜_f,x,m (§7.4): x(z⃗) ≐ case(A₀(z⃗), …, Aᵣ₋₁(z⃗)).
    fn new_definition(&mut self, x: Var) -> Definition {
        // `Form(P, x)`
        let fresh = |sigma: &Type| {
            self.signature.types.push(sigma.clone());
            self.signature.names.fresh(Name::new_static("z"))
        };
        let z: Vec<Var> = self.program.type_of(x).parameters().iter().map(fresh).collect();
        let params = std::mem::take(&mut self.params[x.index()]);
        self.rules.insert(if z.is_empty() { Rule::GroundFormal } else { Rule::FunctionFormal });
        if params.is_empty() {
            self.rules.insert(Rule::NoCalls);
        }
        let apply = |a: Option<Expr>| match a.expect("labels are dense") {
            Expr::Switch(q, f) if let Expr::Var(f) = *f => {
                Expr::call(q, f, z.iter().copied().map(Expr::Var).collect())
            }
            ground => ground,
        };
        let body = Expr::Case(self.scheme.dimension, params.into_iter().map(apply).collect());
        Definition { f: x, formals: z, body }
    }
}
