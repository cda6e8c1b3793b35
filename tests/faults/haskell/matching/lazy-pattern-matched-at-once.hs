-- A lazy pattern with only one variable is matched at once, to save its selector.
-- nodes: 25
-- in: transform/src/translate/generalised/matching.rs
-- at: self.rules.insert(Rule::LazyPattern);
-- before: if p.variables().len() == 1 { row.tests.push((x, &**p)); return self.rows(vec![row], fail); }
f :: Bool -> (Int, Int) -> Int
f b ~(a, _) = if b then a else 0
main = print (f False undefined)
