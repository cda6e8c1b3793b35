result :: Int -> Int
result n = circles n

circles :: Int -> Int
circles n = if n == 0 then 0 else steps n 2 + circles (n - 1)

steps :: Int -> Int -> Int
steps n k = if k > 9 then 0 else survivor n k + 1 + steps n (k + 1)

survivor :: Int -> Int -> Int
survivor n k = if n == 1 then 0 else (survivor (n - 1) k + k) `mod` n
