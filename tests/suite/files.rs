//! Files as people save them or paste them, and output that cannot be written.

use crate::sandbox::Sandbox;

const CLEAN: &str = "// naïve\nresult = if f(2) >= 4 then \"café\" else 'no'\nf(x) = x * x - 0\n";

fn utf16(mark: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("{mark}{CLEAN}").encode_utf16().flat_map(order).collect()
}

#[test]
fn every_ordinary_form_of_a_file_gives_the_same_result() {
    let latin: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    let quoted_1252 = latin.iter().map(|&b| if b == b'\'' { 0x92 } else { b }).collect();
    let variants: [Vec<u8>; 13] = [
        format!("\u{FEFF}{CLEAN}").into(),
        utf16("\u{FEFF}", u16::to_le_bytes),
        utf16("\u{FEFF}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        format!("\u{FEFF}{CLEAN}").chars().flat_map(|c| (c as u32).to_le_bytes()).collect(),
        latin,
        quoted_1252,
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\u{A0}").into(),
        CLEAN.replace("\"café\"", "“café”").replace("'no'", "‘no’").into(),
        CLEAN.replace(" = ", " ≐ ").replace(">=", "≥").replace('*', "×").replace('-', "–").into(),
        format!("{}\u{1A}", CLEAN.replace("'no'", "'no' ﬁ")).into(),
    ];
    for bytes in variants {
        Sandbox::with("my files/A B.FL", bytes)
            .educt("run 'my files/A B.FL'")
            .exits(0)
            .prints("\"café\"");
    }
}

#[test]
fn the_papers_subscripts_and_symbols_work() {
    let nvil = "result ≐ call₀¹·call₁₂(x)\nx ≐ actuals₁₂⁰·actuals₀¹(7)";
    Sandbox::with("p.nvil", nvil).educt("run p.nvil").exits(0).prints("7");
    Sandbox::with("p.de", "result = call₀ call₁ F; F = γγA; A = 7")
        .educt("run p.de")
        .exits(0)
        .prints("7");
}

#[test]
fn an_ambiguous_file_is_named_as_such() {
    let run = |bytes: &[u8]| Sandbox::with("p.fl", bytes).educt("run p.fl");
    run(b"result = \"caf\xE9\"").exits(0).mentions("read as Windows-1252");
    run(b"// caf\xC3\xA9\nresult = \"caf\xE9\"")
        .exits(2)
        .mentions("mixes encodings")
        .mentions("p.fl:2:14");
    run(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0").exits(2).mentions("not a text file");
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_or_a_full_disk_is_no_panic() {
    let sandbox = Sandbox::with("p.fl", "result = f(0)\nf(x) = f(x + 1)");
    for script in [
        "educt generate --count 300 | head -c 1",
        "educt run p.fl --trace 2>&1 | head -n 1",
        "educt paper | true",
    ] {
        assert_eq!(sandbox.shell(script).stderr, "");
    }
    sandbox.shell("educt translate p.fl > /dev/full").exits(2).mentions("No space left");
    sandbox
        .shell("educt fuzz --count 1 --report /dev/full")
        .exits(2)
        .mentions("No space left")
        .mentions("agreed: 1 of 1");
    sandbox.shell("educt run p.fl --fuel 100 2> /dev/full").exits(3);
}

#[test]
fn colour_is_for_terminals_unless_forced_or_forbidden() {
    let is_coloured = |variables: &str| {
        Sandbox::default()
            .shell(&format!("{variables} educt paper map"))
            .exits(0)
            .stdout
            .contains('\x1b')
    };
    assert!(
        !is_coloured("")
            && is_coloured("CLICOLOR_FORCE=1")
            && !is_coloured("CLICOLOR_FORCE=1 NO_COLOR=1")
    );
}

#[test]
fn every_command_has_examples_and_completions() {
    let (sandbox, help) = (Sandbox::default(), Sandbox::default().educt("--help").exits(0).stdout);
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|c| !["", "help"].contains(c))
        .collect();
    assert!(commands.len() > 10, "{help}");
    let completions = sandbox.educt("completions bash").exits(0).stdout;
    for command in commands {
        sandbox.educt(&format!("{command} --help")).exits(0).mentions("Examples:");
        assert!(completions.contains(command));
    }
}
