type Cell = (Int, Int)

neighbours :: Cell -> [Cell]
neighbours (x, y) = [(x + i, y + j) | i <- [-1 .. 1], j <- [-1, 0, 1], (i, j) /= (0, 0)]

nub [] = []
nub (x : xs) = x : nub (filter (/= x) xs)

step board = [c | c <- nub (concatMap neighbours board)
                , let n = length (filter (`elem` board) (neighbours c)), n == 3 || n == 2 && c `elem` board]

picture board = unlines [[if (x, y) `elem` board then '#' else '.' | x <- [0 .. 3]] | y <- [0 .. 3]]

main = print (lines (picture (iterate step [(1, 0), (2, 1), (0, 2), (1, 2), (2, 2)] !! 2)))
-- expect: ["....","..#.","#.#.",".##."]
