result :: Int -> Int
result n = best orbit 1 n 0

best :: (Int -> Int) -> Int -> Int -> Int -> Int
best f a b most = if a > b then most else best f (a + 1) b (larger most (f a))

larger :: Int -> Int -> Int
larger a b = if a > b then a else b

orbit :: Int -> Int
orbit n = steps one next n 0

steps :: (Int -> Bool) -> (Int -> Int) -> Int -> Int -> Int
steps done f x k = if done x then k else steps done f (f x) (k + 1)

one :: Int -> Bool
one x = x == 1

next :: Int -> Int
next x = if x `mod` 2 == 0 then x `div` 2 else 3 * x + 1
