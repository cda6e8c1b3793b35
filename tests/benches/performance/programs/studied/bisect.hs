result :: Int -> Int
result n = points n 0

points :: Int -> Int -> Int
points n total =
  if n == 0 then total
  else points (n - 1) (total + invert cubic (n * 1000) + invert triangle (n * 7) + invert line n)

invert :: (Int -> Int) -> Int -> Int
invert f y = search f y 0 1000000

search :: (Int -> Int) -> Int -> Int -> Int -> Int
search f y low high = if high - low <= 1 then low else choose f y low ((low + high) `div` 2) high

choose :: (Int -> Int) -> Int -> Int -> Int -> Int -> Int
choose f y low middle high =
  if f middle <= y then search f y middle high else search f y low middle

cubic, triangle, line :: Int -> Int
cubic x = x * x * x + 5 * x
triangle x = x * (x + 1) `div` 2
line x = 3 * x + 1
