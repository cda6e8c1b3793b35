-- What local functions capture is found in one round, which is too few if they call each other.
-- nodes: 35
-- in: transform/src/translate/generalised/lift.rs
-- at: grew |= «needed.len() > self.captured[f].len()»;
-- becomes: false
h :: Int -> Int
h k = ping True
  where ping b = if b then pong b else k
        pong b = ping (not b)
main = print (h 1 + h 2)
