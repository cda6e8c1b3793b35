//! Equations as Haskell text. Their names are Haskell's already.

use educt_semantics::fl::sorts::Sort;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;

const VALUES: &str = include_str!("Values.hs");

/// Past this depth lines start no further right, which keeps the text linear in the program.
const DEEPEST_INDENT: usize = 32;

/// A module that prints `result`. `signatures` has the type of each definition, local ones included,
/// in the order of the source. `plain` is the sort of `result` if the module is plain.
pub(super) fn module(
    equations: &[Term],
    signatures: impl Iterator<Item = String>,
    plain: Option<&Sort>,
) -> String {
    let all = equations.iter().flat_map(Term::subterms).filter(|t| t.as_definition().is_some());
    let signatures = all.map(std::ptr::from_ref).zip(signatures).collect();
    let mut writer =
        Writer { signatures, is_plain: plain.is_some(), depth: 0, text: String::new() };
    let main = match plain {
        Some(Sort::Bool) => "putStrLn (if result then \"true\" else \"false\")",
        Some(_) => "print result",
        None => {
            writer.put(VALUES).put("\n");
            "report result"
        }
    };
    equations.iter().for_each(|equation| _ = writer.definition(equation, "").put("\n\n"));
    writer.put("main :: IO ()\nmain = ").put(main).put("\n");
    writer.text
}

struct Writer {
    /// By the address of the definition.
    signatures: FxHashMap<*const Term, String>,
    is_plain: bool,
    /// How many clauses are open.
    depth: usize,
    text: String,
}

impl Writer {
    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn newline(&mut self) -> &mut Self {
        let margin = "  ".repeat(self.depth.min(DEEPEST_INDENT));
        self.put("\n").put(&margin)
    }

    /// A signature and an equation, each closed by `end`.
    #[recursive]
    fn definition(&mut self, definition: &Term, end: &str) -> &mut Self {
        let Some((head, body)) = definition.as_definition() else { return self };
        let signature = self.signatures.remove(&std::ptr::from_ref(definition)).unwrap_or_default();
        let bare = signature.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        self.put(&head.name.text).put(" :: ").put(bare.unwrap_or(&signature)).put(end);
        self.newline().put(&head.name.text);
        head.formals.iter().for_each(|x| _ = self.put(" ").put(&x.text));
        match (&body.form, body.operands.as_slice()) {
            (Form::Where, [subject, locals @ ..]) => {
                self.put(" = ").expression(subject).put(" where ").clause(locals).put(end)
            }
            _ => self.put(" = ").expression(body).put(end),
        }
    }

    /// Braces turn Haskell's layout rule off, so the margins mean nothing.
    fn clause(&mut self, definitions: &[Term]) -> &mut Self {
        self.depth += 1;
        self.put("{");
        definitions.iter().for_each(|definition| _ = self.newline().definition(definition, ";"));
        self.depth -= 1;
        self.put(" }")
    }

    fn atom(&mut self, e: &Term) -> &mut Self {
        let is_atom = match &e.form {
            Form::Name(_) => true,
            Form::Const(Value::Number(n)) => self.is_plain && !n.is_negative(),
            Form::Const(_) => self.is_plain,
            _ => false,
        };
        if is_atom { self.expression(e) } else { self.put("(").expression(e).put(")") }
    }

    #[recursive]
    fn expression(&mut self, e: &Term) -> &mut Self {
        match (&e.form, e.operands.as_slice()) {
            (Form::Const(Value::Bool(truth)), _) if self.is_plain => {
                self.put(if *truth { "True" } else { "False" })
            }
            (Form::Const(number), _) if self.is_plain => self.put(&number.to_string()),
            (Form::Const(value), _) => self.put(&general_constant(value)),
            (Form::Name(f) | Form::Call(f), arguments) => self.put(f).arguments(arguments),
            (Form::Op(op), operands) if self.is_plain => self.plain_operation(*op, operands),
            (Form::Op(Op::List), elements) => {
                self.put("opList [");
                for (i, element) in elements.iter().enumerate() {
                    self.put(if i == 0 { "" } else { ", " }).expression(element);
                }
                self.put("]")
            }
            (Form::Op(op), operands) => self.put(&format!("op{op:?}")).arguments(operands),
            (Form::Where, [subject, locals @ ..]) => {
                self.put("let ").clause(locals).put(" in ").expression(subject)
            }
            _ => unreachable!("the program is one of FL or Iswum"),
        }
    }

    fn arguments(&mut self, arguments: &[Term]) -> &mut Self {
        arguments.iter().fold(self, |writer, argument| writer.put(" ").atom(argument))
    }

    fn plain_operation(&mut self, op: Op, operands: &[Term]) -> &mut Self {
        let infix = match op {
            Op::Or => "||",
            Op::And => "&&",
            Op::Ne => "/=",
            Op::Div => "`div`",
            Op::Mod => "`mod`",
            _ => op.symbol(),
        };
        match (op, operands) {
            (Op::If, [a, b, c]) => {
                self.put("if ").atom(a).put(" then ").atom(b).put(" else ").atom(c)
            }
            (Op::Neg, [a]) => self.put("0 - ").atom(a),
            (_, [a, b]) => self.atom(a).put(" ").put(infix).put(" ").atom(b),
            _ => self.put(infix).arguments(operands),
        }
    }
}

#[recursive]
fn general_constant(value: &Value) -> String {
    match value {
        Value::Number(n) => format!("N ({n})"),
        Value::Bool(truth) => format!("B {}", if *truth { "True" } else { "False" }),
        Value::Str(text) => {
            let escape = |c: char| match c {
                ' ' | 'a'..='z' | 'A'..='Z' | '0'..='9' => c.to_string(),
                _ => format!("\\{}\\&", c as u32),
            };
            format!("S \"{}\"", text.chars().map(escape).collect::<String>())
        }
        Value::List(list) => {
            format!("L [{}]", list.iter().map(general_constant).collect::<Vec<_>>().join(", "))
        }
        _ => "stuck".into(),
    }
}
