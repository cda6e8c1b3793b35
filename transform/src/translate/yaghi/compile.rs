//! The translations into DE. They differ only in how a name reaches the level that binds it: §7.1
//! writes a γ or a `g` for each level on the way, and §5 writes nothing.

use super::levels::{Level, Levels, Renaming};
use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::{Checked, Diagnostic};
use educt_semantics::flo::{self, Operator};
use educt_semantics::il::Label;
use educt_semantics::iswum::{Definition, Expr, Program};
use educt_semantics::names::Var;
use recursive::recursive;

educt_semantics::rules! {
    /// The cases of §7.1.
    pub enum Rule in "Iswum to DE" {
        Operator = "compexp: operator",
        Formal = "compexp: formal",
        GlobalFormal = "compexp: formal of an enclosing function",
        Local = "compvar: local",
        Global = "compvar: global",
        LocalFunction = "compfunc: local",
        GlobalFunction = "compfunc: global",
        Distant = "a name five or more levels out",
        Nullary = "compdef: nullary",
        NullaryClause = "compdef: nullary with a where-clause",
        Simple = "compdef: function",
        Clause = "compdef: function with a where-clause",
        ClauseOfClause = "a where-clause as subject",
        Uncalled = "compform: no calls",
    }
}

/// A program of DE, and the rules that made it.
#[derive(Clone, Debug)]
pub struct Translation {
    /// The program.
    pub target: flo::Program,
    /// The rules that were used.
    pub rules: Coverage,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A formal.
    Formal,
    /// A nullary variable, defined or an input.
    Nullary,
    /// A function.
    Function,
}

/// One use of a name.
#[derive(Clone, Copy, Debug)]
pub struct Reference<'p> {
    /// The variable used.
    pub var: Var,
    /// What it is.
    pub kind: Kind,
    /// The level that binds it.
    pub bound: Level,
    /// The level of the use. For an actual, that is the level of the call.
    pub used: Level,
    /// For a use in an actual, the level that binds the function called.
    pub callee: Option<Level>,
    /// The definition in whose right side the use stands, if any.
    pub within: Option<&'p Definition>,
}

impl Reference<'_> {
    /// How many levels lie between the use and the binder.
    pub fn distance(self) -> u32 {
        self.used - self.bound
    }
}

/// `comprog` (§7.1), with a formal of an enclosing function treated as the global that it is.
pub fn to_flo(program: &Program) -> Translation {
    compile(program, Reference::distance)
}

/// The translation into FUN0 (§5), for programs in which no function uses a nullary global.
pub fn to_fun0(program: &Program) -> Checked<Translation> {
    let mut global = None;
    let translation = compile(program, |reference| {
        if reference.kind != Kind::Function && reference.distance() > 0 {
            global = global.or(reference.within.map(|d| (reference.var, d.f)));
        }
        0
    });
    let Some((v, user)) = global else { return Ok(translation) };
    let names = program.names();
    let message =
        format!("`{}` uses the nullary global `{}`, which FUN0 cannot", names[user], names[v]);
    Err(Diagnostic::at(program.span(user), message + " bind statically (§5)")
        .label(program.span(v), "the global")
        .hint(
            "a list records only the callers; without `--fun0` the target is Flo, which can (§6)",
        ))
}

/// The translation that writes `hops(reference)` γs before a nullary name, or `g`s before a call.
pub fn compile<'p>(program: &'p Program, hops: impl FnMut(Reference<'p>) -> u32) -> Translation {
    let levels = Levels::of(program);
    let renaming = levels.renaming(program);
    let mut symbols = vec![Symbol::Nullary; program.names().len()];
    for d in levels.definitions.iter().filter(|d| !d.formals.is_empty()) {
        symbols[d.f.index()] = Symbol::Function { formals: &d.formals, calls: 0 };
        d.formals.iter().for_each(|x| symbols[x.index()] = Symbol::Formal(Vec::new()));
    }
    let rules = Coverage::default();
    let mut compiler = Compiler {
        levels: &levels,
        renaming: &renaming,
        hops,
        symbols,
        within: None,
        callee: None,
        rules,
    };

    let mut bodies = vec![None; renaming.names.len()];
    bodies[renaming.result.index()] = Some(compiler.compexp(program.main()));
    for &d in &levels.definitions {
        bodies[renaming.of(d.f).index()] = Some(compiler.compdef(d));
    }
    let Compiler { symbols, mut rules, .. } = compiler;
    // compform
    for (x, symbol) in program.names().vars().zip(symbols) {
        let Symbol::Formal(actuals) = symbol else { continue };
        if actuals.is_empty() {
            rules.insert(Rule::Uncalled);
        }
        let act = flo::Expr::Intensional(Operator::Act, actuals.into());
        bodies[renaming.of(x).index()] = Some(act);
    }
    let Renaming { names, result, .. } = renaming;
    Translation { target: flo::Program { names, bodies, result }, rules }
}

#[derive(Clone)]
enum Symbol<'p> {
    Nullary,
    /// A formal, with its actual in each call so far.
    Formal(Vec<flo::Expr>),
    Function {
        formals: &'p [Var],
        calls: Label,
    },
}

struct Compiler<'a, 'p, H> {
    levels: &'a Levels<'p>,
    renaming: &'a Renaming,
    hops: H,
    symbols: Vec<Symbol<'p>>,
    within: Option<&'p Definition>,
    callee: Option<Level>,
    rules: Coverage,
}

impl<'p, H: FnMut(Reference<'p>) -> u32> Compiler<'_, 'p, H> {
    fn compdef(&mut self, d: &'p Definition) -> flo::Expr {
        self.rules.insert(match (d.formals.is_empty(), &d.body) {
            (true, Expr::Where(..)) => Rule::NullaryClause,
            (true, _) => Rule::Nullary,
            (false, Expr::Where(..)) => Rule::Clause,
            (false, _) => Rule::Simple,
        });
        self.within = Some(d);
        self.compexp(&d.body)
    }

    /// `compexp`, and `complexp` too: a function with no where-clause has a level all the same.
    #[recursive]
    fn compexp(&mut self, e: &Expr) -> flo::Expr {
        match e {
            Expr::Const(c) => flo::Expr::Const(c.clone()),
            Expr::Op(op, operands, origin) => {
                self.rules.insert(Rule::Operator);
                flo::Expr::Op(*op, operands.iter().map(|x| self.compexp(x)).collect(), *origin)
            }
            Expr::Var(v) => self.compvar(*v),
            Expr::Call(f, actuals) => self.compfunc(*f, actuals),
            Expr::Where(subject, _) => {
                if let Expr::Where(..) = **subject {
                    self.rules.insert(Rule::ClauseOfClause);
                }
                self.compexp(subject)
            }
        }
    }

    fn compvar(&mut self, v: Var) -> flo::Expr {
        let gammas = match self.symbols[v.index()] {
            Symbol::Formal(_) => self.reach(v, Kind::Formal, [Rule::Formal, Rule::GlobalFormal]),
            _ => self.reach(v, Kind::Nullary, [Rule::Local, Rule::Global]),
        };
        (0..gammas).fold(flo::Expr::Var(self.renaming.of(v)), |e, _| Operator::Gamma.of(e))
    }

    fn compfunc(&mut self, f: Var, actuals: &[Expr]) -> flo::Expr {
        let Symbol::Function { formals, calls } = &mut self.symbols[f.index()] else {
            unreachable!("only a function is called");
        };
        let (formals, label) = (*formals, std::mem::replace(calls, *calls + 1));
        let outer = self.callee.replace(self.levels.of_variable(f));
        for (x, actual) in formals.iter().zip(actuals) {
            let actual = self.compexp(actual);
            if let Symbol::Formal(known) = &mut self.symbols[x.index()] {
                // Calls of `f` inside the actuals have later labels, but got here first.
                known.resize(known.len().max(label as usize + 1), flo::Expr::Var(f));
                known[label as usize] = actual;
            }
        }
        self.callee = outer;
        let g = self.reach(f, Kind::Function, [Rule::LocalFunction, Rule::GlobalFunction]);
        Operator::Call { g, label }.of(flo::Expr::Var(self.renaming.of(f)))
    }

    fn reach(&mut self, var: Var, kind: Kind, [local, global]: [Rule; 2]) -> u32 {
        let (bound, within) = (self.levels.of_variable(var), self.within);
        let used = within.map_or(0, |d| self.levels.of_body(d));
        let hops = (self.hops)(Reference { var, kind, bound, used, callee: self.callee, within });
        self.rules.insert(if hops == 0 { local } else { global });
        if hops >= 5 {
            self.rules.insert(Rule::Distant);
        }
        hops
    }
}
