//! The meaning of an Iswum program, and that the translations keep it.

use super::{meter, run, same};
use crate::Program;
use crate::papers::laws::{HangFilter, chains};
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant::{self, Limit};
use educt_semantics::de::denotational::{Algebra, meaning};
use educt_semantics::de::{self, Expr};
use educt_semantics::flo::{self, BList, Flo, Fun0};
use educt_semantics::iswum::{self, denotational};
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::names::Name;
use educt_semantics::outcome::Element;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use educt_transform::translate::yaghi::{Reference, Translation, compile};

/// The approximants rise to the least fixpoint of the outermost definitions.
pub(super) fn chain(
    program: &Program,
    semantics: fn(&iswum::Program, Approximant, &Meter) -> Element,
) -> HangFilter {
    let Some(source) = program.iswum() else { return HangFilter::Vacuous };
    let chain = |wanted| semantics(source, wanted, &meter());
    let least =
        chains::is_least_fixpoint(&chains::Functional::Iswum(source), chain, &|f, _, d, meter| {
            denotational::apply(source, f, d, Limit, meter)
        });
    HangFilter::all([chains::rises(chain), least])
}

fn keeps(source: &iswum::Program, target: impl FnOnce(&Meter) -> Element) -> HangFilter {
    let (before, after) = (run(|meter| denotational::meaning(source, Limit, meter)), run(target));
    same(&before, &after, || format!("the program means {before} and its translation {after}"))
}

/// §5's claim, for the programs that `translate` takes.
pub(super) fn fun0(
    program: &Program,
    translate: fn(&iswum::Program) -> Option<Translation>,
) -> HangFilter {
    let Some((source, Translation { target, .. })) =
        program.iswum().and_then(|source| Some((source, translate(source)?)))
    else {
        return HangFilter::Vacuous;
    };
    keeps(source, |meter| meaning::<Fun0>(&target, &Default::default(), Limit, meter))
}

/// The theorem of §7.2, for the translation that `hops` gives. The program's outermost constants
/// become inputs. Each has its constant at Λ, as ε′ says, and another value at every other world.
pub(super) fn theorem(
    program: &Program,
    hops: fn(&iswum::Program, Reference<'_>) -> u32,
) -> HangFilter {
    let (open, inputs) = opened(program.syntax());
    let open = iswum::check(&open, Strictness::Lenient, &Limits::default());
    let Some((closed, open)) = program.iswum().zip(open.ok()) else { return HangFilter::Vacuous };
    let flo::Program { names, bodies, result } = compile(&open, |r| hops(&open, r)).target;
    let input = |v| {
        let (_, c) = inputs.iter().find(|(name, _)| *name == names[v])?;
        let values = [c.clone(), Value::from("elsewhere")].map(Expr::Const);
        Some(Expr::Intensional(Symbol::Input, values.into()))
    };
    let bodies = names.vars().zip(bodies).map(|(v, body)| body.map(extended).or_else(|| input(v)));
    let target = de::Program { bodies: bodies.collect(), names, result };
    match keeps(closed, |meter| meaning::<WithInputs>(&target, &BList::default(), Limit, meter)) {
        HangFilter::Broken(fault) if !inputs.is_empty() => {
            let names: Vec<_> = inputs.iter().map(|(name, _)| name.as_str()).collect();
            HangFilter::Broken(format!("with `{}` as input, {fault}", names.join("`, `")))
        }
        hangs => hangs,
    }
}

/// The program without the constants of its outermost clause, and those constants.
fn opened(program: &Term) -> (Term, Vec<(Name, Value)>) {
    let (mut open, mut inputs) = (program.clone(), Vec::new());
    open.operands[0].operands.retain(|item| match item.as_definition() {
        Some((head, Term { form: Form::Const(c), .. })) if head.formals.is_empty() => {
            inputs.push((head.name.text.clone(), c.clone()));
            false
        }
        _ => true,
    });
    (open, inputs)
}

/// Flo with one more symbol. No term of Flo has one value at Λ and another everywhere else.
struct WithInputs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Symbol {
    Flo(flo::Operator),
    /// Its first operand at Λ, and its second elsewhere.
    Input,
}

impl de::Operator for Symbol {
    const LANGUAGE: Language = Language::De;

    fn to_term(self, operands: Vec<Term>) -> Term {
        match self {
            Self::Flo(psi) => psi.to_term(operands),
            Self::Input => Term::call("input", operands),
        }
    }
}

impl Algebra for WithInputs {
    type Operator = Symbol;
    type World = BList;

    fn interpret<E>(
        psi: Symbol,
        x: &[E],
        u: &BList,
        meter: &Meter,
        intension: impl Fn(&E, &BList) -> Element,
    ) -> Element {
        match psi {
            Symbol::Flo(psi) => Flo::interpret(psi, x, u, meter, intension),
            Symbol::Input => intension(&x[usize::from(u.hd().is_some())], u),
        }
    }
}

fn extended(e: flo::Expr) -> Expr<Symbol> {
    match e {
        Expr::Var(v) => Expr::Var(v),
        Expr::Const(c) => Expr::Const(c),
        Expr::Op(op, x, origin) => Expr::Op(op, x.into_iter().map(extended).collect(), origin),
        Expr::Intensional(psi, x) => {
            Expr::Intensional(Symbol::Flo(psi), x.into_iter().map(extended).collect())
        }
    }
}
