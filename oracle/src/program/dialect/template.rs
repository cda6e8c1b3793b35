//! Text with placeholders, such as `{a} + {b}`. A template is split once, when its file is read, so
//! nothing that fills a placeholder is ever taken for one.

use educt_semantics::diagnostic::{Checked, Diagnostic, Span};
use std::fmt;

/// What a placeholder stands for. It is written as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    A,
    B,
    C,
    Name,
    Body,
    Result,
    Definitions,
    Declarations,
    Formals,
    Arguments,
    Elements,
    Type,
    Types,
    Digits,
    Text,
    Value,
    Numerator,
    Denominator,
    Hex,
    Hex2,
    Hex4,
    Hex8,
    Decimal,
}

impl Slot {
    /// If it holds any number of things, what stands between them unless the template says.
    pub(super) fn usual_separator(self) -> Option<&'static str> {
        match self {
            Self::Definitions | Self::Declarations => Some("\n"),
            Self::Formals | Self::Arguments | Self::Elements | Self::Types => Some(", "),
            _ => None,
        }
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// `{slot}`, `{slot@level}` or `{slot|separator}`.
#[derive(Clone, Debug)]
pub(super) struct Hole {
    pub(super) slot: Slot,
    pub(super) level: Option<String>,
    pub(super) separator: String,
}

/// Holes, each with the text before it, and then the text after the last.
#[derive(Clone, Debug)]
pub(super) struct Template {
    pub(super) holes: Vec<(String, Hole)>,
    pub(super) end: String,
    pub(super) span: Span,
}

/// The placeholders that a template must use, and those that it may.
#[derive(Clone, Copy)]
pub(super) struct Slots(pub(super) &'static [Slot], pub(super) &'static [Slot]);

impl Template {
    pub(super) fn parse(text: &str, span: Span, Slots(needed, more): Slots) -> Checked<Self> {
        let allowed = [needed, more].concat();
        let (mut holes, mut before, mut rest) = (Vec::new(), String::new(), text);
        while let Some((plain, after)) = rest.split_once('{') {
            before += plain;
            rest = match placeholder(after) {
                None => {
                    before.push('{');
                    after
                }
                Some(("brace", None, None, after)) => {
                    before.push('{');
                    after
                }
                Some((word, level, separator, after)) => {
                    let hole = Hole::new(word, level, separator, &allowed, span)?;
                    holes.push((std::mem::take(&mut before), hole));
                    after
                }
            };
        }
        let template = Self { holes, end: before + rest, span };
        match needed.iter().find(|&&slot| !template.has(slot)) {
            Some(slot) => {
                Err(Diagnostic::at(span, format!("this template leaves out `{{{slot}}}`"))
                    .hint(offer(&allowed)))
            }
            None => Ok(template),
        }
    }

    pub(super) fn has(&self, slot: Slot) -> bool {
        self.holes.iter().any(|(_, hole)| hole.slot == slot)
    }

    /// The text before hole number `index`, or after the last.
    pub(super) fn text(&self, index: usize) -> &str {
        self.holes.get(index).map_or(&self.end, |(before, _)| before)
    }

    /// The text with each hole filled.
    pub(super) fn fill(&self, mut filling: impl FnMut(Slot) -> String) -> String {
        let filled = self.holes.iter().map(|(before, hole)| before.clone() + &filling(hole.slot));
        filled.collect::<String>() + &self.end
    }
}

impl Hole {
    fn new(
        word: &str,
        level: Option<&str>,
        separator: Option<&str>,
        allowed: &[Slot],
        span: Span,
    ) -> Checked<Self> {
        let Some(&slot) = allowed.iter().find(|slot| slot.to_string() == word) else {
            return Err(Diagnostic::at(span, format!("`{{{word}}}` is no placeholder here"))
                .hint(format!("{}; `{{brace}}` writes a plain `{{`", offer(allowed))));
        };
        if separator.is_some() && slot.usual_separator().is_none() {
            let message = format!("`{{{slot}}}` is one thing, so it takes no separator");
            return Err(Diagnostic::at(span, message));
        }
        let separator = separator.or(slot.usual_separator()).unwrap_or_default().into();
        Ok(Self { slot, level: level.map(Into::into), separator })
    }
}

fn offer(slots: &[Slot]) -> String {
    let names: Vec<_> = slots.iter().map(|slot| format!("`{{{slot}}}`")).collect();
    match names.is_empty() {
        true => "this template has no placeholders".into(),
        false => format!("this template has {}", names.join(", ")),
    }
}

/// The word, level and separator of the placeholder whose `{` came just before, and what follows it.
fn placeholder(text: &str) -> Option<(&str, Option<&str>, Option<&str>, &str)> {
    fn parted(text: &str, mark: char) -> (&str, Option<&str>) {
        text.split_once(mark).map_or((text, None), |(head, tail)| (head, Some(tail)))
    }
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
    };
    let (inside, rest) = text.split_once('}')?;
    let (head, separator) = parted(inside, '|');
    let (word, level) = parted(head, '@');
    (is_word(word) && level.is_none_or(is_word)).then_some((word, level, separator, rest))
}
