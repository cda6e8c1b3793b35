//! Which functions must have one type, because one is passed where another is the formal.

use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashMap;

/// It goes by names alone, so a reused name may join two types that could differ.
#[derive(Default)]
pub(crate) struct Types<'t> {
    variables: FxHashMap<&'t Name, usize>,
    /// A union-find forest.
    parents: Vec<usize>,
    /// The types of each root's parameters.
    parameters: Vec<Vec<usize>>,
}

impl<'t> Types<'t> {
    pub(crate) fn of(program: &'t Term) -> Self {
        let mut types = Self::default();
        for term in program.subterms() {
            let (f, parameters): (_, Vec<_>) = match (&term.form, term.form.variable()) {
                (Form::Define(head), _) => {
                    (&head.name.text, head.formals.iter().map(|x| Some(&x.text)).collect())
                }
                (_, Some(f)) => (f, term.operands.iter().map(passed).collect()),
                _ => continue,
            };
            let parameters = parameters.into_iter().map(|x| types.variable(x)).collect();
            let (f, shape) = (types.variable(Some(f)), types.variable(None));
            types.parameters[shape] = parameters;
            types.unify(f, shape);
        }
        (0..types.parents.len()).for_each(|t| types.parents[t] = types.root(t));
        types
    }

    /// A number that all names of one type share.
    pub(crate) fn class(&self, name: &Name) -> Option<usize> {
        Some(self.parents[*self.variables.get(name)?])
    }

    fn variable(&mut self, name: Option<&'t Name>) -> usize {
        let fresh = self.parents.len();
        let known = name.map_or(fresh, |name| *self.variables.entry(name).or_insert(fresh));
        if known == fresh {
            self.parents.push(fresh);
            self.parameters.push(Vec::new());
        }
        known
    }

    fn root(&mut self, mut t: usize) -> usize {
        while self.parents[t] != t {
            self.parents[t] = self.parents[self.parents[t]];
            t = self.parents[t];
        }
        t
    }

    fn unify(&mut self, a: usize, b: usize) {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.root(a), self.root(b));
            if a != b {
                self.parents[b] = a;
                let theirs = std::mem::take(&mut self.parameters[b]);
                pending.extend(self.parameters[a].iter().copied().zip(theirs.iter().copied()));
                if self.parameters[a].is_empty() {
                    self.parameters[a] = theirs;
                }
            }
        }
    }
}

/// The name that an argument passes, under any intensional operators.
fn passed(mut argument: &Term) -> Option<&Name> {
    while let (Form::Switch(_), [inner]) = (&argument.form, argument.operands.as_slice()) {
        argument = inner;
    }
    argument.form.variable().filter(|_| argument.operands.is_empty())
}
