//! Chains of functions on lists, which a compiler fuses so that no list lies between them. That must
//! not make any of them stricter, so some lists end in ⊥ or never, and some elements are ⊥.

use super::Generator;
use super::small::HIDE;
use crate::Feature;

/// Each stands for a list made from the lists `$`, the small number `#` and the formal `n`.
const SOURCES: [&str; 8] = [
    "[1 .. #]",
    "[# .. n]",
    "[n, n - 2 .. #]",
    "[#, n, #]",
    "xs",
    "xs",
    "(replicate # n)",
    "(take # (iterate (+ n) #))",
];
const PARTIAL_SOURCES: [&str; 3] =
    ["(# : n : undefined)", "[#, undefined, n]", "([1 .. #] ++ undefined)"];
const STAGES: [&str; 21] = [
    "(map (+ #) $)",
    "(map (const n) $)",
    "(filter (> #) $)",
    "(filter odd $)",
    "(take # $)",
    "(take # $)",
    "(drop # $)",
    "(takeWhile (/= #) $)",
    "($ ++ $)",
    "(zipWith (-) $ $)",
    "(zipWith const $ [# ..])",
    "(scanl (-) # $)",
    "(concatMap (\\x -> [x, x - n]) $)",
    "[x * n | x <- $, x /= #]",
    "[x - y | x <- $, y <- take 2 $]",
    "(if n > # then $ else $)",
    "(let ys = $ in ys ++ take 1 ys)",
    "(skips # $)",
    "(let (ys, zs) = span (/= #) $ in ys ++ n : zs)",
    "(let (ys, zs) = splitAt # $ in zs ++ ys)",
    "(let (ys, zs) = unzip [(x, n - x) | x <- $] in ys ++ zs)",
];
const SINKS: [&str; 9] = [
    "$",
    "$",
    "[sum $]",
    "[length $]",
    "[foldr (-) n $]",
    "[foldl (\\a x -> 2 * a - x) n $]",
    "[foldr const n $]",
    "[if any (> #) $ then 1 else 0]",
    "(reverse $)",
];

/// A stage with several clauses, which passes some elements over and uses others twice.
const SKIPS: &str = "skips :: Int -> [Int] -> [Int]\n\
    skips _ [] = [0]\n\
    skips k (x : xs) | k == 0 = skips 2 xs | x > k = x : x : skips (k - 1) xs\n\
    skips k (_ : xs) = k : skips (k - 1) xs";

impl Generator<'_, '_, '_> {
    pub(super) fn pipelines(&mut self) -> String {
        let pipeline = |_| {
            let (sink, depth) = (self.choices.pick(&SINKS), self.choices.between(1, 3));
            self.filled(sink, depth)
        };
        let results = Vec::from_iter((0..2).map(pipeline)).join(", ");
        let skips = if results.contains("skips") { SKIPS } else { "" };
        format!(
            "{HIDE}\n{skips}\nf :: Int -> [Int] -> ([Int], [Int])\nf n xs = ({results})\n\
             main = print (f (hide 1 {}) (hide 1 [3, 1, 4, 2]))",
            self.choices.between(2, 6)
        )
    }

    /// `form`, with lists of about `depth` stages in it.
    fn filled(&mut self, form: &str, depth: usize) -> String {
        let mut depths = [depth, depth / 2];
        self.choices.shuffle(&mut depths[..form.matches('$').count()]);
        let mut depths = depths.into_iter();
        let fill = |c: char| match c {
            '#' => format!("({} :: Int)", self.choices.below(5)),
            '$' => match depths.next() {
                Some(depth @ 1..) => {
                    let stage = self.choices.pick(&STAGES);
                    self.filled(stage, depth - 1)
                }
                _ => {
                    let is_partial = self.has(Feature::Undefined) && self.choices.chance(1, 6);
                    let source =
                        self.choices.pick(if is_partial { &PARTIAL_SOURCES[..] } else { &SOURCES });
                    self.filled(source, 0)
                }
            },
            _ => c.into(),
        };
        form.chars().map(fill).collect()
    }
}
