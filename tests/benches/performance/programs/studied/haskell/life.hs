-- Conway's Life on a torus, with rows as lists.

size :: Int
size = 3

type Board = [[Int]]

start :: Board
start = [[cell x y | x <- [1 .. 40]] | y <- [1 .. 40]]

cell :: Int -> Int -> Int
cell x y = if (x * x * 7 + y * y * y * 3 + x * y) `mod` 11 < 4 then 1 else 0

-- Each element between its neighbours.
windows :: [a] -> [(a, a, a)]
windows xs = zip3 (last xs : xs) xs (tail xs ++ [head xs])

step :: Board -> Board
step board =
  [ [rule me (sum [a, b, c, d, e, f, g, h]) | ((a, b, c), (d, me, e), (f, g, h)) <- zip3 above row below]
    | (above, row, below) <- windows (map windows board)
  ]

rule :: Int -> Int -> Int
rule _ 3 = 1
rule alive 2 = alive
rule _ _ = 0

main :: IO ()
main = print (sum [sum (concat board) | board <- take size (iterate step start)])
