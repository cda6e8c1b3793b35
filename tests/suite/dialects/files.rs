//! A wrong dialect file.

use educt::Dialect;

#[test]
fn each_mistake_is_reported_at_its_line() {
    const FORMS: &str = "[forms]\nprogram = '{definitions} {result}'";
    let above = [
        ("extention = 'x'", "did you mean `extension`?"),
        ("extension = '../x'", "an extension such as"),
        ("command = 3", "expected a string"),
        ("command = 'x", "not TOML"),
        ("without = ['lazyness']", "did you mean `laziness`?"),
        ("int-bits = 4", "8 or more"),
        ("max-order = -1", "0 or more"),
        ("order = 'any'", "\"written\" or \"uses\""),
        ("precedence = ['add sub']", "`left`, `right`"),
        ("precedence = ['left + -']", "by their keys"),
        ("precedence = ['left add', 'right add']", "listed twice"),
        ("names = 1", "expected a table"),
        ("names.longest = 2", "8 or more"),
        ("names.first = '_'", "an ASCII letter"),
        ("names.rest = 'ab'", "at least ten"),
        ("strings.by-number = '{hex}'", "an escape such as"),
        ("strings.escapes = { '' = 'x' }", "nothing here to escape"),
        ("strings.escapes = { 'n' = '\\n' }", "`\\`, which has no escape"),
        ("outcomes.list = '{elements}'", "a mark at each end"),
        ("outcomes.value = '{value} {value}'", "each placeholder once"),
        ("outcomes.undefined = ['']", "some text"),
        ("outcomes.undefined = 256", "from 0 to 255"),
    ];
    let below = [
        ("ad = '{a} + {b}'", "did you mean `add`?"),
        ("add = '{a} + {c}'", "`{c}` is no placeholder"),
        ("add = '{a} + b'", "leaves out `{b}`"),
        ("add = '{a|,} + {b}'", "takes no separator"),
        ("add = '{a@mul} + {b}'", "`mul` is not a level"),
        ("add = { level = 'atom' }", "expected a `text`"),
        ("call = '{name}({arguments})'", "needs the form `function`"),
        ("value = '{type} {name} = {body}'", "needs the form `number-type`"),
        ("prelude = ''", "belongs above"),
        ("program = ''", "not TOML"),
    ];
    let above = above.map(|(line, why)| (format!("\n{line}\n{FORMS}"), 2, why));
    let below = below.map(|(line, why)| (format!("{FORMS}\n{line}"), 3, why));
    let others = [
        (
            format!("{FORMS}\nstring = '<{{text}}>'\n[strings]\nescapes = {{}}"),
            3,
            "`>`, which has no escape",
        ),
        ("\n[forms]\nadd = '{a} + {b}'".into(), 2, "no `program`"),
    ];
    for (text, line, why) in above.into_iter().chain(below).chain(others) {
        let error = Dialect::parse(&text).unwrap_err();
        assert!(error.to_string().contains(why), "{text}\n{error}");
        assert_eq!(error.position().map(|(line, _)| line), Some(line), "{text}\n{error}");
    }
    assert!(Dialect::parse(&format!("a = {}", "[".repeat(100_000))).is_err());
}

#[test]
fn each_shipped_dialect_is_sound() {
    for name in Dialect::names() {
        assert!(Dialect::named(name).unwrap().command().is_some());
    }
    assert_eq!(Dialect::named("pyhton").unwrap_err().hint(), Some("did you mean `python`?"));
}

#[test]
fn a_dialect_states_its_bounds() {
    let bounds = "int-bits = 16\nmax-order = 2\nmax-nodes = 50\nmax-arity = 3\nmax-depth = 9";
    let profile = Dialect::parse(&format!("{bounds}{}", super::FL)).unwrap().profile();
    let whole = Dialect::parse(super::FL).unwrap().profile();
    assert_eq!(profile, whole.int_bits(16).max_order(2).max_nodes(50).max_arity(3).max_depth(9));
}
