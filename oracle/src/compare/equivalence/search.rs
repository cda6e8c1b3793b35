//! The search for a finite input on which two closure operators differ.
//!
//! If both take p to q, they take anything above p where they take its join with q. So the search
//! starts at ⊥, and goes on only above the outputs, filling one ⊥ at a time: first
//! breadth first, and then along random paths, which reach inputs that need many fillings.

use super::{Context, Meaning, Pair, core, is_whole};
use crate::Program;
use crate::generate::{Choices, Entropy};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::cid;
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
        let search = Self { fillings: fillings(&pair.definitions), ..Self::default() };
        let programs = pair.fill(&pair.call());
        let mut searcher = Searcher { pair, programs, meaning, budget, search };
        searcher.breadth_first(most.div_ceil(2));
        searcher.at_random(most);
        searcher.search
    }

    fn may_go_on(&self, most: u64) -> bool {
        let has_ended = self.difference.is_some() || self.exhausted;
        !has_ended && self.inputs < most && self.inconclusive < MOST_INCONCLUSIVE
    }
}

struct Searcher<'p> {
    pair: &'p Pair,
    programs: [Program; 2],
    meaning: Meaning,
    budget: Budget,
    search: Search,
}

impl Searcher<'_> {
    fn bottom(&self) -> Point {
        Point::bottom(self.pair.shared.len())
    }

    fn breadth_first(&mut self, most: u64) {
        let fillings = self.search.fillings.clone();
        let (mut seen, mut frontier) = (FxHashSet::default(), VecDeque::new());
        let mut inputs: Box<dyn Iterator<Item = Point>> = Box::new([self.bottom()].into_iter());
        let mut depth = 0;
        loop {
            for input in inputs {
                if !self.search.may_go_on(most) {
                    return;
                }
                let above = self.compare(input).filter(|above| seen.insert(above.clone()));
                frontier.extend(above.map(|above| (depth, above)));
            }
            let Some((reached, point)) = frontier.pop_front() else {
                (self.search.depth, self.search.exhausted) = (depth, true);
                return;
            };
            (self.search.depth, depth) = (reached, reached + 1);
            inputs = Box::new(refinements(point, &fillings));
        }
    }

    fn at_random(&mut self, most: u64) {
        const LONGEST_PATH: usize = 40;
        let fillings = self.search.fillings.clone();
        let is_number =
            |filling: &&Observation| matches!(filling, Observation::Atom(Value::Number(_)));
        let numbers: Vec<_> = fillings.iter().filter(is_number).cloned().collect();
        while self.search.may_go_on(most) {
            let entropy = Entropy::new(&[self.search.inputs]);
            let mut bytes = entropy.unstructured();
            let choices = &mut Choices::new(&mut bytes);
            let mut next = Some(self.bottom());
            for _ in 0..LONGEST_PATH {
                let Some(input) = next.filter(|_| self.search.may_go_on(most)) else { break };
                // One filling of the wrong kind leaves most expressions stuck, and most want numbers.
                let among = if choices.chance(2, 3) { &numbers } else { &fillings };
                let filling = choices.pick(among);
                next = self.compare(input).and_then(|above| {
                    let hole = choices.below(above.components().map(holes).sum());
                    filled(above, hole, &filling)
                });
            }
        }
    }

    /// Tries one input, and gives the point above which the search can go on.
    fn compare(&mut self, input: Point) -> Option<Point> {
        self.search.inputs += 1;
        let image = |p: &cid::Program| (self.meaning)(&p.functions, &p.main, &input, self.budget);
        let images = self.programs.each_ref().map(core).map(image);
        let candidate = Difference { input, images };
        match &candidate.images {
            [a, b] if exceeds(a, b) || exceeds(b, a) => {}
            [Image::Top(_), Image::Top(_)] => return None,
            // Infinite outputs may differ below what was observed, unless the user chose that depth.
            [Image::Exact(output), Image::Exact(other)]
                if self.budget.depth.is_some() || is_whole(output) && is_whole(other) =>
            {
                return Some(output.clone());
            }
            // Lower bounds that conflict may both lie under ⊤, which only a run can tell.
            images
                if conflict(images)
                    && Context::new(self.pair, &candidate, self.budget).distinguishes() => {}
            _ => {
                self.search.inconclusive += 1;
                return Some(candidate.input);
            }
        }
        self.search.difference = Some(candidate);
        None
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
    choices.map_while(move |(hole, filling)| filled(point.clone(), hole, filling))
}

/// `point` with its ⊥ number `hole` replaced, if it has so many.
fn filled(mut point: Point, mut hole: usize, filling: &Observation) -> Option<Point> {
    *point.components_mut().find_map(|value| nth_hole(value, &mut hole))? = filling.clone();
    Some(point)
}

#[recursive]
fn holes(value: &Observation) -> usize {
    match value {
        Observation::Sequence(elements) => elements.iter().map(holes).sum(),
        _ => usize::from(*value == Observation::Unbound),
    }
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
