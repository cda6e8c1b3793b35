-- Liveness does not follow a jump table, so the collector drops what only its arms read.
-- threshold: a collection while a `case` of 4 constructors waits
-- nodes: 50
-- in: transform/src/engine/lazy/liveness.rs
-- at: I::Switch { table, .. } => «&code.lists[table.range()]»,
-- becomes: &code.lists[0..0]
data T = A | B | C | D
f :: T -> [Int] -> [Int]
f t xs = case t of { A -> xs; B -> []; C -> []; D -> [] }
main = print (f (if length (replicate 200 A) > 0 then A else B) [7, 8, 9])
