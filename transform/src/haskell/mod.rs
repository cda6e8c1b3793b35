//! FL as one Haskell module, for GHC to witness and for other Haskell compilers to be tested on.
//!
//! A well-sorted program over integers and truth values becomes plain equations with their types.
//! Any other runs over one data type of values, whose definition comes with it.

use educt_semantics::fl::sorts::{self, Sort};
use educt_semantics::fl::{Definition, Expr, Program};
use educt_semantics::il::Type;
use educt_semantics::names::{Names, Var};
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use recursive::recursive;

/// Haskell's type for the integers of a plain module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Integers {
    /// `Integer`, which is always right.
    Unbounded,
    /// `Int`, which is right if every number that the program computes fits.
    Machine,
}

const VALUES: &str = include_str!("Values.hs");

/// A module whose `main` prints the program's value.
pub fn export(program: &Program, integers: Integers) -> String {
    let sorts = sorts::infer(program).filter(|sorts| {
        sorts.iter().all(is_plain_sort) && program.definitions().iter().all(|d| is_plain(&d.body))
    });
    let integer = if integers == Integers::Machine { "Int" } else { "Integer" };
    let mut writer = Writer { program, names: names(program), sorts, integer, text: String::new() };
    writer.module();
    writer.text
}

#[recursive]
fn is_plain_sort(sort: &Sort) -> bool {
    match sort {
        Sort::Number | Sort::Bool => true,
        Sort::Str | Sort::List => false,
        Sort::Function(parts) => parts.iter().all(is_plain_sort),
    }
}

#[recursive]
fn is_plain(e: &Expr) -> bool {
    match e {
        Expr::Var(_) | Expr::Const(Value::Bool(_)) => true,
        Expr::Const(Value::Number(n)) => n.is_integer(),
        Expr::Const(_) | Expr::Op(Op::Divide | Op::List | Op::Cons | Op::Hd | Op::Tl, ..) => false,
        Expr::Op(_, operands, _) | Expr::Call(_, operands) => operands.iter().all(is_plain),
    }
}

/// A suffix keeps a name clear of Haskell's keywords and its Prelude; one with a digit is already.
fn names(program: &Program) -> Names {
    let mut names = Names::default();
    for var in program.signature().names.vars() {
        let name: String = program.name(var).chars().filter(char::is_ascii_alphanumeric).collect();
        let is_numbered = name.len() > 1 && name[1..].bytes().all(|b| b.is_ascii_digit());
        names.fresh(match name.bytes().next() {
            _ if var == program.result() => name,
            Some(b'a'..=b'z') if name.len() == 1 || is_numbered => name,
            Some(b'a'..=b'z') => name + "_",
            _ => format!("v{name}_"),
        });
    }
    names.distinct()
}

struct Writer<'p> {
    program: &'p Program,
    names: Names,
    /// `None` unless the module is plain.
    sorts: Option<Vec<Sort>>,
    integer: &'static str,
    text: String,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn name(&mut self, var: Var) -> &mut Self {
        self.text.push_str(&self.names[var]);
        self
    }

    fn module(&mut self) {
        let main = match self.sorts.as_ref().map(|sorts| &sorts[self.program.result().index()]) {
            Some(Sort::Bool) => "putStrLn (if result then \"true\" else \"false\")",
            Some(_) => "print result",
            None => {
                self.put(VALUES).put("\n");
                "report result"
            }
        };
        self.program.definitions().iter().for_each(|definition| self.definition(definition));
        self.put("main :: IO ()\nmain = ").put(main).put("\n");
    }

    fn definition(&mut self, Definition { f, formals, body }: &Definition) {
        let signature = match &self.sorts {
            Some(sorts) => self.plain_type(&sorts[f.index()]),
            None => general_type(self.program.type_of(*f)),
        };
        let bare = signature
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .unwrap_or(&signature);
        self.name(*f).put(" :: ").put(bare).put("\n").name(*f);
        formals.iter().for_each(|&x| _ = self.put(" ").name(x));
        self.put(" = ").expression(body).put("\n\n");
    }

    #[recursive]
    fn plain_type(&self, sort: &Sort) -> String {
        match sort {
            Sort::Function(parts) => arrow(parts.iter().map(|part| self.plain_type(part))),
            Sort::Bool => "Bool".into(),
            _ => self.integer.into(),
        }
    }

    fn atom(&mut self, e: &Expr) -> &mut Self {
        let is_atom = match e {
            Expr::Var(_) => true,
            Expr::Const(Value::Number(n)) => self.sorts.is_some() && !n.is_negative(),
            Expr::Const(_) => self.sorts.is_some(),
            _ => false,
        };
        if is_atom { self.expression(e) } else { self.put("(").expression(e).put(")") }
    }

    #[recursive]
    fn expression(&mut self, e: &Expr) -> &mut Self {
        let is_plain = self.sorts.is_some();
        match e {
            Expr::Var(x) => self.name(*x),
            Expr::Const(Value::Bool(truth)) if is_plain => {
                self.put(if *truth { "True" } else { "False" })
            }
            Expr::Const(number) if is_plain => self.put(&number.to_string()),
            Expr::Const(value) => self.put(&general_constant(value)),
            Expr::Call(f, arguments) => self.name(*f).arguments(arguments),
            Expr::Op(op, operands, _) if is_plain => self.plain_operation(*op, operands),
            Expr::Op(Op::List, elements, _) => {
                self.put("opList [");
                for (i, element) in elements.iter().enumerate() {
                    self.put(if i == 0 { "" } else { ", " }).expression(element);
                }
                self.put("]")
            }
            Expr::Op(op, operands, _) => self.put(&format!("op{op:?}")).arguments(operands),
        }
    }

    fn arguments(&mut self, arguments: &[Expr]) -> &mut Self {
        arguments.iter().fold(self, |writer, argument| writer.put(" ").atom(argument))
    }

    fn plain_operation(&mut self, op: Op, operands: &[Expr]) -> &mut Self {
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

fn arrow(parts: impl Iterator<Item = String>) -> String {
    format!("({})", parts.collect::<Vec<_>>().join(" -> "))
}

#[recursive]
fn general_type(sigma: &Type) -> String {
    match sigma.parameters() {
        [] => "V".into(),
        parameters => arrow(parameters.iter().map(general_type).chain(["V".into()])),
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
