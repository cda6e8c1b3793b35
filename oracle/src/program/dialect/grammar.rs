//! How tightly each template binds, and so which of its operands need brackets.

use super::form::Kind;
use super::template::{Slot, Template};
use educt_semantics::diagnostic::{Checked, Diagnostic, Span};
use rustc_hash::FxHashMap;

/// How tightly an expression binds. The rows of `precedence` lie between the two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Any,
    Row(usize),
    Atom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grouping {
    Left,
    Right,
    None,
    /// It reaches as far right as it can, so it needs no brackets where nothing follows it.
    Open,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fixity {
    pub(super) level: Level,
    pub(super) grouping: Grouping,
}

impl Fixity {
    pub(super) const ATOM: Self = Self { level: Level::Atom, grouping: Grouping::None };
    const ANY: Self = Self { level: Level::Any, grouping: Grouping::None };
}

/// What follows an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    /// Something that ends any expression, such as a closing bracket.
    Stop,
    /// Something that could continue it, such as an operator.
    More,
    /// Whatever follows the whole template.
    Outer,
}

/// What a hole asks of the expression in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) least: Level,
    pub(super) next: Next,
}

impl Place {
    pub(super) const FREE: Self = Self { least: Level::Any, next: Next::Stop };

    pub(super) fn takes(self, fixity: Fixity) -> bool {
        match fixity.grouping {
            Grouping::Open => self.next == Next::Stop && self.least < Level::Atom,
            _ => fixity.level >= self.least,
        }
    }
}

/// One way to write a form.
#[derive(Clone, Debug)]
pub(super) struct Phrase {
    pub(super) template: Template,
    pub(super) fixity: Fixity,
    /// One for each hole.
    pub(super) places: Vec<Place>,
}

/// The table of precedence.
#[derive(Default)]
pub(super) struct Precedence {
    pub(super) rows: usize,
    pub(super) listed: FxHashMap<&'static str, Fixity>,
}

impl Precedence {
    /// The fixity that `any`, `atom` or a listed form stands for.
    pub(super) fn named(&self, name: &str, span: Span) -> Checked<Fixity> {
        match name {
            "any" => Ok(Fixity::ANY),
            "atom" => Ok(Fixity::ATOM),
            _ => self.listed.get(name).copied().ok_or_else(|| {
                Diagnostic::at(span, format!("`{name}` is not a level"))
                    .hint("a level is `any`, `atom`, or a form that `precedence` lists")
            }),
        }
    }

    fn above(&self, level: Level) -> Level {
        match level {
            Level::Row(row) if row + 1 < self.rows => Level::Row(row + 1),
            _ => Level::Atom,
        }
    }

    /// `template` as a way to write `kind`. Where nothing is stated, brackets are the safe guess.
    pub(super) fn phrase(
        &self,
        kind: Kind,
        template: Template,
        stated: Option<Fixity>,
    ) -> Checked<Phrase> {
        let guess = if is_closed(&template) { Fixity::ATOM } else { Fixity::ANY };
        let fixity = stated.or(self.listed.get(kind.key()).copied()).unwrap_or(guess);
        let place = |index| self.place(kind, &template, index, fixity);
        let places = (0..template.holes.len()).map(place).collect::<Checked<_>>()?;
        Ok(Phrase { template, fixity, places })
    }

    fn place(&self, kind: Kind, template: &Template, index: usize, own: Fixity) -> Checked<Place> {
        let hole = &template.holes[index].1;
        let (before, after) = (template.text(index).trim(), template.text(index + 1).trim());
        let is_many = hole.slot.usual_separator().is_some();
        let is_first = index == 0 && before.is_empty() && !is_many;
        let is_last = index + 1 == template.holes.len() && after.is_empty() && !is_many;
        let opens = |text: &str| text.ends_with(['(', '[', '{', ',']);
        let closes = |text: &str| text.starts_with([')', ']', '}', ',']);
        let separator = hole.separator.trim();
        let is_closed = closes(after) && (!is_many || closes(separator));
        let is_opened = opens(before) && (!is_many || opens(separator));
        let least = match (&hole.level, own.grouping) {
            (Some(name), _) => self.named(name, template.span)?.level,
            _ if !kind.is_expression() || is_opened && is_closed => Level::Any,
            // The subject of `let … in …` is followed by whatever closes the clause.
            _ if hole.slot == Slot::Body && is_closed => Level::Any,
            (_, Grouping::Left) if is_first => own.level,
            (_, Grouping::Right | Grouping::Open) if is_last => own.level,
            _ => self.above(own.level),
        };
        let next = match () {
            () if !kind.is_expression() || is_closed => Next::Stop,
            () if is_last => Next::Outer,
            () if least == Level::Any => Next::Stop,
            () => Next::More,
        };
        Ok(Place { least, next })
    }
}

/// Whether the text holds together under any operator, as `#t`, `f(x)`, `x[0]` and `(+ a b)` do.
fn is_closed(template: &Template) -> bool {
    let parted = template.holes.iter().map(|(before, hole)| match hole.separator.as_str() {
        "" => format!("{before}x"),
        separator => format!("{before}x{separator}x"),
    });
    let mut depth = 0;
    (parted.collect::<String>() + &template.end).chars().all(|c| {
        depth += i32::from("([{".contains(c));
        let is_inside = depth > 0;
        depth -= i32::from(")]}".contains(c));
        is_inside || c.is_alphanumeric() || "_.$#'\"".contains(c)
    })
}
