-- Streams and knots: the primes are the gaps between their own multiples, and Hamming's numbers
-- are merged from theirs.

size :: Int
size = 1000

union :: [Int] -> [Int] -> [Int]
union xs@(x : xt) ys@(y : yt) = case compare x y of
  LT -> x : union xt ys
  EQ -> x : union xt yt
  GT -> y : union xs yt

minus :: [Int] -> [Int] -> [Int]
minus xs@(x : xt) ys@(y : yt) = case compare x y of
  LT -> x : minus xt ys
  EQ -> minus xt yt
  GT -> minus xs yt

primes :: [Int]
primes = 2 : minus [3 ..] (foldr multiples [] primes)
  where
    multiples p rest = p * p : union (iterate (+ p) (p * p + p)) rest

-- The numbers that have no prime factors but these.
smooth :: [Int] -> [Int]
smooth factors = numbers
  where
    numbers = 1 : foldr1 union [map (* p) numbers | p <- factors]

main :: IO ()
main = print (primes !! size, smooth (take 10 primes) !! (5 * size))
