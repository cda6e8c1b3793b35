-- expect: A 0 0 (Just 0)
{-# LANGUAGE BangPatterns #-}
data T = A Int Int (Maybe Int) deriving (Show)
f [] n = n
f (_ : x) !_ = f x (case A (-1) 0 (let { a = a } in a) of { ~(A y z u) -> 0 })
main = print (A (id (f [abs 0, 0, 0] 0)) 0 (Just 0))
