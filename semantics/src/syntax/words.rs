//! Which words are keywords, in which language.

use crate::language::Language;
use crate::syntax::Label;

/// A word that is not a name in `language`.
pub(super) fn is_keyword(word: &str, language: Language) -> bool {
    let shared = matches!(word, "if" | "then" | "else" | "fi" | "true" | "false" | "hd" | "tl")
        || matches!(word, "and" | "or" | "not" | "div" | "mod")
        || matches!(word, "eq" | "ne" | "lt" | "le" | "gt" | "ge");
    shared
        || match language {
            // Their lexer is another, which knows its own.
            Language::Haskell | Language::Zoil => return false,
            Language::Fl => false,
            Language::Il | Language::Nvil => {
                matches!(word, "case" | "actuals")
                    || matches!(labelled(word), Some(("call" | "actuals", _)))
            }
            Language::Iswum => matches!(word, "where" | "end"),
            Language::De => matches!(word, "gamma" | "act") || gcall(word).is_some(),
            Language::Cid => {
                matches!(word, "def" | "in" | "array" | "for" | "from" | "to" | "do" | "od")
            }
        }
}

/// Whether `word` is a keyword in any language, so that a translation cannot keep it as a name.
pub fn is_reserved(word: &str) -> bool {
    Language::ALL.iter().any(|&language| is_keyword(word, language))
}

/// Splits `call_3` into `call` and 3. The label is `None` if it is too large.
pub(super) fn labelled(word: &str) -> Option<(&str, Option<Label>)> {
    let (stem, digits) = word.rsplit_once('_')?;
    let numeric = !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
    numeric.then(|| (stem, digits.parse().ok()))
}

/// Reads `ggcall_3` as two `g`s and the label 3.
pub(super) fn gcall(word: &str) -> Option<(u32, Option<Label>)> {
    let (stem, label) = labelled(word)?;
    let gs = stem.strip_suffix("call")?;
    gs.bytes().all(|b| b == b'g').then_some((gs.len() as u32, label))
}
