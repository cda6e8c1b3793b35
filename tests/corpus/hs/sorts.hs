qsort [] = []
qsort (p:xs) = qsort [x | x <- xs, x < p] ++ [p] ++ qsort [x | x <- xs, x >= p]

msort :: Ord a => [a] -> [a]
msort []  = []
msort [x] = [x]
msort xs  = merge (msort front) (msort back)
  where (front, back) = splitAt (length xs `div` 2) xs
        merge [] ys = ys
        merge xs [] = xs
        merge (x:xs) (y:ys) = if x <= y then x : merge xs (y:ys)
                                        else y : merge (x:xs) ys

randoms :: Int -> [Int]
randoms = map (`mod` 100) . tail . iterate (\s -> (s * 1103515245 + 12345) `mod` 2147483648)

main = let xs = take 20 (randoms 42)
       in print (qsort xs == msort xs, msort xs, qsort (words "the quick brown fox"))
-- expect: (True,[0,3,6,13,14,19,27,32,33,35,36,42,52,53,53,58,59,64,65,66],["brown","fox","quick","the"])
