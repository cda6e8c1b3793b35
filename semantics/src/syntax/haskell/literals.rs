//! Characters and strings, read and written (Haskell 2010, §2.6).

const CONTROLS: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// The escapes of the characters 7 to 13.
const LETTERS: &str = "abtnvfr";

/// The character that `text` starts with, which follows a backslash, and the bytes that it takes.
pub(super) fn unescape(text: &str) -> Option<(u32, usize)> {
    let number = |skip: usize, radix| {
        let digits = text[skip..].chars().take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&text[skip..skip + digits], radix).ok()?;
        (code <= char::MAX.into()).then_some((code, skip + digits))
    };
    match text.chars().next()? {
        c @ ('\\' | '"' | '\'') => Some((c.into(), 1)),
        c if let Some(place) = LETTERS.find(c) => Some((7 + place as u32, 1)),
        '^' => {
            text[1..].chars().next().filter(|c| ('@'..='_').contains(c)).map(|c| (c as u32 - 64, 2))
        }
        'x' | 'X' => number(1, 16),
        'o' | 'O' => number(1, 8),
        '0'..='9' => number(0, 10),
        // `SOH` comes before `SO`, so the longer name wins.
        _ => (CONTROLS.into_iter().zip(0..).chain([("DEL", 127)]))
            .find(|(name, _)| text.starts_with(name))
            .map(|(name, code)| (code, name.len())),
    }
}

/// Writes `c` as `show` does between two `quote`s, where it follows `previous`.
pub(crate) fn escape(text: &mut String, previous: Option<u32>, c: u32, quote: char) {
    let ascii = u8::try_from(c).ok().filter(u8::is_ascii).map(char::from);
    if matches!((previous, ascii), (Some(128..), Some('0'..='9')) | (Some(14), Some('H'))) {
        text.push_str("\\&");
    }
    match ascii {
        Some(plain @ ' '..='~') if plain != quote && plain != '\\' => return text.push(plain),
        _ => text.push('\\'),
    }
    match (c as usize, ascii) {
        (code @ 7..=13, _) => text.push_str(&LETTERS[code - 7..code - 6]),
        (code @ ..32, _) => text.push_str(CONTROLS[code]),
        (127, _) => text.push_str("DEL"),
        (_, Some(mark)) => text.push(mark),
        (code, None) => text.push_str(&code.to_string()),
    }
}
