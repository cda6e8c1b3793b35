result :: Integer -> Integer
result n = best orbit 1 n 0

best :: (Integer -> Integer) -> Integer -> Integer -> Integer -> Integer
best f a b most = if a > b then most else best f (a + 1) b (larger most (f a))

larger :: Integer -> Integer -> Integer
larger a b = if a > b then a else b

orbit :: Integer -> Integer
orbit n = steps one next n 0

steps :: (Integer -> Bool) -> (Integer -> Integer) -> Integer -> Integer -> Integer
steps done f x k = if done x then k else steps done f (f x) (k + 1)

one :: Integer -> Bool
one x = x == 1

next :: Integer -> Integer
next x = if x `mod` 2 == 0 then x `div` 2 else 3 * x + 1
