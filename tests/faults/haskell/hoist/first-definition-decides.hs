-- Only the first definition of a `let` is searched for a pattern's variables.
-- nodes: 26
-- in: transform/src/translate/generalised/hoist.rs
-- at: definitions.iter_mut().flat_map(|(_, e)| e.free(&self.globals)).any(|x| self.fields.contains(&x))
-- becomes: definitions.iter_mut().take(1).flat_map(|(_, e)| e.free(&self.globals)).any(|x| self.fields.contains(&x))
f :: [Int] -> Int
f (x : _) = a + b
  where a = 1
        b = x * 2
main = print (f [3])
