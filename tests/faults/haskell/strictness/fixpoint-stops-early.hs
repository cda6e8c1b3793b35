-- Only a function's first result counts as a change, so the analysis stops short of its fixpoint.
-- nodes: 39
-- in: transform/src/optimise/lazy/strictness.rs
-- at: analysis.functions.insert(*name, strict.clone()) != Some(strict)
-- becomes: analysis.functions.insert(*name, strict).is_none()
f :: Int -> Int -> Int -> Int -> Int
f n a b c = if n == 0 then a + b else f (n - 1) b c a
main = print (f 2 1 undefined 3)
