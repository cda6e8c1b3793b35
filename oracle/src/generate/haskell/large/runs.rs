//! Parts that run long, and keep data live while they do.

use super::Part;
use crate::Feature;
use crate::generate::haskell::Generator;
use crate::generate::haskell::scope::Entry;
use crate::generate::haskell::types::{INT, Type};

/// Top-level functions that make a value from a number, and a number from that.
struct Cargo {
    of: Type,
    pack: String,
    unpack: String,
}

impl Generator<'_, '_, '_> {
    /// Cargo for a run of `n` turns. A long run gets a type that is cheap to make.
    fn cargo(&mut self, n: usize) -> Cargo {
        let scope = std::mem::take(&mut self.scope);
        let [pack, unpack, k, x] = ['f', 'f', 'n', 'x'].map(|c| self.fresh(c));
        let closure = if self.is_higher_order() { Type::function(&[INT], INT) } else { INT };
        let of = match n <= 512 {
            true => self.any_type(1),
            false => self.choices.pick(&[INT, Type::tuple(vec![INT, INT]), closure]),
        };
        self.scope.push(Entry::defined(&k, INT));
        self.credit = 1;
        let packed = self.body(0, &of, 0);
        self.scope.clear();
        let unpacked = self.digest(&x, &of);
        self.scope = scope;
        self.declarations.extend([
            format!("{pack} :: Int -> {of}"),
            format!("{pack} {k} = {packed}"),
            format!("{unpack} :: {of} -> Int"),
            format!("{unpack} {x} = {unpacked}"),
        ]);
        Cargo { of, pack, unpack }
    }

    /// What waits is a frame, a suspension or a closure.
    pub(super) fn deep_recursion(&mut self, Part { n, y, guest, hide }: &Part) -> String {
        let (Cargo { pack, unpack, .. }, f) = (self.cargo(*n), self.fresh('f'));
        let with = |a: &str| self.mixed(a, &format!("({unpack} v)"));
        let (again, suspended, continued) =
            (with(&format!("({f} a (k - 1))")), with("a"), with("b"));
        let (end, step, first) = match self.choices.below(2 + usize::from(self.is_higher_order())) {
            0 => ("a".into(), again, guest.clone()),
            1 => ("a".into(), format!("{f} ({hide} {suspended}) (k - 1)"), guest.clone()),
            _ => (
                format!("a {guest}"),
                format!("{f} (\\b -> a {continued}) (k - 1)"),
                format!("(+ {y})"),
            ),
        };
        let clauses =
            format!("{f} a 0 = {end}; {f} a k = let {{ v = {pack} k }} in v `seq` {step}");
        self.declarations.push(clauses);
        format!("{f} {first} {n}")
    }

    /// It needs little space at any one time.
    pub(super) fn long_loop(&mut self, Part { n, y, guest, .. }: &Part) -> String {
        let (Cargo { pack, unpack, .. }, [f, g]) =
            (self.cargo(*n), ['f', 'f'].map(|c| self.fresh(c)));
        let streams =
            self.has(Feature::Lists) && self.has(Feature::Laziness) && self.is_higher_order();
        let next = self.mixed("a", &format!("({unpack} v)"));
        let run = match self.choices.below(if streams { 7 } else { 2 }) {
            0 => {
                let step = format!("let {{ b = {next} }} in b `seq` {f} b ({pack} k) (k - 1)");
                self.declarations.push(format!("{f} a v k = if k <= 0 then a else {step}"));
                format!("({f} {y} ({pack} 0) {n})")
            }
            1 => {
                self.declarations.extend([
                    format!("{f} !a 0 = a; {f} a k = {g} (k - 1) ({pack} k) a"),
                    format!("{g} k v a = {f} {next} k"),
                ]);
                format!("({f} {y} {n})")
            }
            2 => format!("(sum (map ({unpack} . {pack}) (takeWhile (< {n}) (iterate (+ 1) {y}))))"),
            3 => format!("({unpack} (cycle (map {pack} [1 .. {y} + 2]) !! {n}))"),
            // In these two, half of a pair waits while the other is read.
            4 => format!(
                "(let {{ (a, b) = span ((< {n}) . fst) [(k, {pack} k) | k <- [{y} .. {n} + 2]] }} \
                 in sum (map ({unpack} . snd) a) - length b)"
            ),
            5 => format!(
                "(let {{ (a, b) = unzip [(k, {pack} k) | k <- [{y} .. {n}]] }} \
                 in sum a - sum (map {unpack} b))"
            ),
            _ => format!(
                "(sum [{unpack} v | (k, v) <- zip [1 .. {n}] (map {pack} [{y} ..]), odd k])"
            ),
        };
        let v = self.fresh('v');
        let held = format!("({unpack} {v})");
        format!(
            "let {{ {v} = {pack} {y} }} in {}",
            self.folded([held.clone(), run, guest.clone(), held])
        )
    }

    /// A tree that is walked twice, so that all of it is live in between.
    pub(super) fn tree(&mut self, Part { n, y, guest, .. }: &Part) -> String {
        let Cargo { of, pack, unpack } = self.cargo(*n);
        let [t, leaf, fork, grow, walk, v] = ['W', 'K', 'K', 'f', 'f', 'v'].map(|c| self.fresh(c));
        let bang = self.choices.pick(&["", "!"]);
        let sum =
            self.folded([format!("({walk} l)"), format!("({unpack} v)"), format!("({walk} r)")]);
        let branches = format!("{fork} ({grow} (k + k)) ({pack} k) ({grow} ((k + k) + 1))");
        self.declarations.extend([
            format!("data {t} = {leaf} | {fork} {bang}{t} {of} {t}"),
            format!("{grow} k = if k > {n} then {leaf} else {branches}"),
            format!("{walk} {leaf} = 1; {walk} ({fork} l v r) = {sum}"),
        ]);
        let walked = format!("({walk} {v})");
        format!(
            "let {{ {v} = {grow} 1 }} in {}",
            self.folded([walked.clone(), guest.clone(), y.clone(), walked])
        )
    }

    pub(super) fn long_list(&mut self, Part { n, y, guest, .. }: &Part) -> String {
        let (Cargo { pack, unpack, .. }, [f, v]) =
            (self.cargo(*n), ['f', 'v'].map(|c| self.fresh(c)));
        let next = self.mixed("a", &format!("({unpack} x)"));
        self.declarations.push(format!("{f} !a [] = a; {f} a (x : xs) = {f} {next} xs"));
        let is_global = self.has(Feature::Globals) && self.choices.chance(1, 3);
        let first = if is_global { "1" } else { y };
        let list = match self.choices.below(3 + self.weight(Feature::Laziness, 1)) {
            0 => format!("map {pack} [{first} .. {n}]"),
            1 => format!("reverse [{pack} k | k <- [{first} .. {n}]]"),
            2 => format!("uncurry (flip (++)) (splitAt {} (map {pack} [{first} .. {n}]))", n / 2),
            _ => format!("{pack} {first} : zipWith (\\x k -> x `seq` {pack} k) {v} [1 .. {n}]"),
        };
        let second = if self.choices.chance(1, 2) { v.clone() } else { format!("(reverse {v})") };
        let sum =
            self.folded([format!("({f} {y} {v})"), guest.clone(), format!("({f} 0 {second})")]);
        if is_global {
            self.declarations.push(format!("{v} = {list}"));
            return sum;
        }
        format!("let {{ {v} = {list} }} in {sum}")
    }

    /// A chain through the first field or the last, which may be closed into a ring.
    pub(super) fn deep_data(&mut self, Part { n, y, guest, .. }: &Part) -> String {
        let Cargo { of, pack, unpack } = self.cargo(*n);
        let [t, end, link, grow, walk, v] = ['W', 'K', 'K', 'f', 'f', 'v'].map(|c| self.fresh(c));
        let is_ring = self.has(Feature::Laziness) && self.choices.chance(1, 3);
        let bang = if is_ring { "" } else { self.choices.pick(&["", "!"]) };
        let is_first = self.choices.chance(1, 2);
        let linked = |rest: &str, cargo: &str| match is_first {
            true => format!("{link} {rest} {cargo}"),
            false => format!("{link} {cargo} {rest}"),
        };
        let next = self.mixed("a", &format!("({unpack} v)"));
        let longer = linked(&format!("({grow} e (k - 1))"), &format!("({pack} k)"));
        self.declarations.extend([
            format!("data {t} = {end} | {}", linked(&format!("{bang}{t}"), &of.to_string())),
            format!("{grow} e 0 = e; {grow} e k = {longer}"),
            format!(
                "{walk} !a k ({}) | k > 0 = {walk} {next} (k - 1) r; {walk} a _ _ = a",
                linked("r", "v")
            ),
        ]);
        let walked = format!("({walk} {y} ({y} + {n}) {v})");
        let sum = self.folded([walked.clone(), guest.clone(), walked]);
        format!("let {{ {v} = {grow} {} {n} }} in {sum}", if is_ring { &v } else { &end })
    }
}
