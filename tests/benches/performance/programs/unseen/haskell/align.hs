-- Strands of DNA are aligned with their mutants by dynamic programming, and the edits are counted by kind.

size :: Int
size = 1

data Base = A | C | G | T deriving (Eq, Enum)

data Edit = Keep | Change | Insert | Delete deriving (Eq, Enum)

-- The least cost of aligning two prefixes, and the edits that achieve it, last first.
data Cell = Cell {cost :: Int, edits :: [Edit]}

price :: Edit -> Int
price Keep = 0
price Change = 3
price _ = 2

extend :: Edit -> Cell -> Cell
extend edit cell = Cell (cost cell + price edit) (edit : edits cell)

cheapest :: [Cell] -> Cell
cheapest = foldl1 (\a b -> if cost b < cost a then b else a)

align :: Eq a => [a] -> [a] -> [Edit]
align xs ys = reverse (edits (last (foldl nextRow firstRow xs)))
  where
    firstRow = scanl (\cell _ -> extend Insert cell) (Cell 0 []) ys
    nextRow above x = row
      where
        row = extend Delete (head above) : zipWith3 fill ys (zip above (tail above)) row
        fill y (diagonal, up) left =
          cheapest [extend (if x == y then Keep else Change) diagonal, extend Delete up, extend Insert left]

randoms :: Int -> [Int]
randoms = tail . iterate (\x -> x * 16807 `mod` 2147483647)

base :: Int -> Base
base r = toEnum (r `div` 64 `mod` 4)

mutate :: [Int] -> [Base] -> [Base]
mutate rs = concat . zipWith change rs
  where
    change r b = case r `mod` 15 of
      0 -> []
      1 -> [base r]
      2 -> [b, base r]
      _ -> [b]

trial :: Int -> [Int]
trial seed = [length (filter (== kind) script) | kind <- [Keep .. Delete]]
  where
    (first, rest) = splitAt 100 (randoms seed)
    strand = map base first
    script = align strand (mutate rest strand)

main :: IO ()
main = print (foldl1 (zipWith (+)) (map trial [1 .. size]))
