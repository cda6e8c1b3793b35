//! What stays the same when one failure shows on different programs.

use super::verdict::Run;
use crate::Failure;
use crate::generate::mix;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::is_reserved;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A failure's signal or status, and its message without addresses, paths, numbers and generated
/// names. For a wrong value it is the kinds of the two outcomes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Signature(pub(super) String);

/// Stands between a command's status and its message.
const JOINT: &str = "; ";

impl Signature {
    pub(super) fn of(run: &Run, expected: Option<&Outcome>) -> Self {
        match (&run.answer, expected) {
            (Ok(found), Some(wanted)) => Self(format!("{} for {}", noun(found), noun(wanted))),
            (Ok(found), None) => Self(noun(found).into()),
            (Err(failure), _) => Self::of_failure(failure),
        }
    }

    pub(super) fn of_failure(failure: &Failure) -> Self {
        match failure {
            Failure::Crash(how) | Failure::Panic(how) => Self::of_crash(how),
            // Most of a garbled outcome is the value, which changes with the program.
            Failure::Unreadable(what) => {
                let what = what.trim_start_matches('`');
                Self(what.chars().take_while(|c| c.is_alphabetic()).collect())
            }
            _ => Self::default(),
        }
    }

    /// `how` may start with a command's status, and only its first line counts.
    pub(super) fn of_crash(how: &str) -> Self {
        let how = crate::message::escape::line(how.lines().next().unwrap_or_default());
        let (status, message) = split_status(&how);
        // The shell's own words for a signal say no more than the number.
        let is_echo = |m: &str| {
            [
                "Segmentation fault",
                "Aborted",
                "Killed",
                "Bus error",
                "Illegal instruction",
                "Floating point exception",
            ]
            .contains(&m.trim_end_matches(" (core dumped)"))
        };
        let message = if is_echo(message) { String::new() } else { normalised(message) };
        Self(format!("{status}{JOINT}{message}").trim_end_matches(JOINT).into())
    }

    pub(super) fn status(&self) -> &str {
        self.0.split(JOINT).next().unwrap_or_default()
    }

    /// The words that a message keeps even if it quotes the program.
    fn words(&self) -> Vec<String> {
        const MOST: usize = 8;
        let message = unquoted(self.0.split_once(JOINT).unwrap_or_default().1);
        let is_word = |word: &&str| word.len() > 1 && !is_reserved(word) && *word != "result";
        let words = message.split(|c: char| !c.is_alphabetic()).filter(is_word);
        words.take(MOST).map(Into::into).collect()
    }

    /// Equal for failures that are the same but for what they quote of the program.
    pub(super) fn digest(&self) -> u64 {
        let text = [self.status(), &self.words().join(" ")].join(JOINT);
        text.bytes().fold(0, |state, byte| mix(state ^ u64::from(byte)))
    }

    /// Whether the two are the same to the letter, in a message that says enough to tell one fault from another.
    pub(super) fn identifies(&self, other: &Self) -> bool {
        self == other && !self.words().is_empty()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn noun(outcome: &Outcome) -> &'static str {
    match outcome {
        Outcome::Value(_) => "a value",
        Outcome::Undefined(_) => "undefined",
        Outcome::Error(_) => "error",
        _ => "a lower bound",
    }
}

/// Splits what an exit status displays as from the message after it. A signal is the same whether or
/// not a shell stood between.
fn split_status(how: &str) -> (String, &str) {
    let parsed = ["exit status: ", "exit code: ", "signal: "].into_iter().find_map(|prefix| {
        let rest = how.strip_prefix(prefix)?;
        let (status, message) = rest.split_once(": ").unwrap_or((rest, ""));
        let number: i64 = status.split(' ').next()?.parse().ok()?;
        Some(match (prefix, number) {
            ("signal: ", _) => (format!("signal {number}"), message),
            (_, 129..=192) => (format!("signal {}", number - 128), message),
            _ => (format!("status {number}"), message),
        })
    });
    parsed.unwrap_or(("failure".into(), how))
}

/// `message` with `_` for each path, address, number and name of one letter.
fn normalised(message: &str) -> String {
    let token = |token: &str| {
        let is_path =
            token.len() > 2 && (token.contains(['/', '\\']) || token.contains("program."));
        if is_path {
            return "_".to_owned();
        }
        let pieces = token.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
        let piece = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_');
            let varies = word.len() == 1 || word.contains(|c: char| c.is_ascii_digit());
            if varies { format!("_{}", &piece[word.len()..]) } else { piece.to_owned() }
        };
        pieces.map(piece).collect::<String>().replace("-_", "_")
    };
    message.split_whitespace().map(token).collect::<Vec<_>>().join(" ")
}

/// `message` without what it has in quotes or brackets.
fn unquoted(message: &str) -> String {
    let (mut kept, mut closers, mut previous) = (String::new(), Vec::new(), ' ');
    for c in message.chars() {
        match c {
            _ if closers.last() == Some(&c) => _ = closers.pop(),
            '(' => closers.push(')'),
            '[' => closers.push(']'),
            '{' => closers.push('}'),
            '‘' => closers.push('’'),
            '\'' if previous.is_alphabetic() => {}
            '"' | '`' | '\'' => closers.push(c),
            _ if closers.is_empty() => kept.push(c),
            _ => {}
        }
        previous = c;
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::Signature;

    #[test]
    fn a_signature_ignores_what_changes_with_the_program_and_nothing_else() {
        let same = |a, b| Signature::of_crash(a).digest() == Signature::of_crash(b).digest();
        assert!(same("signal: 11 (SIGSEGV) (core dumped)", "exit status: 139: Segmentation fault"));
        assert!(same(
            "exit status: 1: /tmp/a/program.fl:3: bad x12 at 0x7ffe, in `f(1) mod 2`\nmore",
            "exit status: 1: /tmp/bb/program.fl:40: bad y at 0xab, in `hd([])`\nother",
        ));
        assert!(same("can't compile if x then 1 else 2", "can't compile -3 mod y"));
        assert!(!same("exit status: 1", "exit status: 2"));
        assert!(!same("exit status: 139", "exit status: 134"));
        assert!(!same("exit status: 1: not supported", "exit status: 1: out of registers"));
    }
}
