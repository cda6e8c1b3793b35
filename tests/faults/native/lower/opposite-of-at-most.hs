-- The opposite of `<=` is taken to be `>=`.
-- with: denotational,native
-- nodes: 22
-- in: transform/src/engine/lazy/lower.rs
-- at: [true, true, _] => «Relation::Gt»
-- becomes: Relation::Ge
f :: Int -> Bool
f x = if x == 0 then f x else x <= 1
main = print (f 1)
