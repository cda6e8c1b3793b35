result :: Int -> Int
result n = count 2 n 0

count :: Int -> Int -> Int -> Int
count n limit found =
  if n > limit then found else count (n + 1) limit (if prime n 2 then found + 1 else found)

prime :: Int -> Int -> Bool
prime n d = d * d > n || n `mod` d /= 0 && prime n (d + 1)
