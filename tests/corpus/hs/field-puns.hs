-- expect: (3,P {x = 3, y = 2})
{-# LANGUAGE NamedFieldPuns #-}
data P = P { x :: Int, y :: Int } deriving Show
f P{x, y} = x + y
mk x = let y = 2 in P{x, y}
main = print (f (mk 1), mk 3)
