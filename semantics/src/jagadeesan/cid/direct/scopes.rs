//! Which variable a name means.
//!
//! A loop's index belongs to that loop, and a formal to its function. Any other name belongs to the
//! innermost loop whose statements hold all its uses, or else to the whole body. Each call of a
//! function, and each turn of a loop, has new variables for the names that belong to it.

use super::store::Cell;
use crate::budget::{Limit, Meter};
use crate::diagnostic::Span;
use crate::names::Name;
use crate::outcome::Reason;
use crate::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// One call or one turn.
pub(super) type Scope = usize;

/// A loop, known by its address.
type Loop = *const Term;

pub(super) struct Scopes<'t> {
    /// The names that belong to each loop.
    locals: FxHashSet<(Loop, &'t Name)>,
    /// For each scope that is a turn: its loop, and the scope around that.
    turns: Vec<Option<(Loop, Scope)>>,
    variables: FxHashMap<(Scope, &'t Name), Cell>,
}

/// An entry of either table, with the room that a table needs while it doubles.
const ENTRY_BYTES: u64 = 96;

impl<'t> Scopes<'t> {
    pub fn of(program: &'t Term) -> Self {
        let mut locals = FxHashSet::default();
        for Census { indices, names, .. } in program.operands.iter().map(Census::of) {
            locals.extend(indices);
            locals.extend(names.into_iter().filter_map(|(name, uses)| Some((uses.home?, name))));
        }
        Self { locals, turns: Vec::new(), variables: FxHashMap::default() }
    }

    pub fn open_body(&mut self, meter: &Meter) -> Result<Scope, Limit> {
        self.open(None, meter)
    }

    pub fn open_turn(&mut self, of: &Term, outer: Scope, meter: &Meter) -> Result<Scope, Limit> {
        self.open(Some((of, outer)), meter)
    }

    fn open(&mut self, turn: Option<(Loop, Scope)>, meter: &Meter) -> Result<Scope, Limit> {
        meter.allocate(ENTRY_BYTES)?;
        self.turns.push(turn);
        Ok(self.turns.len() - 1)
    }

    /// The cell of the variable that `name` means in `scope`. If it has none yet, it takes `spare`.
    pub fn variable(
        &mut self,
        name: &'t Name,
        mut scope: Scope,
        spare: Cell,
        meter: &Meter,
    ) -> Result<Cell, Limit> {
        while let Some((of, outer)) = self.turns[scope]
            && !self.locals.contains(&(of, name))
        {
            meter.spend(1)?;
            scope = outer;
        }
        let known = self.variables.len();
        let cell = *self.variables.entry((scope, name)).or_insert(spare);
        meter.allocate(ENTRY_BYTES * (self.variables.len() - known) as u64)?;
        Ok(cell)
    }
}

/// Where the names of one body are used.
#[derive(Default)]
struct Census<'t> {
    names: FxHashMap<&'t Name, Uses>,
    indices: Vec<(Loop, &'t Name)>,
    /// The loops around the current term, outermost first, each with its position in `indices`.
    open: Vec<(Loop, usize)>,
    /// How many of those have each name as their index.
    hidden: FxHashMap<&'t Name, usize>,
}

struct Uses {
    /// How many loops had been entered before the first use.
    first: usize,
    /// The innermost loop around all the uses, and how many loops are around them all.
    home: Option<Loop>,
    depth: usize,
    /// The fewest loops around any one use.
    shallowest: usize,
    /// The statements that they are in.
    statements: Vec<Span>,
}

impl<'t> Census<'t> {
    fn of(item: &'t Term) -> Self {
        let mut census = Self::default();
        if let Some((head, _)) = item.as_definition() {
            head.formals.iter().for_each(|x| census.count(&x.text, x.span));
        }
        census.visit(item, item.span);
        census
    }

    #[recursive]
    fn visit(&mut self, term: &'t Term, statement: Span) {
        match (&term.form, term.operands.as_slice()) {
            (Form::Name(x), _) if self.hidden.get(x).is_some_and(|&loops| loops > 0) => {}
            (Form::Name(x), _) => self.count(x, statement),
            (Form::For(index), [from, to, body @ ..]) => {
                self.visit(from, statement);
                self.visit(to, statement);
                self.open.push((term, self.indices.len()));
                self.indices.push((term, index));
                *self.hidden.entry(index).or_default() += 1;
                body.iter().for_each(|inner| self.visit(inner, inner.span));
                *self.hidden.entry(index).or_default() -= 1;
                self.open.pop();
            }
            (_, operands) => operands.iter().for_each(|operand| self.visit(operand, statement)),
        }
    }

    fn count(&mut self, name: &'t Name, statement: Span) {
        let uses = self.names.entry(name).or_insert(Uses {
            first: self.indices.len(),
            home: None,
            depth: 0,
            shallowest: usize::MAX,
            statements: Vec::new(),
        });
        // A loop that was open at the first use and still is holds every use between.
        uses.depth = self.open.partition_point(|&(_, position)| position < uses.first);
        uses.home = self.open[..uses.depth].last().map(|&(home, _)| home);
        uses.shallowest = uses.shallowest.min(self.open.len());
        uses.statements.push(statement);
    }
}

/// Adds to the reason for a clash that a name in it is shared only because two loops use it. Whoever
/// wrote that most likely meant a new variable on each turn.
pub fn explain_clash(program: &Term, mut reason: Reason) -> Reason {
    let places: Vec<Span> = reason.span.iter().chain(&reason.other_spans).copied().collect();
    // A generated program has no places, and nobody reads its reasons.
    if program.span == Span::default() {
        return reason;
    }
    let is_involved = |statement: &Span| {
        places.is_empty()
            || places.iter().any(|p| p.start < statement.end && statement.start < p.end)
    };
    let names = program.operands.iter().flat_map(|item| Census::of(item).names);
    let suspects = names.filter(|(_, uses)| uses.shallowest > uses.depth);
    let involved = suspects.filter(|(_, uses)| uses.statements.iter().any(is_involved));
    if let Some(x) = involved.map(|(name, _)| name).min() {
        reason.message = format!(
            "{}; two loops use `{x}`, so all their turns share it: \
             for a new variable on each turn, give it another name in each loop",
            reason.message
        )
        .into();
    }
    reason
}
