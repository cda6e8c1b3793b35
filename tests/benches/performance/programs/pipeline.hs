result :: Integer -> Integer
result n = rounds n 0

rounds :: Integer -> Integer -> Integer
rounds k total = if k == 0 then total else rounds (k - 1) (total + round k)

round :: Integer -> Integer
round k = fold add 0 (map square (filter odd (range k (k + 100))))

range :: Integer -> Integer -> [Integer]
range a b = if a > b then [] else a : range (a + 1) b

map :: (Integer -> Integer) -> [Integer] -> [Integer]
map f xs = if null xs then [] else f (head xs) : map f (tail xs)

filter :: (Integer -> Bool) -> [Integer] -> [Integer]
filter p xs =
  if null xs then [] else if p (head xs) then head xs : filter p (tail xs) else filter p (tail xs)

fold :: (Integer -> Integer -> Integer) -> Integer -> [Integer] -> Integer
fold f a xs = if null xs then a else fold f (f a (head xs)) (tail xs)

add :: Integer -> Integer -> Integer
add a b = a + b

square :: Integer -> Integer
square x = x * x

odd :: Integer -> Bool
odd x = x `mod` 2 == 1
