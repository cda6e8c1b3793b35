//! What is in scope, and how to get a value of some type from it.

use super::Generator;
use super::types::{Class, Head, INT, Type};
use crate::Feature;

/// The most type variables that an entry has.
const QUANTIFIERS: usize = 4;

type Found<'t> = [Option<&'t Type>; QUANTIFIERS];

/// A variable, or any expression that is safe to use.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// In it `#0` stands for the first argument, `@0` for that with its type stated, and `?` for a
    /// small count. Arguments that it does not mention follow it.
    pub(super) text: String,
    pub(super) of: Type,
    quantifiers: Vec<Class>,
    /// How many arguments the text mentions.
    holes: usize,
    /// Whether the result does not yet depend on it.
    pub(super) is_owed: bool,
    /// Whether it comes from a definition, and not from a pattern or a data type.
    pub(super) is_defined: bool,
    /// Whether a pattern may reuse its name.
    pub(super) can_be_hidden: bool,
    /// How many more times it may be used. That keeps nested calls from taking exponential time.
    pub(super) uses: usize,
}

impl Entry {
    pub(super) fn new(text: impl Into<String>, of: Type) -> Self {
        let text = text.into();
        let mentioned = text.as_bytes().windows(2).filter_map(|pair| match pair {
            [b'#' | b'@', digit @ b'0'..=b'9'] => Some(usize::from(digit - b'0') + 1),
            _ => None,
        });
        Self {
            holes: mentioned.max().unwrap_or(0),
            quantifiers: Vec::new(),
            is_owed: false,
            is_defined: false,
            can_be_hidden: false,
            uses: usize::MAX,
            text,
            of,
        }
    }

    pub(super) fn owed(text: impl Into<String>, of: Type) -> Self {
        Self { is_owed: true, ..Self::new(text, of) }
    }

    pub(super) fn defined(text: impl Into<String>, of: Type) -> Self {
        Self { is_defined: true, ..Self::owed(text, of) }
    }

    pub(super) fn for_all(self, quantifiers: Vec<Class>) -> Self {
        Self { quantifiers, ..self }
    }

    pub(super) fn at_most(self, uses: usize) -> Self {
        Self { uses, ..self }
    }

    /// Whether it is a value of one type, which needs no argument.
    pub(super) fn is_plain(&self) -> bool {
        self.holes == 0 && self.quantifiers.is_empty()
    }
}

impl Generator<'_, '_, '_> {
    /// The places of the entries that can be used. One that a later one hides has no uses.
    pub(super) fn visible(&self) -> impl Iterator<Item = usize> + Clone {
        let is_hidden = |i: usize| {
            let entry = &self.scope[i];
            entry.can_be_hidden && self.scope[i + 1..].iter().any(|later| later.text == entry.text)
        };
        (0..self.scope.len()).filter(move |&i| self.scope[i].uses > 0 && !is_hidden(i))
    }

    /// One of the visible entries that `weight` favours, and preferably one that is owed.
    pub(super) fn choose(&mut self, weight: impl Fn(&Self, &Entry) -> usize) -> Option<usize> {
        let weighed = |i: usize| {
            let entry = &self.scope[i];
            (weight(self, entry) * if entry.is_owed { 6 } else { 1 }, i)
        };
        let options: Vec<_> = self.visible().map(weighed).filter(|&(w, _)| w > 0).collect();
        (!options.is_empty()).then(|| self.choices.weighted(&options))
    }

    pub(super) fn take(&mut self, place: usize) -> Entry {
        let entry = &mut self.scope[place];
        (entry.is_owed, entry.uses) = (false, entry.uses.saturating_sub(1));
        entry.clone()
    }

    /// The fewest arguments that make `entry` a `t`, and what that says of its type variables.
    fn fit<'t>(&self, entry: &Entry, t: &'t Type) -> Option<(usize, Found<'t>)> {
        entry.of.results().enumerate().skip(entry.holes).find_map(|(count, result)| {
            let mut found = Found::default();
            (result.matches(t, &mut found) && self.allows(entry, &found)).then_some((count, found))
        })
    }

    fn allows(&self, entry: &Entry, found: &Found<'_>) -> bool {
        let mut pairs = entry.quantifiers.iter().zip(found);
        pairs.all(|(&class, t)| t.is_none_or(|t| self.is_in(t, class)))
    }

    /// How well `entry` serves for `t`. One that serves for any type would crowd out the others.
    fn aptness(&self, entry: &Entry, t: &Type) -> usize {
        let result = self.fit(entry, t).and_then(|(count, _)| entry.of.results().nth(count));
        match result.map(|result| result.head) {
            None => 0,
            Some(Head::Any(i)) if entry.quantifiers[i] != Class::Integral && !entry.is_defined => 1,
            Some(_) => 3,
        }
    }

    pub(super) fn use_of_scope(&mut self, t: &Type, size: usize) -> Option<String> {
        let place = self.choose(|this, entry| this.aptness(entry, t))?;
        self.use_as(place, t, size)
    }

    pub(super) fn use_as(&mut self, place: usize, t: &Type, size: usize) -> Option<String> {
        let (count, found) = self.fit(&self.scope[place], t)?;
        let entry = self.take(place);
        Some(self.applied(&entry, count, found, size).0)
    }

    pub(super) fn use_of_library(&mut self, t: &Type, size: usize) -> Option<String> {
        let weighed = self.library.iter().map(|&entry| (self.aptness(entry, t), entry));
        let options: Vec<_> = weighed.filter(|&(weight, _)| weight > 0).collect();
        let entry = (!options.is_empty()).then(|| self.choices.weighted(&options))?;
        let (count, found) = self.fit(entry, t)?;
        Some(self.applied(entry, count, found, size).0)
    }

    /// The entry at `place` with all its arguments, and the type of that.
    pub(super) fn saturated(&mut self, place: usize, size: usize) -> (String, Type) {
        let entry = self.take(place);
        self.applied(&entry, entry.of.parameters().count(), Found::default(), size)
    }

    /// The same, or its digest if it cannot be shown.
    pub(super) fn exhibit(&mut self, place: usize, size: usize) -> (String, Type) {
        match self.saturated(place, size) {
            (e, t) if self.is_in(&t, Class::Ord) => (e, t),
            (e, t) => (self.digest(&e, &t), INT),
        }
    }

    fn applied(
        &mut self,
        entry: &Entry,
        count: usize,
        found: Found<'_>,
        size: usize,
    ) -> (String, Type) {
        let t = entry.of.at(&self.instance(entry, found));
        let parameters: Vec<_> = t.parameters().take(count).collect();
        let sizes = self.shares(size, count);
        let arguments: Vec<_> =
            parameters.iter().zip(sizes).map(|(t, size)| self.expression(t, size)).collect();
        let (mut text, mut rest) = (String::new(), entry.text.chars().peekable());
        while let Some(c) = rest.next() {
            match (c, rest.peek().and_then(|next| next.to_digit(10)).map(|i| i as usize)) {
                ('#', Some(i)) => text += &arguments[i],
                ('@', Some(i)) => text += &self.anchored(&arguments[i], parameters[i]),
                ('?', _) => text += &self.count(),
                _ => text.push(c),
            }
            rest.next_if(|next| matches!(c, '#' | '@') && next.is_ascii_digit());
        }
        let result = t.results().nth(count).cloned().expect("it takes so many arguments");
        match &arguments[entry.holes..] {
            [] => (text, result),
            later => (format!("({text} {})", later.join(" ")), result),
        }
    }

    /// A type for each variable of `entry`, chosen so that what is in scope can be an argument.
    fn instance(&mut self, entry: &Entry, found: Found<'_>) -> Vec<Type> {
        let mut known = found.map(Option::<&Type>::cloned);
        for parameter in entry.of.parameters() {
            if !parameter.has(&|head| matches!(head, Head::Any(i) if known[i].is_none())) {
                continue;
            }
            let with = |this: &Self, argument: &Entry| {
                let mut found = known.each_ref().map(Option::as_ref);
                let fits = argument.is_plain() && parameter.matches(&argument.of, &mut found);
                (fits && this.allows(entry, &found)).then(|| found.map(Option::<&Type>::cloned))
            };
            let place = self.choose(|this, argument| usize::from(with(this, argument).is_some()));
            if let Some(place) = place.filter(|_| self.choices.chance(2, 3)) {
                known = with(self, &self.scope[place]).expect("it was chosen because it fits");
            }
        }
        let pairs = known.into_iter().zip(&entry.quantifiers);
        pairs.map(|(t, &class)| t.unwrap_or_else(|| self.type_in(class, 1))).collect()
    }

    /// A number from 0 to 4.
    pub(super) fn count(&mut self) -> String {
        match self.choices.chance(self.weight(Feature::Div, 1), 4) {
            true => format!("(mod {} {})", self.leaf(&INT), self.choices.between(3, 5)),
            false => self.choices.pick(&[2, 3, 1, 2, 3, 4, 0]).to_string(),
        }
    }

    /// What is left of `size` after one node, divided into `count`.
    pub(super) fn shares(&mut self, size: usize, count: usize) -> Vec<usize> {
        let mut left = size.saturating_sub(1);
        let mut shares = vec![0; count];
        for (i, share) in shares.iter_mut().enumerate() {
            *share = if i + 1 == count { left } else { self.choices.between(0, left) };
            left -= *share;
        }
        self.choices.shuffle(&mut shares);
        shares
    }
}
