//! NVIL, the zero-order intensional language of Rondogiannis and Wadge 1999 (Definition 6.3), as
//! equations over the algebra of Definition 6.7.

use crate::budget::Meter;
use crate::de::{self, denotational::Algebra};
use crate::il::{self, Dimension, ISeq, Switch, World};
use crate::language::Language;
use crate::outcome::Element;
use crate::syntax::{Form, Term};
use recursive::recursive;

/// An intensional operator of NVIL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `call_i^m` or `actuals_i^m`, with one operand.
    Switch(Switch),
    /// `case^m`, with its arms.
    Case(Dimension),
}

/// An NVIL expression.
pub type Expr = de::Expr<Operator>;

/// An NVIL program.
pub type Program = de::Program<Operator>;

impl Operator {
    /// The dimension that it acts on.
    pub fn dimension(self) -> Dimension {
        match self {
            Self::Switch(q) => q.dimension(),
            Self::Case(m) => m,
        }
    }
}

impl de::Operator for Operator {
    const LANGUAGE: Language = Language::Nvil;

    fn to_term(self, mut operands: Vec<Term>) -> Term {
        match (self, operands.as_mut_slice()) {
            (Self::Switch(q), [Term { form: Form::Switch(inner), .. }]) => {
                inner.insert(0, q);
                operands.remove(0)
            }
            (Self::Switch(q), _) => Term::new(Form::Switch(ISeq::from_elem(q, 1)), operands),
            (Self::Case(m), _) => Term::new(Form::Case(m), operands),
        }
    }
}

impl Program {
    /// The NVIL program that an IL program of order 0 is.
    pub fn from_il(program: &il::Program) -> Option<Self> {
        let names = program.signature().names.clone();
        let mut bodies = vec![None; names.len()];
        for definition in program.definitions() {
            let body = definition.formals.is_empty().then(|| from_il(&definition.body))??;
            bodies[definition.f.index()] = Some(body);
        }
        Some(Self { names, bodies, result: program.result() })
    }
}

#[recursive]
fn from_il(e: &il::Expr) -> Option<Expr> {
    let operands = || {
        let mut operands = Vec::with_capacity(e.operands().len());
        for operand in e.operands() {
            operands.push(from_il(operand)?);
        }
        Some(operands.into())
    };
    Some(match e {
        il::Expr::Var(f) => Expr::Var(*f),
        il::Expr::Const(c) => Expr::Const(c.clone()),
        il::Expr::Op(c, _, origin) => Expr::Op(*c, operands()?, *origin),
        il::Expr::Switch(q, e) => {
            q.iter().rfold(from_il(e)?, |e, &q| Expr::Intensional(Operator::Switch(q), [e].into()))
        }
        il::Expr::Case(m, _) => Expr::Intensional(Operator::Case(*m), operands()?),
        il::Expr::Call(..) => return None,
    })
}

crate::rules! {
    /// The equations of Definition 6.7.
    pub enum Equation in "NVIL denotational" { Call = "call", Actuals = "actuals", Case = "case" }
}

/// The operators of Definition 6.7, on intensions in W → D.
pub struct Standard;

impl Algebra for Standard {
    type Operator = Operator;
    type World = World;

    fn interpret<E>(
        operator: Operator,
        a: &[E],
        w: &World,
        meter: &Meter,
        intension: impl Fn(&E, &World) -> Element,
    ) -> Element {
        match operator {
            Operator::Switch(q) => {
                meter.fire(if let Switch::Call(..) = q {
                    Equation::Call
                } else {
                    Equation::Actuals
                });
                intension(&a[0], &w.switch(&[q])?)
            }
            Operator::Case(m) => {
                meter.fire(Equation::Case);
                intension(w.case(m, a)?, w)
            }
        }
    }
}
