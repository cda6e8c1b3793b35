result :: Int -> Int
result n = checksum (sort (randoms n 42)) 0

randoms :: Int -> Int -> [Int]
randoms n seed = if n == 0 then [] else seed : randoms (n - 1) ((seed * 48271) `mod` 2147483647)

sort :: [Int] -> [Int]
sort xs = if null xs || null (tail xs) then xs else merge (sort (evens xs)) (sort (evens (tail xs)))

evens :: [Int] -> [Int]
evens xs = if null xs || null (tail xs) then xs else head xs : evens (tail (tail xs))

merge :: [Int] -> [Int] -> [Int]
merge xs ys =
  if null xs then ys
  else if null ys then xs
  else if head xs <= head ys then head xs : merge (tail xs) ys
  else head ys : merge xs (tail ys)

checksum :: [Int] -> Int -> Int
checksum xs sum = if null xs then sum else checksum (tail xs) ((sum * 31 + head xs) `mod` 1000000007)
