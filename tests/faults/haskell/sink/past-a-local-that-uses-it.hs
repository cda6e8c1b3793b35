-- A local sinks into an arm past another local that uses it.
-- nodes: 36
-- in: transform/src/optimise/lazy/sink.rs
-- at: «others.iter().all(|(_, e)| !e.mentions(x))».then_some(())?;
-- becomes: true
f :: Int -> Int
f n = let x = n * n in let y = x + 1 in if n > 5 then x + y else y * f (n + y)
main = print (f 1)
