//! Reading a dialect's file. `docs/dialects.md` describes each key.

mod forms;
mod table;
mod text;

use super::form::{FORMS, Kind};
use super::template::{Slot, Slots};
use super::{Forms, Order, Rules};
use crate::program::profile::spelling::operators;
use crate::{Feature, Profile};
use educt_semantics::diagnostic::{Checked, Diagnostic};
use educt_semantics::op::Op;
use table::{Item, Table};

#[rustfmt::skip]
const SETTINGS: &[&str] = &[
    "extension", "command", "comment", "prelude", "reserved", "precedence", "order", "gaps",
    "without", "int-bits", "max-order", "max-nodes", "max-arity", "max-depth",
    "forms", "names", "strings", "outcomes",
];

pub(super) fn read(source: &str) -> Checked<Rules> {
    let document = table::parse(source)?;
    let file = Table(Some(&document)).only("setting", SETTINGS)?;
    let forms = forms::read(file)?;
    let profile = within_forms(profile(file)?, &forms);
    let mut prelude = file.text("prelude")?.unwrap_or_default().to_owned();
    prelude.extend((!prelude.is_empty() && !prelude.ends_with('\n')).then_some('\n'));
    let gaps = file.all("gaps").into_iter().map(Item::text);
    let comment = file.get("comment").map(|item| item.template(Slots(&[Slot::Text], &[])));
    Ok(Rules {
        extension: file.get("extension").map_or(Ok("txt"), extension)?.into(),
        command: file.text("command")?.map(Into::into),
        comment: comment.transpose()?,
        order: match file.get("order").map(|item| (item, item.text())) {
            None if profile.has(Feature::Laziness) => Order::Written,
            Some((_, Ok("written"))) => Order::Written,
            None | Some((_, Ok("uses"))) => Order::Uses,
            Some((item, _)) => return Err(item.expected("\"written\" or \"uses\"")),
        },
        gaps: [Ok(" ")]
            .into_iter()
            .chain(gaps)
            .map(|gap| Ok(gap?.into()))
            .collect::<Checked<_>>()?,
        names: text::names(file, &forms, &prelude)?,
        escapes: text::escapes(file, &forms)?,
        outcomes: text::outcomes(file, &forms)?,
        prelude,
        profile,
        forms,
    })
}

/// It becomes part of a file's name, so it must not lead out of the folder.
fn extension(item: Item<'_>) -> Checked<&str> {
    let text = item.text()?.trim_start_matches('.');
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._+-".contains(c);
    let is_sound = (1..=32).contains(&text.len()) && text.chars().all(is_plain);
    is_sound.then_some(text).ok_or_else(|| item.expected("an extension such as \"py\""))
}

fn profile(file: Table<'_>) -> Checked<Profile> {
    let mut profile = Profile::default();
    for (word, span) in file.words("without")? {
        profile = profile.without_named(word).ok_or_else(|| {
            let features = Feature::ALL.iter().map(|feature| feature.name());
            let names = Vec::from_iter(features.chain(operators().map(|(_, name)| name.into())));
            Diagnostic::at(span, format!("there is no feature or operator `{word}`"))
                .hint(format!("there are {}", names.join(", ")))
                .suggest(word, names.iter().map(String::as_str))
        })?;
    }
    type Bound = fn(Profile, u32) -> Profile;
    let bounds: [(&str, u32, Bound); 5] = [
        ("int-bits", 8, Profile::int_bits),
        ("max-order", 0, Profile::max_order),
        ("max-nodes", 4, Profile::max_nodes),
        ("max-arity", 0, Profile::max_arity),
        ("max-depth", 0, Profile::max_depth),
    ];
    bounds.into_iter().try_fold(profile, |profile, (key, least, bound)| match file.get(key) {
        Some(item) => Ok(bound(profile, item.number(least..=u32::MAX)?)),
        None => Ok(profile),
    })
}

/// `profile` less whatever has no template.
fn within_forms(mut profile: Profile, forms: &Forms) -> Profile {
    let (has, is_typed) = (|kind| forms.has(kind), forms.is_typed());
    let features = [
        (Feature::Lists, has(Kind::Op(Op::List)) && !is_typed),
        (Feature::Strings, has(Kind::String) && (has(Kind::StringType) || !is_typed)),
        (Feature::Rationals, has(Kind::Op(Op::Divide))),
        (Feature::Div, has(Kind::Op(Op::Div)) || has(Kind::Op(Op::Mod))),
        (Feature::NegativeLiterals, has(Kind::Negative) || has(Kind::Op(Op::Neg))),
        (Feature::Globals, has(Kind::Value)),
        (Feature::MixedSorts, !is_typed),
        (Feature::LooseClauses, has(Kind::Where) || !has(Kind::FunctionWhere)),
    ];
    for (feature, _) in features.into_iter().filter(|(_, is_written)| !is_written) {
        profile = profile.without(feature);
    }
    for row in FORMS.iter().filter(|row| !has(row.kind)) {
        profile = match row.kind {
            Kind::Op(op) => profile.without_operator(op),
            Kind::Function => profile.max_order(0),
            Kind::FunctionType if is_typed => profile.max_order(1),
            _ => profile,
        };
    }
    profile
}
