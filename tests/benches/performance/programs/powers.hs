result :: Int -> Int
result n = count n 0

count :: Int -> Int -> Int
count n found =
  if n < 4 then found else count (n - 1) (if passes 2 n && passes 3 n then found + 1 else found)

passes :: Int -> Int -> Bool
passes base n = power base (n - 1) n == 1

power :: Int -> Int -> Int -> Int
power base e m =
  if e == 0 then 1
  else if e `mod` 2 == 0 then square (power base (e `div` 2) m) `mod` m
  else (base * power base (e - 1) m) `mod` m

square :: Int -> Int
square x = x * x
