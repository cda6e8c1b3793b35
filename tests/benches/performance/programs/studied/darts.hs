result :: Int -> Int
result n = throw n 12345 0

throw :: Int -> Int -> Int -> Int
throw n seed hits = if n == 0 then hits else land n seed (next seed) hits

land :: Int -> Int -> Int -> Int -> Int
land n x y hits =
  throw (n - 1) (next y) (if inside (x `div` 65536) (y `div` 65536) then hits + 1 else hits)

inside :: Int -> Int -> Bool
inside x y = x * x + y * y < 32768 * 32768

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648
