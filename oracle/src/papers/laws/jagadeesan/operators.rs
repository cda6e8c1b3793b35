//! Denotations are closure operators (§5.1), and systems of them are solved by iteration.

use super::{HangFilter, budget};
use crate::Program;
use crate::compare::equivalence::{Meaning, core, is_whole};
use crate::generate::Choices;
use educt_semantics::budget::Limit;
use educt_semantics::cid::closure::{Image, Point};
use educt_semantics::cid::{self, Body, Expr};
use educt_semantics::diagnostic::abridge;
use educt_semantics::observation::Observation;
use recursive::recursive;

fn show(image: &Image) -> String {
    let Some(point) = image.point() else { return "⊤".into() };
    let components: Vec<_> = point.components().map(ToString::to_string).collect();
    format!("⟨{}⟩", abridge(&components.join(", "), 200))
}

/// That a ⊑ b. A lower bound on the left is enough to break it, and never enough on the right.
pub(super) fn below(a: &Image, b: &Image, what: impl FnOnce() -> String) -> HangFilter {
    let holds = match (a, b) {
        (_, Image::AtLeast(..)) => return HangFilter::Vacuous,
        (_, Image::Top(_)) => true,
        (Image::Top(_), _) => false,
        (Image::Exact(a) | Image::AtLeast(_, a), Image::Exact(b)) => a.approximates(b),
    };
    HangFilter::of(holds, || format!("{}: {} is not below {}", what(), show(a), show(b)))
}

/// That a = b.
pub(super) fn same(a: &Image, b: &Image, what: impl Fn() -> String) -> HangFilter {
    match HangFilter::all([below(a, b, &what), below(b, a, &what)]) {
        HangFilter::Held if [a, b].iter().any(|image| matches!(image, Image::AtLeast(..))) => {
            HangFilter::Vacuous
        }
        hangs => hangs,
    }
}

/// `point` with some of its parts replaced by ⊥.
pub(super) fn lowered(point: &Point, choices: &mut Choices<'_, '_>) -> Point {
    #[recursive]
    fn lower(value: &mut Observation, choices: &mut Choices<'_, '_>) {
        match value {
            Observation::Sequence(all) if choices.chance(2, 3) => {
                all.iter_mut().for_each(|e| lower(e, choices))
            }
            Observation::Atom(_) if choices.chance(1, 2) => {}
            _ => *value = Observation::Unbound,
        }
    }
    let mut lowered = point.clone();
    lowered.components_mut().for_each(|value| lower(value, choices));
    lowered
}

/// An input for `body`. Most random ones would give ⊤, so it is a part of the least solution, with
/// perhaps one value that is not.
pub(super) fn input(program: &cid::Program, body: &Body, choices: &mut Choices<'_, '_>) -> Point {
    let bottom = Point::bottom(body.names.len());
    let mut point =
        match crate::compare::equivalence::meaning(&program.functions, body, &bottom, budget()) {
            Image::Exact(solution) => lowered(&solution, choices),
            _ => bottom,
        };
    let strange = match choices.below(6) {
        0 => Observation::Sequence(vec![Observation::Unbound; choices.between(1, 3)].into()),
        1 => Observation::Atom((choices.below(4) as i64).into()),
        _ => return point,
    };
    let place = choices.below(body.names.len() + 1);
    point.components_mut().skip(place).take(1).for_each(|value| *value = strange.clone());
    point
}

/// A part of the main body, so that the input matters, and an input for it.
fn case(program: &cid::Program, choices: &mut Choices<'_, '_>) -> (Body, Point) {
    let mut body = program.main.clone();
    let mut point = input(program, &body, choices);
    if let Some(d) =
        choices.pick_from(program.main.definitions.iter()).filter(|_| choices.chance(2, 3))
    {
        body.result = d.expression.clone();
        point.value = std::mem::replace(&mut point.env[d.variable.index()], Observation::Unbound);
    }
    let kept = choices.below(4);
    body.definitions.retain(|_| choices.chance(kept, 3));
    (body, point)
}

pub(super) fn extensive(
    meaning: Meaning,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    let (body, p) = case(core(program), choices);
    match meaning(&core(program).functions, &body, &p, budget()) {
        Image::Top(_) => HangFilter::Vacuous,
        image => below(&Image::Exact(p), &image, || "information is lost".into()),
    }
}

pub(super) fn monotone(
    meaning: Meaning,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    let (body, q) = case(core(program), choices);
    let p = lowered(&q, choices);
    match [&p, &q].map(|point| meaning(&core(program).functions, &body, point, budget())) {
        [_, Image::Top(_)] => HangFilter::Vacuous,
        _ if p == q => HangFilter::Vacuous,
        [less, more] => below(&less, &more, || "a greater input gives less".into()),
    }
}

pub(super) fn idempotent(
    meaning: Meaning,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    let (body, p) = case(core(program), choices);
    let apply = |point: &Point| meaning(&core(program).functions, &body, point, budget());
    match &apply(&p) {
        once @ Image::Exact(q) if is_whole(q) => {
            same(once, &apply(q), || "a second application adds more".into())
        }
        _ => HangFilter::Vacuous,
    }
}

pub(super) fn lemma_4(
    meaning: Meaning,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    const MOST_ROUNDS: usize = 40;
    let cid::Program { functions, main } = core(program);
    let (f, g): (Vec<_>, Vec<_>) =
        main.definitions.iter().cloned().partition(|_| choices.chance(1, 2));
    if f.is_empty() || g.is_empty() {
        return HangFilter::Vacuous;
    }
    let body =
        |definitions| Body { names: main.names.clone(), definitions, result: Expr::default() };
    let [f, g, both] = [f, g, main.definitions.clone()].map(body);
    let apply = |body, image: Image| match image {
        // What is elided would be lost on the way in.
        Image::Exact(point) if !is_whole(&point) => Image::AtLeast(Limit::Depth, point),
        Image::Exact(point) => meaning(functions, body, &point, budget()),
        other => other,
    };
    let bottom = Image::Exact(Point::bottom(main.names.len()));
    let mut iterate = bottom.clone();
    for _ in 0..MOST_ROUNDS {
        let next = apply(&f, apply(&g, iterate.clone()));
        if next == iterate {
            return same(&iterate, &apply(&both, bottom), || "the limit is another".into());
        }
        iterate = next;
    }
    HangFilter::Vacuous
}
