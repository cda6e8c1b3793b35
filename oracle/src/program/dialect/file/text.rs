//! The `[names]`, `[strings]` and `[outcomes]` tables.

use super::table::{Item, Table};
use crate::program::dialect::Forms;
use crate::program::dialect::form::Kind;
use crate::program::dialect::names::{Alphabet, NameRules};
use crate::program::dialect::outcomes::{Outcomes, Sign};
use crate::program::dialect::strings::Escapes;
use crate::program::dialect::template::{Slot, Slots, Template};
use educt_semantics::diagnostic::{Checked, Diagnostic, Span};

pub(super) fn names(file: Table<'_>, forms: &Forms, prelude: &str) -> Checked<NameRules> {
    let keys = ["first", "rest", "prefix", "longest", "ignore-case"];
    let table = file.table("names")?.only("setting of names", &keys)?;
    let alphabet = |key, usual, is_enough: fn(&Alphabet) -> bool, enough| {
        let alphabet = Alphabet::new(table.text(key)?.unwrap_or(usual));
        let poor = table.get(key).filter(|_| !is_enough(&alphabet));
        poor.map_or(Ok(alphabet), |item| Err(item.expected(enough)))
    };
    let longest = |item: Item<'_>| item.number(NameRules::SHORTEST_LIMIT as u32..=u32::MAX);
    let mut rules = NameRules {
        first: alphabet("first", "a-z", |a| a.initial().is_some(), "an ASCII letter, as in `a-z`")?,
        rest: alphabet(
            "rest",
            "a-zA-Z0-9_",
            |a| !a.numerals().is_empty(),
            "the digits or at least ten ASCII letters, as in `a-z0-9_`",
        )?,
        prefix: table.text("prefix")?.unwrap_or_default().into(),
        longest: table.get("longest").map_or(Ok(u32::MAX), longest)? as usize,
        ignores_case: table.get("ignore-case").map_or(Ok(false), Item::truth)?,
        reserved: Default::default(),
    };
    file.words("reserved")?.iter().for_each(|(word, _)| rules.reserve(word));
    rules.reserve_words_of(prelude);
    for template in forms.templates() {
        rules.reserve_words_of(&template.fill(|_| " ".into()));
        template.holes.iter().for_each(|(_, hole)| rules.reserve_words_of(&hole.separator));
    }
    for template in forms.templates() {
        for (index, (before, hole)) in template.holes.iter().enumerate() {
            if hole.slot == Slot::Name {
                rules.reserve_between(before, template.text(index + 1));
            }
        }
    }
    Ok(rules)
}

pub(super) fn escapes(file: Table<'_>, forms: &Forms) -> Checked<Escapes> {
    let table = file.table("strings")?.only("setting of strings", &["escapes", "by-number"])?;
    let literals = || forms.all(Kind::String).iter().map(|phrase| &phrase.template);
    let quotes = || literals().filter_map(|t| Some((t.end.chars().next()?, t.span)));
    let mut entries = Vec::new();
    for (plain, span, escape) in table.table("escapes")?.entries() {
        if plain.is_empty() {
            return Err(Diagnostic::at(span, "there is nothing here to escape"));
        }
        entries.push((plain.to_owned(), escape.text()?.to_owned()));
    }
    if table.get("escapes").is_none() {
        entries.extend([("\\", "\\\\"), ("\n", "\\n")].map(|(a, b)| (a.into(), b.into())));
        entries.extend(quotes().map(|(quote, _)| (quote.into(), format!("\\{quote}"))));
    }
    // Without these a string could end its own literal.
    let leaders = entries.iter().filter(|(plain, escape)| plain != escape);
    let place = table.get("escapes").map(|item| item.span).unwrap_or_default();
    let backslash = leaders.filter(|(_, escape)| escape.starts_with('\\')).map(|_| ('\\', place));
    for (c, span) in quotes().chain(backslash) {
        if !entries.iter().any(|(plain, _)| *plain == c.to_string()) {
            return Err(Diagnostic::at(
                span,
                format!("a string may hold `{c}`, which has no escape"),
            )
            .hint("add one to `escapes` under `[strings]`"));
        }
    }
    entries.sort_by_key(|(plain, _)| std::cmp::Reverse(plain.len()));
    let numeric = |item: Item<'_>| {
        use Slot::{Decimal, Hex, Hex2, Hex4, Hex8};
        let template = item.template(Slots(&[], &[Hex, Hex2, Hex4, Hex8, Decimal]))?;
        let is_sound = template.holes.len() == 1 && !template.text(0).is_empty();
        is_sound.then_some(template).ok_or_else(|| item.expected("an escape such as `\\u{hex4}`"))
    };
    let numeric = table.all("by-number").into_iter().map(numeric).collect::<Checked<_>>()?;
    Ok(Escapes { table: entries, numeric })
}

pub(super) fn outcomes(file: Table<'_>, forms: &Forms) -> Checked<Outcomes> {
    let keys = "value true false number negative fraction string list nil undefined unknown";
    let table = file.table("outcomes")?.only("outcome", &Vec::from_iter(keys.split(' ')))?;
    // A value that the table does not describe is printed as the dialect writes it, or as we do.
    let patterns = |key, slots: &'static [Slot], form: Option<Kind>, ours: &[&str]| {
        let stated = |item: Item<'_>| {
            let pattern = item.template(Slots(slots, &[]))?;
            let is_enclosed = !pattern.text(0).trim().is_empty() && !pattern.end.trim().is_empty();
            if !pattern.holes.iter().map(|(_, hole)| &hole.slot).eq(slots) {
                Err(item.expected("each placeholder once, and a numerator before its denominator"))
            } else if matches!(slots, [Slot::Text | Slot::Elements]) && !is_enclosed {
                Err(item.expected("a mark at each end, to show where the value starts and stops"))
            } else {
                Ok(pattern)
            }
        };
        if table.get(key).is_some() {
            return table.all(key).into_iter().map(stated).collect::<Checked<Vec<_>>>();
        }
        let written = form.iter().flat_map(|&kind| forms.all(kind)).map(|p| Ok(p.template.clone()));
        let ours =
            ours.iter().map(|text| Template::parse(text, Span::default(), Slots(slots, &[])));
        written.chain(ours).collect()
    };
    let signs = |key| table.all(key).into_iter().map(sign).collect::<Checked<_>>();
    let parts = &[Slot::Numerator, Slot::Denominator];
    Ok(Outcomes {
        value: patterns("value", &[Slot::Value], None, &["{value}"])?,
        truths: [
            patterns("false", &[], Some(Kind::False), &["false"])?,
            patterns("true", &[], Some(Kind::True), &["true"])?,
        ],
        number: patterns("number", &[Slot::Digits], Some(Kind::Number), &["{digits}"])?,
        negative: patterns("negative", &[Slot::Digits], Some(Kind::Negative), &[])?,
        fraction: patterns("fraction", parts, None, &["{numerator}/{denominator}"])?,
        string: patterns("string", &[Slot::Text], Some(Kind::String), &["\"{text}\""])?,
        list: patterns("list", &[Slot::Elements], None, &["[{elements}]"])?,
        nil: patterns("nil", &[], Some(Kind::Nil), &[])?,
        undefined: signs("undefined")?,
        unknown: signs("unknown")?,
    })
}

/// `"text"`, a status, or `{ text = "text", status = 1 }`.
fn sign(item: Item<'_>) -> Checked<Sign> {
    let status = |item: Item<'_>| item.number(0..=255).map(|status| status as i32);
    let sign = match (item.table(), item.text()) {
        (Some(table), _) => Sign {
            status: table
                .only("key", &["text", "status"])?
                .get("status")
                .map(status)
                .transpose()?,
            text: table.text("text")?.unwrap_or_default().into(),
        },
        (_, Ok(text)) => Sign { status: None, text: text.into() },
        _ => Sign { status: Some(status(item)?), text: String::new() },
    };
    let is_telling = !sign.text.is_empty() || sign.status.is_some_and(|status| status != 0);
    is_telling.then_some(sign).ok_or_else(|| item.expected("some text, or a failing status"))
}
