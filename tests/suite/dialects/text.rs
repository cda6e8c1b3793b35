//! What a dialect writes.

use super::{FL, fl, iswum, plain};
use educt::syntax::{Form, Term};
use educt::{Budget, Dialect, Feature, Language, Meter, Profile, Program, Spelling, Value};

fn meaning(program: &Program) -> String {
    program.meaning(&Meter::new(Budget::default().with_fuel(20_000))).to_string()
}

fn small(language: Language, count: u64) -> impl Iterator<Item = Program> {
    let all = (0..count).map(move |i| Program::generate(language, &Profile::default(), 1, i));
    all.filter(|program| program.size() < 300)
}

/// The expression that `result` is in a shipped dialect, which it writes on one line.
fn result_in(name: &str, expression: &str) -> String {
    let program = fl(&format!("result = {expression}\nf(x, y) = x\na = 1\nb = 2\np = true"));
    let text = plain(&Dialect::named(name).unwrap(), &program);
    let (_, rest) = text.split_once("result =").or(text.split_once("define result")).unwrap();
    rest.lines().next().unwrap().trim().trim_end_matches(';').into()
}

#[test]
fn each_spelling_means_what_the_program_means() {
    let own = Dialect::parse(FL).unwrap();
    let mut varied = 0;
    for (dialect, from, to) in [
        (&own, Language::Fl, Language::Fl),
        (&iswum(), Language::Iswum, Language::Iswum),
        // With no form for a clause it is lambda-lifted.
        (&own, Language::Iswum, Language::Fl),
    ] {
        for program in small(from, 80) {
            let texts =
                [Spelling::Plain, Spelling::Varied].map(|s| dialect.write(&program, s).unwrap());
            varied += usize::from(texts[0] != texts[1]);
            for text in texts {
                let both = [meaning(&Program::parse(&text, to).unwrap()), meaning(&program)];
                assert!(
                    both[0] == both[1] || both.contains(&"unknown".into()),
                    "{program}\n{text}"
                );
            }
        }
    }
    assert!(varied > 100, "only {varied} were varied");
}

#[test]
fn no_bracket_of_the_plain_spelling_can_go() {
    let (own, mut tried) = (Dialect::parse(FL).unwrap(), 0);
    let profile = Profile::default().without(Feature::Strings);
    let programs = (0..60).map(|i| Program::generate(Language::Fl, &profile, 2, i));
    for text in programs.filter(|p| p.size() < 150).map(|program| plain(&own, &program)) {
        let (whole, mut open) = (fl(&text), Vec::new());
        for (at, c) in text.char_indices() {
            open.extend((c == '(').then_some(at));
            let Some(start) = open.pop_if(|_| c == ')') else { continue };
            let inside = &text[start + 1..at];
            // FL lets `not` follow any operator, which a table of levels cannot say.
            if text[..start].ends_with(char::is_alphanumeric) || inside.starts_with("not ") {
                continue;
            }
            let without = format!("{} {inside} {}", &text[..start], &text[at + 1..]);
            let same =
                Program::parse(&without, Language::Fl).is_ok_and(|p| p.syntax() == whole.syntax());
            assert!(!same, "({inside}) needs no brackets in\n{text}");
            tried += 1;
        }
    }
    assert!(tried > 50, "only {tried} brackets");
}

#[test]
fn a_saved_program_is_spelt_as_it_was() {
    let own = Dialect::parse(FL).unwrap();
    for program in small(Language::Fl, 150) {
        let [first, again] =
            [&program, &fl(&program.to_string())].map(|p| own.write(p, Spelling::Varied));
        assert_eq!(first, again);
    }
}

#[test]
fn each_language_gets_its_own_brackets() {
    for (name, expression, expected) in [
        ("python", "(a - b) - (a - b) * -(-1)", "a - b - (a - b) * - -1"),
        ("python", "(a < b) == (not p)", "(a < b) == (not p)"),
        (
            "python",
            "if (if p then p else p) then 1 else if p then 2 else 3",
            "1 if (p if p else p) else 2 if p else 3",
        ),
        ("nix", "f(-1, f(a, b)) + f(a, b) * -2", "f (-1) (f a b) + f a b * -2"),
        ("nix", "((a < b) == (not p)) or p and p", "a < b == !p || p && p"),
        ("nix", "1 + if p then 2 else 3", "1 + (if p then 2 else 3)"),
        ("jsonnet", "1 + if p then 2 else 3", "1 + if p then 2 else 3"),
        ("jsonnet", "1 * (if p then 2 else 3) + 4", "1 * (if p then 2 else 3) + 4"),
        ("jsonnet", "(a * b) div (a * b)", "std.floor(a * b / (a * b))"),
        ("scheme", "f(-1, [a + b])", "(f_1 -1 (list (+ a b))))"),
    ] {
        assert_eq!(result_in(name, expression), expected, "in {name}");
    }
}

#[test]
fn names_and_strings_stay_text() {
    let names = [
        "{a}", "{body}", "if", "where", "hd", "a b", "a_b", "ab", "é", "", "1", "V", "v",
        "result_1", "x\n",
    ];
    let texts =
        ["{a} {text} {brace}", "\"; x = '", "\\", "${x}", "\\\"\n", "// é", "{definitions}"];
    let value = |i: usize| Term::constant(Value::from(texts[i % texts.len()]));
    let uses = names.iter().map(|&name| Term::name(name)).collect::<Vec<_>>();
    let mut definitions = vec![Term::define("result", [], Term::op(educt::syntax::Op::List, uses))];
    definitions.extend(names.iter().enumerate().map(|(i, &name)| Term::define(name, [], value(i))));
    let program =
        Program::from_syntax(Term::new(Form::Program, definitions), Language::Fl).unwrap();
    let short =
        format!("{FL}\n[names]\nrest = 'a-z'\nlongest = 8\nignore-case = true\nprefix = 'h'");
    for dialect in [FL, &short].map(|text| Dialect::parse(text).unwrap()) {
        for spelling in [Spelling::Plain, Spelling::Varied] {
            assert_eq!(
                meaning(&fl(&dialect.write(&program, spelling).unwrap())),
                meaning(&program)
            );
        }
    }
    assert_eq!(result_in("nix", "'${x} \"'"), r#""\${x} \"""#);
    assert_eq!(result_in("scheme", "'\u{1b}\u{2028}'"), r#""\x1b;\x2028;")"#);
    let nix = Dialect::named("nix").unwrap();
    assert!(
        nix.write(&fl("result = '\0'"), Spelling::Plain)
            .unwrap_err()
            .message()
            .contains("no escape")
    );
    let captured = plain(&nix, &fl("result = whole(1)\nwhole(builtins) = [builtins]"));
    assert!(captured.contains("whole_1 = builtins_2: whole [ builtins_2 ];"), "{captured}");
}

#[test]
fn a_strict_language_gets_each_value_after_what_it_needs() {
    let python = Dialect::named("python").unwrap();
    let text = plain(&python, &fl("result = a\na = f(1)\nf(x) = x + b\nb = 2"));
    assert!(text.contains("b = 2\ndef f(x):\n    return x + b\na = f(1)\nresult = a\n"), "{text}");
    let circular = fl("result = a\na = f(0)\nf(x) = if x == 0 then 1 else a");
    assert!(
        python
            .write(&circular, Spelling::Plain)
            .unwrap_err()
            .message()
            .contains("`a` mentions itself")
    );
    let written = |text| plain(&python, &Program::parse(text, Language::Iswum).unwrap());
    let nested = written("f(1) where f(x) = g(2) where g(y) = z where z = x + y end end end");
    assert!(nested.contains(
        "def f(x):\n    def g(y):\n        z = x + y\n        return z\n    return g(2)"
    ));
    // Computed on entry, `y` would recurse for ever.
    let lifted = written("f(1) where f(x) = (if x == 0 then 0 else y) where y = f(x - 1) end end");
    assert!(lifted.contains("\ndef y("), "{lifted}");
}

#[test]
fn a_typed_language_gets_types_and_declarations() {
    let c = r#"[forms]
        program = "{declarations}\n{definitions}\nint main() { show_{type}({result}); }"
        declare-function = "{type} {name}({types});"
        function = "{type} {name}({formals}) { return {body}; }"
        formal = "{type} {name}"
        call = "{name}({arguments})"
        lt = "{a} < {b}"
        number-type = "long"
        truth-type = "bool"
        function-type = "typeof({type}({types}))*""#;
    let dialect = Dialect::parse(c).unwrap();
    assert_eq!(
        plain(&dialect, &fl("result = at(small)\nat(h) = h(1)\nsmall(x) = x < 2")),
        "bool at(typeof(bool(long))*);\nbool small(long);\n\
         bool at(typeof(bool(long))* h) { return h(1); }\nbool small(long x) { return x < 2; }\n\
         int main() { show_bool(at(small)); }\n"
    );
    // Whatever has no template is left out of the programs.
    for index in 0..40 {
        let program = Program::generate(Language::Fl, &dialect.profile(), 1, index);
        assert!(dialect.write(&program, Spelling::Varied).is_ok(), "{program}");
    }
}

#[test]
fn depth_neither_overflows_the_stack_nor_fills_the_memory() {
    let deep = fl(&format!("result = {}1{}", "1 - (".repeat(20_000), ")".repeat(20_000)));
    assert!(plain(&Dialect::parse(FL).unwrap(), &deep).len() > 100_000);
    let doubling =
        FL.replace("\"{a} - {b}\"", &format!("\"{}{{a}} - {{b}} + 0 * {{b}}\"", " ".repeat(9999)));
    let refusal = Dialect::parse(&doubling).unwrap().write(&deep, Spelling::Plain).unwrap_err();
    assert!(refusal.message().contains("over 32 MiB"));
}
