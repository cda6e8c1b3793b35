{-# LANGUAGE GADTs #-}

data Tree a where
  Leaf :: a -> Tree a
  Node :: Tree a -> Tree a -> Tree a

productK (Leaf 0) abort _ = abort 0
productK (Leaf n) _ k = k n
productK (Node l r) abort k = productK l abort $ \a -> productK r abort $ \b -> k (a * b)

fix f = let x = f x in x
isEven 0 = True
isEven n = isOdd (n - 1)
isOdd 0 = False
isOdd n = isEven (n - 1)

result :: (Int, Int, Bool, Integer)
result = ( productK (Node (Leaf 6) (Leaf 7)) id negate
         , productK (Node (Leaf 0) undefined) id negate
         , isEven 101
         , fix (\f n -> if n < 2 then 1 else n * f (n - 1)) 20 )
-- expect: (-42,0,False,2432902008176640000)
