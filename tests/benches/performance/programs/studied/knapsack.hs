result :: Int -> Int
result n = best (items n 37 11) (items n 53 29) (18 * n)

items :: Int -> Int -> Int -> [Int]
items n a b = if n == 0 then [] else (n * n * a + b) `mod` 47 + 5 : items (n - 1) a b

best :: [Int] -> [Int] -> Int -> Int
best weights worths room =
  if null weights then 0
  else if head weights > room then best (tail weights) (tail worths) room
  else larger (best (tail weights) (tail worths) room)
              (head worths + best (tail weights) (tail worths) (room - head weights))

larger :: Int -> Int -> Int
larger a b = if a > b then a else b
