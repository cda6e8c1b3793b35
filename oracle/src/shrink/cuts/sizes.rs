//! Shortens sequences, the long ones down to the length at which the fault begins.

use super::sequences::{self, Edits, Parts, Sequence};
use crate::shrink::search::Search;
use crate::shrink::view::{Trace, View};
use educt_semantics::syntax::{Form, Term};
use std::cmp::Reverse;

/// A sequence of this many parts is worth a search of its own.
const LONG: usize = 5;
/// How many sequences, or groups of them, are searched in one go.
const SEARCHES: usize = 6;

/// A mark for each part of each sequence, set if it is gone.
type Marks = Vec<Vec<bool>>;

struct Sequences<'v, 't> {
    view: &'v View<'t>,
    trace: Trace,
    all: Vec<Sequence>,
}

/// The parts of all the short sequences, as one.
pub(super) fn short(search: &mut Search<'_>, view: &View<'_>) {
    let mut all = sequences::all(view);
    let mut long = 0;
    all.sort_by_key(|sequence| Reverse(sequence.length));
    all.retain(|sequence| {
        long += 1;
        (sequence.length < LONG || long > SEARCHES) && !matches!(sequence.parts, Parts::Chain(_))
    });
    let sequences = Sequences { view, trace: view.trace(search.fuel()), all };
    search.remove(sequences.all.iter().map(|s| s.length).sum(), |mut gone| {
        let marks = |s: &Sequence| gone.split_off(..s.length).unwrap_or_default().to_vec();
        sequences.without(&sequences.all.iter().map(marks).collect())
    });
}

/// The longest first. Those of about one length lose the same parts, with any integer that may
/// count them and then without, before each is tried alone.
pub(super) fn long(search: &mut Search<'_>, view: &View<'_>) {
    let mut all = sequences::all(view);
    all.retain(|sequence| sequence.length >= LONG);
    all.sort_by_key(|sequence| Reverse(sequence.length));
    let count = all.len();
    if count == 0 {
        return;
    }
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let indices: Vec<usize> = (0..count).collect();
    let lengths: Vec<usize> = all.iter().map(|sequence| sequence.length).collect();
    for near in indices.chunk_by(|&a, &b| lengths[a] - lengths[b] <= 1).take(SEARCHES) {
        let counters = counters(view, lengths[near[near.len() - 1]] - 1, lengths[near[0]] + 1);
        if !counters.is_empty() {
            groups
                .push(near.iter().copied().chain(all.len()..all.len() + counters.len()).collect());
            all.extend(counters);
        }
        let is_data = |&i: &usize| !matches!(all[i].parts, Parts::Chain(_));
        let data: Vec<usize> = near.iter().copied().filter(is_data).collect();
        groups.extend([near.to_vec(), data].into_iter().filter(|group| group.len() > 1));
    }
    groups.dedup();
    groups.extend((0..count.min(SEARCHES)).map(|i| vec![i]));
    let mut marks: Marks = all.iter().map(|sequence| vec![false; sequence.length]).collect();
    let sequences = Sequences { view, trace: view.trace(search.fuel()), all };
    for group in groups {
        sequences.shorten(search, &group, &mut marks);
    }
}

fn counters(view: &View<'_>, low: usize, high: usize) -> Vec<Sequence> {
    let counter = |place| {
        let Form::Const(value) = view.form(place) else { return None };
        let length = usize::try_from(value.as_i64()?).ok().filter(|n| (low..=high).contains(n))?;
        Some(Sequence { length, parts: Parts::Counter(place) })
    };
    (0..view.nodes.len()).filter_map(counter).take(SEARCHES).collect()
}

impl Sequences<'_, '_> {
    fn without(&self, marks: &Marks) -> Term {
        let mut edits = Edits::default();
        for (sequence, gone) in self.all.iter().zip(marks).filter(|(_, gone)| gone.contains(&true))
        {
            sequence.shorten(self.view, &self.trace, gone, &mut edits);
        }
        self.view.edited(0, &|i| edits.get(&i).cloned())
    }

    /// Cuts off the end, then the middle, and then whatever else can go.
    fn shorten(&self, search: &mut Search<'_>, group: &[usize], marks: &mut Marks) {
        let length = |marks: &Marks| {
            group.iter().map(|&s| marks[s].iter().filter(|&&gone| !gone).count()).min().unwrap_or(0)
        };
        for tail in [0, 1] {
            let n = length(marks);
            let kept = |size: Option<i64>| {
                let size = size.unwrap_or(0) as usize;
                let tail = tail.min(size);
                also(marks, group, |i| (size - tail..n - tail).contains(&i))
            };
            let size = search.least((n as i64).into(), |size| self.without(&kept(size.as_i64())));
            *marks = kept(size.as_i64());
            // At a threshold no part can go, which a few of them show.
            let n = length(marks);
            let single = |part| also(marks, group, |i| i == part);
            let samples = [n / 2, 0, n / 4].into_iter().filter(|&part| part < n);
            match search.first_cut(3, samples.map(|part| (part, self.without(&single(part))))) {
                Some(part) => *marks = single(part),
                None => return,
            }
        }
        let gone = search.remove(length(marks), |gone| {
            self.without(&also(marks, group, |i| gone.get(i) == Some(&true)))
        });
        *marks = also(marks, group, |i| gone.get(i) == Some(&true));
    }
}

/// `marks`, and in each sequence of `group` the parts that `goes` picks by their place among those left.
fn also(marks: &Marks, group: &[usize], goes: impl Fn(usize) -> bool) -> Marks {
    let mut marks = marks.clone();
    for &sequence in group {
        let left = marks[sequence].iter_mut().filter(|gone| !**gone);
        left.enumerate().for_each(|(i, gone)| *gone = goes(i));
    }
    marks
}
