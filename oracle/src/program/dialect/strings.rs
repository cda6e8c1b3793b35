//! The escapes in a dialect's strings, for writing them and for reading them back.

use super::template::{Slot, Template};
use educt_semantics::diagnostic::LINE_BREAKS;

#[derive(Clone, Debug)]
pub(super) struct Escapes {
    /// Each text with what is written for it, the longest text first.
    pub(super) table: Vec<(String, String)>,
    /// Ways to write any character by its number, each with one hole.
    pub(super) numeric: Vec<Template>,
}

/// The radix of a numeric escape, and its number of digits if that is fixed.
fn notation(template: &Template) -> (u32, Option<usize>) {
    match template.holes[0].1.slot {
        Slot::Hex2 => (16, Some(2)),
        Slot::Hex4 => (16, Some(4)),
        Slot::Hex8 => (16, Some(8)),
        Slot::Decimal => (10, None),
        _ => (16, None),
    }
}

impl Escapes {
    /// The inside of a literal for `text`, or a character that cannot be written.
    pub(super) fn write(&self, mut text: &str) -> Result<String, char> {
        let mut written = String::new();
        while let Some(c) = text.chars().next() {
            let entry = self.table.iter().find(|(plain, _)| text.starts_with(plain));
            match entry {
                Some((_, escape)) => written += escape,
                None if c.is_control() || LINE_BREAKS.contains(&c) => {
                    written += &self.by_number(c).ok_or(c)?;
                }
                None => written.push(c),
            }
            text = &text[entry.map_or(c.len_utf8(), |(plain, _)| plain.len())..];
        }
        Ok(written)
    }

    fn by_number(&self, c: char) -> Option<String> {
        self.numeric.iter().find_map(|template| {
            let (radix, width) = notation(template);
            let (code, least) = (u32::from(c), width.unwrap_or(1));
            let digits = if radix == 10 { code.to_string() } else { format!("{code:0least$x}") };
            width
                .is_none_or(|width| digits.len() == width)
                .then(|| template.fill(|_| digits.clone()))
        })
    }

    /// The string that starts `text` and runs to `quote`, and what follows that.
    pub(super) fn read<'t>(&self, mut text: &'t str, quote: &str) -> Option<(String, &'t str)> {
        // In UTF-16, so that two escapes can be the halves of one character.
        let mut units = Vec::new();
        loop {
            let entries = self.table.iter().filter(|(plain, escape)| {
                plain != escape && !escape.is_empty() && text.starts_with(escape)
            });
            if let Some((plain, escape)) = entries.max_by_key(|(_, escape)| escape.len()) {
                units.extend(plain.encode_utf16());
                text = &text[escape.len()..];
            } else if let Some(rest) = text.strip_prefix(quote) {
                return Some((String::from_utf16(&units).ok()?, rest));
            } else {
                let (code, rest) = self.character(text)?;
                match u16::try_from(code) {
                    Ok(unit) => units.push(unit),
                    Err(_) => units.extend(&*char::from_u32(code)?.encode_utf16(&mut [0; 2])),
                }
                text = rest;
            }
        }
    }

    fn character<'t>(&self, text: &'t str) -> Option<(u32, &'t str)> {
        let numbered = |template: &Template| {
            let (radix, width) = notation(template);
            let text = text.strip_prefix(template.text(0))?;
            let run = || text.chars().take_while(|c| c.is_digit(radix)).count();
            let (digits, rest) = text.split_at_checked(width.unwrap_or_else(run))?;
            Some((u32::from_str_radix(digits, radix).ok()?, rest.strip_prefix(&template.end)?))
        };
        // Where a backslash escapes at all, a printer may use more of C's escapes than we write.
        let usual = || {
            self.table.iter().find(|(plain, escape)| plain == "\\" && escape == "\\\\")?;
            let (letter, rest) = text.strip_prefix('\\')?.split_at_checked(1)?;
            let index = "abtnvfr\"'/".find(letter)?;
            Some((u32::from(b"\x07\x08\t\n\x0b\x0c\r\"'/"[index]), rest))
        };
        let plain = || text.chars().next().map(|c| (c.into(), &text[c.len_utf8()..]));
        self.numeric.iter().find_map(numbered).or_else(usual).or_else(plain)
    }
}
