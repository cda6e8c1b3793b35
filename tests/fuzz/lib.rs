//! The properties that the libFuzzer targets check.

use educt::{Campaign, Language, Program, Target};

/// No two evaluators disagree on `program`.
pub fn cross_check(program: &Program) {
    if let Some(finding) = Campaign::new(program.language()).check(program) {
        panic!("\n{finding}");
    }
}

/// Any text is refused with a short message, or is a program. A program prints as text that parses
/// to the same, translates to text that parses, and passes the cross-check.
pub fn parse(text: &str, language: Language) {
    let program = match Program::parse(text, language) {
        Ok(program) => program,
        Err(refusal) => return assert!(refusal.to_string().len() < 8000),
    };
    let printed = program.to_string();
    assert_eq!(Program::parse(&printed, language).unwrap().to_string(), printed);
    for target in [Target::Nvil, Target::De, Target::Cid, Target::Fl, Target::Haskell, Target::Prolog] {
        if let (Ok(text), Some(language)) = (program.translate(target), target.language()) {
            Program::parse(&text, language).unwrap();
        }
    }
    cross_check(&program);
}
