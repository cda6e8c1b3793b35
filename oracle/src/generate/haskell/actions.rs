//! Recursive actions in a monad of functions. A compiler gives such a function its action's argument
//! too, which must change neither what `seq` sees of an action nor the order of the effects.

use super::Generator;
use super::small::HIDE;
use crate::Feature;

/// Each defines `M`, `unit`, `bind`, an effect `tick`, and `run`.
const MONADS: [&str; 3] = [
    "newtype M = M (Int -> (Int, Int))\n\
     unit x = M (\\s -> (x, s))\n\
     bind (M m) f = M (\\s -> case m s of (x, t) -> case f x of M k -> k t)\n\
     tick x = M (\\s -> (s, 2 * s - x))\n\
     run (M m) = m 1",
    "newtype M = M ((Int -> (Int, Int)) -> (Int, Int))\n\
     unit x = M (\\k -> k x)\n\
     bind (M m) f = M (\\k -> m (\\x -> case f x of M g -> g k))\n\
     tick x = M (\\k -> let (y, s) = k (x + 1) in (y, 2 * s - x))\n\
     run (M m) = m (\\x -> (x, 1))",
    "type M = Int -> Int\n\
     unit x _ = x\n\
     bind m f r = f (m r) (r + 1)\n\
     tick x r = 2 * r - x\n\
     run m = (m 1, m 2)",
];
const SIGNATURES: &str =
    "unit, tick :: Int -> M\nbind :: M -> (Int -> M) -> M\nrun :: M -> (Int, Int)";

/// Each stands for an action made from the actions `$`, the small number `#` and the numbers `n` and `a`.
const SIMPLE: [&str; 4] = ["(unit (a - n))", "(unit #)", "(tick a)", "(tick n)"];
const PARTIAL: [&str; 2] = ["undefined", "(unit undefined)"];
const COMPOUND: [&str; 9] = [
    "(bind $ (\\a -> $))",
    "(bind $ (\\a -> $))",
    "(bind $ (\\b -> bind $ (\\a -> unit (a - 2 * b))))",
    "(bind $ (\\a -> seq a $))",
    "(if a > # then $ else $)",
    "(let b = a + n in if b > # then tick b else bind $ (\\a -> unit (a - b)))",
    "(let m = $ in bind m (\\a -> if a > # then m else $))",
    "(seq $ $)",
    "(case (a > #, n > #) of { (True, True) -> $; _ -> $ })",
];

impl Generator<'_, '_, '_> {
    pub(super) fn actions(&mut self) -> String {
        let (monad, depth) = (self.choices.pick(&MONADS), self.choices.between(1, 2));
        let base = self.action(1, &mut 0);
        let step = self.action(depth, &mut 2);
        format!(
            "{HIDE}\n{SIGNATURES}\n{monad}\ngo :: Int -> Int -> M\n\
             go n a = if n == 0 then {base} else {step}\n\
             main = print (run (go (hide 1 {}) 3), run (go 1 (hide 1 0)))",
            self.choices.between(1, 3)
        )
    }

    /// An action with at most so many recursive `calls`.
    fn action(&mut self, depth: usize, calls: &mut usize) -> String {
        let form = match depth {
            0 if *calls > 0 && self.choices.chance(1, 2) => {
                *calls -= 1;
                "(go (n - 1) (a + #))"
            }
            0 if self.has(Feature::Undefined) && self.choices.chance(1, 12) => {
                self.choices.pick(&PARTIAL)
            }
            0 => self.choices.pick(&SIMPLE),
            _ => self.choices.pick(&COMPOUND),
        };
        let fill = |c: char| match c {
            '#' => self.choices.below(5).to_string(),
            '$' => format!("({} :: M)", self.action(depth - 1, calls)),
            _ => c.into(),
        };
        form.chars().map(fill).collect()
    }
}
