//! Defunctionalisation. A function value is a top-level function with some of its arguments, so it
//! becomes a constructor that holds them. `applyN` gives such a closure N more.

use super::Rule;
use super::core::{Arm, CLOSURE, Definition, Expr, Program, variables};
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::types::{Con, Type, TypeCon};
use educt_semantics::names::Var;
use recursive::recursive;
use rustc_hash::FxHashMap;

pub(super) fn defunctionalise(program: &mut Program) {
    let mut definitions = std::mem::take(&mut program.definitions);
    let functions = definitions.iter().filter(|d| !d.formals.is_empty());
    let arities = functions.map(|d| (d.name, d.formals.len())).collect();
    let (tags, closures, appliers) = Default::default();
    let mut pass = Pass { program, arities, tags, closures, appliers };
    definitions.iter_mut().for_each(|definition| pass.expression(&mut definition.body));
    // An arm can call for a new closure or a new applier, and they for new arms.
    while let Some(i) =
        pass.appliers.iter().position(|applier| applier.arms.len() < pass.closures.len())
    {
        let ((f, tag), later) =
            (pass.closures[pass.appliers[i].arms.len()], pass.appliers[i].arguments.clone());
        let fields: Vec<_> = (0..pass.program.data[tag].fields.len())
            .map(|_| pass.program.names.fresh("held"))
            .collect();
        let arguments = variables(&fields).chain(variables(&later)).collect();
        let body = pass.known(f, arguments, Origin::default());
        pass.appliers[i].arms.push(Arm { constructor: Some(tag), fields, body });
    }
    for Applier { name, arguments, arms } in pass.appliers {
        let closure = program.names.fresh("closure");
        let body = Expr::Case(Expr::Var(closure).into(), arms.into());
        definitions.push(Definition { name, formals: [vec![closure], arguments].concat(), body });
    }
    program.definitions = definitions;
}

struct Pass<'a> {
    program: &'a mut Program,
    arities: FxHashMap<Var, usize>,
    /// The constructor for a function with so many arguments.
    tags: FxHashMap<(Var, usize), Con>,
    closures: Vec<(Var, Con)>,
    appliers: Vec<Applier>,
}

struct Applier {
    name: Var,
    arguments: Vec<Var>,
    /// One for each closure so far.
    arms: Vec<Arm>,
}

impl Pass<'_> {
    #[recursive]
    fn expression(&mut self, e: &mut Expr) {
        let (mut f, mut arguments, origin) = match e.take() {
            Expr::Apply(f, arguments, origin) => {
                (f.into_inner(), Vec::from_iter(arguments), origin)
            }
            other => (other, Vec::new(), Origin::default()),
        };
        arguments.iter_mut().chain(f.children()).for_each(|e| self.expression(e));
        *e = match f {
            Expr::Var(f) if self.arities.contains_key(&f) => self.known(f, arguments, origin),
            f => self.unknown(f, arguments, origin),
        };
    }

    fn known(&mut self, f: Var, mut arguments: Vec<Expr>, origin: Origin) -> Expr {
        if arguments.len() < self.arities[&f] {
            self.program.rules.insert(Rule::Closure);
            return Expr::Construct(self.tag(f, arguments.len()), arguments.into());
        }
        let rest = arguments.split_off(self.arities[&f]);
        if !rest.is_empty() {
            self.program.rules.insert(Rule::Over);
        }
        self.unknown(Expr::Call(f, arguments.into(), origin), rest, origin)
    }

    fn unknown(&mut self, mut f: Expr, mut arguments: Vec<Expr>, origin: Origin) -> Expr {
        // Each applier has an arm for each closure, so with one for every count the text would be cubic.
        const MOST_AT_ONCE: usize = 8;
        while arguments.len() > MOST_AT_ONCE {
            f = self.unknown(f, arguments.drain(..MOST_AT_ONCE).collect(), origin);
        }
        if arguments.is_empty() {
            return f;
        }
        self.program.rules.insert(Rule::Unknown);
        let known = self.appliers.iter().find(|applier| applier.arguments.len() == arguments.len());
        let name = known.map(|applier| applier.name).unwrap_or_else(|| {
            let name = self.program.names.fresh(format!("apply{}", arguments.len()));
            let arguments =
                arguments.iter().map(|_| self.program.names.fresh("argument")).collect();
            self.appliers.push(Applier { name, arguments, arms: Vec::new() });
            name
        });
        Expr::Call(name, [f].into_iter().chain(arguments).collect(), origin)
    }

    fn tag(&mut self, f: Var, held: usize) -> Con {
        *self.tags.entry((f, held)).or_insert_with(|| {
            let data = &mut self.program.data;
            let all = self.closures.first().map(|&(_, tag)| data[tag].data);
            let all = all.unwrap_or_else(|| data.add_type(CLOSURE.into(), 0));
            let name = format!("C{}''{}", self.closures.len(), self.program.names[f]);
            let tag = data.add_constructor(all, name.into(), vec![Type::bare(TypeCon::UNIT); held]);
            self.closures.push((f, tag));
            tag
        })
    }
}
