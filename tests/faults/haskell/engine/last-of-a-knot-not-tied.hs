-- The last of several recursive locals is not tied, since the others exist by then. It may use itself.
-- nodes: 26
-- in: transform/src/engine/lazy/compile/lazy.rs
-- at: self.code.instructions.extend(ties);
-- becomes: self.code.instructions.extend(ties.into_iter().take(definitions.len().max(2) - 1));
f :: Int -> [Int]
f n = let { a = n : b; b = 2 : b } in take 4 a
main = print (f 1)
