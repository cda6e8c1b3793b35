//! From bytes to text, for files as editors and shells save them.

use crate::Error;
use educt_semantics::diagnostic::{Diagnostic, Span};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Text, and whether its encoding was a guess.
pub(crate) struct Decoded {
    pub(crate) text: String,
    pub(crate) guessed: bool,
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, Error> {
    let certain = |text: String| Decoded { text, guessed: false };
    if let Some(text) = utf32(bytes) {
        return Ok(certain(text));
    }
    let marked =
        Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let at = |fault: char, message: String, hint: &str| {
        let start = text.find(fault).unwrap_or_default() as u32;
        let span = Span { start, end: start + fault.len_utf8() as u32 };
        Error::new(&Diagnostic::at(span, message).hint(hint), &text)
    };
    if text.contains('\0') {
        return Err(at(
            '\0',
            "this is not a text file: it has a NUL byte".into(),
            "save the program as plain text in UTF-8",
        ));
    }
    if !malformed {
        return Ok(certain(text.into_owned()));
    }
    // In a legacy code page, bytes above 127 hardly ever happen to form UTF-8.
    if marked.is_none() && text.chars().all(|c| c.is_ascii() || c == char::REPLACEMENT_CHARACTER) {
        return Ok(Decoded {
            text: WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
            guessed: true,
        });
    }
    let message = format!(
        "the file is {}, but not here: it mixes encodings, or was cut short",
        encoding.name()
    );
    Err(at(
        char::REPLACEMENT_CHARACTER,
        message,
        "retype this character and save the file as UTF-8",
    ))
}

/// Programs are mostly ASCII, so in UTF-16 most of their high bytes are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half: usize| bytes.chunks_exact(2).filter(|unit| unit[half] == 0).count();
    let mostly = |half: usize| 4 * zeros(half) > bytes.len() && 8 * zeros(1 - half) < zeros(half);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(half, _)| mostly(half))
        .map(|(_, encoding)| encoding)
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let ([mark, units @ ..], []) = bytes.as_chunks::<4>() else { return None };
    let read =
        [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|read| read(*mark) == 0xFEFF)?;
    units.iter().map(|&unit| char::from_u32(read(unit))).collect()
}
