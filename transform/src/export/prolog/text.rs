//! Names and constants as Prolog tokens. Nothing in them can end the token early.

use educt_semantics::value::Value;

/// What is left of a name for a reader. A number before it keeps it apart from every other.
pub(super) fn word(name: &str) -> String {
    const LONGEST: usize = 40;
    name.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}

pub(super) fn constant(value: &Value) -> String {
    let Value::Str(text) = value else { return value.to_string().replace('/', "r") };
    let escape = |c: char| match c {
        _ if c == ' ' || c.is_ascii_alphanumeric() => c.to_string(),
        _ => format!("\\x{:x}\\", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(constant(&"a\"). é\n\\".into()), r#""a\x22\\x29\\x2e\ \xe9\\xa\\x5c\""#);
        assert_eq!(word("fill-évén'"), "fill__v_n_");
    }
}
