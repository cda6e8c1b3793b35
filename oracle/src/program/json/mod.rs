//! A program's tree as JSON, which `docs/json.md` describes.

mod haskell;

use super::Program;
use educt_semantics::fl::sorts::{self, Sort};
use educt_semantics::il::{Switch, Type};
use educt_semantics::language::Language;
use educt_semantics::syntax::{Form, Head, Term};
use educt_semantics::value::Value;
use educt_transform::export::spelling::as_read;
use recursive::recursive;
use serde_json::json;
use std::fmt::{Display, Write};

/// It changes only when a field goes or changes its meaning.
const VERSION: u32 = 1;

/// One line. It is written directly, since `serde_json` would recurse once for each level.
pub(super) fn tree(program: &Program) -> String {
    let mut writer = Writer { text: String::new(), typings: typings(program).into_iter() };
    writer.put("{\"format\":\"educt-tree\"").field("version", VERSION);
    writer.field("language", json!(program.language().extension()));
    writer.field("program", "").terms(&as_read(program.syntax()).operands).put("}\n");
    writer.text
}

/// What is inferred of a definition.
#[derive(Default)]
struct Typing {
    /// Only a higher-order language needs one: elsewhere all formals are ground.
    sigma: Option<Type>,
    sort: Option<Sort>,
}

/// One for each definition, in the order of the text.
fn typings(program: &Program) -> Vec<Typing> {
    let is_lifted = program.language() == Language::Iswum;
    let sorts = program.fl().and_then(sorts::infer);
    let Some(il) = program.il() else { return Vec::new() };
    // Lifting puts `result` first, and adds formals after a definition's own.
    let definitions = il.definitions().iter().skip(usize::from(is_lifted));
    let typing = |f: educt_semantics::names::Var| Typing {
        sigma: (!is_lifted).then(|| il.type_of(f).clone()),
        sort: sorts.as_ref().map(|sorts| sorts[f.index()].clone()),
    };
    definitions.map(|definition| typing(definition.f)).collect()
}

struct Writer {
    text: String,
    typings: std::vec::IntoIter<Typing>,
}

impl Writer {
    fn put(&mut self, text: impl Display) -> &mut Self {
        write!(self.text, "{text}").expect("writing to a string cannot fail");
        self
    }

    fn field(&mut self, key: &str, value: impl Display) -> &mut Self {
        self.put(format_args!(",\"{key}\":{value}"))
    }

    fn form(&mut self, name: &str) -> &mut Self {
        self.put(format_args!("{{\"form\":\"{name}\""))
    }

    fn name(&mut self, name: &str) -> &mut Self {
        self.field("name", json!(name))
    }

    fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        self.put('[');
        for (index, item) in items.into_iter().enumerate() {
            write(self.put(if index == 0 { "" } else { "," }), item);
        }
        self.put(']')
    }

    fn terms(&mut self, terms: &[Term]) -> &mut Self {
        self.array(terms, Self::term)
    }

    #[recursive]
    fn term(&mut self, term: &Term) -> &mut Self {
        match &term.form {
            Form::Define(head) => self.form("define").head(head),
            Form::Const(Value::Bool(truth)) => self.form("truth").field("value", truth),
            Form::Const(Value::Str(text)) => self.form("string").field("value", json!(**text)),
            Form::Const(number) => self.form("number").field("value", json!(number.to_string())),
            Form::Name(x) => self.form("name").name(x),
            Form::Op(op) => self.form("op").field("op", json!(variant_name(op))),
            Form::Call(f) => self.form("call").name(f),
            Form::Switch(q) => self.form("switch").switches(q),
            Form::SwitchedCall(callee) => {
                self.form("switched-call").name(&callee.1).switches(&callee.0)
            }
            Form::Case(m) => self.form("case").field("dimension", m),
            Form::Actuals(m) => self.form("actuals").field("dimension", m),
            Form::Gcall { g, label } => self.form("gcall").field("g", g).field("label", label),
            Form::For(i) => self.form("for").name(i),
            Form::Haskell(node) => self.haskell(node),
            // The rest have nothing but their operands.
            form => self.form(&variant_name(form)),
        };
        self.field("operands", "").terms(&term.operands).put('}')
    }

    fn switches(&mut self, q: &[Switch]) -> &mut Self {
        self.field("switches", "").array(q, |writer, switch| {
            let (op, label, dimension) = match switch {
                Switch::Call(label, m) => ("call", label, m),
                Switch::Actuals(label, m) => ("actuals", label, m),
            };
            writer.put(json!({ "op": op, "label": label, "dimension": dimension }))
        })
    }

    fn head(&mut self, head: &Head) -> &mut Self {
        let Typing { sigma, sort } = self.typings.next().unwrap_or_default();
        let arity = head.formals.len();
        let sigma = sigma.unwrap_or_else(|| Type::function(vec![Type::GROUND; arity]));
        self.name(&head.name.text).field("formals", "");
        self.array(&head.formals, |writer, x| writer.put(json!(x.text.as_str())));
        self.field("type", "").sigma(&sigma).field("sort", "");
        match &sort {
            None => self.put("null"),
            Some(Sort::Function(parts)) => self.arrow(&parts[..arity], &parts[parts.len() - 1]),
            Some(ground) => self.sort(ground),
        }
    }

    #[recursive]
    fn sigma(&mut self, sigma: &Type) -> &mut Self {
        if sigma.parameters().is_empty() {
            return self.put("\"ground\"");
        }
        self.put("{\"parameters\":").array(sigma.parameters(), Self::sigma);
        self.field("result", "\"ground\"").put('}')
    }

    fn arrow(&mut self, parameters: &[Sort], result: &Sort) -> &mut Self {
        if parameters.is_empty() {
            return self.sort(result);
        }
        self.put("{\"parameters\":").array(parameters, Self::sort);
        self.field("result", "").sort(result).put('}')
    }

    #[recursive]
    fn sort(&mut self, sort: &Sort) -> &mut Self {
        match sort {
            Sort::Number => self.put("\"number\""),
            Sort::Bool => self.put("\"truth\""),
            Sort::Str => self.put("\"string\""),
            Sort::List => self.put("\"list\""),
            Sort::Function(parts) => self.arrow(&parts[..parts.len() - 1], &parts[parts.len() - 1]),
        }
    }
}

/// `left-section` for `LeftSection(…)`. A test holds each of these names to the manual.
fn variant_name(variant: &impl std::fmt::Debug) -> String {
    let mut name = String::new();
    for c in format!("{variant:?}").chars().take_while(char::is_ascii_alphabetic) {
        name.extend((c.is_ascii_uppercase() && !name.is_empty()).then_some('-'));
        name.push(c.to_ascii_lowercase());
    }
    name
}
