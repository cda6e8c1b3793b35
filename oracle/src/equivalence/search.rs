//! The search for a finite input on which two closure operators differ.
//!
//! If both take p to q, they take anything above p where they take its join with q. So the search
//! starts at ⊥, and goes on only above the outputs, filling one ⊥ at a time, breadth first.

use super::{Context, Meaning, Pair, core};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::cid::closure::{Image, Point};
use educt_semantics::observation::Observation;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use recursive::recursive;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// An input, and what each expression makes of it.
pub(crate) struct Difference {
    pub(crate) input: Point,
    pub(crate) images: [Image; 2],
}

/// How far a search went.
#[derive(Default)]
pub(crate) struct Search {
    pub(crate) difference: Option<Difference>,
    /// The inputs tried.
    pub(crate) inputs: u64,
    /// Those on which a budget ran out.
    pub(crate) inconclusive: u64,
    /// Every input that takes at most this many fillings was tried.
    pub(crate) depth: usize,
    /// Whether no input was left to try.
    pub(crate) exhausted: bool,
    /// What a ⊥ is filled with.
    pub(crate) fillings: Vec<Observation>,
}

/// Each costs the whole budget, so the search ends after this many.
const MOST_INCONCLUSIVE: u64 = 200;

impl Search {
    /// Tries at most `most` inputs, each with `budget`.
    pub(crate) fn run(pair: &Pair, meaning: Meaning, most: u64, budget: Budget) -> Self {
        let programs = pair.fill(&pair.call());
        let mut search = Self { fillings: fillings(&pair.definitions), ..Self::default() };
        let fillings = search.fillings.clone();
        let (mut seen, mut frontier) = (FxHashSet::default(), VecDeque::new());
        let mut inputs: Box<dyn Iterator<Item = Point>> =
            Box::new([Point::bottom(pair.shared.len())].into_iter());
        let mut depth = 0;
        loop {
            for input in inputs {
                if search.inputs >= most || search.inconclusive >= MOST_INCONCLUSIVE {
                    return search;
                }
                search.inputs += 1;
                let images = programs
                    .each_ref()
                    .map(core)
                    .map(|p| meaning(&p.functions, &p.main, &input, budget));
                let above = match &images {
                    [a, b] if exceeds(a, b) || exceeds(b, a) => {
                        search.difference = Some(Difference { input, images });
                        return search;
                    }
                    [Image::Top(_), Image::Top(_)] => continue,
                    [Image::Exact(output), Image::Exact(_)] => output.clone(),
                    _ => {
                        let candidate = Difference { input, images };
                        // Lower bounds that conflict may both lie under ⊤, which only a run can tell.
                        if conflict(&candidate.images)
                            && Context::new(pair, &candidate, budget).distinguishes()
                        {
                            search.difference = Some(candidate);
                            return search;
                        }
                        search.inconclusive += 1;
                        candidate.input
                    }
                };
                if seen.insert(above.clone()) {
                    frontier.push_back((depth, above));
                }
            }
            let Some((reached, point)) = frontier.pop_front() else {
                return Self { exhausted: true, depth, ..search };
            };
            (search.depth, depth) = (reached, reached + 1);
            inputs = Box::new(refinements(point, &fillings));
        }
    }
}

/// Whether `a` certainly holds something that `b` does not.
fn exceeds(a: &Image, b: &Image) -> bool {
    match (a, b) {
        (Image::Top(_), Image::Exact(_)) => true,
        (Image::Exact(a) | Image::AtLeast(_, a), Image::Exact(b)) => !a.approximates(b),
        _ => false,
    }
}

fn conflict(images: &[Image; 2]) -> bool {
    let [Some(a), Some(b)] = images.each_ref().map(Image::point) else { return false };
    a.components().zip(b.components()).any(|(a, b)| !a.is_compatible_with(b))
}

/// The programs' constants and the numbers next to them, something of every other kind, and arrays of
/// the lengths that the programs mention.
fn fillings(definitions: &[Vec<Term>; 2]) -> Vec<Observation> {
    const MOST_CONSTANTS: usize = 12;
    const LONGEST: usize = 1000;
    let terms = || definitions.iter().flatten().flat_map(Term::subterms);
    let mut seen = FxHashSet::default();
    let constants =
        terms().filter_map(|t| if let Form::Const(c) = &t.form { Some(c) } else { None });
    let constants: Vec<&Value> =
        constants.filter(|&c| seen.insert(c)).take(MOST_CONSTANTS).collect();
    let beside = |step: i64| {
        constants.iter().filter_map(move |c| {
            if let Value::Number(n) = c { Some((n + &step.into()).into()) } else { None }
        })
    };
    let atoms = [0.into(), 1.into(), true.into(), false.into(), 2.into(), (-1).into()].into_iter();
    let others = Op::Divide
        .apply(&[1.into(), 2.into()], &Meter::new(Budget::default()))
        .into_iter()
        .chain(["a".into()]);
    let atoms = atoms
        .chain(constants.iter().copied().cloned())
        .chain(beside(1))
        .chain(beside(-1))
        .chain(others);
    let written = constants.iter().filter_map(|c| usize::try_from(c.as_i64()?).ok());
    let lengths = (1..=3)
        .chain(written)
        .chain(terms().map(|t| t.operands.len()))
        .filter(|n| (1..=LONGEST).contains(n));
    let arrays = lengths.map(|n| Observation::Sequence(vec![Observation::Unbound; n].into()));
    let mut seen = FxHashSet::default();
    atoms
        .map(Observation::Atom)
        .chain(arrays)
        .filter(|filling| seen.insert(filling.clone()))
        .collect()
}

/// `point` with each of its ⊥s in turn replaced by each filling.
fn refinements(point: Point, fillings: &[Observation]) -> impl Iterator<Item = Point> {
    let choices = (0..).flat_map(move |hole| fillings.iter().map(move |filling| (hole, filling)));
    choices.map_while(move |(mut hole, filling)| {
        let mut refined = point.clone();
        *refined.components_mut().find_map(|value| nth_hole(value, &mut hole))? = filling.clone();
        Some(refined)
    })
}

#[recursive]
fn nth_hole<'o>(value: &'o mut Observation, n: &mut usize) -> Option<&'o mut Observation> {
    match value {
        Observation::Unbound if *n == 0 => return Some(value),
        Observation::Unbound => *n -= 1,
        Observation::Sequence(elements) => return elements.iter_mut().find_map(|e| nth_hole(e, n)),
        _ => {}
    }
    None
}
