//! From Id Nouveau's surface forms to Figure 1, as §3 sketches.
//!
//! The core has definitions only at the top of a body, where they always run. So a branch that
//! needs some, to name the elements of an array or the arguments of a call, becomes a function.

mod loops;
mod scope;

use super::check::Signatures;
use super::{Body, Expr, Func, Function, Kind, Program};
use crate::diagnostic::{Checked, Diagnostic, Origin};
use crate::language::Language;
use crate::limits::{Limits, exceeded};
use crate::names::{Name, Names, Var};
use crate::op::Op;
use crate::syntax::{Form, Head, Term};
use crate::value::Value;
use loops::Sharing;
use recursive::recursive;
use scope::Scope;
use smol_str::format_smolstr;

pub(super) struct Desugarer<'s, 't> {
    signatures: &'s Signatures<'t>,
    functions: Vec<Function>,
    /// The `def` being desugared, after which its loops and branches are named.
    owner: &'t str,
    /// How many variables are passed to branches and loops so far.
    passed: usize,
    limits: &'s Limits,
}

/// A passed variable is named in the caller and the callee, and takes the room of this many nodes.
const NODES_PER_VARIABLE: usize = 16;

impl<'s, 't> Desugarer<'s, 't> {
    pub fn program(
        signatures: &'s Signatures<'t>,
        definitions: &[(&'t Head, &'t Term)],
        main: &'t Term,
        limits: &'s Limits,
    ) -> Checked<Program> {
        let functions = vec![Function::default(); definitions.len()];
        let mut this = Self { signatures, functions, owner: "", passed: 0, limits };
        for (i, (head, body)) in definitions.iter().enumerate() {
            this.owner = &head.name.text;
            let formals: Vec<_> = head.formals.iter().map(|x| &x.text).collect();
            let body = this.body(Self::entry(&formals, Origin(head.name.span)), body)?;
            this.functions[i] = Function { name: head.name.text.clone(), body };
        }
        this.owner = "main";
        let main = this.body(Scope::default(), main)?;
        let mut names = Names::default();
        this.functions.iter().for_each(|function| _ = names.fresh(function.name.clone()));
        let names = names.distinct();
        for (function, f) in this.functions.iter_mut().zip(names.vars()).skip(definitions.len()) {
            function.name = names[f].clone();
        }
        Ok(Program { functions: this.functions, main })
    }

    fn entry(formals: &[&'t Name], origin: Origin) -> Scope<'t> {
        if let [formal] = formals {
            return Scope::with_formal(formal);
        }
        let mut scope = Scope::of_function();
        let formals: Vec<_> = formals.iter().map(|x| scope.variable(x)).collect();
        scope.receive(&formals, origin);
        scope
    }

    /// Makes room for a function that the source does not define.
    fn declare(&mut self, role: &str) -> Func {
        let name = format_smolstr!("{}_{role}", self.owner);
        self.functions.push(Function { name, body: Body::default() });
        Func(self.functions.len() as u32 - 1)
    }

    /// Each branch or loop passes on the variables of all those inside it, which can take quadratic space.
    fn pass(&mut self, variables: usize, Origin(span): Origin) -> Checked<()> {
        self.passed += variables;
        let most = self.limits.translation_size / NODES_PER_VARIABLE;
        if self.passed <= most {
            return Ok(());
        }
        let what = "the number of variables that core Cid passes to nested branches and loops";
        Err(exceeded(span, what, most, "--max-translation-size"))
    }

    fn body(&mut self, mut scope: Scope<'t>, body: &'t Term) -> Checked<Body> {
        let result = match (&body.form, body.operands.as_slice()) {
            (Form::Block, parts @ [statements @ .., result]) => {
                let sharing = Sharing::new(parts, || scope.mentioned());
                self.statements(&mut scope, statements, &sharing)?;
                result
            }
            _ => body,
        };
        let result = self.expression(&mut scope, result)?;
        Ok(scope.finish(result))
    }

    #[recursive]
    fn statements(
        &mut self,
        scope: &mut Scope<'t>,
        statements: &'t [Term],
        sharing: &Sharing<'t>,
    ) -> Checked<()> {
        for statement in statements {
            let e = match (&statement.form, statement.operands.as_slice()) {
                (Form::Equation, [left, right])
                    if matches!(left.form, Form::Name(_) | Form::Select) =>
                {
                    let left = self.expression(scope, left)?;
                    let x = scope.identify(left);
                    let right = self.expression(scope, right)?;
                    scope.define(x, right, Origin(statement.span));
                    continue;
                }
                (Form::For(index), [from, to, body @ ..]) => {
                    let bounds = [self.expression(scope, from)?, self.expression(scope, to)?];
                    self.for_loop(scope, index, bounds, body, sharing, Origin(statement.span))?
                }
                (Form::Call(_), _) => self.expression(scope, statement)?,
                _ => return Err(not_a_statement(statement)),
            };
            scope.identify(e);
        }
        Ok(())
    }

    #[recursive]
    fn expression(&mut self, scope: &mut Scope<'t>, term: &'t Term) -> Checked<Expr> {
        let origin = Origin(term.span);
        let constant = |c: Value| Expr { kind: Kind::Const(c), origin };
        let cond = |all: [Expr; 3]| Kind::Cond(all.into());
        let kind = match (&term.form, term.operands.as_slice()) {
            (Form::Const(Value::List(_)) | Form::Op(Op::Cons | Op::Hd | Op::Tl), _) => {
                return Err(Diagnostic::at(term.span, "Cid has arrays, not lists")
                    .hint("build one with `[a, b]` or `array(n)`, and read it with `a[i]`"));
            }
            (Form::Op(Op::List), []) => {
                return Err(Diagnostic::at(term.span, "an array has at least one element")
                    .hint("to mark the end of a structure, use a constant such as `0`"));
            }
            (Form::Const(c), []) => Kind::Const(c.clone()),
            (Form::Name(x), []) => Kind::Var(scope.variable(x)),
            (Form::Op(Op::List), elements) => self.elements(scope, elements)?,
            (Form::Op(Op::If), [a, b, c]) => {
                cond([self.expression(scope, a)?, self.branch(scope, b)?, self.branch(scope, c)?])
            }
            (Form::Op(Op::Or), [a, b]) => {
                cond([self.expression(scope, a)?, constant(true.into()), self.branch(scope, b)?])
            }
            (Form::Op(Op::And), [a, b]) => {
                cond([self.expression(scope, a)?, self.branch(scope, b)?, constant(false.into())])
            }
            (Form::Op(Op::Not), [a]) => {
                cond([self.expression(scope, a)?, constant(false.into()), constant(true.into())])
            }
            (Form::Op(Op::Neg), [a]) => {
                Kind::Op(Op::Sub, [constant(0.into()), self.expression(scope, a)?].into())
            }
            (Form::Op(op), [a, b]) if op.arity() == Some(2) => {
                Kind::Op(*op, [self.expression(scope, a)?, self.expression(scope, b)?].into())
            }
            (Form::Array, [size]) => Kind::Array(self.expression(scope, size)?.into()),
            (Form::Select, [a, i]) => {
                Kind::Select([self.expression(scope, a)?, self.expression(scope, i)?].into())
            }
            (Form::Call(name), arguments) => {
                let f = self.signatures.callee(name, arguments.len(), term.span)?;
                let argument = match arguments {
                    [only] => self.expression(scope, only)?,
                    _ => Expr { kind: self.elements(scope, arguments)?, origin },
                };
                Kind::Apply(f, argument.into())
            }
            _ => return Err(term.misplaced(Language::Cid)),
        };
        Ok(Expr { kind, origin })
    }

    fn elements(&mut self, scope: &mut Scope<'t>, elements: &'t [Term]) -> Checked<Kind> {
        let identify = |term| self.expression(scope, term).map(|e| scope.identify(e));
        Ok(Kind::Elements(elements.iter().map(identify).collect::<Checked<_>>()?))
    }

    /// An expression that must impose nothing unless it is chosen.
    fn branch(&mut self, scope: &mut Scope<'t>, term: &'t Term) -> Checked<Expr> {
        if !needs_definitions(term) {
            return self.expression(scope, term);
        }
        let (f, origin) = (self.declare("branch"), Origin(term.span));
        let mut inner = Scope::of_function();
        let result = self.expression(&mut inner, term)?;
        let (formals, actuals): (Vec<_>, Vec<_>) =
            inner.mentioned().into_iter().map(|x| (inner.variable(x), scope.variable(x))).unzip();
        self.pass(formals.len(), origin)?;
        let call = if formals.is_empty() {
            Expr { kind: Kind::Apply(f, Expr::default().into()), origin }
        } else {
            inner.receive(&formals, origin);
            apply(f, &actuals, origin)
        };
        self.functions[f.index()].body = inner.finish(result);
        Ok(call)
    }
}

/// `f([x1, …, xn])`
fn apply(f: Func, actuals: &[Var], origin: Origin) -> Expr {
    let argument = Expr { kind: Kind::Elements(actuals.into()), origin };
    Expr { kind: Kind::Apply(f, argument.into()), origin }
}

/// Whether desugaring `term` adds definitions to its scope. Its branches never do.
#[recursive]
fn needs_definitions(term: &Term) -> bool {
    match (&term.form, term.operands.as_slice()) {
        (Form::Op(Op::If | Op::And | Op::Or), [condition, ..]) => needs_definitions(condition),
        (Form::Op(Op::List), packed) | (Form::Call(_), packed @ [_, _, ..]) => {
            packed.iter().any(|element| !matches!(element.form, Form::Name(_)))
        }
        (_, operands) => operands.iter().any(needs_definitions),
    }
}

fn not_a_statement(term: &Term) -> Diagnostic {
    Diagnostic::at(term.span, "this is not a statement").hint(match term.form {
        Form::Op(Op::Eq) => "`==` compares; to define, write `=`",
        _ => "a statement is `x = e`, `a[i] = e`, a call or a loop; the result comes after `in`",
    })
}
