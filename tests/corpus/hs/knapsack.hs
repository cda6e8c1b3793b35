items = [(12, 4), (2, 2), (1, 1), (4, 10), (1, 2)]

best capacity = table !! length items !! capacity
  where table = [[cell i w | w <- [0 .. capacity]] | i <- [0 .. length items]]
        cell 0 _ = 0
        cell i w | size > w = skip
                 | otherwise = skip `max` (value + table !! (i - 1) !! (w - size))
          where (size, value) = items !! (i - 1)
                skip = table !! (i - 1) !! w

result = best 15
-- expect: 15
