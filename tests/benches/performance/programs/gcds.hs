result :: Int -> Int
result n = rows n n 0

rows :: Int -> Int -> Int -> Int
rows n a total = if a == 0 then total else rows n (a - 1) (total + row a n 0)

row :: Int -> Int -> Int -> Int
row a b total = if b == 0 then total else row a (b - 1) (total + euclid a b)

euclid :: Int -> Int -> Int
euclid a b = if b == 0 then a else euclid b (a `mod` b)
