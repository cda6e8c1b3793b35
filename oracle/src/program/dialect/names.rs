//! A program's names as names of the dialect.

use educt_semantics::names::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;

/// A set of characters, written as in `a-z_`.
#[derive(Clone, Debug)]
pub(super) struct Alphabet(Vec<RangeInclusive<char>>);

impl Alphabet {
    pub(super) fn new(text: &str) -> Self {
        let (characters, mut ranges) = (Vec::from_iter(text.chars()), Vec::new());
        let mut rest = characters.as_slice();
        while let [low, '-', high, tail @ ..] | [low @ high, tail @ ..] = rest {
            ranges.push(*low..=*high);
            rest = tail;
        }
        Self(ranges)
    }

    fn has(&self, c: char) -> bool {
        self.0.iter().any(|range| range.contains(&c))
    }

    /// Its digits if it has them all, and otherwise its letters of one case.
    pub(super) fn numerals(&self) -> Vec<char> {
        let within = |all: RangeInclusive<char>| Vec::from_iter(all.filter(|&c| self.has(c)));
        let choices = [within('0'..='9'), within('a'..='z'), within('A'..='Z')];
        choices.into_iter().find(|numerals| numerals.len() >= 10).unwrap_or_default()
    }

    /// A letter to start a name with.
    pub(super) fn initial(&self) -> Option<char> {
        ['v', 'V'].into_iter().chain('a'..='z').chain('A'..='Z').find(|&c| self.has(c))
    }
}

/// What a name may look like.
#[derive(Clone, Debug)]
pub(super) struct NameRules {
    pub(super) first: Alphabet,
    pub(super) rest: Alphabet,
    pub(super) prefix: String,
    /// In characters, the prefix aside.
    pub(super) longest: usize,
    pub(super) ignores_case: bool,
    pub(super) reserved: FxHashSet<String>,
}

impl NameRules {
    /// Room for an initial, and for a number that tells any two names of a program apart.
    pub(super) const SHORTEST_LIMIT: usize = 8;

    fn folded(&self, name: &str) -> String {
        if self.ignores_case { name.to_lowercase() } else { name.into() }
    }

    pub(super) fn reserve(&mut self, word: &str) {
        self.reserved.insert(self.folded(word));
    }

    /// Reserves whatever in `text` a program's name could capture.
    pub(super) fn reserve_words_of(&mut self, text: &str) {
        let is_part = |c| self.first.has(c) || self.rest.has(c) || self.prefix.contains(c);
        let whole = text.split(|c: char| !is_part(c) && !c.is_alphanumeric());
        let plain = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        for word in Vec::from_iter(whole.chain(plain)) {
            self.reserve(word);
        }
    }

    /// Reserves each name that would be a reserved word between `before` and `after`, as in `V{name}`.
    pub(super) fn reserve_between(&mut self, before: &str, after: &str) {
        let is_apart = |c: char| !c.is_alphanumeric() && c != '_';
        let before = self.folded(before.rsplit(is_apart).next().unwrap_or_default());
        let after = self.folded(after.split(is_apart).next().unwrap_or_default());
        let inner = |word: &String| Some(word.strip_prefix(&before)?.strip_suffix(&after)?.into());
        let clashing: Vec<String> = self.reserved.iter().filter_map(inner).collect();
        self.reserved.extend(clashing);
    }

    /// As much of `name` as is allowed.
    fn stem(&self, name: &str) -> Vec<char> {
        let mut characters = name.chars().peekable();
        let first = characters.next_if(|&c| self.first.has(c)).or(self.first.initial());
        first.into_iter().chain(characters.filter(|&c| self.rest.has(c))).collect()
    }
}

/// The names of one program. Two names get one spelling only if they are the same, so shadowing
/// stays as it was written.
pub(super) struct Namer<'d> {
    rules: &'d NameRules,
    given: FxHashMap<Name, String>,
    taken: FxHashSet<String>,
    /// The last number that was put after a name.
    count: usize,
}

impl<'d> Namer<'d> {
    pub(super) fn new(rules: &'d NameRules) -> Self {
        Self { rules, given: FxHashMap::default(), taken: FxHashSet::default(), count: 0 }
    }

    pub(super) fn spelling(&mut self, name: &Name) -> String {
        if let Some(spelling) = self.given.get(name) {
            return spelling.clone();
        }
        let spelling = self.fresh(name);
        self.given.insert(name.clone(), spelling.clone());
        spelling
    }

    /// `name` exactly, which no name of the program may then have.
    pub(super) fn fixed(&mut self, name: &str) -> String {
        self.taken.insert(self.rules.folded(name));
        name.into()
    }

    /// A name like `name` that is no other's.
    pub(super) fn fresh(&mut self, name: &str) -> String {
        let (rules, stem) = (self.rules, self.rules.stem(name));
        let mut suffix = Vec::new();
        loop {
            let kept = stem.iter().take(rules.longest - suffix.len()).chain(&suffix);
            let candidate = rules.prefix.clone() + &kept.collect::<String>();
            let folded = rules.folded(&candidate);
            if !rules.reserved.contains(&folded) && self.taken.insert(folded) {
                return candidate;
            }
            self.count += 1;
            let numerals = rules.rest.numerals();
            let base = numerals.len();
            let places =
                std::iter::successors(Some(self.count), |n| (*n >= base).then(|| n / base));
            suffix = places.map(|n| numerals[n % base]).collect();
            suffix.extend(rules.rest.has('_').then_some('_'));
            suffix.reverse();
        }
    }
}
