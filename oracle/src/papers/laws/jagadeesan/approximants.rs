//! The functions mean the least fixpoint of τ, which is the limit of the chain τᵏ(⊥) (§5.3, Lemma 3).

use super::operators::{below, lowered, same};
use super::{HangFilter, budget};
use crate::Program;
use crate::compare::equivalence::{Meaning, core, is_whole, meaning};
use crate::generate::Choices;
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant;
use educt_semantics::cid::closure::{self, Image, Point};
use educt_semantics::cid::{self, Body, Expr, Func, Function, Kind};

/// No run within a law's fuel unfolds functions this often.
const FAR: u64 = 1 << 20;

fn finite(k: u64, functions: &[Function], body: &Body, point: &Point) -> Image {
    closure::meaning(functions, body, Approximant::Finite(k), point, &Meter::new(budget()))
}

pub(super) fn law(limit: Meaning, program: &Program, choices: &mut Choices<'_, '_>) -> HangFilter {
    let program = core(program);
    HangFilter::all([
        rises(limit, program),
        is_fixpoint(limit, program, choices),
        is_least(limit, program, choices),
    ])
}

pub(super) fn rises(limit: Meaning, cid::Program { functions, main }: &cid::Program) -> HangFilter {
    const HIGHEST: u64 = 5;
    let bottom = Point::bottom(main.names.len());
    let finite = (0..=HIGHEST).map(|k| finite(k, functions, main, &bottom));
    let chain: Vec<_> = finite.chain([limit(functions, main, &bottom, budget())]).collect();
    let rises = chain.windows(2).filter(|two| two[0] != two[1]);
    HangFilter::all(rises.map(|two| below(&two[0], &two[1], || "the chain falls".into())))
}

/// 𝓕 = τ(𝓕): applying a function means what its body does.
pub(super) fn is_fixpoint(
    limit: Meaning,
    program: &cid::Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    let Some(Call { application, body, point }) = Call::of(program, choices) else {
        return HangFilter::Vacuous;
    };
    let [f, tau_f] =
        [&application, body].map(|body| limit(&program.functions, body, &point, budget()));
    same(&f, &tau_f, || "a function and its body differ".into())
}

/// The chain starts at the identity, goes on by τ and reaches the limit, which is therefore below
/// every fixpoint.
pub(super) fn is_least(
    limit: Meaning,
    program: &cid::Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    let cid::Program { functions, main } = program;
    let Some(Call { application, body, point }) = Call::of(program, choices) else {
        return HangFilter::Vacuous;
    };
    let at = |k, body| finite(k, functions, body, &point);
    let (k, bottom) = (choices.below(5) as u64, Point::bottom(main.names.len()));
    HangFilter::all([
        same(&at(0, &application), &Image::Exact(point.clone()), || {
            "τ⁰(⊥) is not the identity".into()
        }),
        same(&at(k + 1, &application), &at(k, body), || {
            format!("τ does not take step {k} of the chain")
        }),
        below(
            &limit(functions, main, &bottom, budget()),
            &finite(FAR, functions, main, &bottom),
            || "the limit is above the chain".into(),
        ),
    ])
}

/// A function that the main body applies, and a point ⟨v, ⊥⟩ where v is its argument or a part of it.
struct Call<'p> {
    /// `F(x)`, for its formal x.
    application: Body,
    body: &'p Body,
    point: Point,
}

impl<'p> Call<'p> {
    fn of(
        cid::Program { functions, main }: &'p cid::Program,
        choices: &mut Choices<'_, '_>,
    ) -> Option<Self> {
        let mut unseen: Vec<&Expr> =
            main.definitions.iter().map(|d| &d.expression).chain([&main.result]).collect();
        let mut calls: Vec<(Func, &Expr)> = Vec::new();
        while let Some(e) = unseen.pop() {
            unseen.extend(e.operands());
            if let Kind::Apply(f, argument) = &e.kind {
                calls.push((*f, argument));
            }
        }
        let &(f, argument) = choices.pick_from(calls.iter())?;
        let asking = Body { result: argument.clone(), ..main.clone() };
        let v = meaning(functions, &asking, &Point::bottom(0), budget()).point()?.value.clone();
        let whole = Point { env: vec![v], ..Point::bottom(0) };
        let point =
            if is_whole(&whole) && choices.chance(2, 3) { whole } else { lowered(&whole, choices) };
        let body = &functions[f.index()].body;
        let result = Kind::Apply(f, Expr::from(Kind::Var(Function::FORMAL)).into()).into();
        let application = Body { names: body.names.clone(), definitions: Vec::new(), result };
        Some(Self { application, body, point })
    }
}
