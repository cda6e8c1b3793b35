//! From surface syntax to a well-typed program that meets the conditions of Definition 5.2.

use super::inference::{Clash, Inference, Unknown, Unsolvable, Use};
use super::{Definition, Expr, ISeq, Program, Signature, Switch, Type};
use crate::diagnostic::{Checked, Diagnostic, Origin, Span, counted};
use crate::language::Language;
use crate::limits::{Limits, Strictness, exceeded, exceeded_overall};
use crate::names::{Names, Var, find_result};
use crate::syntax::{Form, Head, Term};
use crate::tree::Operands;
use recursive::recursive;
use rustc_hash::FxHashMap;

/// Checks a program of FL, IL or NVIL. A free nullary name becomes an input.
pub fn check(
    term: &Term,
    language: Language,
    strictness: Strictness,
    limits: &Limits,
) -> Checked<Program> {
    let written = term.operands.iter().map(Term::expect_definition).collect::<Checked<Vec<_>>>()?;
    let mut names = Names::default();
    let scope = names.declare(written.iter().map(|(head, _)| *head))?;
    let result = find_result(&scope)?;
    let mut checker = Checker {
        language,
        strictness,
        names,
        scope,
        result,
        inference: Inference::default(),
        uses: Vec::new(),
        has_formals: false,
        has_functions: written.iter().any(|(head, _)| !head.formals.is_empty()),
    };
    for (head, _) in &written {
        let unknown = checker.inference.fresh();
        checker.uses.push((unknown, head.name.span));
    }
    let formals = written.iter().zip(0..).map(|((head, _), f)| checker.head(Var(f), head));
    let formals = formals.collect::<Checked<Vec<_>>>()?;
    let declared = checker.names.len();
    let definitions = written.iter().zip(formals).zip(0..).map(|(((head, body), formals), f)| {
        Ok(Definition { f: Var(f), body: checker.body(head, &formals, body)?, formals })
    });
    let definitions = definitions.collect::<Checked<_>>()?;
    if strictness == Strictness::Strict {
        checker.refuse_reused_names()?;
    }
    let types =
        checker.names.vars().map(|var| checker.solve(var, limits)).collect::<Checked<_>>()?;
    let inputs: Vec<Var> = checker.names.vars().skip(declared).collect();
    checker.names.reserve(&inputs);
    let program = Program::new(Signature { names: checker.names, types }, definitions, result);
    if translation_size(&program) > limits.translation_size {
        let limit = format!("{} nodes", limits.translation_size);
        return Err(exceeded_overall(
            "the size of the program's translation",
            limit,
            "--max-translation-size",
        ));
    }
    Ok(program)
}

/// A step copies the program, and writes out the type of each function that is passed or is a formal.
fn translation_size(program: &Program) -> usize {
    let mut pending: Vec<&Expr> = program.definitions().iter().map(|d| &d.body).collect();
    let mut nodes = program.signature().types.iter().map(Type::size).fold(0, usize::saturating_add);
    while let Some(e) = pending.pop() {
        pending.extend(e.operands());
        nodes =
            nodes.saturating_add(if let Expr::Var(x) = e { program.type_of(*x).size() } else { 1 });
    }
    nodes.saturating_mul(program.order() as usize + 1)
}

struct Checker<'t> {
    language: Language,
    strictness: Strictness,
    names: Names,
    scope: FxHashMap<&'t str, Var>,
    result: Var,
    inference: Inference,
    /// The type of each variable, and where the variable is introduced.
    uses: Vec<(Unknown, Span)>,
    has_formals: bool,
    /// Whether any definition has formals, so that the program is not one of NVIL.
    has_functions: bool,
}

impl<'t> Checker<'t> {
    /// Gives `f` its arity before any body can say otherwise, and makes its formals.
    fn head(&mut self, f: Var, head: &Head) -> Checked<Vec<Var>> {
        let name = &head.name;
        if !head.formals.is_empty() && f == self.result {
            return Err(Diagnostic::at(name.span, "`result` cannot have formals"));
        }
        if !head.formals.is_empty() && self.language == Language::Nvil {
            let message = format!("`{}` has formals, but NVIL's variables are nullary", name.text);
            return Err(Diagnostic::at(name.span, message));
        }
        let shape = self.require(f, head.formals.len(), name.span)?;
        let formals = head.formals.iter().enumerate().map(|(position, x)| {
            self.uses.push((shape.parameter(position), x.span));
            self.names.fresh(x.text.clone())
        });
        Ok(formals.collect())
    }

    fn refuse_reused_names(&self) -> Checked<()> {
        let rule = "`--strict` wants each name defined or a formal once (Definition 5.2)";
        let spans = self.uses.iter().map(|&(_, span)| span);
        self.names.refuse_reuse(spans).map_err(|error| error.hint(rule))
    }

    fn body(&mut self, head: &'t Head, formals: &[Var], body: &'t Term) -> Checked<Expr> {
        self.has_formals = !formals.is_empty();
        let names = || head.formals.iter().map(|x| x.text.as_str());
        let shadowed: Vec<_> =
            names().zip(formals).map(|(x, &var)| self.scope.insert(x, var)).collect();
        let checked = match body.form {
            Form::Case(_) | Form::Actuals(_) if self.language != Language::Fl => self.case(body),
            _ => self.ground(body),
        };
        for (x, outer) in names().zip(shadowed) {
            match outer {
                Some(var) => self.scope.insert(x, var),
                None => self.scope.remove(x),
            };
        }
        checked
    }

    fn case(&mut self, term: &'t Term) -> Checked<Expr> {
        let arms = self.all_ground(term)?;
        Ok(match term.form {
            Form::Actuals(m) => {
                term.operands.iter().try_for_each(|e| self.admit_switched(e, e.span))?;
                let arm = |(e, i)| Expr::switched(ISeq::from_elem(Switch::Actuals(i, m), 1), e);
                Expr::Case(m, arms.into_iter().zip(0..).map(arm).collect())
            }
            Form::Case(m) => Expr::Case(m, arms),
            _ => return Err(term.misplaced(self.language)),
        })
    }

    /// IL applies Q to variables alone, and the translation relies on that where formals are in scope.
    fn admit_switched(&self, operand: &Term, span: Span) -> Checked<()> {
        let message = match operand.form {
            Form::Name(_) | Form::Switch(_) => return Ok(()),
            _ if self.has_functions && self.strictness == Strictness::Strict => {
                "in strict IL, an intensional operator applies only to a variable"
            }
            Form::Const(_) => return Ok(()),
            _ if self.has_formals => {
                "in a function, an intensional operator applies only to a variable or a constant"
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::at(span, message).hint("see Definition 6.2"))
    }

    fn all_ground(&mut self, term: &'t Term) -> Checked<Operands<Expr>> {
        let mut operands = Vec::with_capacity(term.operands.len());
        for operand in &term.operands {
            operands.push(self.ground(operand)?);
        }
        Ok(operands.into())
    }

    /// An expression of type ι.
    #[recursive]
    fn ground(&mut self, term: &'t Term) -> Checked<Expr> {
        let intensional = self.language != Language::Fl;
        match (&term.form, term.operands.as_slice()) {
            (Form::Const(value), []) => Ok(Expr::Const(value.clone())),
            (Form::Name(x), []) => {
                let x = self.variable(x, term.span)?;
                self.require(x, 0, term.span)?;
                Ok(Expr::Var(x))
            }
            (Form::Op(op), operands) if op.arity().is_none_or(|n| n == operands.len()) => {
                Ok(Expr::Op(*op, self.all_ground(term)?, Origin(term.span)))
            }
            (Form::Call(f), [_, ..]) => self.call(ISeq::new(), f, term),
            (Form::SwitchedCall(callee), [_, ..]) if intensional => {
                self.call(callee.0.clone(), &callee.1, term)
            }
            (Form::Switch(q), [e]) if intensional => {
                self.admit_switched(e, term.span)?;
                Ok(Expr::switched(q.clone(), self.ground(e)?))
            }
            (Form::Case(_) | Form::Actuals(_), _) if intensional => match self.strictness {
                Strictness::Lenient => self.case(term),
                Strictness::Strict => Err(Diagnostic::at(term.span, "`case` is not a whole body")
                    .hint("`--strict` allows it only there (Definitions 6.2 and 6.3)")),
            },
            _ => Err(term.misplaced(self.language)),
        }
    }

    fn call(&mut self, q: ISeq, name: &'t str, term: &'t Term) -> Checked<Expr> {
        if !self.scope.contains_key(name) {
            let error = Diagnostic::at(term.span, format!("the function `{name}` is not defined"));
            return Err(error.suggest(name, self.scope.keys().copied().chain(["hd", "tl"])));
        }
        let f = self.variable(name, term.span)?;
        let shape = self.require(f, term.operands.len(), term.span)?;
        let mut arguments = Vec::with_capacity(term.operands.len());
        for (position, argument) in term.operands.iter().enumerate() {
            arguments.push(self.argument(argument, shape.parameter(position), name)?);
        }
        Ok(Expr::Call(q, f, arguments.into()))
    }

    /// An argument of `f`: the only place where an expression may have a function type.
    #[recursive]
    fn argument(&mut self, term: &'t Term, parameter: Unknown, f: &str) -> Checked<Expr> {
        let clash = |clash| type_clash(&format!("this argument of `{f}`"), term.span, clash);
        match (&term.form, term.operands.as_slice()) {
            (Form::Name(x), []) => {
                let x = self.variable(x, term.span)?;
                self.inference.unify(parameter, self.uses[x.index()].0).map_err(clash)?;
                Ok(Expr::Var(x))
            }
            (Form::Switch(q), [e @ Term { form: Form::Name(_) | Form::Switch(_), .. }])
                if self.language != Language::Fl =>
            {
                Ok(Expr::switched(q.clone(), self.argument(e, parameter, f)?))
            }
            _ => {
                let argument = self.ground(term)?;
                self.inference.require(parameter, 0, term.span).map_err(clash)?;
                Ok(argument)
            }
        }
    }

    fn variable(&mut self, name: &'t str, span: Span) -> Checked<Var> {
        match self.scope.get(name) {
            Some(&var) if var == self.result => {
                Err(Diagnostic::at(span, "`result` is used in a body")
                    .hint("Definition 5.2 forbids it: give the value another name, and use that"))
            }
            Some(&var) => Ok(var),
            None => {
                let input = self.names.fresh(name);
                self.uses.push((self.inference.fresh(), span));
                self.scope.insert(name, input);
                self.require(input, 0, span).map(|_| input)
            }
        }
    }

    fn require(&mut self, var: Var, arity: usize, span: Span) -> Checked<Use> {
        self.inference.require(self.uses[var.index()].0, arity, span).map_err(|clash| {
            let Clash(known, wanted) = &clash;
            let hint = match wanted.arity {
                _ if known.arity == 0 => "only a function can be called",
                0 => "a function can be called or passed as an argument, but not returned (§3.1)",
                n if n < known.arity => {
                    "partial application is outside FL (§12): give every argument"
                }
                _ => "give it one argument for each formal",
            };
            let (name, takes, given) = (&self.names[var], known.arity, wanted.arity);
            let mut error = type_clash(&format!("`{name}`"), span, clash).hint(hint);
            if takes > 0 && given > 0 {
                error.message = format!(
                    "`{name}` takes {}, but it is given {given}",
                    counted(takes, "argument")
                );
            }
            error
        })
    }

    fn solve(&mut self, var: Var, limits: &Limits) -> Checked<Type> {
        let ((unknown, span), name) = (self.uses[var.index()], &self.names[var]);
        let over =
            |what, limit, flag| exceeded(span, &format!("the {what} of `{name}`"), limit, flag);
        match self.inference.solve(unknown, limits.dimensions) {
            Ok(sigma) if sigma.size() <= limits.type_size => Ok(sigma),
            Ok(_) => Err(over("type", format!("{} nodes", limits.type_size), "--max-type-size")),
            Err(Unsolvable::Order) => {
                Err(over("order", limits.dimensions.to_string(), "--max-dimensions"))
            }
            Err(Unsolvable::Infinite) => {
                Err(Diagnostic::at(span, format!("the type of `{name}` contains itself"))
                    .hint("types are simple (Definition 4.2), so no function can be given itself"))
            }
        }
    }
}

fn type_clash(what: &str, here: Span, Clash(first, second): Clash) -> Diagnostic {
    let describe = |usage: Use| match usage.arity {
        0 => "a value".to_owned(),
        n => format!("a function of {}", counted(n, "argument")),
    };
    let (one, other) = (describe(first), describe(second));
    let mut error = Diagnostic::new(format!("type clash: {what} is both {one} and {other}"));
    if ![first.span, second.span].contains(&here) {
        error = error.label(here, "the two meet here");
    }
    error
        .label(second.span, format!("{other} here"))
        .label(first.span, format!("{one} here"))
        .hint("types are monomorphic: a name has one type in all its uses")
}
