//! A program as the bold cuts see it: its nodes by number, what each name refers to, and what each
//! node is worth. All of it takes time in proportion to the program.

mod trace;
mod types;

pub(crate) use trace::{Seen, Trace, literal};
pub(crate) use types::Types;

use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::FxHashMap;

/// A node's number, in the order of [`Term::subterms`].
pub(crate) type Place = usize;

pub(crate) struct View<'t> {
    pub(crate) nodes: Vec<Node<'t>>,
    /// The places from the result down, with each definition under its first use. So the nodes that
    /// a node owns come straight after it.
    pub(crate) order: Vec<Place>,
}

pub(crate) struct Node<'t> {
    pub(crate) term: &'t Term,
    pub(crate) parent: Place,
    /// The place after its last subterm.
    pub(crate) end: Place,
    /// What the name that it uses or calls refers to.
    pub(crate) binder: Option<Binder>,
    /// Whether it is a definition, or the first equation `x = e` for a variable of Cid.
    pub(crate) defines: bool,
    /// The node above it in [`View::order`].
    pub(crate) owner: Place,
    /// How many nodes it owns, with itself.
    pub(crate) weight: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binder {
    Definition(Place),
    /// A definition's formal by its position, or a loop's index.
    Formal(Place, usize),
}

/// What becomes of a node in a copy.
#[derive(Clone)]
pub(crate) enum Edit {
    Drop,
    Put(Term),
    /// It gives way to this subterm.
    Hoist(Place),
    /// It keeps its operands under another form.
    Reform(Form),
}

impl<'t> View<'t> {
    pub(crate) fn of(program: &'t Term) -> Self {
        let mut view = Self { nodes: Vec::new(), order: Vec::new() };
        view.number(program, 0);
        view.resolve(0, &mut FxHashMap::default());
        view.own(0, 0);
        view
    }

    pub(crate) fn form(&self, place: Place) -> &'t Form {
        &self.nodes[place].term.form
    }

    pub(crate) fn operands(&self, place: Place) -> impl Iterator<Item = Place> + Clone {
        let within = move |next| (next < self.nodes[place].end).then_some(next);
        std::iter::successors(within(place + 1), move |&operand| within(self.nodes[operand].end))
    }

    /// The right side of a definition or an equation.
    pub(crate) fn body(&self, definition: Place) -> Place {
        self.operands(definition).last().unwrap_or(definition)
    }

    /// The definition of `result`, or the main expression.
    pub(crate) fn main(&self) -> Option<Place> {
        let is_result = |&item: &Place| match self.form(item) {
            Form::Define(head) => head.name.text == "result",
            _ => false,
        };
        let expression = self.operands(0).find(|&item| !self.nodes[item].defines);
        expression.or_else(|| self.operands(0).find(is_result))
    }

    pub(crate) fn is_function(&self, definition: Place) -> bool {
        matches!(self.form(definition), Form::Define(head) if !head.formals.is_empty())
    }

    /// Whether a constant could stand here: it is no statement, left side or name of a function.
    pub(crate) fn is_expression(&self, place: Place) -> bool {
        let Node { parent, end, binder, term, .. } = self.nodes[place];
        let fits = match self.form(parent) {
            Form::Block => end == self.nodes[parent].end,
            Form::For(_) => self.operands(parent).take(2).any(|bound| bound == place),
            Form::Equation => place != parent + 1,
            _ => true,
        };
        fits && match (&term.form, binder) {
            (Form::Program | Form::Define(_), _) => false,
            (Form::Name(_), Some(Binder::Definition(f))) => !self.is_function(f),
            _ => true,
        }
    }

    /// A copy of the subterm at `place`, with the edit that `edit` gives for each node.
    pub(crate) fn edited(&self, place: Place, edit: &dyn Fn(Place) -> Option<Edit>) -> Term {
        self.copy(place, edit).unwrap_or_else(|| Term::constant(0))
    }

    #[recursive]
    fn copy(&self, place: Place, edit: &dyn Fn(Place) -> Option<Edit>) -> Option<Term> {
        let form = match edit(place) {
            Some(Edit::Drop) => return None,
            Some(Edit::Put(term)) => return Some(term),
            Some(Edit::Hoist(inner)) => return Some(self.edited(inner, edit)),
            Some(Edit::Reform(form)) => form,
            None => self.form(place).clone(),
        };
        let operands: Vec<_> = self.operands(place).filter_map(|i| self.copy(i, edit)).collect();
        Some(match form {
            Form::Call(f) => Term::call(f, operands),
            form => Term::new(form, operands),
        })
    }

    #[recursive]
    fn number(&mut self, term: &'t Term, parent: Place) {
        let (place, defines) = (self.nodes.len(), term.as_definition().is_some());
        self.nodes.push(Node { term, parent, end: 0, binder: None, defines, owner: 0, weight: 0 });
        term.operands.iter().for_each(|operand| self.number(operand, place));
        self.nodes[place].end = self.nodes.len();
    }

    #[recursive]
    fn resolve(&mut self, place: Place, scopes: &mut FxHashMap<&'t Name, Vec<Binder>>) {
        let form = self.form(place);
        self.nodes[place].binder = form.variable().and_then(|x| scopes.get(x)?.last().copied());
        let mut bound: Vec<&'t Name> = match form {
            Form::Define(head) => head.formals.iter().map(|x| &x.text).collect(),
            Form::For(index) => vec![index],
            _ => Vec::new(),
        };
        for (i, x) in bound.iter().enumerate() {
            scopes.entry(x).or_default().push(Binder::Formal(place, i));
        }
        let operands: Vec<_> = self.operands(place).collect();
        for &item in &operands {
            let name = match self.form(item) {
                Form::Define(head) => &head.name.text,
                Form::Equation => match self.form(item + 1) {
                    Form::Name(x) if scopes.get(x).is_none_or(Vec::is_empty) => x,
                    _ => continue,
                },
                _ => continue,
            };
            self.nodes[item].defines = true;
            scopes.entry(name).or_default().push(Binder::Definition(item));
            bound.push(name);
        }
        operands.into_iter().for_each(|operand| self.resolve(operand, scopes));
        bound.into_iter().for_each(|x| _ = scopes.get_mut(x).and_then(Vec::pop));
    }

    #[recursive]
    fn own(&mut self, place: Place, owner: Place) {
        if self.nodes[place].weight > 0 {
            return;
        }
        let start = self.order.len();
        self.order.push(place);
        (self.nodes[place].owner, self.nodes[place].weight) = (owner, 1);
        let (definitions, mut parts): (Vec<_>, Vec<_>) =
            self.operands(place).partition(|&operand| self.nodes[operand].defines);
        parts.extend(match self.nodes[place].binder {
            Some(Binder::Definition(definition)) => Some(definition),
            _ if place == 0 => self.main(),
            _ => None,
        });
        parts.into_iter().chain(definitions).for_each(|part| self.own(part, place));
        self.nodes[place].weight = self.order.len() - start;
    }
}
