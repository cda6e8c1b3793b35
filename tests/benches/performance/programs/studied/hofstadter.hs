result :: Int -> Int
result n = total n

total :: Int -> Int
total n = if n == 0 then 0 else female n + male n + total (n - 1)

female, male :: Int -> Int
female n = if n == 0 then 1 else n - male (female (n - 1))
male n = if n == 0 then 0 else n - female (male (n - 1))
