-- A `case` on a number adds nothing to μ, though the translation counts it.
-- nodes: 21
-- in: transform/src/educe/generalised.rs
-- at: (arm, «Context { mu: Some(store(&mut self.examined, (d, c.mu), meter)?), ..c }»)
-- becomes: if k.is_none() { c } else { $ }
f :: (Int, Int) -> Int
f (a, b) = b `seq` a
main = print (f (1, 2))
