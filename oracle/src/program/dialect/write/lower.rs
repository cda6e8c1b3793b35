//! Which form each part of an FL or Iswum program takes.

use super::{Node, Part, order};
use crate::program::dialect::form::Kind;
use crate::program::dialect::names::Namer;
use crate::program::dialect::template::Slot;
use crate::program::dialect::{Order, Rules};
use educt_semantics::diagnostic::{Checked, Diagnostic, Span};
use educt_semantics::fl::sorts::Sort;
use educt_semantics::language::Language;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use educt_transform::export::spelling::Dice;
use recursive::recursive;
use rustc_hash::FxHashMap;

type Parts = Vec<(Slot, Part)>;

/// `sorts` has one for each definition, as `definition_sorts` gives them, if types are written.
pub(super) fn program(
    rules: &Rules,
    program: &Term,
    language: Language,
    sorts: Option<&[Sort]>,
    dice: Dice,
) -> Checked<Node> {
    let is_result = |d: &&Term| d.as_definition().is_some_and(|d| d.0.name.text == "result");
    let items = program.operands.as_slice();
    let (result, main, globals): (_, _, Vec<_>) = match items.iter().find(is_result) {
        Some(result) if language == Language::Fl => {
            (result, &result.operands[0], items.iter().filter(|d| !is_result(d)).collect())
        }
        _ => match (&items[0].form, items[0].operands.as_slice()) {
            (Form::Where, [main, globals @ ..]) => (program, main, globals.iter().collect()),
            _ => (program, &items[0], Vec::new()),
        },
    };
    let written = program.subterms().filter(|term| term.as_definition().is_some());
    let definitions = (language == Language::Iswum).then_some(program).into_iter().chain(written);
    let mut lowerer = Lowerer {
        rules,
        namer: Namer::new(&rules.names),
        sorts: definitions.map(std::ptr::from_ref).zip(sorts.unwrap_or_default()).collect(),
        scope: FxHashMap::default(),
        clauses: Vec::new(),
    };
    let is_shown = rules.forms.all(Kind::Program).iter().all(|p| p.template.has(Slot::Result));
    let name = if is_shown { lowerer.namer.fresh("result") } else { lowerer.namer.fixed("result") };
    let (dice, typed) = (dice.of_operand(0, result), lowerer.types(result, 0, dice)?);
    let Clause { mut declarations, mut definitions, body } =
        lowerer.clause(main, &globals, dice)?;
    // As a definition it keeps `{definitions}` from being empty, which few languages allow.
    let result = if rules.forms.has(Kind::Value) {
        let head = [vec![(Slot::Name, Part::Text(name))], typed.clone()].concat();
        declarations.extend(lowerer.form(Kind::DeclareValue, dice, head.clone(), main.span).ok());
        let parts = head.iter().cloned().chain([one(Slot::Body, body)]).collect();
        definitions.push(lowerer.form(Kind::Value, dice, parts, main.span)?);
        lowerer.form(Kind::UseValue, Dice::new(Default::default()), head, main.span)?
    } else {
        body
    };
    let mut parts = Clause { declarations, definitions, body: result }.parts(Slot::Result);
    parts.extend(typed);
    lowerer.form(Kind::Program, dice, parts, main.span)
}

fn one(slot: Slot, node: Node) -> (Slot, Part) {
    (slot, Part::Nodes(vec![node]))
}

/// Definitions, and an expression in their scope.
struct Clause {
    declarations: Vec<Node>,
    definitions: Vec<Node>,
    body: Node,
}

impl Clause {
    fn parts(self, body: Slot) -> Parts {
        vec![
            (Slot::Declarations, Part::Nodes(self.declarations)),
            (Slot::Definitions, Part::Nodes(self.definitions)),
            one(body, self.body),
        ]
    }
}

#[derive(Clone, Copy)]
enum Binder {
    Formal,
    /// Definition number `index` of the open clause at `depth`.
    Definition {
        depth: usize,
        index: usize,
        is_function: bool,
    },
}

struct Lowerer<'a> {
    rules: &'a Rules,
    namer: Namer<'a>,
    /// By the address of the definition.
    sorts: FxHashMap<*const Term, &'a Sort>,
    /// The binders of each name, the innermost last.
    scope: FxHashMap<&'a Name, Vec<Binder>>,
    /// For each open clause, which of its definitions are used by each that has been begun.
    clauses: Vec<Vec<Vec<usize>>>,
}

impl<'a> Lowerer<'a> {
    fn form(&self, kind: Kind, dice: Dice, parts: Parts, span: Span) -> Checked<Node> {
        if !self.rules.forms.has(kind) {
            let lacking = Diagnostic::new(format!("the dialect has no form `{}`", kind.key()));
            return Err(if span == Span::default() { lacking } else { lacking.label(span, "") });
        }
        Ok(Node { kind, dice, parts: parts.into() })
    }

    fn name(&mut self, name: &Name) -> (Slot, Part) {
        (Slot::Name, Part::Text(self.namer.spelling(name)))
    }

    fn unbind(&mut self, name: &'a Name) {
        self.scope.entry(name).or_default().pop();
    }

    #[recursive]
    fn clause(&mut self, subject: &'a Term, locals: &[&'a Term], dice: Dice) -> Checked<Clause> {
        let heads: Vec<_> = locals.iter().filter_map(|d| Some(d.as_definition()?.0)).collect();
        let depth = self.clauses.len();
        for (index, head) in heads.iter().enumerate() {
            let binder = Binder::Definition { depth, index, is_function: !head.formals.is_empty() };
            self.scope.entry(&head.name.text).or_default().push(binder);
        }
        self.clauses.push(Vec::new());
        let body = self.expression(subject, dice.of_operand(0, subject))?;
        let (mut declarations, mut definitions) = (Vec::new(), Vec::new());
        for local in locals {
            self.clauses[depth].push(Vec::new());
            let (declaration, definition) = self.definition(local, dice.of_operand(0, local))?;
            declarations.extend(declaration);
            definitions.push(Some(definition));
        }
        heads.iter().for_each(|head| self.unbind(&head.name.text));
        let uses = self.clauses.pop().unwrap_or_default();
        let order = match self.rules.order {
            Order::Written => (0..uses.len()).map(|index| (index, false)).collect(),
            Order::Uses => order::by_uses(&uses),
        };
        if let Some(&(d, _)) =
            order.iter().find(|&&(d, cyclic)| cyclic && heads[d].formals.is_empty())
        {
            let name = &heads[d].name;
            let message =
                format!("the value `{}` mentions itself, so no order suits it", name.text);
            return Err(Diagnostic::at(name.span, message)
                .hint("the dialect puts each definition after those that it uses"));
        }
        let definitions = order.iter().filter_map(|&(d, _)| definitions[d].take()).collect();
        Ok(Clause { declarations, definitions, body })
    }

    /// Its declaration, if the dialect has them, and the definition itself.
    fn definition(&mut self, term: &'a Term, dice: Dice) -> Checked<(Option<Node>, Node)> {
        let (head, body) = term.expect_definition()?;
        let (is_function, is_local) = (!head.formals.is_empty(), self.clauses.len() > 1);
        let mut parts = self.types(term, head.formals.len(), dice)?;
        parts.push(self.name(&head.name.text));
        let mut formals = Vec::new();
        for (index, x) in head.formals.iter().enumerate() {
            self.scope.entry(&x.text).or_default().push(Binder::Formal);
            let mut own = vec![self.name(&x.text)];
            if let Some(Sort::Function(sorts)) = self.sorts.get(&std::ptr::from_ref(term)) {
                own.push(one(Slot::Type, self.sort(&sorts[index], dice)?));
            }
            formals.push(self.form(Kind::Formal, dice, own, x.span)?);
        }
        parts.push((Slot::Formals, Part::Nodes(formals)));
        let declares = if is_function { Kind::DeclareFunction } else { Kind::DeclareValue };
        let declaration = self.form(declares, dice, parts.clone(), term.span).ok();
        let kind = match (&body.form, body.operands.as_slice()) {
            (Form::Where, [subject, locals @ ..])
                if is_function && self.rules.forms.has(Kind::FunctionWhere) =>
            {
                parts
                    .extend(self.clause(subject, &Vec::from_iter(locals), dice)?.parts(Slot::Body));
                Kind::FunctionWhere
            }
            _ => {
                parts.push(one(Slot::Body, self.expression(body, dice.of_operand(0, body))?));
                match (is_function, is_local) {
                    (true, true) => Kind::LocalFunction,
                    (true, false) => Kind::Function,
                    (false, true) => Kind::LocalValue,
                    (false, false) => Kind::Value,
                }
            }
        };
        head.formals.iter().for_each(|x| self.unbind(&x.text));
        Ok((declaration, self.form(kind, dice, parts, head.name.span)?))
    }

    /// `{type}` and `{types}` of a definition. Lifting adds formals after the `arity` that it has.
    fn types(&self, definition: &Term, arity: usize, dice: Dice) -> Checked<Parts> {
        match self.sorts.get(&std::ptr::from_ref(definition)) {
            None => Ok(Vec::new()),
            Some(Sort::Function(sorts)) => {
                self.arrow(&sorts[..arity], &sorts[sorts.len() - 1], dice)
            }
            Some(ground) => self.arrow(&[], ground, dice),
        }
    }

    fn arrow(&self, parameters: &[Sort], result: &Sort, dice: Dice) -> Checked<Parts> {
        let parameters = parameters.iter().map(|p| self.sort(p, dice)).collect::<Checked<_>>()?;
        Ok(vec![(Slot::Types, Part::Nodes(parameters)), one(Slot::Type, self.sort(result, dice)?)])
    }

    #[recursive]
    fn sort(&self, sort: &Sort, dice: Dice) -> Checked<Node> {
        let (kind, parts) = match sort {
            Sort::Number => (Kind::NumberType, Vec::new()),
            Sort::Bool => (Kind::TruthType, Vec::new()),
            Sort::Str => (Kind::StringType, Vec::new()),
            Sort::List => return Err(Diagnostic::new("a dialect with types has no lists")),
            Sort::Function(sorts) => {
                let (parameters, result) = sorts.split_at(sorts.len() - 1);
                (Kind::FunctionType, self.arrow(parameters, &result[0], dice)?)
            }
        };
        self.form(kind, dice, parts, Span::default())
    }

    /// What `name` is here. The use is noted for the order of definitions.
    fn mention(&mut self, name: &Name, span: Span) -> Checked<Binder> {
        let binder = self.scope.get(name).and_then(|binders| binders.last().copied());
        if let Some(Binder::Definition { depth, index, .. }) = binder
            && let Some(uses) = self.clauses[depth].last_mut()
        {
            uses.push(index);
        }
        binder.ok_or_else(|| Diagnostic::at(span, format!("`{name}` is not defined")))
    }

    fn operands(&mut self, e: &'a Term, dice: Dice) -> Checked<Vec<Node>> {
        let operand = |(i, operand)| self.expression(operand, dice.of_operand(i, operand));
        e.operands.iter().enumerate().map(operand).collect()
    }

    #[recursive]
    fn expression(&mut self, e: &'a Term, dice: Dice) -> Checked<Node> {
        let forms = &self.rules.forms;
        let (kind, parts) = match (&e.form, e.operands.as_slice()) {
            (Form::Const(value), _) => self.constant(value, e.span)?,
            (Form::Name(x), _) => match self.mention(x, e.span)? {
                Binder::Formal => (Kind::UseFormal, vec![self.name(x)]),
                Binder::Definition { is_function: true, .. } => {
                    (Kind::UseFunction, vec![self.name(x)])
                }
                Binder::Definition { .. } => (Kind::UseValue, vec![self.name(x)]),
            },
            (Form::Call(f), _) => {
                let is_formal = matches!(self.mention(f, e.span)?, Binder::Formal);
                let wrapped = |node: Node| match forms.has(Kind::Argument) {
                    true => Node { kind: Kind::Argument, dice, parts: [one(Slot::A, node)].into() },
                    false => node,
                };
                let arguments = self.operands(e, dice)?.into_iter().map(wrapped).collect();
                let parts = vec![self.name(f), (Slot::Arguments, Part::Nodes(arguments))];
                (if is_formal { Kind::CallFormal } else { Kind::Call }, parts)
            }
            (Form::Op(Op::List), []) if forms.has(Kind::Nil) => (Kind::Nil, Vec::new()),
            (Form::Op(Op::List), _) => {
                (Kind::Op(Op::List), vec![(Slot::Elements, Part::Nodes(self.operands(e, dice)?))])
            }
            (Form::Op(op), _) => {
                let operands = [Slot::A, Slot::B, Slot::C].into_iter().zip(self.operands(e, dice)?);
                (Kind::Op(*op), operands.map(|(slot, node)| one(slot, node)).collect())
            }
            (Form::Where, [subject]) => return self.expression(subject, dice),
            (Form::Where, [subject, locals @ ..]) => (
                Kind::Where,
                self.clause(subject, &Vec::from_iter(locals), dice)?.parts(Slot::Body),
            ),
            _ => return Err(e.misplaced(Language::Iswum)),
        };
        self.form(kind, dice, parts, e.span)
    }

    fn constant(&self, value: &Value, span: Span) -> Checked<(Kind, Parts)> {
        let digits = |text: String| vec![(Slot::Digits, Part::Text(text))];
        Ok(match value {
            Value::Bool(truth) => (if *truth { Kind::True } else { Kind::False }, Vec::new()),
            Value::Number(n) if !n.is_negative() => (Kind::Number, digits(n.to_string())),
            Value::Number(n) if self.rules.forms.has(Kind::Negative) => {
                (Kind::Negative, digits((-n).to_string()))
            }
            Value::Number(n) => {
                let plain = Dice::new(Default::default());
                let magnitude = self.form(Kind::Number, plain, digits((-n).to_string()), span)?;
                (Kind::Op(Op::Neg), vec![one(Slot::A, magnitude)])
            }
            Value::Str(text) => {
                let escaped = self.rules.escapes.write(text).map_err(|c| {
                    Diagnostic::at(span, format!("the dialect has no escape for {c:?}"))
                        .hint("`escapes` or `by-number` under `[strings]` can give it one")
                })?;
                (Kind::String, vec![(Slot::Text, Part::Text(escaped))])
            }
            _ => return Err(Diagnostic::at(span, "a dialect cannot write this constant")),
        })
    }
}
