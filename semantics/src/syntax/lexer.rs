//! Tokens. The papers' symbols, and what a PDF makes of them when pasted, lex as their ASCII forms.

use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::names::Name;
use crate::op::Op;
use logos::Logos;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[\s\u{1A}\u{AD}\u{200B}-\u{200F}\u{2060}\u{FEFF}]+")]
pub(super) enum Token {
    #[regex(r"[[\p{L}_]--γ][[\p{L}\p{M}0-9_]--γ]*[₀-₉]*", |lexer| word(lexer.slice()))]
    #[token("γ", |_| Name::new_static("gamma"))]
    #[token("∧", |_| Name::new_static("and"))]
    #[token("∨", |_| Name::new_static("or"))]
    #[token("¬", |_| Name::new_static("not"))]
    Word(Name),
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\n\r]|\\[^\n\r])*""#)]
    #[regex(r"'([^'\\\n\r]|\\[^\n\r])*'")]
    #[regex(r#"[“”„]([^“”"\\\n\r]|\\[^\n\r])*[“”"]"#)]
    #[regex(r"[‘’‚]([^‘’'\\\n\r]|\\[^\n\r])*[‘’']")]
    Text,
    /// `^1` or `¹`; `None` if it is too large.
    #[regex(r"\^[0-9]+", |lexer| Some(lexer.slice()[1..].parse().ok()))]
    #[regex(r"[⁰¹²³⁴-⁹]+", |lexer| Some(superscript(lexer.slice())))]
    Superscript(Option<u32>),
    #[token("==", |_| Op::Eq)]
    #[regex("!=|≠|=\u{338}", |_| Op::Ne)]
    #[token("<", |_| Op::Lt)]
    #[regex("<=|≤|⩽", |_| Op::Le)]
    #[token(">", |_| Op::Gt)]
    #[regex(">=|≥|⩾", |_| Op::Ge)]
    #[token(":", |_| Op::Cons)]
    #[token("+", |_| Op::Add)]
    #[regex("[-−‐‑‒–]", |_| Op::Sub)]
    #[regex("[*×∗]", |_| Op::Mul)]
    #[regex("[/∕]", |_| Op::Divide)]
    Infix(Op),
    #[regex("=|≐")]
    Equals,
    #[regex(r"[.·⋅∙]")]
    Dot,
    #[regex(r"\.\.\.|…")]
    Ellipsis,
    #[regex(r"[()\[\]{},;]", |lexer| lexer.slice().chars().next())]
    Mark(char),
    #[regex(r"(//|#)[^\n\r\u{85}\u{2028}\u{2029}]*")]
    Comment,
    End,
}

/// The tokens of `source`, closed by [`Token::End`].
pub(super) fn lex(source: &str) -> Checked<Vec<(Token, Span)>> {
    let mut tokens = Vec::new();
    for (token, range) in
        Token::lexer(source).spanned().filter(|(token, _)| *token != Ok(Token::Comment))
    {
        let span = Span { start: range.start as u32, end: range.end as u32 };
        tokens.push((token.map_err(|()| stray(source, range.start))?, span));
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, Span { start: end, end }));
    Ok(tokens)
}

/// The text of each comment, without its opening mark.
pub fn comments(source: &str) -> impl Iterator<Item = (&str, Span)> {
    let found = Token::lexer(source).spanned().filter(|(token, _)| *token == Ok(Token::Comment));
    found.map(|(_, range)| {
        let span = Span { start: range.start as u32, end: range.end as u32 };
        (source[range].trim_start_matches(['/', '#']).trim(), span)
    })
}

/// Each `()`, in order.
pub(crate) fn empty_parentheses(source: &str) -> Vec<Span> {
    let mut tokens =
        Token::lexer(source).spanned().filter(|(token, _)| *token != Ok(Token::Comment)).peekable();
    let mut pairs = Vec::new();
    while let Some((token, open)) = tokens.next() {
        if let (Ok(Token::Mark('(')), Some((Ok(Token::Mark(')')), close))) = (token, tokens.peek())
        {
            pairs.push(Span { start: open.start as u32, end: close.end as u32 });
        }
    }
    pairs
}

/// How many tokens a program has.
pub fn count_tokens(source: &str) -> usize {
    Token::lexer(source).filter(|token| *token != Ok(Token::Comment)).count()
}

fn stray(source: &str, start: usize) -> Diagnostic {
    let c = source[start..].chars().next().unwrap_or_default();
    let span = Span { start: start as u32, end: (start + c.len_utf8()) as u32 };
    if "\"'“”„‘’‚".contains(c) {
        return Diagnostic::at(span, "this string does not end on its line")
            .hint("close it with a matching quote; write a line break as `\\n`");
    }
    let message = format!("unexpected character `{}` (U+{:04X})", c.escape_debug(), c as u32);
    let error = Diagnostic::at(span, message);
    match c {
        '&' | '|' | '!' => error.hint("the logical operators are `and`, `or` and `not`"),
        '%' => error.hint("the remainder is `a mod b`"),
        '^' => error.hint("`^` only gives the dimension of an operator, as in `call_0^1`"),
        _ => error,
    }
}

/// Spells out ligatures, and turns `call₀` into `call_0`.
fn word(written: &str) -> Name {
    if written.is_ascii() {
        return written.into();
    }
    let stem = written.trim_end_matches(|c| ('₀'..='₉').contains(&c));
    let ligatures = [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl")];
    let mut word = ligatures.iter().fold(stem.to_owned(), |w, (one, many)| w.replace(*one, many));
    if stem.len() < written.len() {
        word.push('_');
        let digit = |c: char| char::from_digit(c as u32 - '₀' as u32, 10);
        word.extend(written[stem.len()..].chars().filter_map(digit));
    }
    word.into()
}

fn superscript(written: &str) -> Option<u32> {
    written.chars().try_fold(0u32, |n, c| {
        let digit = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|d| d == c)?;
        n.checked_mul(10)?.checked_add(digit as u32)
    })
}

/// The string that a [`Token::Text`] stands for.
pub(super) fn unquote(written: &str, span: Span) -> Checked<String> {
    let mut inside = written.chars();
    inside.next();
    inside.next_back();
    let mut text = String::new();
    while let Some(c) = inside.next() {
        text.push(match (c == '\\').then(|| inside.next()).flatten() {
            None => c,
            Some('n') => '\n',
            Some(plain @ ('\\' | '"' | '\'')) => plain,
            Some(other) => {
                return Err(Diagnostic::at(span, format!("`\\{other}` is not an escape"))
                    .hint(r#"the escapes are \\, \", \' and \n"#));
            }
        });
    }
    Ok(text)
}
