//! The part of a command's standard error that says why it failed.

use educt_semantics::diagnostic::abridge;

/// `: ` and the line that is likeliest to name the cause, and on a second line the end of all the rest.
pub(super) fn complaint(stderr: &[u8]) -> String {
    const LONGEST: usize = 160;
    let text = String::from_utf8_lossy(stderr);
    let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let names_a_failure = |line: &&str| {
        let words =
            ["error", "exception", "panic", "fatal", "assert", "abort", "fault", "overflow"];
        // An indented line is a stack frame or a quotation of the source.
        !line.starts_with([' ', '\t'])
            && words.iter().any(|word| line.to_lowercase().contains(word))
    };
    let is_flush = |line: &&str| !line.starts_with([' ', '\t']);
    let first = lines.iter().position(names_a_failure).or(lines.iter().rposition(is_flush));
    let Some(first) = first.or(lines.len().checked_sub(1)) else { return String::new() };
    // Some compilers put the place on one line and the message on the next.
    let end = lines.len().min(first + if lines[first].trim_end().ends_with(':') { 2 } else { 1 });
    let joined = |lines: &[&str]| lines.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
    let (cause, rest) =
        (joined(&lines[first..end]), joined(&[&lines[..first], &lines[end..]].concat()));
    let cause = abridge(&cause, LONGEST);
    match rest.ceil_char_boundary(rest.len().saturating_sub(LONGEST / 2)) {
        _ if rest.is_empty() => format!(": {cause}"),
        0 => format!(": {cause}\n{rest}"),
        start => format!(": {cause}\n… {}", &rest[start..]),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_cause_comes_first_wherever_it_is_printed() {
        let cause =
            |text: &str| super::complaint(text.as_bytes()).lines().next().unwrap().to_owned();
        assert_eq!(cause("Traceback:\n  raise KeyError(x)\nKeyError: 3\n"), ": KeyError: 3");
        assert_eq!(
            cause("thread panicked at a.rs:1:\nno slot\nnote: more"),
            ": thread panicked at a.rs:1: no slot"
        );
        assert_eq!(cause("compiling\nno such operator\n  x mod 2\n"), ": no such operator");
    }
}
