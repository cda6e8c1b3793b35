//! Text made safe for the place that it is put in.

use educt_semantics::diagnostic::LINE_BREAKS;
use std::ffi::OsStr;

/// `text` as character data or an attribute value of XML or HTML.
pub(crate) fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' => escaped.push_str(&format!("&#{};", c as u32)),
            '\n' | '\t' => escaped.push(c),
            // XML cannot carry these at all.
            '\0'..='\x1f' | '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// `text` as one line of a comment or a terminal.
pub(crate) fn line(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if LINE_BREAKS.contains(&c) => escaped.push(' '),
            _ if c.is_control() => escaped.extend(c.escape_debug()),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// `word` as one word of a shell command, on one line and in UTF-8 whatever its bytes.
pub(crate) fn shell(word: impl AsRef<OsStr>) -> String {
    let word = word.as_ref();
    let printable = word.to_str().filter(|text| line(text) == *text);
    if let Some(quoted) = printable.and_then(|text| shlex::try_quote(text).ok()) {
        return quoted.into();
    }
    let byte = |&byte: &u8| match byte {
        b' ' | b'/' | b'.' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"$(printf '{}')\"", word.as_encoded_bytes().iter().map(byte).collect::<String>())
}

/// A path for JSON, which has no way to write one that is not Unicode.
pub(crate) fn path<S: serde::Serializer>(
    path: &Option<std::path::PathBuf>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serde::Serialize::serialize(&path.as_ref().map(|path| path.to_string_lossy()), serializer)
}
