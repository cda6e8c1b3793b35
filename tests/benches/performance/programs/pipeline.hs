result :: Int -> Int
result n = rounds n 0

rounds :: Int -> Int -> Int
rounds k total = if k == 0 then total else rounds (k - 1) (total + round k)

round :: Int -> Int
round k = fold add 0 (map square (filter odd (range k (k + 100))))

range :: Int -> Int -> [Int]
range a b = if a > b then [] else a : range (a + 1) b

map :: (Int -> Int) -> [Int] -> [Int]
map f xs = if null xs then [] else f (head xs) : map f (tail xs)

filter :: (Int -> Bool) -> [Int] -> [Int]
filter p xs =
  if null xs then [] else if p (head xs) then head xs : filter p (tail xs) else filter p (tail xs)

fold :: (Int -> Int -> Int) -> Int -> [Int] -> Int
fold f a xs = if null xs then a else fold f (f a (head xs)) (tail xs)

add :: Int -> Int -> Int
add a b = a + b

square :: Int -> Int
square x = x * x

odd :: Int -> Bool
odd x = x `mod` 2 == 1
