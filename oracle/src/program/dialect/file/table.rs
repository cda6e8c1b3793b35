//! TOML values with their places, so that each complaint can point at its line.

use crate::program::dialect::template::{Slots, Template};
use educt_semantics::diagnostic::{Checked, Diagnostic, Span};
use std::ops::{Range, RangeInclusive};
use toml::de::{DeTable, DeValue};

fn span(range: Range<usize>) -> Span {
    Span { start: range.start as u32, end: range.end as u32 }
}

pub(super) fn parse(text: &str) -> Checked<DeTable<'_>> {
    DeTable::parse(text).map(toml::Spanned::into_inner).map_err(|error| {
        let message = format!("this is not TOML: {}", error.message());
        Diagnostic::at(span(error.span().unwrap_or_default()), message)
    })
}

/// A table, which may be missing.
#[derive(Clone, Copy)]
pub(super) struct Table<'t>(pub(super) Option<&'t DeTable<'t>>);

impl<'t> Table<'t> {
    /// Each key with its place and its value, in the order of the file.
    pub(super) fn entries(self) -> Vec<(&'t str, Span, Item<'t>)> {
        let all = self.0.into_iter().flatten();
        let mut entries: Vec<_> = all
            .map(|(key, value)| (&**key.get_ref(), span(key.span()), Item::new(value)))
            .collect();
        entries.sort_by_key(|(_, span, _)| span.start);
        entries
    }

    /// Refuses any other key. `what` is what a key of this table is called.
    pub(super) fn only(self, what: &str, keys: &[&str]) -> Checked<Self> {
        let entries = self.entries();
        let Some(&(key, span, _)) = entries.iter().find(|(key, ..)| !keys.contains(key)) else {
            return Ok(self);
        };
        let refusal = Diagnostic::at(span, format!("there is no {what} `{key}`"));
        Err(match super::SETTINGS.contains(&key) && !keys.contains(&"forms") {
            true => refusal.hint(format!("`{key}` belongs above the first `[table]` of the file")),
            false => {
                refusal.hint(format!("there are {}", keys.join(", "))).suggest(key, keys.to_vec())
            }
        })
    }

    pub(super) fn get(self, key: &str) -> Option<Item<'t>> {
        self.0?.get(key).map(Item::new)
    }

    pub(super) fn text(self, key: &str) -> Checked<Option<&'t str>> {
        self.get(key).map(Item::text).transpose()
    }

    pub(super) fn table(self, key: &str) -> Checked<Self> {
        let table = |item: Item<'t>| item.table().ok_or_else(|| item.expected("a table"));
        self.get(key).map_or(Ok(Self(None)), table)
    }

    /// The elements of an array. Any other value stands for an array of itself.
    pub(super) fn all(self, key: &str) -> Vec<Item<'t>> {
        match self.get(key) {
            Some(Item { value: DeValue::Array(all), .. }) => all.iter().map(Item::new).collect(),
            one => one.into_iter().collect(),
        }
    }

    /// The words of a string, or of an array of strings, each with the place of its string.
    pub(super) fn words(self, key: &str) -> Checked<Vec<(&'t str, Span)>> {
        let mut words = Vec::new();
        for item in self.all(key) {
            words.extend(item.text()?.split_whitespace().map(|word| (word, item.span)));
        }
        Ok(words)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Item<'t> {
    value: &'t DeValue<'t>,
    pub(super) span: Span,
}

impl<'t> Item<'t> {
    fn new(value: &'t toml::Spanned<DeValue<'t>>) -> Self {
        Self { value: value.get_ref(), span: span(value.span()) }
    }

    pub(super) fn expected(self, what: &str) -> Diagnostic {
        Diagnostic::at(self.span, format!("expected {what}"))
    }

    pub(super) fn text(self) -> Checked<&'t str> {
        self.value.as_str().ok_or_else(|| self.expected("a string"))
    }

    pub(super) fn truth(self) -> Checked<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("`true` or `false`"))
    }

    pub(super) fn number(self, range: RangeInclusive<u32>) -> Checked<u32> {
        let integer = self.value.as_integer();
        let number = integer.and_then(|n| u32::from_str_radix(n.as_str(), n.radix()).ok());
        number.filter(|n| range.contains(n)).ok_or_else(|| match *range.end() {
            u32::MAX => self.expected(&format!("a whole number of {} or more", range.start())),
            most => self.expected(&format!("a whole number from {} to {most}", range.start())),
        })
    }

    pub(super) fn table(self) -> Option<Table<'t>> {
        Some(Table(Some(self.value.as_table()?)))
    }

    pub(super) fn template(self, slots: Slots) -> Checked<Template> {
        Template::parse(self.text()?, self.span, slots)
    }
}
