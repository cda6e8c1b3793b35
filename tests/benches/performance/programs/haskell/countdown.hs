-- List comprehensions: the ways to reach each of some targets by arithmetic on five numbers, each
-- used at most once.

size :: Int
size = 1

data Operator = Add | Subtract | Multiply | Divide

data Expression = Number Int | Apply Operator Expression Expression

-- Each element with the others.
picks :: [a] -> [(a, [a])]
picks [] = []
picks (x : xs) = (x, xs) : [(y, x : ys) | (y, ys) <- picks xs]

-- Each ordering of each part of a list.
arrangements :: [a] -> [[a]]
arrangements xs = [] : [y : zs | (y, ys) <- picks xs, zs <- arrangements ys]

-- The positive whole numbers that one operator makes of two.
steps :: Int -> Int -> [(Operator, Int)]
steps a b =
  [(Add, a + b) | a <= b]
    ++ [(Subtract, a - b) | a > b]
    ++ [(Multiply, a * b) | 1 < a, a <= b]
    ++ [(Divide, a `div` b) | b > 1, a `mod` b == 0]

expressions :: [Int] -> [(Expression, Int)]
expressions [n] = [(Number n, n)]
expressions numbers =
  [ (Apply operator left right, value)
    | cut <- [1 .. length numbers - 1],
      let (before, after) = splitAt cut numbers,
      (left, a) <- expressions before,
      (right, b) <- expressions after,
      (operator, value) <- steps a b
  ]

solutions :: [Int] -> Int -> [Expression]
solutions numbers target =
  [e | chosen <- arrangements numbers, (e, value) <- expressions chosen, value == target]

operators :: Expression -> Int
operators (Number _) = 0
operators (Apply _ left right) = 1 + operators left + operators right

main :: IO ()
main = print (sum [operators e | k <- [1 .. size], e <- solutions [2, 3, 7, 10, 20 + k] (100 + 3 * k)])
