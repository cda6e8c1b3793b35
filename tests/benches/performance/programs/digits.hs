result :: Int -> Int
result n = count n 0

count :: Int -> Int -> Int
count n found = if n == 0 then found else count (n - 1) (if happy n then found + 1 else found)

happy :: Int -> Bool
happy n = n == 1 || n /= 4 && happy (squares n)

squares :: Int -> Int
squares n = if n == 0 then 0 else square (n `mod` 10) + squares (n `div` 10)

square :: Int -> Int
square x = x * x
