//! Well-typed Haskell programs. Each expression is made for a given type, from what is in scope.
//!
//! Recursion counts down or follows finite data, so a program ends. Each variable is owed to the
//! result: one that nothing used is digested to a number and blended in. Afterwards [`poison`] puts
//! ⊥ where the reference never looked.
//!
//! The program is written as text, with brackets round every part that has a space, and then parsed.

mod actions;
mod data;
mod definitions;
mod digest;
mod expressions;
mod functions;
mod large;
mod library;
mod patterns;
mod pipelines;
mod poison;
mod scope;
mod small;
mod types;
mod values;

pub(super) use poison::poison;

use super::Choices;
use super::stretch::{Growth, Stretch};
use crate::{Feature, Profile};
use data::Data;
use educt_semantics::haskell::syntax::{Node, node, parse};
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::syntax::Term;
use expressions::Style;
use scope::Entry;
use types::{Class, INT, Type, TypeVariable};

struct Generator<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    /// The features of this one program.
    profile: Profile,
    style: Style,
    /// Whether integers lie at the edges of machine words.
    edges: bool,
    data: Vec<Data>,
    scope: Vec<Entry>,
    /// The Prelude's functions that this program draws from.
    library: Vec<&'static Entry>,
    /// Those of the polymorphic functions that are being written.
    variables: Vec<TypeVariable>,
    /// How to call the function that digests each recursive type.
    folds: Vec<(Type, String)>,
    /// The top level. The clauses of a function are one item.
    declarations: Vec<String>,
    names: usize,
    /// How many more debts may be paid, since paying one can incur others.
    credit: usize,
    /// How deeply types nest.
    depth: usize,
    /// The percentage of leaves that are ⊥.
    risk: usize,
}

pub(super) fn program(choices: &mut Choices<'_, '_>, allowed: &Profile) -> Term {
    Generator::new(choices, allowed).program(&[])
}

/// A small program that does one thing.
pub(super) fn small(choices: &mut Choices<'_, '_>, allowed: &Profile) -> Term {
    let mut generator = Generator::new(choices, allowed);
    // It has room for few features, so it leaves out none that it could use.
    if allowed.has(Feature::Laziness) && generator.choices.chance(3, 4) {
        generator.profile = *allowed;
    }
    read(&generator.small())
}

/// The tree of a whole module that a generator has written.
pub(super) fn read(text: &str) -> Term {
    finished(parsed(text))
}

fn parsed(text: &str) -> Term {
    let term = parse(text, &Limits::default());
    debug_assert!(term.is_ok(), "a generated module does not parse: {term:?}\n{text}");
    term.unwrap_or_else(|_| super::trivial(Language::Haskell).syntax().clone())
}

/// A large program and what it stretches, unless `allowed` has room for none.
pub(super) fn large(
    allowed: &Profile,
    growth: Growth,
    choices: &mut Choices<'_, '_>,
) -> Option<(Term, Vec<Stretch>)> {
    let mut generator = Generator::new(choices, allowed);
    let stretches = large::stretches(&generator.profile, growth, generator.choices)?;
    Some((generator.program(&stretches), stretches))
}

/// The tree that the program's own text is read as, with the pragma that GHC needs for a bang.
fn finished(mut term: Term) -> Term {
    let mut pending = vec![&mut term];
    let mut has_bang = false;
    while let Some(term) = pending.pop() {
        while let Some((Node::Apply, [f, ..])) = node(term)
            && f.form == term.form
        {
            let mut f = term.operands.remove(0);
            f.operands.extend(std::mem::take(&mut term.operands));
            *term = f;
        }
        has_bang |= matches!(node(term), Some((Node::Bang, _)));
        if !matches!(node(term), Some((Node::Data(_), _))) {
            pending.extend(term.operands.iter_mut());
        }
    }
    if has_bang {
        term.operands.insert(0, Node::Extension("BangPatterns".into()).of([]));
    }
    term
}

impl<'c, 'u, 'b> Generator<'c, 'u, 'b> {
    fn new(choices: &'c mut Choices<'u, 'b>, allowed: &Profile) -> Self {
        let mut profile = *allowed;
        for (feature, percent) in [
            (Feature::Lists, 80),
            (Feature::Strings, 25),
            (Feature::Div, 70),
            (Feature::Undefined, 25),
            (Feature::Laziness, 75),
            (Feature::Recursion, 85),
            (Feature::ReusedNames, 50),
            (Feature::Globals, 70),
        ] {
            if !choices.chance(percent, 100) {
                profile = profile.without(feature);
            }
        }
        if !profile.has(Feature::Lists) {
            profile = profile.without(Feature::Strings);
        }
        // To a strict subject, a value with an undefined part is undefined as a whole.
        if !allowed.has(Feature::Laziness) {
            profile = profile.without(Feature::Undefined);
        }
        Self {
            style: Style::draw(choices),
            edges: choices.chance(1, 5),
            library: library::draw(choices, &profile),
            data: data::standard(),
            scope: Vec::new(),
            variables: Vec::new(),
            folds: Vec::new(),
            declarations: Vec::new(),
            names: 0,
            credit: 0,
            depth: choices.pick(&[1, 2]),
            risk: 0,
            choices,
            profile,
        }
    }

    fn has(&self, feature: Feature) -> bool {
        self.profile.has(feature)
    }

    /// `weight` if the feature is in, and 0 if not.
    fn weight(&self, feature: Feature, weight: usize) -> usize {
        if self.has(feature) { weight } else { 0 }
    }

    /// A new name. No name of the Prelude is a letter and digits.
    fn fresh(&mut self, initial: char) -> String {
        self.names += 1;
        format!("{initial}{}", self.names)
    }

    fn program(&mut self, stretches: &[Stretch]) -> Term {
        let mut term = parsed(&self.module(stretches));
        if self.has(Feature::Laziness) && stretches.is_empty() {
            poison(&mut term, &self.profile, self.choices);
        }
        finished(term)
    }

    fn module(&mut self, stretches: &[Stretch]) -> String {
        let is_slight = !stretches.is_empty() || self.profile.max_nodes.is_some_and(|n| n < 300);
        let most = if is_slight { 1 } else { usize::MAX };
        for _ in 0..self.choices.weighted(&[(2, 0), (4, 1), (3, 2), (1, 3)]).min(most) {
            self.declare_data();
        }
        let size = self.choices.pick(if is_slight { &[1, 2, 3] } else { &[3, 5, 8, 12, 16] });
        let credit = self.choices.pick(&[2, 4, 6, 12]);
        for _ in 0..self.choices.pick(&[1, 2, 1, 2, 3, 1, 4]).min(most) {
            self.credit = credit;
            let definition = self.definition(size, definitions::Level::Top);
            self.declarations.extend(definition);
        }
        self.credit = credit;
        let first = match stretches {
            [] => {
                let t = self.type_in(Class::Ord, 2);
                (self.expression(&t, size / 2 + 1), t)
            }
            _ => (self.stretched(stretches), INT),
        };
        let main = self.main(first, size);
        self.choices.shuffle(&mut self.declarations);
        self.declarations.push(main);
        self.declarations.join("\n")
    }

    /// It prints a tuple, whose parts are defined or not each by itself.
    fn main(&mut self, first: (String, Type), size: usize) -> String {
        const MOST_PARTS: usize = 12;
        let mut parts = vec![first];
        for place in (0..self.scope.len()).rev() {
            // A second use shows whether two calls are kept apart.
            let uses = usize::from(self.scope[place].is_owed) + self.choices.below(2);
            for _ in 0..if self.scope[place].is_defined { uses } else { 0 } {
                parts.push(self.exhibit(place, size / 3));
            }
        }
        parts.truncate(MOST_PARTS - 4);
        for _ in 0..self.weight(Feature::Undefined, 4) {
            parts.push((self.probe(), INT));
        }
        let (parts, types): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let value = format!("(({}) :: {})", parts.join(", "), Type::tuple(types));
        match self.choices.chance(self.weight(Feature::Strings, 1), 4) {
            // The program's own `show` then does the printing.
            true => format!("main = putStrLn (id (show {value}))"),
            false => format!("main = print {value}"),
        }
    }
}
