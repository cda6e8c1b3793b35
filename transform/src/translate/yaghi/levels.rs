//! Textual levels (§7). Each function opens one, which holds its formals and every where-clause in
//! its body. A clause on anything else joins the level around it: its variables are distinct from
//! all others, so nothing is captured.

use educt_semantics::iswum::{Definition, Expr, Program};
use educt_semantics::names::{Names, Var};
use recursive::recursive;

/// How many functions enclose a place in the text.
pub type Level = u32;

/// A program's definitions, taken out of their clauses.
pub(super) struct Levels<'p> {
    /// In the order of the text.
    pub(super) definitions: Vec<&'p Definition>,
    /// The level at which each variable is bound. Inputs are at the outermost.
    levels: Vec<Level>,
}

/// The variables of a target program.
pub(super) struct Renaming {
    pub(super) names: Names,
    pub(super) result: Var,
    targets: Vec<Var>,
}

impl<'p> Levels<'p> {
    pub(super) fn of(program: &'p Program) -> Self {
        let count = program.names().len();
        let mut levels = Self { definitions: Vec::with_capacity(count), levels: vec![0; count] };
        levels.visit(program.main(), 0);
        levels
    }

    #[recursive]
    fn visit(&mut self, e: &'p Expr, level: Level) {
        e.operands().iter().for_each(|operand| self.visit(operand, level));
        let Expr::Where(_, definitions) = e else { return };
        for d in definitions {
            self.definitions.push(d);
            self.levels[d.f.index()] = level;
            d.formals.iter().for_each(|x| self.levels[x.index()] = level + 1);
            self.visit(&d.body, self.of_body(d));
        }
    }

    pub(super) fn of_variable(&self, v: Var) -> Level {
        self.levels[v.index()]
    }

    pub(super) fn of_body(&self, d: &Definition) -> Level {
        self.of_variable(d.f) + Level::from(!d.formals.is_empty())
    }

    /// `result` and the inputs come first, so they keep their names in print. The rest are in the
    /// order of the paper's examples: the definitions, then the formals.
    pub(super) fn renaming(&self, program: &Program) -> Renaming {
        let mut names = Names::default();
        let result = names.fresh("result");
        let mut targets = vec![result; self.levels.len()];
        let defined = self.definitions.iter().map(|d| d.f);
        let formals = self.definitions.iter().flat_map(|d| d.formals.iter().copied());
        for v in program.inputs().chain(defined).chain(formals) {
            targets[v.index()] = names.fresh(program.names()[v].clone());
        }
        Renaming { names, result, targets }
    }
}

impl Renaming {
    pub(super) fn of(&self, source: Var) -> Var {
        self.targets[source.index()]
    }

    /// Gives `source` a new target of the same name, and returns the old one.
    pub(super) fn refresh(&mut self, source: Var) -> Var {
        let copy = self.names.fresh(self.names[self.of(source)].clone());
        std::mem::replace(&mut self.targets[source.index()], copy)
    }

    pub(super) fn restore(&mut self, source: Var, target: Var) {
        self.targets[source.index()] = target;
    }
}
