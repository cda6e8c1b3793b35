//! From a first-order program with constructors to ZOIL.
//!
//! Each constructor K gets a function `k(k₀, k₁, …) = K`, and data is built by calling it. A
//! pattern's i-th variable becomes `#m kᵢ`, where m counts the `case`s between its use and its
//! binder. The rest is the first-order translation of Rondogiannis and Wadge (1999, §2).

use super::Rule;
use super::core::{self, Arm, Definition};
use educt_semantics::coverage::Coverage;
use educt_semantics::haskell::types::Con;
use educt_semantics::haskell::zoil::{self, Equation, Expr};
use educt_semantics::names::{Name, Names, Var};
use recursive::recursive;
use rustc_hash::FxHashMap;

pub(super) fn intensionalise(source: core::Program) -> (zoil::Program, Coverage) {
    let (names, equations, variables, formals, constructors, fields, examined) = Default::default();
    let mut pass = Pass {
        source: &source,
        rules: source.rules.clone(),
        names,
        equations,
        variables,
        formals,
        constructors,
        fields,
        examined,
    };
    for Definition { name, formals, body } in &source.definitions {
        let stem = &source.names[*name];
        let f = pass.declare(stem.clone());
        let locals = if let core::Expr::Let(locals, _) = body { locals.as_slice() } else { &[] };
        for &x in formals.iter().chain(locals.iter().map(|(x, _)| x)) {
            let variable = pass.declare(format!("{stem}'{}", source.names[x]));
            pass.variables.insert(x, variable);
        }
        pass.variables.insert(*name, f);
        pass.formals.insert(f, formals.iter().map(|x| pass.variables[x]).collect());
        pass.equations[f.index()].is_global = formals.is_empty();
    }
    for Definition { name, body, .. } in &source.definitions {
        let (locals, body) = if let core::Expr::Let(locals, body) = body {
            (locals.as_slice(), &**body)
        } else {
            (&[][..], body)
        };
        for (x, e) in [(name, body)].into_iter().chain(locals.iter().map(|(x, e)| (x, e))) {
            let body = pass.expression(e, 0);
            pass.equations[pass.variables[x].index()].body = body;
        }
    }
    let Pass { names, equations, fields, variables, rules, .. } = pass;
    let target = zoil::Program {
        names,
        equations,
        fields,
        result: variables[&source.result],
        data: source.data,
        output: source.output,
    };
    (target, rules)
}

struct Pass<'a> {
    source: &'a core::Program,
    rules: Coverage,
    names: Names,
    equations: Vec<Equation>,
    /// The target's variable for each function, formal and local.
    variables: FxHashMap<Var, Var>,
    formals: FxHashMap<Var, Vec<Var>>,
    /// The function of each constructor that has fields.
    constructors: FxHashMap<Con, Var>,
    fields: FxHashMap<Con, Vec<Var>>,
    /// For a pattern's variable: its field, and how many `case`s enclose its arm.
    examined: FxHashMap<Var, (Var, u32)>,
}

impl Pass<'_> {
    /// A new variable. It starts as a formal of a function that is never called.
    fn declare(&mut self, name: impl Into<Name>) -> Var {
        self.equations.push(Equation { body: Expr::Actuals([].into()), is_global: false });
        self.names.fresh(name)
    }

    fn constructor(&mut self, k: Con) -> Var {
        if let Some(&f) = self.constructors.get(&k) {
            return f;
        }
        self.rules.insert(Rule::Constructor);
        let constructor = &self.source.data[k];
        let stem = match k {
            Con::CONS => "cons".into(),
            _ if constructor.data.is_tuple() => format!("tuple{}", constructor.fields.len()),
            _ if constructor.name.starts_with(':') => "joined".into(),
            _ => format!("make{}", constructor.name),
        };
        let f = self.declare(&stem);
        let fields: Vec<_> =
            (0..constructor.fields.len()).map(|i| self.declare(format!("{stem}'{i}"))).collect();
        self.equations[f.index()].body = Expr::Constructor(k);
        self.constructors.insert(k, f);
        self.formals.insert(f, fields.clone());
        self.fields.insert(k, fields);
        f
    }

    /// `call_i f`, where the arguments become the i-th actuals of the formals of `f`.
    fn call(&mut self, f: Var, arguments: &[core::Expr], depth: u32) -> Expr {
        let (arguments, mut label) =
            (Vec::from_iter(arguments.iter().map(|e| self.expression(e, depth))), 0);
        for (x, argument) in self.formals[&f].iter().zip(arguments) {
            if let Expr::Actuals(actuals) = &mut self.equations[x.index()].body {
                label = actuals.len() as u32;
                actuals.push(argument);
            }
        }
        Expr::Call(label, Expr::Var(f).into())
    }

    /// An expression inside the arms of `depth` `case`s.
    #[recursive]
    fn expression(&mut self, e: &core::Expr, depth: u32) -> Expr {
        match e {
            core::Expr::Var(x) => match self.examined.get(x) {
                Some(&(field, bound_at)) => {
                    self.rules.insert(if depth == bound_at {
                        Rule::Field
                    } else {
                        Rule::OuterField
                    });
                    Expr::Examined(depth - bound_at, Expr::Var(field).into())
                }
                None => Expr::Var(self.variables[x]),
            },
            core::Expr::Literal(scalar) => Expr::Literal(scalar.clone()),
            core::Expr::Primitive(primitive, operands, _) => Expr::Primitive(
                *primitive,
                operands.iter().map(|e| self.expression(e, depth)).collect(),
            ),
            core::Expr::Error(message, _) => {
                Expr::Error(message.as_ref().map(|e| self.expression(e, depth).into()))
            }
            core::Expr::Construct(k, fields) if fields.is_empty() => {
                self.fields.entry(*k).or_default();
                Expr::Constructor(*k)
            }
            core::Expr::Construct(k, fields) => {
                let f = self.constructor(*k);
                self.call(f, fields, depth)
            }
            core::Expr::Call(f, arguments, _) => self.call(self.variables[f], arguments, depth),
            core::Expr::Case(e, arms) => {
                let e = self.expression(e, depth).into();
                let arm = |Arm { constructor, fields, body }: &Arm| {
                    if let Some(k) = constructor.filter(|_| !fields.is_empty()) {
                        self.constructor(k);
                        self.examined.extend(
                            fields
                                .iter()
                                .zip(&self.fields[&k])
                                .map(|(&x, &field)| (x, (field, depth + 1))),
                        );
                    }
                    (*constructor, self.expression(body, depth + 1))
                };
                Expr::Case(e, arms.iter().map(arm).collect())
            }
            core::Expr::Apply(..) | core::Expr::Lambda(..) | core::Expr::Let(..) => {
                unreachable!("an earlier stage removes it")
            }
        }
    }
}
