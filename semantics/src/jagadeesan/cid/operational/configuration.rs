//! Configurations ⟨D, e, ρ, FL⟩ (§4.1). They are persistent: a clone takes constant time.

use super::Environment;
use crate::budget::{Limit, Meter};
use crate::cid::{Body, Definition, Expr, Func, Kind, Program};
use crate::diagnostic::Origin;
use crate::names::{Name, Names, Var};
use smol_str::format_smolstr;
use std::rc::Rc;

/// A configuration other than Error. FL is every identifier that ρ does not have.
#[derive(Clone, Debug)]
pub struct Configuration<'p> {
    /// The program whose functions it applies.
    pub program: &'p Program,
    /// D, by the order in which the definitions were added.
    pub definitions: im::OrdMap<u64, Rc<Definition>>,
    /// e
    pub expression: Rc<Expr>,
    /// ρ
    pub environment: Environment,
    added: u64,
    /// Each application so far, with the first identifier that it took. It serves only to name them.
    applications: im::Vector<(u32, Func)>,
}

impl<'p> Configuration<'p> {
    /// The initial configuration (§4.3). The main body's variables keep their indices, and its
    /// definitions start in D.
    pub fn initial(program: &'p Program, meter: &Meter) -> Result<Self, Limit> {
        let mut initial = Self {
            program,
            definitions: im::OrdMap::new(),
            expression: Rc::default(),
            environment: Environment::default(),
            added: 0,
            applications: im::Vector::new(),
        };
        initial.expression = Rc::new(initial.copy(&program.main, meter)?);
        Ok(initial)
    }

    /// Adds a definition to D.
    pub fn add(&mut self, definition: Definition) {
        self.definitions.insert(self.added, Rc::new(definition));
        self.added += 1;
    }

    /// Adds `x = argument` and defs_F to D, renamed to new identifiers, and gives the renamed exp_F.
    pub(super) fn apply(&mut self, f: Func, argument: Expr, meter: &Meter) -> Result<Expr, Limit> {
        let formal = Var(self.environment.identifiers().len() as u32);
        self.applications.push_back((formal.0, f));
        let result = self.copy(&self.program.functions[f.index()].body, meter)?;
        self.add(Definition { variable: formal, origin: argument.origin, expression: argument });
        Ok(result)
    }

    fn copy(&mut self, body: &Body, meter: &Meter) -> Result<Expr, Limit> {
        let expressions = body.definitions.iter().map(|d| &d.expression).chain([&body.result]);
        let size = expressions.map(|e| 1 + e.size() as u64).sum();
        meter.spend(size)?;
        meter.allocate(size * 2 * size_of::<Expr>() as u64)?;
        let first = self.environment.take(body.names.len(), meter)?.start;
        let mut rename = |x: Var| Var(first + x.0);
        for Definition { variable, expression, origin } in &body.definitions {
            let (variable, expression) = (rename(*variable), expression.renamed(&mut rename));
            self.add(Definition { variable, expression, origin: *origin });
        }
        Ok(body.result.renamed(&mut rename))
    }

    /// How `x` prints. A variable of the main body has its own name, one that an application took has
    /// its name in the function and its number, as in `n'7`, and an array's element is `L'7`.
    pub fn name(&self, x: Var) -> Name {
        if x.index() < self.program.main.names.len() {
            return self.program.main.names[x].clone();
        }
        let after = self.applications.binary_search_by_key(&x.0, |&(first, _)| first);
        let latest = after.map_or_else(|i| i.checked_sub(1), Some).map(|i| self.applications[i]);
        let local = latest.and_then(|(first, f)| {
            let names = &self.program.functions[f.index()].body.names;
            (((x.0 - first) as usize) < names.len()).then(|| &names[Var(x.0 - first)])
        });
        format_smolstr!("{}'{}", local.map_or("L", Name::as_str), x.0)
    }

    /// `D ∪ ρ in e`, whose denotation is the meaning M of the configuration (§6.1). Each identifier
    /// keeps its index.
    pub fn to_body(&self) -> Body {
        let mut names = Names::default();
        for x in self.environment.identifiers() {
            names.fresh(self.name(x));
        }
        let mut definitions = Vec::new();
        for set in self.environment.alias_sets() {
            let aliases = set.identifiers[1..].iter().map(|&y| Kind::Var(y));
            let bases = set.bindings.iter().map(|binding| Kind::from(&binding.base));
            definitions.extend(bases.chain(aliases).map(|kind| Definition {
                variable: set.identifiers[0],
                expression: kind.into(),
                origin: Origin::default(),
            }));
        }
        definitions.extend(self.definitions.values().map(|d| Definition::clone(d)));
        Body { names, definitions, result: Expr::clone(&self.expression) }
    }
}
