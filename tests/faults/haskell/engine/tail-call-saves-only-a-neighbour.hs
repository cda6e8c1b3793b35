-- A tail call saves a formal that it overwrites only if that is passed in the very next place.
-- nodes: 37
-- in: transform/src/engine/lazy/compile/strict.rs
-- at: sources.get(from as usize - 1).is_some_and(|&r| r != from)
-- becomes: (from as usize) == i && $
f :: Int -> Int -> Int -> Int -> Int
f n a b c = if n == 0 then c else f (n - 1) b c a
main = print (f 1 1 2 3)
