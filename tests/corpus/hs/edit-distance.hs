distance :: Eq a => [a] -> [a] -> Int
distance a b = last (foldl row [0 .. length a] b)
  where
    row xs@(x : xs') c = scanl cell (x + 1) (zip3 a xs xs')
      where
        cell left (c', diagonal, up) =
          minimum [up + 1, left + 1, diagonal + if c == c' then 0 else 1]

main = print [distance "kitten" "sitting", distance [1, 2, 3] [], distance "flaw" "lawn"]
-- expect: [3,3,2]
