data Tree = Tip Int | Fork Tree Tree deriving Show

{- One pass, by tying a knot: {- the minimum is used before it is known -}. -}
repmin t = t'
  where
    (t', m) = walk t
    walk (Tip n) = (Tip m, n)
    walk (Fork l r) = let (l', a) = walk l
                          (r', b) = walk r
                      in  (Fork l' r', a `min` b)

main = print (repmin (Fork (Fork (Tip 5) (Tip (-2))) (Tip 9)))
-- expect: Fork (Fork (Tip (-2)) (Tip (-2))) (Tip (-2))
