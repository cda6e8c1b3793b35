result :: Int -> Int
result n = total amicable 2 n + total perfect 2 n

total :: (Int -> Bool) -> Int -> Int -> Int
total wanted from to =
  if from > to then 0
  else if wanted from then from + total wanted (from + 1) to
  else total wanted (from + 1) to

perfect, amicable :: Int -> Bool
perfect n = aliquot n == n
amicable n = partners n (aliquot n)

partners :: Int -> Int -> Bool
partners a b = a /= b && aliquot b == a

aliquot :: Int -> Int
aliquot n = if n == 1 then 0 else 1 + divisors n 2

divisors :: Int -> Int -> Int
divisors n d =
  if d * d > n then 0
  else if d * d == n then d
  else if n `mod` d == 0 then d + n `div` d + divisors n (d + 1)
  else divisors n (d + 1)
