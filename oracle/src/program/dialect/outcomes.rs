//! What a subject printed, and how it ended, as an outcome.

use super::strings::Escapes;
use super::template::Template;
use educt_semantics::budget::Limit;
use educt_semantics::limits::Limits;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::parse_outcome;
use educt_semantics::value::Value;
use recursive::recursive;

/// A way for a run to end without a value.
#[derive(Clone, Debug)]
pub(super) struct Sign {
    /// If there is none, any run that gave no value will do.
    pub(super) status: Option<i32>,
    pub(super) text: String,
}

/// The patterns of the `[outcomes]` table. Each has its alternatives.
#[derive(Clone, Debug)]
pub(super) struct Outcomes {
    pub(super) value: Vec<Template>,
    pub(super) truths: [Vec<Template>; 2],
    pub(super) number: Vec<Template>,
    pub(super) negative: Vec<Template>,
    pub(super) fraction: Vec<Template>,
    pub(super) string: Vec<Template>,
    pub(super) list: Vec<Template>,
    pub(super) nil: Vec<Template>,
    pub(super) undefined: Vec<Sign>,
    pub(super) unknown: Vec<Sign>,
}

/// A value and the text after it.
type Read<'t> = Option<(Value, &'t str)>;

impl Outcomes {
    /// `unknown` or `undefined`, if the run shows a sign of one.
    pub(super) fn ending(
        &self,
        streams: [&str; 2],
        status: i32,
        has_value: bool,
    ) -> Option<Outcome> {
        let shows = |sign: &Sign| {
            sign.status.map_or(!has_value, |wanted| wanted == status)
                && streams.iter().any(|stream| stream.contains(&sign.text))
        };
        let unknown = self.unknown.iter().any(shows).then(|| Limit::Fuel.into());
        unknown.or_else(|| self.undefined.iter().any(shows).then(Outcome::undefined))
    }

    /// The value that all of `text` is. `is_truth` settles whether a `1` that could be `true` is.
    pub(super) fn value(&self, text: &str, escapes: &Escapes, is_truth: bool) -> Option<Value> {
        let reader = Reader { patterns: self, escapes, is_truth };
        self.value.iter().find_map(|frame| {
            let (value, rest) = reader.value(after(text, frame.text(0))?, 0)?;
            after(rest, &frame.end)?.trim().is_empty().then_some(value)
        })
    }
}

/// What follows `pattern` at the start of `text`. Blanks before and within the pattern do not matter.
fn after<'t>(text: &'t str, pattern: &str) -> Option<&'t str> {
    pattern.split_whitespace().try_fold(text, |text, word| text.trim_start().strip_prefix(word))
}

/// The digits that start `text`, with any sign and decimal places, and what follows them.
fn numeral(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let start = usize::from(text.starts_with('-'));
    let whole = digits(start);
    let places = text[whole..].starts_with('.').then(|| digits(whole + 1));
    (whole > start).then(|| text.split_at(places.filter(|&end| end > whole + 1).unwrap_or(whole)))
}

fn number(text: &str) -> Option<Value> {
    match parse_outcome(text, &Limits::default()).ok()? {
        Outcome::Value(observation) => observation.to_value(),
        _ => None,
    }
}

struct Reader<'d> {
    patterns: &'d Outcomes,
    escapes: &'d Escapes,
    is_truth: bool,
}

impl Reader<'_> {
    #[recursive]
    fn value<'t>(&self, text: &'t str, depth: usize) -> Read<'t> {
        let Outcomes { truths: [no, yes], nil, string, list, .. } = self.patterns;
        let word = |patterns: &[Template], value: Value| {
            let is_clear = |pattern: &&Template| {
                self.is_truth || !(pattern.end.is_empty() || numeral(&pattern.end).is_some())
            };
            let rest = patterns.iter().filter(is_clear).find_map(|p| after(text, &p.end))?;
            (!rest.starts_with(char::is_alphanumeric)).then_some((value, rest))
        };
        let quoted = |pattern: &Template| {
            let inside = text.trim_start().strip_prefix(pattern.text(0))?;
            let (string, rest) = self.escapes.read(inside, &pattern.end)?;
            Some((string.as_str().into(), rest))
        };
        // Only one pattern of list is tried, which keeps the time linear.
        let listed = || {
            let (pattern, inside) = list.iter().find_map(|p| Some((p, after(text, p.text(0))?)))?;
            (depth < Limits::default().nesting).then(|| self.list(pattern, inside, depth))?
        };
        word(yes, true.into())
            .or_else(|| word(no, false.into()))
            .or_else(|| word(nil, Value::from_iter([])))
            .or_else(|| self.number(text))
            .or_else(|| string.iter().find_map(quoted))
            .or_else(listed)
    }

    fn list<'t>(&self, pattern: &Template, mut text: &'t str, depth: usize) -> Read<'t> {
        let mut elements = Vec::new();
        loop {
            if let Some(rest) = after(text, &pattern.end) {
                return Some((elements.into_iter().collect(), rest));
            }
            if !elements.is_empty() {
                text = after(text, &pattern.holes[0].1.separator)?;
            }
            let (element, rest) = self.value(text, depth + 1)?;
            (rest.len() < text.len()).then(|| elements.push(element))?;
            text = rest;
        }
    }

    fn number<'t>(&self, text: &'t str) -> Read<'t> {
        let fraction = |pattern: &Template| {
            let (numerator, rest) = self.signed(after(text, pattern.text(0))?)?;
            let (denominator, rest) = self.signed(after(rest, pattern.text(1))?)?;
            Some((format!("{numerator}/{denominator}"), after(rest, &pattern.end)?))
        };
        let fractions = &self.patterns.fraction;
        let (written, rest) = fractions.iter().find_map(fraction).or_else(|| self.signed(text))?;
        Some((number(&written)?, rest))
    }

    fn signed<'t>(&self, text: &'t str) -> Option<(String, &'t str)> {
        let with = |sign: &'static str| {
            move |pattern: &Template| {
                let (digits, rest) = numeral(after(text, pattern.text(0))?)?;
                Some((format!("{sign}{digits}"), after(rest, &pattern.end)?))
            }
        };
        let Outcomes { negative, number, .. } = self.patterns;
        negative.iter().find_map(with("-")).or_else(|| number.iter().find_map(with("")))
    }
}
