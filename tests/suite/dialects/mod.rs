//! Dialects and the other exports. The subject here is educt itself, through a dialect that writes
//! FL or Iswum; `.ci/dialects` runs the shipped dialects under their real implementations.

mod commands;
mod files;
mod json;
mod outcomes;
mod text;

use educt::{Dialect, Language, Program, Spelling};

/// FL, with a second spelling for some forms.
const FL: &str = r#"
extension = "fl"
command = "educt run {} --fuel 1M"
comment = "// {text}"
reserved = "eq ne lt le gt ge fi"
precedence = [
    "right where", "open if", "left or", "left and", "right not", "none eq ne lt le gt ge",
    "right cons", "left add sub", "left mul divide div mod", "right neg",
]
gaps = ["\n  "]

[forms]
program = "{definitions}"
function = "{name}({formals}) = {body};"
value = "{name} = {body};"
call = "{name}({arguments})"
string = ['"{text}"', "'{text}'"]
if = "if {a@any} then {b@any} else {c}"
or = "{a} or {b}"
and = "{a} and {b}"
not = "not {a}"
eq = ["{a} == {b}", "{a} eq {b}"]
ne = "{a} != {b}"
lt = "{a} < {b}"
le = "{a} <= {b}"
gt = "{a} > {b}"
ge = "{a} >= {b}"
add = "{a} + {b}"
sub = "{a} - {b}"
mul = "{a} * {b}"
divide = "{a} / {b}"
div = "{a} div {b}"
mod = "{a} mod {b}"
neg = "-{a}"
list = "[{elements}]"
cons = "{a} : {b}"
hd = "hd({a})"
tl = "tl({a})"
"#;

fn iswum() -> Dialect {
    let program = r#"program = "{result} where\n  {definitions}\nend"
where = "({body@any} where\n  {definitions}\nend)""#;
    Dialect::parse(&FL.replace("program = \"{definitions}\"", program)).unwrap()
}

fn fl(text: &str) -> Program {
    Program::parse(text, Language::Fl).unwrap()
}

fn plain(dialect: &Dialect, program: &Program) -> String {
    dialect.write(program, Spelling::Plain).unwrap()
}
