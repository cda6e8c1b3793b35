-- A variable that `seq` computes in one branch counts as computed in the branches after it.
-- nodes: 27
-- in: transform/src/optimise/lazy/rewrite/cases.rs
-- at: None => «self.facts.remove(&x)»,
-- becomes: if constructor.is_none() { None } else { $ }
f :: [Int] -> Int -> Int
f [] x = x `seq` 1
f _ x = x `seq` 2
main = print (f [0] undefined)
