-- expect: 30600
-- A collection between the two selections of a lazy pattern replaces the first by its field.
add :: (Int, Int) -> Int
add ~(a, b) = a + b

main = print (sum [p `seq` add p + length (replicate (n `mod` 5) p) | n <- [1 .. 200], let p = (n, 50)] + 100)
