-- Random 3-SAT problems are solved by backtracking with unit propagation, in continuation-passing style.

size :: Int
size = 1

-- A literal is a variable's number, negated if the variable is to be false.
type Clause = [Int]

variables, clauses :: Int
variables = 30
clauses = 128

randoms :: Int -> [Int]
randoms seed = map (`div` 256) (tail (iterate (\x -> (x * 1103515245 + 12345) `mod` 2147483648) seed))

problem :: Int -> [Clause]
problem seed = take clauses (triples (map literal (randoms seed)))
  where
    literal r = (if even (r `div` 4096) then id else negate) (r `mod` variables + 1)
    triples xs = let (clause, rest) = splitAt 3 xs in clause : triples rest

assume :: Int -> [Clause] -> [Clause]
assume l formula = [filter (/= negate l) clause | clause <- formula, l `notElem` clause]

-- A search is given what to do with an answer, and what to do when there are no more.
type Search r a = (a -> r -> r) -> r -> r

found :: a -> Search r a
found x succeed failed = succeed x failed

deadEnd :: Search r a
deadEnd _ failed = failed

orElse :: Search r a -> Search r a -> Search r a
orElse a b succeed failed = a succeed (b succeed failed)

solve :: [Int] -> [Clause] -> Search r [Int]
solve chosen [] = found chosen
solve chosen formula
  | any null formula = deadEnd
  | otherwise = case [l | [l] <- formula] of
      l : _ -> try l
      [] -> let l = head (foldr1 shorter formula) in try l `orElse` try (negate l)
  where
    try l = solve (l : chosen) (assume l formula)
    shorter a b = if length a <= length b then a else b

model :: [Clause] -> Maybe [Int]
model formula = solve [] formula (\chosen _ -> Just chosen) Nothing

main :: IO ()
main = print (length models, sum (map (length . filter (> 0)) models))
  where
    models = [chosen | Just chosen <- map (model . problem) [1 .. size]]
