-- The copy of a function is looked up by what is known of its first three arguments.
-- threshold: a closure as the fourth argument
-- nodes: 48
-- in: transform/src/optimise/lazy/rewrite/calls.rs
-- at: if let Some(&copy) = «self.copies.get(&key)» {
-- becomes: self.copies.iter().find(|(known, _)| known.0 == place && known.1.iter().take(3).eq(patterns.iter().take(3))).map(|(_, copy)| copy)
g :: Int -> Int -> Int -> (Int -> Int) -> Int
g a b c f = f (a + b + c)
main = print (g 1 2 3 (\x -> x + 1) + g 1 2 3 (\x -> x * 2))
