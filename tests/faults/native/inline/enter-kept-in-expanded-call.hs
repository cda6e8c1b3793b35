-- A suspension that an expanded call ends in takes over the record of the caller.
-- with: denotational,native
-- nodes: 38
-- in: transform/src/engine/native/inline.rs
-- at: let is_loop = frame.is_none()
-- before: if let Op::Enter(_) = op { push(self, op); continue; }
g :: Int -> Int -> Int
g n x = if n == 0 then x else if n < 0 then 0 else g (n - 1) x
main = print [g 0 (g 0 1) + 1]
