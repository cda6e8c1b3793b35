//! An expression of a given type and of about a given size.

use super::definitions::Level;
use super::patterns::Refutable;
use super::types::{BOOL, Class, Head, INT, Type};
use super::{Choices, Generator};
use crate::Feature;

#[derive(Clone, Copy)]
enum Production {
    Scope,
    Library,
    Value,
    Arithmetic,
    If,
    Case,
    Let,
    /// A function that is computed, applied.
    Apply,
    Seq,
    Comprehension,
}

/// How much one program favours each production.
pub(super) struct Style([(usize, Production); 10]);

impl Style {
    pub(super) fn draw(choices: &mut Choices<'_, '_>) -> Self {
        use Production::*;
        let usual = [
            (4, Value),
            (9, Scope),
            (9, Library),
            (4, Arithmetic),
            (2, If),
            (4, Case),
            (3, Let),
            (3, Apply),
            (1, Seq),
            (3, Comprehension),
        ];
        Self(usual.map(|(weight, production)| match production {
            Value | Scope => (2 * weight, production),
            _ => (choices.pick(&[2, 2, 2, 0, 6]) * weight, production),
        }))
    }
}

impl Generator<'_, '_, '_> {
    pub(super) fn expression(&mut self, t: &Type, size: usize) -> String {
        for _ in 0..if size == 0 { 0 } else { 4 } {
            let made = match self.choices.weighted(&self.style.0) {
                Production::Scope => self.use_of_scope(t, size),
                Production::Library => self.use_of_library(t, size),
                Production::Value => self.is_compound(t).then(|| self.value(t, size)),
                Production::Arithmetic => self.arithmetic(t, size),
                Production::If => Some(self.conditional(t, size)),
                Production::Case => Some(self.case(t, size)),
                Production::Let => Some(self.local(t, size)),
                Production::Apply => self.is_higher_order().then(|| self.application(t, size)),
                Production::Seq => Some(self.sequence(t, size)),
                Production::Comprehension => self.comprehension(t, size),
            };
            if let Some(e) = made {
                return e;
            }
        }
        self.leaf(t)
    }

    fn is_compound(&self, t: &Type) -> bool {
        !matches!(t.head, Head::Int | Head::Integer | Head::Char | Head::Rigid(_)) && *t != BOOL
    }

    pub(super) fn leaf(&mut self, t: &Type) -> String {
        if self.risk > 0 && self.choices.chance(self.risk, 100) {
            let is_cycle = self.choices.chance(self.weight(Feature::Recursion, 1), 12);
            return if is_cycle { "(let { u = u `seq` u } in u)" } else { "undefined" }.into();
        }
        let variable = self.choose(|_, entry| usize::from(entry.is_plain() && entry.of == *t));
        if let Some(place) =
            variable.filter(|&i| self.scope[i].is_owed || self.choices.chance(2, 3))
            && let Some(e) = self.use_as(place, t, 0)
        {
            return e;
        }
        if (*t == INT || *t == BOOL)
            && self.choices.chance(1, 2)
            && let Some(place) = self.choose(|_, entry| usize::from(entry.is_owed))
            && let Some(digest) = self.pay(place)
        {
            return if *t == INT { digest } else { format!("(odd {digest})") };
        }
        self.value(t, 0)
    }

    /// An expression that the entries from `mark` on are in scope for, and that depends on them all.
    pub(super) fn body(&mut self, mark: usize, t: &Type, size: usize) -> String {
        let mut e = self.expression(t, size);
        for place in mark..self.scope.len() {
            let entry = &self.scope[place];
            if entry.is_owed
                && (entry.is_defined || self.choices.chance(3, 4))
                && self.visible().any(|visible| visible == place)
                && let Some(digest) = self.pay(place)
            {
                e = self.blend(&e, t, &digest);
            }
        }
        e
    }

    /// Runs `write`, which is given where its entries begin, and then takes them out of scope.
    pub(super) fn scoped<T>(&mut self, write: impl FnOnce(&mut Self, usize) -> T) -> T {
        let mark = self.scope.len();
        let written = write(self, mark);
        self.scope.truncate(mark);
        written
    }

    fn expressions<const N: usize>(&mut self, types: [&Type; N], size: usize) -> [String; N] {
        let mut sizes = self.shares(size, N).into_iter();
        types.map(|t| self.expression(t, sizes.next().unwrap_or(0)))
    }

    fn arithmetic(&mut self, t: &Type, size: usize) -> Option<String> {
        if *t == BOOL {
            let operator = self.choices.pick(&["<", "==", "<=", ">", "/=", ">="]);
            let of = self.type_in(Class::Integral, 0);
            let [a, b] = self.expressions([&of, &of], size);
            return Some(format!("({} {operator} {b})", self.anchored(&a, &of)));
        }
        self.is_in(t, Class::Integral).then(|| {
            let [a, b] = self.expressions([t, t], size);
            format!("({a} {} {b})", self.choices.pick(&["+", "-", "+", "-", "*"]))
        })
    }

    /// A condition that is seldom a constant.
    pub(super) fn condition(&mut self, size: usize) -> String {
        match self.choices.below(3) {
            0 if size > 0 => self.expression(&BOOL, size),
            1 => {
                format!("({} {})", self.choices.pick(&["even", "odd"]), self.expression(&INT, size))
            }
            _ => {
                let operator = self.choices.pick(&["<", ">", "<=", ">=", "/=", "=="]);
                format!("({} {operator} {})", self.expression(&INT, size), self.choices.below(7))
            }
        }
    }

    fn conditional(&mut self, t: &Type, size: usize) -> String {
        let condition = self.condition(size / 4);
        let [a, b] = self.expressions([t, t], size - size / 4);
        format!("(if {condition} then {a} else {b})")
    }

    /// An expression of any type, preferably from the scope.
    fn operand(&mut self, size: usize) -> (String, Type) {
        let weight = |this: &Self, entry: &super::Entry| {
            let result = entry.of.results().last().filter(|t| this.is_compound(t));
            usize::from(entry.is_plain() || entry.is_defined) * if result.is_some() { 4 } else { 1 }
        };
        match self.choose(weight).filter(|_| self.choices.chance(2, 3)) {
            Some(place) => self.saturated(place, size),
            None => {
                let t = self.any_type(2);
                (self.expression(&t, size), t)
            }
        }
    }

    fn case(&mut self, t: &Type, size: usize) -> String {
        let (mut e, of) = self.operand(size / 3);
        if of == INT && self.has(Feature::Div) && self.choices.chance(1, 2) {
            e = format!("(mod {e} 3)");
        }
        let alternatives = self.clauses(&[of], t, size - size / 3 - 1, "->");
        format!("(case {e} of {{ {} }})", alternatives.join("; "))
    }

    fn local(&mut self, t: &Type, size: usize) -> String {
        self.scoped(|this, mark| {
            let block = this.block(size / 2);
            format!("(let {block} in {})", this.body(mark, t, (size - 1) / 2))
        })
    }

    /// Local definitions, in braces. They stay in scope.
    pub(super) fn block(&mut self, size: usize) -> String {
        let count = self.choices.between(1, 3.min(size));
        let size = size.saturating_sub(1) / count;
        let mut all: Vec<_> =
            (0..count).flat_map(|_| self.definition(size, Level::Local)).collect();
        self.choices.shuffle(&mut all);
        format!("{{ {} }}", all.join("; "))
    }

    fn application(&mut self, t: &Type, size: usize) -> String {
        let count = self.choices.pick(&[1, 1, 2, 3]);
        let types: Vec<_> = (0..count).map(|_| self.any_type(1)).collect();
        let f = self.expression(&Type::function(&types, t.clone()), size * 2 / 3);
        let arguments: Vec<_> =
            types.iter().map(|t| self.expression(t, size / 3 / count)).collect();
        format!("({f} {})", arguments.join(" "))
    }

    fn sequence(&mut self, t: &Type, size: usize) -> String {
        let of = self.any_type(1);
        // `seq` reads too little of a variable to pay for it.
        let owed: Vec<_> = self.scope.iter().map(|entry| entry.is_owed).collect();
        let forced = self.expression(&of, size / 3);
        self.scope.iter_mut().zip(owed).for_each(|(entry, was)| entry.is_owed = was);
        format!("({forced} `seq` {})", self.expression(t, size - size / 3 - 1))
    }

    fn comprehension(&mut self, t: &Type, size: usize) -> Option<String> {
        let element = t.parts.first().filter(|_| t.head == Head::List)?;
        let count = self.choices.between(1, 3);
        let size = (size - 1) / (count + 1);
        Some(self.scoped(|this, mark| {
            let qualifier = |i| match if i == 0 { 0 } else { this.choices.below(3) } {
                0 => {
                    let of = this.any_type(1);
                    let list = this.expression(&of.clone().list(), size);
                    let refutable = this.choices.pick(&[Refutable::No, Refutable::Yes]);
                    format!("{} <- {list}", this.patterns(&[of], refutable).join(""))
                }
                1 => this.condition(size),
                _ => format!("let {}", this.block(size)),
            };
            let qualifiers: Vec<_> = (0..count).map(qualifier).collect();
            format!("[{} | {}]", this.body(mark, element, size), qualifiers.join(", "))
        }))
    }

    /// A number with ⊥ here and there inside it, which shows just what is forced, and in what order.
    pub(super) fn probe(&mut self) -> String {
        let credit = std::mem::take(&mut self.credit);
        self.risk = self.choices.pick(&[20, 35, 50]);
        let own = self.choose(|_, entry| usize::from(entry.of.head == Head::Function));
        let (e, t) = match own.filter(|_| self.choices.chance(1, 2)) {
            Some(place) => self.saturated(place, 1),
            None => {
                let (t, size) = (self.any_type(2), self.choices.below(4));
                (self.expression(&t, size), t)
            }
        };
        self.risk = 0;
        let probe = match self.choices.below(4) {
            0 => format!("({e} `seq` 1)"),
            1 => self.digest(&e, &t),
            _ => format!("(case {e} of {{ {} }})", self.clauses(&[t], &INT, 0, "->").join("; ")),
        };
        self.credit = credit;
        probe
    }
}
