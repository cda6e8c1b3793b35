//! `precedence` and the `[forms]` table.

use super::table::{Item, Table};
use crate::program::dialect::Forms;
use crate::program::dialect::form::{FORMS, Kind, Otherwise, Row};
use crate::program::dialect::grammar::{Fixity, Grouping, Level, Phrase, Precedence};
use crate::program::dialect::template::{Slot, Template};
use educt_semantics::diagnostic::{Checked, Diagnostic, Span};
use educt_semantics::op::Op;

pub(super) fn read(file: Table<'_>) -> Checked<Forms> {
    let keys: Vec<_> = FORMS.iter().map(|row| row.key).collect();
    let (table, precedence) = (file.table("forms")?.only("form", &keys)?, precedence(file)?);
    let mut forms = Forms::default();
    for row in FORMS {
        let phrase = |item| phrase(row, item, &precedence);
        let written = table.all(row.key).into_iter().map(phrase).collect::<Checked<Vec<_>>>()?;
        let phrases = match row.otherwise {
            _ if !written.is_empty() => written,
            Otherwise::Lacking => continue,
            Otherwise::Like(other) => forms.all(other).to_vec(),
            Otherwise::Text(text) => {
                let template = Template::parse(text, Span::default(), row.slots)?;
                vec![precedence.phrase(row.kind, template, None)?]
            }
        };
        forms.0.insert(row.kind, phrases);
    }
    check(&forms, file.get("forms").map(|item| item.span).unwrap_or_default())?;
    Ok(forms)
}

/// `"template"`, or `{ text = "template", level = "form" }`.
fn phrase(row: &Row, item: Item<'_>, precedence: &Precedence) -> Checked<Phrase> {
    let Some(table) = item.table() else {
        return precedence.phrase(row.kind, item.template(row.slots)?, None);
    };
    let text = table.only("key", &["text", "level"])?.get("text");
    let template = text.ok_or_else(|| item.expected("a `text`"))?.template(row.slots)?;
    let level = table.get("level").map(|level| precedence.named(level.text()?, level.span));
    precedence.phrase(row.kind, template, level.transpose()?)
}

fn precedence(file: Table<'_>) -> Checked<Precedence> {
    let mut table = Precedence::default();
    let keys = || FORMS.iter().filter(|row| row.kind.is_expression()).map(|row| row.key);
    for item in file.all("precedence") {
        let mut words = item.text()?.split_whitespace();
        let row = |grouping| Fixity { level: Level::Row(table.rows), grouping };
        let fixity = match words.next() {
            Some("left") => row(Grouping::Left),
            Some("right") => row(Grouping::Right),
            Some("none") => row(Grouping::None),
            Some("open") => row(Grouping::Open),
            Some("atom") => Fixity::ATOM,
            _ => {
                return Err(item
                    .expected("`left`, `right`, `none`, `open` or `atom` at the start of this row")
                    .hint("a row is a grouping and then forms, as in \"left add sub\""));
            }
        };
        table.rows += usize::from(fixity.level != Level::Atom);
        for word in words {
            let Some(key) = keys().find(|key| *key == word) else {
                return Err(Diagnostic::at(
                    item.span,
                    format!("`{word}` is no form of expression"),
                )
                .hint("a row names forms by their keys, such as `add`, not by their symbols")
                .suggest(word, keys()));
            };
            if table.listed.insert(key, fixity).is_some() {
                return Err(Diagnostic::at(item.span, format!("`{word}` is listed twice")));
            }
        }
    }
    for (kind, like) in [(Kind::Negative, Kind::Op(Op::Neg)), (Kind::CallFormal, Kind::Call)] {
        if let Some(&fixity) = table.listed.get(like.key()) {
            table.listed.entry(kind.key()).or_insert(fixity);
        }
    }
    Ok(table)
}

/// Refuses forms that cannot be used without one that is missing.
fn check(forms: &Forms, table: Span) -> Checked<()> {
    if !forms.has(Kind::Program) {
        return Err(Diagnostic::at(table, "the dialect has no `program` under `[forms]`")
            .hint("one would be: program = \"{definitions}\\nprint({result})\""));
    }
    let first = |kind| forms.all(kind).first().map(|phrase| phrase.template.span);
    let using = |slot| forms.templates().find(|t| t.has(slot)).map(|template| template.span);
    let typed = using(Slot::Type).or(using(Slot::Types));
    let bare = forms.all(Kind::Program).iter().find(|phrase| !phrase.template.has(Slot::Result));
    let needs = [
        (first(Kind::Function), Kind::Call, "`function`"),
        (first(Kind::Call), Kind::Function, "`call`"),
        (first(Kind::FunctionWhere), Kind::Function, "`function-where`"),
        (first(Kind::Nil), Kind::Op(Op::List), "`nil`"),
        (bare.map(|phrase| phrase.template.span), Kind::Value, "a `program` without `{result}`"),
        (using(Slot::Declarations), Kind::DeclareFunction, "`{declarations}`"),
        (typed, Kind::NumberType, "a type"),
        (typed, Kind::TruthType, "a type"),
    ];
    needs.into_iter().try_for_each(|(user, needed, what)| match user {
        Some(span) if !forms.has(needed) => {
            Err(Diagnostic::at(span, format!("{what} needs the form `{}` too", needed.key())))
        }
        _ => Ok(()),
    })
}
