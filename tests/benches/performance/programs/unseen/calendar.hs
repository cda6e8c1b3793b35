result :: Int -> Int
result n = years 1 n 0

years :: Int -> Int -> Int -> Int
years y final count = if y > final then count else years (y + 1) final (count + months y 1)

months :: Int -> Int -> Int
months y m = if m > 12 then 0 else (if weekday y m 13 == 5 then 1 else 0) + months y (m + 1)

weekday :: Int -> Int -> Int -> Int
weekday y m d = (beforeYear y + beforeMonth y m + d) `mod` 7

beforeYear :: Int -> Int
beforeYear y = 365 * (y - 1) + (y - 1) `div` 4 - (y - 1) `div` 100 + (y - 1) `div` 400

beforeMonth :: Int -> Int -> Int
beforeMonth y m = if m == 1 then 0 else beforeMonth y (m - 1) + days y (m - 1)

days :: Int -> Int -> Int
days y m =
  if m == 2 then (if leap y then 29 else 28)
  else if m == 4 || m == 6 || m == 9 || m == 11 then 30
  else 31

leap :: Int -> Bool
leap y = y `mod` 4 == 0 && (y `mod` 100 /= 0 || y `mod` 400 == 0)
