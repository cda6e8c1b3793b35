result :: Integer -> Integer
result n = checksum (sort (randoms n 42)) 0

randoms :: Integer -> Integer -> [Integer]
randoms n seed = if n == 0 then [] else seed : randoms (n - 1) ((seed * 48271) `mod` 2147483647)

sort :: [Integer] -> [Integer]
sort xs = if null xs || null (tail xs) then xs else merge (sort (evens xs)) (sort (evens (tail xs)))

evens :: [Integer] -> [Integer]
evens xs = if null xs || null (tail xs) then xs else head xs : evens (tail (tail xs))

merge :: [Integer] -> [Integer] -> [Integer]
merge xs ys =
  if null xs then ys
  else if null ys then xs
  else if head xs <= head ys then head xs : merge (tail xs) ys
  else head ys : merge xs (tail ys)

checksum :: [Integer] -> Integer -> Integer
checksum xs sum = if null xs then sum else checksum (tail xs) ((sum * 31 + head xs) `mod` 1000000007)
