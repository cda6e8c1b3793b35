data Peg = A | B | C deriving (Show, Eq)

hanoi :: Integral n => n -> Peg -> Peg -> Peg -> [(Peg, Peg)]
hanoi 0 _ _ _ = []
hanoi n from to via = hanoi (pred n) from via to ++ (from, to) : hanoi (pred n) via to from

collatz 1 = 0
collatz n | even n = 1 + collatz (n `quot` 2)
          | odd n  = 1 + collatz (3 * n + 1)

main = print (hanoi 2 A C B, length (hanoi (7 :: Int) A B C), maximum [(collatz n, n) | n <- [1 .. 30]])
-- expect: ([(A,B),(A,C),(B,C)],127,(111,27))
