//! From FL of any order to first-order FL. FL has no partial application, so a function value is
//! only ever the name of a definition, and that name as a string can stand for it.

use super::{Rule, parts};
use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::Origin;
use educt_semantics::fl::{Definition, Expr, Program};
use educt_semantics::il::{Binding, Signature, Type};
use educt_semantics::names::{Names, Var};
use educt_semantics::op::Op;
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// Replaces each function that is passed by a tag, and each call of a formal by a call of the
/// dispatcher for its type. The dispatchers come after the definitions of `source`.
pub fn defunctionalise(source: &Program, rules: &mut Coverage) -> Program {
    let names = source.signature().names.distinct();
    let mut pass = Pass { source, names, dispatchers: FxHashMap::default(), rules };
    let mut definitions: Vec<_> = (source.definitions().iter())
        .map(|d| Definition { f: d.f, formals: d.formals.clone(), body: pass.expression(&d.body) })
        .collect();

    let passed = passed_functions(source);
    let mut dispatchers: Vec<_> = pass.dispatchers.drain().collect();
    dispatchers.sort_unstable_by_key(|&(_, apply)| apply);
    for (sigma, apply) in dispatchers {
        let candidates = passed.get(sigma).map_or(&[][..], Vec::as_slice);
        definitions.push(pass.dispatcher(apply, sigma.parameters().len(), candidates));
    }

    let mut types = vec![Type::GROUND; pass.names.len()];
    for d in &definitions {
        types[d.f.index()] = Type::function(vec![Type::GROUND; d.formals.len()]);
    }
    Program::new(Signature { names: pass.names, types }, definitions, source.result())
}

/// The defined function that `e` is, if it is one.
fn function(source: &Program, e: &Expr) -> Option<Var> {
    let &Expr::Var(f) = e else { return None };
    (matches!(source.binding(f), Binding::Defined(_)) && source.type_of(f).order() > 0).then_some(f)
}

/// For each type, the defined functions of that type that are passed as arguments.
fn passed_functions(source: &Program) -> FxHashMap<&Type, Vec<Var>> {
    let (mut passed, mut seen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
    let all = source.definitions().iter().flat_map(|d| parts(&d.body));
    for f in all.filter_map(|e| function(source, e)).filter(|&f| seen.insert(f)) {
        passed.entry(source.type_of(f)).or_default().push(f);
    }
    passed
}

struct Pass<'a> {
    source: &'a Program,
    names: Names,
    dispatchers: FxHashMap<&'a Type, Var>,
    rules: &'a mut Coverage,
}

impl Pass<'_> {
    #[recursive]
    fn expression(&mut self, e: &Expr) -> Expr {
        if let Some(f) = function(self.source, e) {
            self.rules.insert(Rule::Tag);
            return self.tag(f);
        }
        match e {
            Expr::Var(_) | Expr::Const(_) => e.clone(),
            Expr::Op(op, operands, origin) => {
                Expr::Op(*op, operands.iter().map(|e| self.expression(e)).collect(), *origin)
            }
            Expr::Call(f, arguments) if matches!(self.source.binding(*f), Binding::Defined(_)) => {
                Expr::Call(*f, arguments.iter().map(|e| self.expression(e)).collect())
            }
            Expr::Call(f, arguments) => {
                self.rules.insert(Rule::Dispatch);
                let known = self.dispatchers.entry(self.source.type_of(*f));
                let apply = *known.or_insert_with(|| self.names.fresh("dispatch"));
                let arguments = arguments.iter().map(|e| self.expression(e));
                Expr::Call(apply, [Expr::Var(*f)].into_iter().chain(arguments).collect())
            }
        }
    }

    fn tag(&self, f: Var) -> Expr {
        Expr::Const(self.names[f].as_str().into())
    }

    /// `apply(tag, x…) = if tag == "f" then f(x…) else … else g(x…)`
    fn dispatcher(&mut self, apply: Var, arity: usize, candidates: &[Var]) -> Definition {
        let tag = self.names.fresh("tag");
        let arguments: Vec<_> = (0..arity).map(|_| self.names.fresh("arg")).collect();
        let call = |f: Var| Expr::Call(f, arguments.iter().copied().map(Expr::Var).collect());
        let body = match candidates.split_last() {
            Some((&last, others)) => others.iter().rfold(call(last), |otherwise, &f| {
                let test =
                    Expr::Op(Op::Eq, [Expr::Var(tag), self.tag(f)].into(), Origin::default());
                Expr::Op(Op::If, [test, call(f), otherwise].into(), Origin::default())
            }),
            // No tag of this type exists, so no call that is evaluated gets here.
            None => {
                self.rules.insert(Rule::NoCandidate);
                Expr::Var(tag)
            }
        };
        Definition { f: apply, formals: [tag].into_iter().chain(arguments).collect(), body }
    }
}
