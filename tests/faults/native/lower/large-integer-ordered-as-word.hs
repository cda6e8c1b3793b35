-- An integer is ordered against a constant with no check that it is small.
-- threshold: an integer of 64 bits
-- with: denotational,native
-- nodes: 22
-- in: transform/src/engine/lazy/lower.rs
-- at: !matches!(opposite(test), Relation::Eq | Relation::Ne)
-- becomes: false
f :: Integer -> Bool
f x = if x == 0 then f x else x > 9
main = print (f 4611686018427387904)
