//! Parts whose text is wide or deep.

use super::Part;
use crate::Feature;
use crate::generate::haskell::Generator;

/// Numbers that differ from each other, and that only the run can know.
fn inputs(y: &str, n: usize) -> Vec<String> {
    (1..=n).map(|i| format!("({y} + {i})")).collect()
}

fn rotated(names: &[String]) -> String {
    format!("{} {}", names[1..].join(" "), names[0])
}

impl Generator<'_, '_, '_> {
    /// It is called with all its arguments, and with a few at a time.
    pub(super) fn many_formals(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let (f, xs, arguments) = (self.fresh('f'), self.family('x', *n), inputs(y, *n));
        let (all, sum) = (xs.join(" "), self.folded(xs.iter().cloned().chain([guest.clone()])));
        let (first, later) = xs.split_at(self.choices.between(1, n - 1));
        self.declarations.push(match self.choices.below(4) {
            0 if self.is_higher_order() => {
                format!("{f} {} = {hide} (\\{} -> {sum})", first.join(" "), later.join(" "))
            }
            1 if self.has(Feature::Recursion) => {
                let again = format!("{f} ({} - 2) {}", xs[0], rotated(&xs[1..]));
                format!("{f} {all} | {} > 0 = {again} | otherwise = {sum}", xs[0])
            }
            _ => format!("{f} {all} = {sum}"),
        });
        let whole = format!("({f} {})", arguments.join(" "));
        // As a value, it has a closure for each count of arguments, which takes quadratic text.
        if !self.is_higher_order() || *n > 36 && !self.choices.chance(1, (n / 32).pow(2)) {
            return whole;
        }
        let step = self.choices.pick(&[*n, 1, 2, 3, n / 2, n - 1]);
        let given = |f: String, some: &[String]| format!("({hide} ({f} {}))", some.join(" "));
        let (p, partial) = (self.fresh('g'), arguments[1..].chunks(step).fold(f.clone(), given));
        let unknown = format!("({hide} {f} {})", rotated(&arguments));
        let uses = [whole, unknown, format!("({p} 1)"), format!("({p} {y})")];
        format!("let {{ {p} = {partial} }} in {}", self.folded(uses))
    }

    pub(super) fn many_fields(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let [k, turn, sum, w] = ['W', 'f', 'f', 'v'].map(|c| self.fresh(c));
        let (xs, strict) = (self.family('x', *n), self.choices.pick(&[0, 1, 4, 0]));
        let field = |_| if self.choices.chance(strict, 4) { "!Int" } else { "Int" };
        let fields = Vec::from_iter((0..*n).map(field)).join(" ");
        let pattern = format!("({k} {})", xs.join(" "));
        let total = self.folded([guest.clone()].into_iter().chain(xs.iter().cloned()));
        self.declarations.extend([
            format!("data {k} = {k} {fields} deriving (Eq, Ord)"),
            format!("{turn} {pattern} = {k} {}", rotated(&xs)),
            format!("{sum} {pattern} = {total}"),
        ]);
        let mut other = inputs(y, *n);
        other[crate::generate::stretch::position(*n, self.choices) - 1] = "0".into();
        let uses = [
            format!("({sum} ({hide} ({turn} {w})))"),
            format!("(fromEnum (compare {w} ({k} {})))", other.join(" ")),
        ];
        format!("let {{ {w} = {hide} ({k} {}) }} in {}", inputs(y, *n).join(" "), self.folded(uses))
    }

    pub(super) fn many_constructors(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let (t, f, names) = (self.fresh('W'), self.fresh('f'), self.family('K', *n));
        let (kinds, gap) = (self.choices.pick(&[1, 3, 3]), self.choices.pick(&[usize::MAX, 5, 2]));
        let with =
            |i: usize, fields: [&str; 2]| format!("{} {}", names[i], fields[..i % kinds].join(" "));
        let declared = Vec::from_iter((0..*n).map(|i| with(i, ["Int", "!Int"]))).join(" | ");
        let arm = |i: usize| {
            let fields = ["a", "b"][..i % kinds].iter().map(|&x| x.to_owned());
            format!(
                "{f} ({}) = {}",
                with(i, ["a", "b"]),
                self.folded(fields.chain([i.to_string()]))
            )
        };
        let mut arms: Vec<_> = (0..*n).filter(|i| (i + 1) % gap != 0).map(arm).collect();
        self.choices.shuffle(&mut arms);
        arms.extend((gap <= *n).then(|| format!("{f} _ = 1")));
        let classes = if kinds == 1 { "Eq, Ord, Enum" } else { "Eq, Ord" };
        self.declarations
            .extend([format!("data {t} = {declared} deriving ({classes})"), arms.join("; ")]);
        let value = |i| format!("({hide} ({}))", with(i, [y, "7"]));
        let samples = self.samples(*n, 70);
        let mut uses: Vec<_> = samples.iter().map(|&i| format!("({f} {})", value(i))).collect();
        let [a, b] = [(); 2].map(|()| value(self.choices.pick(&samples)));
        uses.push(match kinds {
            1 => format!("(fromEnum {a})"),
            // The text of `compare` may be quadratic.
            _ if *n < 70 => format!("(fromEnum (compare {a} {b}))"),
            _ => y.clone(),
        });
        self.folded(uses.into_iter().chain([guest.clone()]))
    }

    pub(super) fn many_arms(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let (f, stride, way) =
            (self.fresh('f'), self.choices.pick(&[1, 1, 3, 256]), self.choices.below(4));
        let arm = |i: usize| match (way, i * stride) {
            (0, key) => format!("| a == {key} = b + {i}"),
            (1, key) => format!("{f} {key} b = b + {i};"),
            (2, key) if i.is_multiple_of(2) => format!("{f} {key} b | b > 4 = {i};"),
            (2, key) => format!("{f} a b | a <= {key} = b - {i};"),
            (_, key) => format!("{f} {key} {} = {i};", ["_", "1", "2"][i % 3]),
        };
        let arms = Vec::from_iter((0..*n).map(arm)).join(" ");
        let head = if way == 0 { format!("{f} a b ") } else { String::new() };
        let end = if way == 0 { ";" } else { "" };
        self.declarations.push(format!("{f} :: Int -> Int -> Int"));
        self.declarations.push(format!("{head}{arms}{end} {f} a b = a - b"));
        let keys = self.samples(n + 1, 20).into_iter();
        let uses = keys.map(|i| format!("({f} ({hide} {}) {})", i * stride, [y, "2"][i % 2]));
        self.folded(uses.chain([guest.clone()]))
    }

    /// A closure or a suspension that outlives the call whose variables it holds.
    pub(super) fn wide_closure(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let ([f, c, z], vs) = (['f', 'g', 'x'].map(|c| self.fresh(c)), self.family('v', *n));
        let sum = self.folded(vs.iter().cloned().chain([z.clone()]));
        let closure = match self.choices.below(3) {
            0 => format!("(\\{z} -> {sum})"),
            1 => format!("(let {{ {z} = 1 }} in {hide} (+) {sum})"),
            _ => format!("(let {{ {c} 0 = 0; {c} {z} = {sum} }} in {c})"),
        };
        let bindings = vs.iter().zip(inputs(y, *n));
        let body = match self.choices.chance(1, 2) {
            true => {
                let all: Vec<_> = bindings.map(|(v, e)| format!("{v} = {hide} {e}")).collect();
                format!("let {{ {} }} in {closure}", all.join("; "))
            }
            false => {
                let k = self.fresh('W');
                self.declarations.push(format!("data {k} = {k} {}", "Int ".repeat(*n)));
                let (fields, xs) = (inputs(y, *n).join(" "), vs.join(" "));
                format!("case {hide} ({k} {fields}) of {{ {k} {xs} -> {closure} }}")
            }
        };
        self.declarations.push(format!("{f} {y} = {body}"));
        let uses = [format!("({c} 1)"), format!("({f} 2 3)"), format!("({c} {guest})")];
        format!("let {{ {c} = {hide} ({f} {y}) }} in {}", self.folded(uses))
    }

    /// Each uses the one before twice, so they take exponential time unless they are shared.
    pub(super) fn many_locals(&mut self, Part { n, y, guest, .. }: &Part) -> String {
        let (vs, shares) = (self.family('v', *n), self.has(Feature::Laziness));
        let define = |i: usize| match i.checked_sub(1).map(|before| &vs[before]) {
            None => format!("{} = {y} + {guest}", vs[0]),
            Some(v) if shares => format!("{} = if {v} > 0 then {v} - {i} else {v} + {i}", vs[i]),
            Some(v) => format!("{} = {i} - {v}", vs[i]),
        };
        let mut all: Vec<_> = (0..*n).map(define).collect();
        self.choices.shuffle(&mut all);
        let used = self.samples(*n, 40).into_iter().rev().map(|i| vs[i].clone());
        format!("let {{ {} }} in {}", all.join("; "), self.folded(used))
    }

    pub(super) fn many_calls(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let f = self.fresh('f');
        self.declarations.push(format!("{f} a b = {hide} (a - b, b)"));
        let call = |i| format!("({} ({f} {y} {i}))", ["fst", "snd"][i % 2]);
        self.folded((0..*n).map(call).chain([guest.clone()]))
    }

    pub(super) fn many_closures(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let f = self.fresh('f');
        self.declarations.push(format!("{f} g x = {hide} g x 2"));
        let call = |i: usize| match i % 3 {
            0 => format!("({f} (\\a b -> (a * {i}) + b) {y})"),
            1 => format!("({f} (\\a -> {hide} (\\b -> (a + {i}) - b)) 1)"),
            _ => format!("({f} ((\\a b c -> (a - b) + (c * {i})) {y}) 3)"),
        };
        self.folded((0..*n).map(call).chain([guest.clone()]))
    }

    pub(super) fn long_chain(&mut self, Part { n, y, guest, .. }: &Part) -> String {
        let (fs, are_values) =
            (self.family('f', *n), self.has(Feature::Globals) && self.choices.chance(1, 3));
        let (formal, argument) = if are_values { ("", "") } else { ("x", "(x + 1)") };
        for (i, f) in fs.iter().enumerate() {
            let next = fs.get(i + 1).map(|next| format!("({next} {argument})"));
            let own = if are_values { i.to_string() } else { "x".into() };
            let body = self.mixed(next.as_ref().unwrap_or(guest), &own);
            self.declarations.push(format!("{f} {formal} = {body}"));
        }
        format!("{} {}", fs[0], if are_values { "" } else { y })
    }

    /// Each function takes the one before it.
    pub(super) fn tower(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let fs = self.family('f', *n);
        let define = |i: usize| match i {
            0 => format!("{} x = x + {y}", fs[0]),
            1 => format!("{} g = g {guest}", fs[1]),
            _ => format!("{} g = {i} - g {}", fs[i], fs[i - 2]),
        };
        let all = Vec::from_iter((0..*n).map(define)).join("; ");
        format!("let {{ {all} }} in {hide} {} {}", fs[n - 1], fs[n - 2])
    }

    /// The innermost expression uses variables from every depth.
    pub(super) fn nest(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let xs = self.family('x', *n);
        let used = self.samples(*n, 70).into_iter().map(|i| xs[i].clone());
        let core = self.folded([guest.clone()].into_iter().chain(used));
        if self.has(Feature::Lists) && self.choices.chance(1, 4) {
            let list = format!("{hide} [{y} .. {y} + {n}]");
            return format!("case {list} of {{ {} : _ -> {core}; _ -> 0 }}", xs.join(" : "));
        }
        let kinds = if self.is_higher_order() { self.choices.pick(&[2, 2, 3, 5]) } else { 2 };
        let (mut opening, mut closing) = (String::new(), Vec::new());
        for (i, x) in xs.iter().enumerate() {
            let e = format!("({} + 1)", i.checked_sub(1).map_or(y, |before| &xs[before]));
            let (open, close) = match self.choices.below(kinds) {
                0 => (format!("case {hide} (Just {e}) of {{ Just {x} -> "), "; _ -> 0 }".into()),
                1 => (format!("case {hide} ({i}, {e}) of {{ (_, {x}) -> "), " }".into()),
                2 => (format!("let {{ {x} = {e} }} in if {x} < 0 then 0 else "), String::new()),
                3 => (format!("let {{ {x} = {e} }} in {x} `seq` "), String::new()),
                _ => (format!("{hide} (\\{x} -> "), format!(") {e}")),
            };
            opening += &format!("({open}");
            closing.push(close + ")");
        }
        closing.into_iter().rfold(opening + &core, |text, close| text + &close)
    }

    pub(super) fn scopes(&mut self, Part { n, y, guest, .. }: &Part) -> String {
        let (fs, xs) = (self.family('f', *n), self.family('x', *n));
        let used = self.samples(*n, 40).into_iter().map(|i| xs[i].clone());
        let core = self.folded([guest.clone()].into_iter().chain(used));
        (0..*n).rfold(core, |inner, i| {
            let outer = i.checked_sub(1).map_or(y, |before| &xs[before]);
            format!(
                "(let {{ {0} :: Int -> Int; {0} {1} = {inner} }} in {0} ({outer} + 1))",
                fs[i], xs[i]
            )
        })
    }

    /// One overloaded function at many types, which the text names or polymorphic recursion makes.
    pub(super) fn many_instances(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let f = self.fresh('f');
        let shown = if self.has(Feature::Strings) { " + length (show a)" } else { "" };
        let base = format!("z + fromIntegral (fromEnum (compare a b){shown})");
        let context = "(Ord a, Show a, Integral z) =>";
        let number = |i: usize| ["Int", "Integer"][i % 2];
        if self.has(Feature::Recursion) && self.choices.chance(1, 2) {
            let wrap = |x| [format!("({x}, k)"), format!("(Just {x})")][n % 2].clone();
            let again = format!("{f} (k - 1) {} {} (z + 1)", wrap("b"), wrap("a"));
            self.declarations.extend([
                format!("{f} :: {context} Int -> a -> a -> z -> z"),
                format!("{f} 0 a b z = {base}; {f} k a b z = 2 - {again}"),
            ]);
            let call =
                |i| format!("(fromIntegral ({f} ({hide} {n}) {y} 4 ({i} :: {})))", number(i));
            return self.folded([call(0), call(1), guest.clone()]);
        }
        self.declarations.push(format!("{f} :: {context} a -> a -> z -> z"));
        self.declarations.push(format!("{f} a b z = {base}"));
        let call = |i: usize| {
            let wrap = |e: String, bit| match i >> bit & 1 {
                0 => format!("(Just {e})"),
                _ => format!("({e}, True)"),
            };
            let [a, b] = [y.clone(), (i % 9).to_string()].map(|e| (0..i.ilog2()).fold(e, wrap));
            format!("(fromIntegral ({f} {a} {b} ({i} :: {})))", number(i / 3))
        };
        self.folded((1..=*n).map(call).chain([guest.clone()]))
    }

    pub(super) fn long_literal(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let (v, way) = (self.fresh('v'), self.choices.below(2 + self.weight(Feature::Strings, 1)));
        let element =
            |i: usize| if way == 1 && i % 3 == 1 { y.clone() } else { (i % 97).to_string() };
        let list = match way {
            2 => format!("map fromEnum \"{}\"", String::from_iter(('a'..='w').cycle().take(*n))),
            _ => format!("[{}]", Vec::from_iter((0..*n).map(element)).join(", ")),
        };
        let place = crate::generate::stretch::position(*n, self.choices) - 1;
        let uses = [
            format!("({v} !! {place})"),
            guest.clone(),
            format!("(sum {v})"),
            format!("(length {v})"),
        ];
        format!("let {{ {v} = {hide} ({list}) }} in {}", self.folded(uses))
    }

    pub(super) fn long_numbers(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let [a, b] = ['v', 'v'].map(|c| self.fresh(c));
        let digits: String =
            (0..=n * 3 / 20).map(|_| self.choices.between(1, 9).to_string()).collect();
        let sign = self.choices.pick(&["+", "-"]);
        let residues = ["+", "-", "*", "`div`", "`mod`", "`quot`", "`rem`"]
            .map(|op| format!("(fromInteger (({a} {op} {b}) `mod` 1000003))"));
        let others = [
            format!("(fromInteger {a})"),
            format!("(fromEnum ({a} < ({b} * {b})))"),
            guest.clone(),
        ];
        format!(
            "let {{ {a} = toInteger ({y} - 5) {sign} (2 ^ {hide} {n}); {b} = {hide} (0 {} {digits}) }} in {}",
            self.choices.pick(&["+", "-"]),
            self.folded(residues.into_iter().chain(others))
        )
    }
}
