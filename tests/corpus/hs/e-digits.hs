e :: Int -> String
e n = take n $ ("2." ++) $ tail $ concat $ map show $ map head
    $ iterate (carry 2 . map (10 *) . tail) $ take (2 * n) $ 2 : [1, 1 ..]

carry :: Int -> [Int] -> [Int]
carry base (d:ds)
  | guess == (d + 9) `div` base = guess : (remainder + next) : fraction
  | otherwise = (dc `div` base) : (dc `mod` base) : fraction
  where guess = d `div` base
        remainder = d `mod` base
        next : fraction = carry (base + 1) ds
        dc = d + next

main = print (e 15)
-- expect: "2.7182818284590"
