//! Haskell's tokens, each with the column that the layout rule needs (Haskell 2010, §2).

use super::Dialect;
use super::literals::unescape;
use super::node::outside;
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::limits::{Limits, exceeded};
use crate::names::Name;
use num_bigint::BigInt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A name or a literal.
    Atom(super::Node),
    /// An operator, such as `+` or `:`.
    Symbol(Name),
    /// A keyword, a reserved operator or a bracket. `!` and `~` are marks only before a pattern.
    Mark(&'static str),
    /// The `;` that layout puts before a line.
    NextLine,
    /// The `}` that layout puts before a line.
    Outdent,
    End,
}

pub(super) struct Lexeme {
    pub(super) token: Token,
    pub(super) span: Span,
    pub(super) column: usize,
    pub(super) starts_line: bool,
}

const KEYWORDS: [&str; 23] = [
    "case", "class", "data", "default", "deriving", "do", "else", "foreign", "if", "import", "in",
    "infix", "infixl", "infixr", "instance", "let", "module", "newtype", "of", "then", "type",
    "where", "_",
];
const RESERVED: [&str; 9] = ["..", "::", "=", "\\", "|", "<-", "->", "@", "=>"];
const UNICODE: [(&str, &str); 6] =
    [("∷", "::"), ("⇒", "=>"), ("→", "->"), ("←", "<-"), ("∀", "forall"), ("★", "*")];
const SPECIAL: [&str; 9] = ["(", ")", ",", ";", "[", "]", "`", "{", "}"];

pub(super) fn is_symbol(c: char) -> bool {
    "!#$%&*+./<=>?@\\^|-~:".contains(c)
        || !(c.is_ascii() || c.is_alphanumeric() || c.is_whitespace() || c.is_control())
}

fn is_inner(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn run(text: &str, admits: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !admits(c)).unwrap_or(text.len())]
}

pub(super) struct Lexer<'s> {
    source: &'s str,
    position: usize,
    column: usize,
    starts_line: bool,
    pub(super) lexemes: Vec<Lexeme>,
    comments: Vec<(&'s str, Span)>,
    /// The names in `LANGUAGE` pragmas.
    pub(super) extensions: Vec<(&'s str, Span)>,
}

/// The text of each `--` comment, as far as the source has no bad token.
pub fn comments(source: &str) -> Vec<(&str, Span)> {
    let mut lexer = Lexer::new(source);
    // A file that is to be refused still has its `expect:` comment read.
    while lexer.read(Dialect::Zoil, &Limits::default()).is_err() && !lexer.rest().is_empty() {
        lexer.advance(run(lexer.rest(), |c| c != '\n').len());
    }
    lexer.comments
}

/// How many tokens the source has, up to the first bad one.
pub fn count_tokens(source: &str) -> usize {
    let mut lexer = Lexer::new(source);
    _ = lexer.read(Dialect::Zoil, &Limits::default());
    lexer.lexemes.iter().filter(|lexeme| lexeme.token != Token::End).count()
}

impl<'s> Lexer<'s> {
    pub(super) fn new(source: &'s str) -> Self {
        let unmarked = source.strip_prefix('\u{feff}').unwrap_or(source);
        let shebang = if unmarked.starts_with("#!") { run(unmarked, |c| c != '\n') } else { "" };
        let position = source.len() - unmarked.len() + shebang.len();
        let (lexemes, comments, extensions) = Default::default();
        Self { source, position, column: 1, starts_line: true, lexemes, comments, extensions }
    }

    fn rest(&self) -> &'s str {
        &self.source[self.position..]
    }

    fn span(&self, bytes: usize) -> Span {
        Span { start: self.position as u32, end: (self.position + bytes) as u32 }
    }

    fn advance(&mut self, bytes: usize) {
        for c in self.rest()[..bytes].chars() {
            self.column = match c {
                '\n' => 1,
                '\t' => self.column.div_ceil(8) * 8 + 1,
                _ => self.column + 1,
            };
        }
        self.position += bytes;
    }

    pub(super) fn read(&mut self, dialect: Dialect, limits: &Limits) -> Checked<()> {
        while let Some(c) = self.rest().chars().next() {
            let (rest, symbol) = (self.rest(), run(self.rest(), is_symbol));
            let bytes = if c.is_whitespace() {
                self.starts_line |= c == '\n';
                c.len_utf8()
            } else if symbol.len() >= 2 && symbol.bytes().all(|b| b == b'-') {
                let line = run(rest, |c| c != '\n');
                self.comments.push((line[symbol.len()..].trim(), self.span(line.trim_end().len())));
                line.len()
            } else if rest.starts_with("{-") {
                self.block_comment()?
            } else {
                let (token, bytes) = self.token(c, dialect, limits)?;
                let starts_line = std::mem::take(&mut self.starts_line);
                let (span, column) = (self.span(bytes), self.column);
                self.lexemes.push(Lexeme { token, span, column, starts_line });
                bytes
            };
            self.advance(bytes);
        }
        let end = self.lexemes.last().map_or(0, |last| last.span.end);
        let span = Span { start: end, end };
        self.lexemes.push(Lexeme { token: Token::End, span, column: 0, starts_line: true });
        Ok(())
    }

    fn block_comment(&mut self) -> Checked<usize> {
        let (rest, mut depth, mut end) = (self.rest(), 1, 2);
        while depth > 0 {
            match &rest.as_bytes()[end..] {
                [b'{', b'-', ..] => (depth, end) = (depth + 1, end + 2),
                [b'-', b'}', ..] => (depth, end) = (depth - 1, end + 2),
                [_, ..] => end += 1,
                [] => return Err(Diagnostic::at(self.span(2), "this comment is never closed")),
            }
        }
        if let Some(pragma) = rest[..end].strip_prefix("{-#").filter(|_| self.lexemes.is_empty()) {
            let mut words = pragma.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty());
            let (span, kind) = (self.span(end), words.next().unwrap_or("").to_uppercase());
            self.extensions.extend(words.filter_map(|word| match kind.as_str() {
                "LANGUAGE" => Some((word, span)),
                "OPTIONS" => Some((word.strip_prefix('X')?, span)),
                _ => None,
            }));
        }
        Ok(end)
    }

    fn token(&self, c: char, dialect: Dialect, limits: &Limits) -> Checked<(Token, usize)> {
        use super::Node::{Con, Var};
        let rest = self.rest();
        let mark = |marks: &[&'static str], text: &str| {
            marks.iter().find(|mark| **mark == text).map(|mark| Token::Mark(mark))
        };
        if let Some(token) = mark(&SPECIAL, &rest[..c.len_utf8()]) {
            return Ok((token, 1));
        }
        let mut qualifier = 0;
        while rest[qualifier..].starts_with(char::is_uppercase)
            && let module = run(&rest[qualifier..], is_inner).len()
            && let Some(name) = rest[qualifier + module..].strip_prefix('.')
            && name.starts_with(|c: char| c.is_alphabetic() || c == '_' || is_symbol(c))
        {
            qualifier += module + 1;
        }
        let name = &rest[qualifier..];
        let whole = |admits: fn(char) -> bool| &rest[..qualifier + run(name, admits).len()];
        match name.chars().next().unwrap_or(c) {
            '0'..='9' => self.number(limits),
            '"' | '\'' => self.quoted(c),
            '#' if dialect == Dialect::Zoil
                && rest[1..].starts_with(|c: char| c.is_ascii_digit()) =>
            {
                let bytes = 1 + run(&rest[1..], |c| c.is_ascii_digit()).len();
                Ok((Token::Atom(Var(rest[..bytes].into())), bytes))
            }
            c if c.is_alphabetic() || c == '_' => {
                let word = whole(is_inner);
                let name = || Token::Atom(if c.is_uppercase() { Con } else { Var }(word.into()));
                Ok((mark(&KEYWORDS, word).unwrap_or_else(name), word.len()))
            }
            c if is_symbol(c) => {
                let symbol = whole(is_symbol);
                if let Some((_, token)) = UNICODE.iter().find(|(sign, _)| *sign == symbol)
                    && self.extensions.iter().any(|&(name, _)| name == "UnicodeSyntax")
                {
                    return Ok((Token::Mark(token), symbol.len()));
                }
                let after = |c| is_inner(c) || "([\"".contains(c);
                let is_prefix = rest[symbol.len()..].starts_with(after)
                    && !self.source[..self.position]
                        .ends_with(|c| is_inner(c) || ")]\"".contains(c));
                let token = mark(&RESERVED, symbol)
                    .or(mark(&["!", "~"], symbol).filter(|_| is_prefix || symbol == "~"));
                Ok((token.unwrap_or_else(|| Token::Symbol(symbol.into())), symbol.len()))
            }
            _ => Err(Diagnostic::at(
                self.span(c.len_utf8()),
                format!("the character `{}` cannot stand here", c.escape_debug()),
            )),
        }
    }

    fn number(&self, limits: &Limits) -> Checked<(Token, usize)> {
        let rest = self.rest();
        let (skip, radix) = match rest.as_bytes() {
            [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (2, 16),
            [b'0', b'o' | b'O', b'0'..=b'7', ..] => (2, 8),
            [b'0', b'b' | b'B', b'0' | b'1', ..] => (2, 2),
            _ => (0, 10),
        };
        let digits = run(&rest[skip..], |c| c.is_digit(radix) || c == '_').trim_end_matches('_');
        let span = self.span(skip + digits.len());
        if let [b'.' | b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            &rest.as_bytes()[skip + digits.len()..]
        {
            return Err(outside(span, "a floating-point number"));
        }
        let bits = (digits.len() as u64 - 1) * u64::from(radix.ilog2());
        match (bits <= limits.number_bits).then(|| BigInt::parse_bytes(digits.as_bytes(), radix)) {
            Some(Some(n)) => Ok((Token::Atom(super::Node::Integer(n.into())), span.range().len())),
            _ => {
                let limit = format!("{} bits", limits.number_bits);
                Err(exceeded(span, "the size of this number", limit, "--max-number-bits"))
            }
        }
    }

    fn quoted(&self, quote: char) -> Checked<(Token, usize)> {
        let (rest, mut codes, mut end) = (self.rest(), Vec::new(), 1);
        loop {
            let c = rest[end..].chars().next().filter(|&c| c != '\n');
            let c = c.ok_or_else(|| Diagnostic::at(self.span(1), "this quote is never closed"))?;
            end += c.len_utf8();
            let gap = if c == '\\' { run(&rest[end..], char::is_whitespace).len() } else { 0 };
            match c {
                _ if c == quote => break,
                '\\' if rest[end..].starts_with('&') => end += 1,
                '\\' if gap > 0 && rest[end + gap..].starts_with('\\') => end += gap + 1,
                '\\' => {
                    let bad = || Diagnostic::at(self.span(end), "this ends in an unknown escape");
                    let (code, bytes) = unescape(&rest[end..]).ok_or_else(bad)?;
                    codes.push(code);
                    end += bytes;
                }
                _ => codes.push(c.into()),
            }
        }
        match (quote, codes.as_slice()) {
            ('"', _) => Ok((Token::Atom(super::Node::Text(codes.into())), end)),
            (_, &[code]) => Ok((Token::Atom(super::Node::Char(code)), end)),
            _ => Err(Diagnostic::at(self.span(end), "single quotes hold exactly one character")
                .hint("write a string between double quotes")),
        }
    }
}
